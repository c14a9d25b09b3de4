"""What the three reductions have in common."""

from abc import ABC, abstractmethod
from collections import Counter
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.theory.stars import StarTree, checked_assignment
from treepart.tree import Tree
from treepart.views import is_cut, plural

AnyTree = TypeVar("AnyTree", Tree, StarTree)
Witness = TypeVar("Witness")


class Reduction(ABC, Generic[AnyTree, Witness]):
    """An instance of Tree Partitioning that has a solution exactly if the instance it was made from has one.

    Attributes
    ----------
    tree, sizes, max_cut
        The instance, as `decide` takes it.
    """

    tree: AnyTree
    sizes: list[int]
    max_cut: int

    @abstractmethod
    def forward(self, witness: Witness) -> Int32s:
        """Turn a solution of the old instance into an assignment for `tree`. Anything else is an `InputError`."""

    @abstractmethod
    def backward(self, assignment: ArrayLike) -> Witness:
        """Turn a solution for `tree` into one of the old instance. Anything else is an `InputError`."""

    def __repr__(self) -> str:
        return f"<Reduction: {self.tree!r}, {plural(len(self.sizes), 'group')}, max cut {self.max_cut:,}>"

    def _become_trivial(self: "Reduction[Tree, Witness]", *, answer: bool) -> None:
        """Stand for an instance whose answer is already known: one edge, to be split in two."""
        self.tree, self.sizes, self.max_cut = Tree.from_parents([-1, 0]), [1, 1], int(answer)


def checked_solution(tree: Tree | StarTree, sizes: list[int], max_cut: int, assignment: ArrayLike) -> list[int]:
    """`assignment` as a list, if it solves this instance of Tree Partitioning."""
    group = checked_assignment(assignment, len(tree), len(sizes))
    if isinstance(tree, StarTree):
        cut = tree.cut(group, sizes)
    else:
        fills = Counter(group)
        for i, size in enumerate(sizes):
            if fills[i] != size:
                raise InputError(f"the assignment is not a solution: group {i} has {fills[i]:,} vertices, not {size:,}")
        cut = int(np.count_nonzero(is_cut(tree, np.array(group))))
    if cut > max_cut:
        raise InputError(f"the assignment is not a solution: it takes {cut:,} cuts, over the limit of {max_cut:,}")
    return group
