"""The rules that a partition must keep, in the one form that every request is turned into."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from treepart.arrays import Int64s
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
        known = {limit: weights.window(*limit) for limit in set(self.limits)}
        if len(known) == 1:
            low, high = known[self.limits[0]]
            return np.full(len(self.limits), low, dtype=np.int64), np.full(len(self.limits), high, dtype=np.int64)
        both = np.array([known[limit] for limit in self.limits], dtype=np.int64).reshape(-1, 2)
        return both[:, 0].copy(), both[:, 1].copy()
