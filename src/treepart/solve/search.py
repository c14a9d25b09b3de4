"""What is known so far about one instance. Every method reads it and adds to it."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from treepart.arrays import Int32s
from treepart.solve.instance import Instance


@dataclass(eq=False)
class Search:
    """The best partition and the best bound, and when to stop looking for better ones."""

    instance: Instance
    seed: int = 0
    threads: int = 1
    deadline: float = math.inf  # on the clock of `time.monotonic`
    max_cut: int | None = None  # any partition that cuts no more ends the search, and so does a higher bound
    on_progress: Callable[["Search"], None] | None = None

    groups: Int32s | None = field(default=None, init=False)
    cut: int | None = field(default=None, init=False)
    bound: int = field(default=0, init=False)
    certificate: Mapping[str, Any] = field(default_factory=lambda: {"kind": "counting"}, init=False)
    impossible: str | None = field(default=None, init=False)  # the reason, once it is proved that nothing fits
    _seeds_drawn: int = field(default=0, init=False)

    def offer(self, groups: Int32s | None) -> bool:
        """Keep `groups` if it meets every rule and cuts less than the best so far. Says whether it was kept."""
        if groups is None:
            return False
        cut = self.instance.cut(groups)
        if (self.cut is not None and cut >= self.cut) or not self.instance.allows(groups):
            return False
        self.groups, self.cut = groups, cut
        self._report()
        return True

    def raise_bound(self, bound: int, certificate: Mapping[str, Any]) -> None:
        """Record a proof that no partition cuts less than `bound`."""
        if bound > self.bound:
            self.bound, self.certificate = bound, certificate
            self._report()

    def rule_out(self, reason: str) -> None:
        """Record a proof that no partition meets the rules, whatever its cut."""
        self.impossible = reason

    @property
    def wanted(self) -> int | None:
        """The greatest cut that would still be news, or None while any partition would be."""
        ceilings = [self.max_cut, None if self.cut is None else self.cut - 1]
        return min((ceiling for ceiling in ceilings if ceiling is not None), default=None)

    @property
    def settled(self) -> bool:
        """Whether the question has been answered."""
        if self.impossible is not None or (self.wanted is not None and self.bound > self.wanted):
            return True
        return self.max_cut is not None and self.cut is not None and self.cut <= self.max_cut

    @property
    def over(self) -> bool:
        return self.settled or self.out_of_time()

    def out_of_time(self) -> bool:
        """Kernels take this method as their `should_stop`."""
        return time.monotonic() >= self.deadline

    def next_seed(self) -> int:
        """A fresh seed below 2^64 for a kernel. The sequence depends on `seed` alone."""
        self._seeds_drawn += 1
        return (self.seed * 0x9E3779B97F4A7C15 + self._seeds_drawn * 0xD1342543DE82EF95) % 2**64

    def _report(self) -> None:
        if self.on_progress is not None:
            self.on_progress(self)
