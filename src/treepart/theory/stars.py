"""Trees with stars (section 2) that are kept as counts, since the reductions make stars too large to build."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from treepart.errors import InputError
from treepart.theory.instance import whole_numbers
from treepart.tree import Tree

_MAX_BUILT = 20_000_000


@dataclass(frozen=True)
class StarTree:
    """A tree of star centres, each with a number of leaves that is counted but not stored.

    An assignment for it names the group of each centre. Leaves stay with their centre, except that a group which
    is too large gives leaves to groups that are too small, at one cut each.

    Attributes
    ----------
    parents
        The parent of each centre, or -1 at the root.
    weights
        The number of vertices in each star: the centre and its leaves. These can be of any size.
    """

    parents: tuple[int, ...]
    weights: tuple[int, ...]

    @property
    def vertices(self) -> int:
        """The number of vertices in the tree that this stands for."""
        return sum(self.weights)

    def cut(self, assignment: ArrayLike, sizes: Sequence[int]) -> int:
        """The fewest cuts that give groups of these sizes with the centres where `assignment` has them.

        Raises
        ------
        InputError
            If no choice of groups for the leaves gives these sizes.
        """
        sizes = whole_numbers(sizes, "sizes")
        group = checked_assignment(assignment, len(self.parents), len(sizes))
        if sum(sizes) != self.vertices:
            raise InputError(f"the sizes add up to {sum(sizes):,}, but the tree has {self.vertices:,} vertices")
        fills, centres = [0] * len(sizes), [0] * len(sizes)
        for centre, weight in enumerate(self.weights):
            fills[group[centre]] += weight
            centres[group[centre]] += 1
        for i, size in enumerate(sizes):
            if centres[i] > size:
                raise InputError(f"group {i} holds {centres[i]:,} centres, but its size is {size:,}")
        between_centres = sum(group[v] != group[parent] for v, parent in enumerate(self.parents) if parent >= 0)
        return between_centres + sum(max(fill - size, 0) for fill, size in zip(fills, sizes, strict=True))

    def expand(self) -> Tree:
        """The tree itself. The centres keep their numbers, and the leaves follow, star by star.

        Raises
        ------
        InputError
            If it has more than 20,000,000 vertices.
        """
        require_buildable(self.vertices)
        leaves = np.repeat(np.arange(len(self.parents)), np.array(self.weights) - 1)
        return Tree.from_parents(np.concatenate([np.array(self.parents), leaves]))

    def __len__(self) -> int:
        """The number of centres, which is the length of an assignment."""
        return len(self.parents)

    def __repr__(self) -> str:
        return f"<StarTree: {len(self):,} stars that stand for {self.vertices:,} vertices>"


def require_buildable(vertices: int) -> None:
    if vertices > _MAX_BUILT:
        raise InputError(f"the tree would have {vertices:,} vertices, and at most {_MAX_BUILT:,} are ever built")


def checked_assignment(assignment: ArrayLike, length: int, b: int) -> list[int]:
    """`assignment` as a list, if it gives each of `length` vertices one of `b` groups."""
    group = whole_numbers(assignment, "assignment")
    if len(group) != length:
        raise InputError(f"the assignment must have {length:,} entries, not {len(group):,}")
    if max(group) >= b:
        raise InputError(f"assignment[{group.index(max(group))}] is {max(group)}, but the groups are 0 to {b - 1}")
    return group
