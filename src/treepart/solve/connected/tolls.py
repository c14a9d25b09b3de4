"""Many groups of equal limits: let the number of pieces go free, and steer it by a toll on every cut.

With toll t, no cut of k edges costs less than the least tolled cost minus t * k (a Lagrangian bound).
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from treepart.arrays import Int64s
from treepart.solve.connected.greedy import resized
from treepart.solve.connected.tables import WIDTHS, Attempt, Tables
from treepart.solve.proofs import record_search
from treepart.solve.search import Search

NO_PIECES = "no connected groups fit the limits"
_MOST_TOLLS = 30
_LEAST_TOLLS = 6  # tried whatever work is left


class _Cut(NamedTuple):
    edges: int
    cost: int


def steer(search: Search, tables: Tables) -> None:
    """Improve `search`, whose layout must be uniform, with up to three quarters of the work that is left."""
    own = replace(tables, work=tables.work * 3 // 4)
    tables.work -= own.work
    _Steering(search, own).run()
    tables.work += max(own.work, 0)


class _Steering:
    def __init__(self, search: Search, tables: Tables) -> None:
        self.search, self.tables, self.layout = search, tables, tables.layout
        self.kinds = self.layout.kinds(counted=False)
        self.edges = (~self.layout.roots).astype(np.int64)
        self.wanted = self.layout.parts - self.layout.trees
        self.toll = 0
        self.exact = False  # whether the last attempt was
        self.few: _Cut | None = None  # the latest cuts of at most and of at least the wanted edges
        self.many: _Cut | None = None

    def run(self) -> None:
        if not self._try_toll(WIDTHS[0]):
            return
        if self.search.cut is not None:  # the best partition stands in for the side that is lacking
            best = _Cut(self.wanted, self.search.cut)
            self.few, self.many = self.few or best, self.many or best
        elif (self.few is None) != (self.many is None) and not self.search.over:
            self._try_extreme(1 if self.few is None else -1)
        self._converge(WIDTHS[0])
        for width in WIDTHS[1:]:
            if self.exact or not (self._may_go_on() and self._try_toll(width) and self._converge(width)):
                break

    def _may_go_on(self) -> bool:
        return self.tables.work > 0 and not self.search.over

    def _converge(self, width: int) -> bool:
        """The toll at which `few` and `many` tie either finds a cut between them or is the best there is."""
        highest = 2**61 // self.layout.size  # keeps every tolled total within 64 bits
        tried = {self.toll}
        while self.few and self.many and self.few.edges < self.many.edges and len(tried) <= _MOST_TOLLS:
            owed = width == WIDTHS[0] and len(tried) <= _LEAST_TOLLS and not self.search.over
            tie = (self.few.cost - self.many.cost) // (self.many.edges - self.few.edges)
            untried = {min(max(tie + step, -highest), highest) for step in (0, 1)} - tried
            if not untried or not (owed or self._may_go_on()):
                break
            self.toll = min(untried)
            tried.add(self.toll)
            if not self._try_toll(width):
                return False
        return True

    def _tolled(self) -> Int64s:
        return self.layout.costs + self.toll * self.edges

    def _ceiling(self) -> int | None:
        """The tolled cost of the best partition, which no cut of interest exceeds."""
        return None if self.search.cut is None else self.search.cut + self.toll * self.wanted

    def _try_toll(self, width: int) -> bool:
        attempt = self.tables.attempt(self._tolled(), self.kinds, width, self._ceiling())
        if not attempt.exact and width == WIDTHS[0] and not self.search.out_of_time():
            sloped = self.tables.by_slopes(self._tolled())
            self._raise_bound(sloped.bound)
            if sloped.starts is not None and (attempt.starts is None or sloped.cost <= attempt.cost):
                attempt = sloped
        self.exact = attempt.exact
        self._raise_bound(attempt.bound)
        self._take(attempt)
        return attempt.finished

    def _try_extreme(self, sign: int) -> None:
        """Find the cut of the fewest edges (1) or of the most (-1), which may still not reach the wanted number."""
        for attempt in self.tables.widening(sign * self.edges, self.kinds, lambda: self.wanted):
            self._take(attempt)
            if self.few and self.many:
                return
        if attempt.bound is not None and attempt.bound > sign * self.wanted:
            count = abs(attempt.bound) + self.layout.trees
            self.search.rule_out(
                f"the limits allow no {'fewer' if sign > 0 else 'more'} than {count:,} connected groups"
            )

    def _take(self, attempt: Attempt) -> None:
        if attempt.refutes:
            self.search.rule_out(NO_PIECES)
        if (starts := attempt.starts) is None:
            return
        self.search.offer(self.layout.groups(resized(self.layout, starts, self.layout.parts)))
        cut = _Cut(int(np.count_nonzero(starts)) - self.layout.trees, int(self.layout.costs[starts].sum()))
        if cut.edges <= self.wanted:
            self.few = cut
        if cut.edges >= self.wanted:
            self.many = cut

    def _raise_bound(self, least: int | None) -> None:
        record_search(self.search, None if least is None else least - self.toll * self.wanted)
