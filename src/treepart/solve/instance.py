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
