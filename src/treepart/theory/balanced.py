"""Tree Partitioning to Balanced Tree Partitioning (section 4, Lemma 10)."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from treepart.arguments import whole
from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.theory.instance import RootedTree, whole_numbers
from treepart.theory.reduction import Reduction, checked_solution
from treepart.theory.stars import StarTree
from treepart.tree import Tree


def to_balanced(tree: Tree, sizes: Sequence[int], max_cut: int) -> Reduction[Tree, ArrayLike]:
    """Reduce Tree Partitioning to the case of equal sizes, by a star at the root that tops each group up to 5n.

    With b sizes that are not 0, the new tree has 5nb vertices, of which the old ones come first, and its least cut
    is b - 1 more. A witness is an assignment for the old tree. If the sizes do not add up to n, or b is more than
    `max_cut` + 1, the new instance is a fixed one without a solution.

    Raises
    ------
    InputError
        For a forest, weights or costs, or if the new tree would have more than 20,000,000 vertices.

    Examples
    --------
    >>> reduction = to_balanced(Tree.from_parents([-1, 0, 1]), [1, 2], 1)
    >>> reduction.sizes, reduction.max_cut
    ([15, 15], 2)
    >>> reduction.backward(reduction.forward([0, 1, 1])).tolist()
    [0, 1, 1]
    """
    rooted = RootedTree(tree)
    if len(rooted.tops) > 1:
        raise InputError(f"the reduction needs one tree, not a forest of {len(rooted.tops):,}")
    if not tree._unit_weights:
        raise InputError("the reduction counts vertices, so each must weigh 1")
    return _ToBalanced(tree, rooted, whole_numbers(sizes, "sizes"), whole(max_cut, "max_cut", least=0))


class _ToBalanced(Reduction[Tree, ArrayLike]):
    def __init__(self, tree: Tree, rooted: RootedTree, sizes: list[int], max_cut: int) -> None:
        self._old_instance, self._rooted = (tree, sizes, max_cut), rooted
        self._old_group = [i for i, size in enumerate(sizes) if size]  # of each new group
        n, b, k = rooted.n, len(self._old_group), min(max_cut, rooted.edges)
        if sum(sizes) != n or b > k + 1:
            self._become_trivial(answer=False)
            return
        self._x = [5 * n - size for size in sizes if size]
        self.tree = StarTree((*rooted.parent, *[rooted.root] * b), (*[1] * n, *self._x)).expand()
        self.sizes, self.max_cut = [5 * n] * b, k + b - 1

    def forward(self, witness: ArrayLike) -> Int32s:
        """The star S_i joins group i."""
        old = np.searchsorted(self._old_group, checked_solution(*self._old_instance, witness))
        centres = np.arange(len(self._x))
        return np.concatenate([old, centres, np.repeat(centres, np.array(self._x) - 1)]).astype(np.int32)

    def backward(self, assignment: ArrayLike) -> Int32s:
        """Name each group after the star whose centre it holds, and keep the old vertices where they are."""
        group = checked_solution(self.tree, self.sizes, self.max_cut, assignment)
        n = self._rooted.n
        name = {group[n + i]: old for i, old in enumerate(self._old_group)}
        old = [name[new] for new in group[:n]]
        self._even_out(old)
        return np.array(old, dtype=np.int32)

    def _even_out(self, group: list[int]) -> None:
        """Move vertices until each group has its size, which a solution that cuts star-edges does not give.

        A group with too many old vertices has lost as many star-leaves. Its last vertex in preorder has no child
        in the group, so moving that one adds at most one cut, and a star-edge that is no longer cut pays for it.
        """
        surplus = Counter(group)
        surplus.subtract(dict(enumerate(self._old_instance[1])))
        vacancies = list((-surplus).elements())
        for v in reversed(self._rooted.preorder):
            if surplus[group[v]] > 0:
                surplus[group[v]] -= 1
                group[v] = vacancies.pop()
