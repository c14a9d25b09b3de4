"""3-Partition to Balanced Tree Partitioning on trees of degree 3 (section 3, Theorem 1)."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from treepart.arguments import whole
from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.theory.instance import listed, whole_numbers
from treepart.theory.reduction import Reduction, checked_solution
from treepart.theory.stars import require_buildable
from treepart.tree import Tree

Triples: TypeAlias = Sequence[Sequence[int]]


def from_three_partition(items: Sequence[int], target: int, *, as_printed: bool = False) -> Reduction[Tree, Triples]:
    """Reduce 3-Partition: can the 3k items be split into k triples that each add up to `target`?

    The tree has degree at most 3, and is to be split into 4k equal groups with 6k - 1 cuts. A witness is a list
    of triples of item indices.

    Parameters
    ----------
    items, target
        Each item lies strictly between target/4 and target/2, and together they add up to k·target.
    as_printed
        Meet the paper's Assumption 1 by its own three steps, which may remove items or settle the answer. By
        default everything is multiplied by 36k instead, and the tree has 144·k²·target vertices.

    Raises
    ------
    InputError
        If the items break these conditions, or the tree would have more than 20,000,000 vertices.

    Examples
    --------
    >>> reduction = from_three_partition([1, 1, 1], 3)
    >>> len(reduction.tree), reduction.sizes, reduction.max_cut
    (432, [108, 108, 108, 108], 5)
    >>> reduction.backward(reduction.forward([(0, 1, 2)]))
    [(0, 1, 2)]
    """
    items, target = whole_numbers(items, "items", least=1), whole(target, "target", least=1)
    if len(items) % 3:
        raise InputError(f"the number of items must be a multiple of 3, not {len(items)}")
    for i, item in enumerate(items):
        if not 2 * item < target < 4 * item:
            raise InputError(f"items[{i}] is {item}, but must lie strictly between {target}/4 and {target}/2")
    if 3 * sum(items) != len(items) * target:
        raise InputError(f"the items must add up to {len(items) // 3} × {target}, but their sum is {sum(items)}")
    return _FromThreePartition(items, target, as_printed)


def add_nice_tree(parents: list[int], order: int, parent: int) -> None:
    """Append a nice binary tree (section 2) of `order` vertices in preorder, below `parent`."""
    pending = [(order, parent)]
    while pending:
        order, parent = pending.pop()
        if order:
            pending += [((order - 1) // 2, len(parents)), (order // 2, len(parents))]
            parents.append(parent)


def remove_forced_triples(items: list[int], s: int) -> tuple[list[tuple[int, ...]], list[int]] | None:
    """Step 2 before Assumption 1: the triples that any solution has, and the items left; None if it rejects.

    After step 1, an item of s/2 - 2 can only go with two items of s/4 + 1.
    """
    a, s = [4 * item for item in items], 4 * s
    left, forced = set(range(len(a))), []
    for i in range(len(a)):
        if i in left and a[i] == s // 2 - 2:
            partners = sorted(j for j in left if j != i and a[j] == s // 4 + 1)[:2]
            if len(partners) < 2:
                return None
            forced.append(tuple(sorted([i, *partners])))
            left -= {i, *partners}
    return forced, sorted(left)


class _FromThreePartition(Reduction[Tree, Triples]):
    def __init__(self, items: list[int], target: int, as_printed: bool) -> None:
        self._items, self._target = items, target
        split = remove_forced_triples(items, target) if as_printed else ([], list(range(len(items))))
        self._forced, self._kept = split or ([], [])
        self._L: list[range] = []  # the vertices of L_i, for each kept item
        if not self._kept:
            self._become_trivial(answer=split is not None)
            return
        k = len(self._kept) // 3
        scale = 4 * 6 * k if as_printed else 36 * k
        s = scale * target
        require_buildable(4 * k * s)
        parents: list[int] = []
        p = -1
        for item in self._kept:  # each adds p_i, the root of T_i, L_i and R_i, in that order
            parents += [p, len(parents)]
            p = len(parents) - 2
            self._L.append(range(len(parents), len(parents) + scale * items[item]))
            add_nice_tree(parents, scale * items[item], p + 1)
            add_nice_tree(parents, s - 2, p + 1)
        self.tree, self.sizes, self.max_cut = Tree.from_parents(parents), [s] * (4 * k), 6 * k - 1

    def forward(self, witness: Triples) -> Int32s:
        """Cut the path H and the edge above each L_i. What stays with p_i is a group, and so is each triple."""
        triples = self._checked(witness)
        if not self._kept:
            return np.arange(2, dtype=np.int32)
        assignment = np.repeat(np.arange(len(self._L), dtype=np.int32), [len(L) + self.sizes[0] for L in self._L])
        subtree = dict(zip(self._kept, self._L, strict=True))
        for group, triple in enumerate(self._among_kept(triples), start=len(self._L)):
            for item in triple:
                assignment[subtree[item].start : subtree[item].stop] = group
        return assignment

    def backward(self, assignment: ArrayLike) -> Triples:
        """By Lemma 4 each L_i is a component, so the groups that hold them are the triples."""
        group = checked_solution(self.tree, self.sizes, self.max_cut, assignment)
        members = defaultdict(list)
        for item, L in zip(self._kept, self._L, strict=True):
            members[group[L.start]].append(item)
        return sorted(self._forced + [tuple(triple) for triple in members.values()])

    def _checked(self, witness: Triples) -> list[list[int]]:
        triples = [whole_numbers(triple, f"witness[{i}]") for i, triple in enumerate(listed(witness, "the witness"))]
        if sorted(item for triple in triples for item in triple) != list(range(len(self._items))):
            raise InputError(f"the triples must hold each item index from 0 to {len(self._items) - 1} exactly once")
        for triple in triples:
            total = sum(self._items[item] for item in triple)
            if total != self._target:  # by the bounds on the items, only three of them can add up to it
                raise InputError(f"the items at {triple} add up to {total}, not to the target {self._target}")
        return triples

    def _among_kept(self, triples: list[list[int]]) -> list[list[int]]:
        """The same solution without the forced triples, for which it may have picked other items of equal value."""
        if not self._forced:
            return triples
        largest = max(self._items)
        spare = defaultdict(list)
        for item in self._kept:
            spare[self._items[item]].append(item)
        values = ([self._items[item] for item in triple] for triple in triples)
        return [[spare[value].pop() for value in triple] for triple in values if largest not in triple]
