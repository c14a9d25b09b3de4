"""Many groups of equal limits: let the number of pieces go free, and steer it by a toll on every cut.

With toll t, no cut of k edges costs less than the least tolled cost minus t * k (a Lagrangian bound).
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from treepart.arrays import Bools, Int64s
from treepart.solve.connected.greedy import resized
from treepart.solve.connected.tables import WIDTHS, Attempt, Tables
from treepart.solve.search import Search

NO_PIECES = "no connected groups fit the limits"
_MOST_TOLLS = 30


class _Cut(NamedTuple):
    edges: int
    cost: int


def steer(search: Search, tables: Tables) -> None:
    """Improve `search`, whose layout must be uniform, with up to half of the work that is left."""
    tables.work //= 2
    own = replace(tables)
    _Steering(search, own).run()
    tables.work += max(own.work, 0)


class _Steering:
    def __init__(self, search: Search, tables: Tables) -> None:
        self.search, self.tables, self.layout = search, tables, tables.layout
        self.kinds = self.layout.kinds(counted=False)
        self.edges = (~self.layout.roots).astype(np.int64)
        self.wanted = self.layout.parts - self.layout.trees
        self.width = WIDTHS[0]

    def run(self) -> None:
        toll = 0
        first = self._try_toll(toll)
        if first is None or first.edges == self.wanted or self.search.over:
            return self._bound_at(toll)
        far = self._extreme(1 if first.edges > self.wanted else -1)
        if far is None:
            return None
        few, many = sorted([first, far])
        highest = 2**61 // self.layout.size  # keeps every tolled total within 64 bits
        tried = {toll}
        while len(tried) <= _MOST_TOLLS and self.tables.work > 0 and not self.search.over:
            # The toll at which the two cuts tie either finds a cut between them or is the best there is.
            tie = (few.cost - many.cost) // (many.edges - few.edges)
            untried = {min(max(tie + step, -highest), highest) for step in (0, 1)} - tried
            if not untried:
                break
            tried.add(toll := min(untried))
            cut = self._try_toll(toll)
            if cut is None or cut.edges == self.wanted:
                break
            few, many = (cut, many) if cut.edges < self.wanted else (few, cut)
        return self._bound_at(toll)

    def _tolled(self, toll: int) -> Int64s:
        return self.layout.costs + toll * self.edges

    def _attempt(self, costs: Int64s) -> Attempt:
        attempt = self.tables.attempt(costs, self.kinds, self.width)
        if not attempt.exact and self.width == WIDTHS[0] and self.tables.work > 0:
            wider = self.tables.attempt(costs, self.kinds, WIDTHS[1])
            if wider.finished:
                self.width, attempt = WIDTHS[1], wider
        if attempt.starts is None and attempt.exact:
            self.search.rule_out(NO_PIECES)
        return attempt

    def _try_toll(self, toll: int) -> _Cut | None:
        attempt = self._attempt(self._tolled(toll))
        if attempt.starts is None:
            return None
        if attempt.exact:
            self._raise_bound(attempt.cost, toll)
        return self._offer(attempt.starts)

    def _extreme(self, sign: int) -> _Cut | None:
        """The cut of the fewest edges (1) or the most (-1), unless even that does not reach the wanted number."""
        attempt = self._attempt(sign * self.edges)
        if attempt.starts is None:
            return None
        cut = self._offer(attempt.starts)
        if sign * cut.edges <= sign * self.wanted:
            return cut
        if attempt.exact:
            count = cut.edges + self.layout.trees
            self.search.rule_out(
                f"the limits allow no {'fewer' if sign > 0 else 'more'} than {count:,} connected groups"
            )
        return None

    def _offer(self, starts: Bools) -> _Cut:
        self.search.offer(self.layout.groups(resized(self.layout, starts, self.layout.parts)))
        return _Cut(int(np.count_nonzero(starts)) - self.layout.trees, int(self.layout.costs[starts].sum()))

    def _bound_at(self, toll: int) -> None:
        if not self.search.over and (least := self.tables.bound(self._tolled(toll), self.kinds)) is not None:
            self._raise_bound(least, toll)

    def _raise_bound(self, least: int, toll: int) -> None:
        self.search.raise_bound(least - toll * self.wanted, {**self.search.certificate, "kind": "search"})
