"""The rules that a partition must keep, in the one form that every request is turned into."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from treepart.arrays import Bools, Int64s
from treepart.units import Number, Units

Limit: TypeAlias = tuple[Number, Number]

MAX_GROUPS = 10_000_000


@dataclass(frozen=True)
class Problem:
    """What a partition must satisfy. A lower bound holds for every partition that satisfies it."""

    limits: Sequence[Limit]  # the least and greatest weight of each group, both included
    connected: bool = False  # each group is one piece
    fixed: Mapping[int, int] = field(default_factory=dict)  # the group of each pinned vertex, by vertex number
    may_be_empty: Sequence[int] = ()  # groups whose size was given as 0; every other holds a vertex
    max_cut: Number | None = None

    def windows(self, weights: Units) -> tuple[Int64s, Int64s]:
        """The low and the high limits in the units of `weights`, wide enough to rule out no valid partition."""
        count = len(self.limits)
        if count and self.limits.count(self.limits[0]) == count:
            low, high = weights.window(*self.limits[0])
            return np.full(count, low, dtype=np.int64), np.full(count, high, dtype=np.int64)
        known = {limit: weights.window(*limit) for limit in set(self.limits)}
        both = np.array([known[limit] for limit in self.limits], dtype=np.int64).reshape(-1, 2)
        return both[:, 0].copy(), both[:, 1].copy()

    def required(self) -> Bools:
        """Whether each group must hold a vertex."""
        required = np.ones(len(self.limits), dtype=np.bool_)
        if self.may_be_empty:
            required[list(self.may_be_empty)] = False
        return required
