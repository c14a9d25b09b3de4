"""A connected request as the kernels see it: pieces of a few kinds, with each group's pins made one vertex."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from treepart.arrays import Bools, Int32s, Int64s
from treepart.kernels import _connected, _shape
from treepart.solve.contraction import merge_pieces
from treepart.solve.instance import Instance

ANY_NUMBER = -1


@dataclass(frozen=True, eq=False)
class Layout:
    """A forest in preorder in which any edge may be cut, and no piece may hold two pinned vertices."""

    parents: Int32s
    weights: Int64s
    costs: Int64s
    pins: Int32s  # the group of each vertex, or -1; no group has two
    blocks: Int32s | None  # the vertex here of each vertex of the instance, where they differ
    limits: Int64s  # a row (low, high, whether it must be used) for each kind of group
    kind_of_group: Int32s
    open_ended: bool  # there is one kind, and any number of further groups of it may be added

    @property
    def size(self) -> int:
        return len(self.parents)

    @property
    def parts(self) -> int:
        return len(self.kind_of_group)

    @cached_property
    def roots(self) -> Bools:
        roots: Bools = self.parents < 0
        return roots

    @cached_property
    def trees(self) -> int:
        return int(np.count_nonzero(self.roots))

    @cached_property
    def total(self) -> int:
        return int(self.weights.sum())

    @cached_property
    def pinned(self) -> Int64s:
        return np.flatnonzero(self.pins >= 0)

    @cached_property
    def free_groups(self) -> Int64s:
        """The groups without a pin, in order of kind."""
        free = np.ones(self.parts, dtype=np.bool_)
        free[self.pins[self.pinned]] = False
        groups = np.flatnonzero(free)
        return groups[np.argsort(self.kind_of_group[groups], kind="stable")]

    @cached_property
    def supply(self) -> Int64s:
        """How many groups without a pin there are of each kind."""
        return np.bincount(self.kind_of_group[self.free_groups], minlength=len(self.limits))

    @cached_property
    def tags(self) -> Int32s:
        tags = np.full(self.size, -1, dtype=np.int32)
        tags[self.pinned] = self.kind_of_group[self.pins[self.pinned]]
        return tags

    @property
    def uniform(self) -> bool:
        """Whether every group has the same limits and must be used."""
        return len(self.limits) == 1 and bool(self.limits[0, 2])

    def kinds(self, *, counted: bool = True) -> Int64s:
        """A row (low, high, least, most) for each kind of piece. Uncounted, the layout must be uniform."""
        low, high, needed = self.limits.T
        rows = np.column_stack([low, high, needed * self.supply, self.supply])
        endless = np.array([[low[0], high[0], 0, ANY_NUMBER]])
        if not counted:
            return endless
        return np.concatenate([rows, endless]) if self.open_ended else rows

    def groups(self, starts: Bools, kinds: Int32s | None = None) -> Int32s | None:
        """The group of each vertex of the instance, if pieces begin at `starts` and are of the given `kinds`.

        Returns None if there are not groups enough. The limits are not checked.
        """
        pieces = _shape.number_pieces(self.parents, starts)
        groups = np.full(int(pieces.max()) + 1, -1, dtype=np.int32)
        groups[pieces[self.pinned]] = self.pins[self.pinned]
        free = np.flatnonzero(groups < 0)
        if self.open_ended:
            groups[free] = np.concatenate([self.free_groups, self.parts + np.arange(len(free))])[: len(free)]
        else:
            kinds = np.zeros(len(free), dtype=np.int32) if kinds is None else kinds[free]
            demand = np.bincount(kinds, minlength=len(self.limits))
            if (demand > self.supply).any():
                return None
            unused_before = np.repeat(np.cumsum(self.supply - demand) - (self.supply - demand), demand)
            groups[free[np.argsort(kinds, kind="stable")]] = self.free_groups[np.arange(len(free)) + unused_before]
        return groups[pieces if self.blocks is None else pieces[self.blocks]]


def lay_out(instance: Instance, *, open_ended: bool = False) -> Layout | str:
    """The layout of `instance`, or the reason why its pins rule out connected groups."""
    parents, weights, costs, blocks = instance.parents, instance.weights, instance.costs, None
    if instance.pins is None:
        pins = instance.pinned_groups()
    else:
        owners, stuck, crossed = _connected.span_pins(parents, instance.pins)
        if stuck >= 0:
            cause = "lie in different trees" if crossed < 0 else f"are parted by those of group {crossed}"
            return f"the vertices fixed to group {stuck} {cause}, so it cannot be connected; free some of them"
        starts = (owners < 0) | (owners != owners[parents]) | (parents < 0)
        blocks, parents, weights = merge_pieces(parents, weights, starts)
        costs, pins = costs[starts], owners[starts]
    low = np.where(instance.low <= weights.min(), 0, instance.low)  # any piece meets it, and the tables are shorter
    rows = np.column_stack([low, instance.high, instance.required | (instance.low > 0)])
    if (rows == rows[0]).all():
        limits, kinds = rows[:1], np.zeros(instance.parts, dtype=np.int64)
    else:
        limits, kinds = np.unique(rows, axis=0, return_inverse=True)
    return Layout(parents, weights, costs, pins, blocks, limits, kinds.ravel().astype(np.int32), open_ended)
