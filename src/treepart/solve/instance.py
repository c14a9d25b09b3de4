"""A request in the form that the methods work on: integers only, and vertices in preorder."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from treepart.arrays import Bools, Int32s, Int64s, totals_by


@dataclass(frozen=True, eq=False)
class Instance:
    """A forest and the rules for its groups. Every array is contiguous, and no cost is infinite."""

    parents: Int32s  # in preorder, so the subtree of v is a run that starts at v; -1 at a root
    weights: Int64s
    costs: Int64s  # of the edge to the parent; 0 at a root
    low: Int64s  # the least weight of each group
    high: Int64s  # the greatest weight of each group, at most the total
    required: Bools  # whether each group must hold a vertex
    pins: Int32s | None = None  # the group of each vertex, or -1 where it is free
    connected: bool = False

    @property
    def size(self) -> int:
        return len(self.parents)

    @property
    def parts(self) -> int:
        return len(self.low)

    @cached_property
    def total(self) -> int:
        return int(self.weights.sum())

    @cached_property
    def weight_unit(self) -> int:
        """Every group's weight is a multiple of this."""
        return max(int(np.gcd.reduce(self.weights)), 1)

    @cached_property
    def cost_unit(self) -> int:
        """Every cut is a multiple of this."""
        return max(int(np.gcd.reduce(self.costs)), 1)

    def least_weights(self) -> Int64s:
        """`low`, but no less than the lightest vertex for a group that must hold one."""
        least: Int64s = np.maximum(self.low, self.required * self.weights.min())
        return least

    def pinned_groups(self) -> Int32s:
        """A fresh copy of `pins`, which is all -1 where there are none."""
        return np.full(self.size, -1, dtype=np.int32) if self.pins is None else self.pins.copy()

    def cut_edges(self, groups: Int32s) -> Bools:
        """Whether each vertex is in another group than its parent."""
        parted: Bools = (groups != groups[self.parents]) & (self.parents >= 0)
        return parted

    def cut(self, groups: Int32s) -> int:
        return int(self.costs[self.cut_edges(groups)].sum())

    def allows(self, groups: Int32s) -> bool:
        """Whether `groups` keeps every rule."""
        if groups.min() < 0 or groups.max() >= self.parts:
            return False
        loads = totals_by(groups, self.weights, self.parts)
        if (loads < self.low).any() or (loads > self.high).any():
            return False
        if self.pins is not None and ((self.pins >= 0) & (self.pins != groups)).any():
            return False
        if not self.connected and loads[self.required].all():
            return True
        pieces = np.bincount(groups[self.cut_edges(groups) | (self.parents < 0)], minlength=self.parts)
        return bool(pieces[self.required].all() and not (self.connected and pieces.max() > 1))


def narrowed(low: Int64s, high: Int64s, total: int) -> tuple[Int64s, Int64s]:
    """The limits that are left to each group by what the others must and can hold. No `high` may exceed `total`.

    If they cannot add up to `total`, each `low` comes out above its `high`.
    """
    spare, short = sum(high.tolist()) - total, total - sum(low.tolist())  # these sums can pass 2^63
    return np.maximum(low, high - min(max(spare, -1), total)), low + np.minimum(high - low, max(short, -1))
