"""The dynamic program over pieces, run with ever longer lists until it is exact or the work is spent."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from treepart.arrays import Bools, Int32s, Int64s
from treepart.kernels import _connected, _shape
from treepart.solve.connected.layout import ANY_NUMBER, Layout
from treepart.solve.contraction import starts_at

WIDTHS = (16, 128, 1024, 8192, 65536)
# The work that each effort may spend, and how much more for each vertex. A unit is about a nanosecond.
_WORK = {"fast": (20_000_000, 2000), "normal": (1_000_000_000, 8000), "exact": (100_000_000_000, 100_000)}
_UNLIMITED = 2**63 - 1

Ceiling: TypeAlias = Callable[[], int | None]  # the greatest cost that is still of interest


class Attempt(NamedTuple):
    """One run of the dynamic program."""

    starts: Bools | None  # the top of each piece; None if nothing was found
    kinds: Int32s | None  # of each piece
    cost: int
    bound: int | None  # on the cost, if the run gave one
    exact: bool  # nothing was lost: a longer run can find no better
    finished: bool

    @property
    def refutes(self) -> bool:
        return self.exact and self.bound is None


@dataclass(eq=False)
class Tables:
    """The dynamic program for one layout, with an allowance of work."""

    layout: Layout
    work: int
    should_stop: Callable[[], bool]

    @staticmethod
    def allowed_by(effort: str, layout: Layout, should_stop: Callable[[], bool]) -> "Tables":
        base, for_each_vertex = _WORK[effort]
        return Tables(layout, base + for_each_vertex * layout.size, should_stop)

    def attempt(self, costs: Int64s, kinds: Int64s, width: int, ceiling: int | None = None) -> Attempt:
        """Look for the least cost, up to `ceiling`.

        The narrowest run is never cut short for lack of work, so that every effort gets an answer.
        """
        layout = self.layout
        counted = (kinds[:, 3] != ANY_NUMBER).all()
        if costs.min() < 0:
            ceiling = None
        tops, cost, thinned, finished, work = _connected.carve(
            layout.parents,
            layout.weights,
            costs,
            kinds.ravel(),
            layout.tags,
            self._most_pieces_below if counted else np.full(layout.size, layout.size, dtype=np.int64),
            _UNLIMITED if ceiling is None else ceiling,
            width,
            _UNLIMITED if width == WIDTHS[0] else self.work,
            self.should_stop,
        )
        self.work -= work
        exact = finished and not thinned
        if tops is None:
            return Attempt(None, None, 0, ceiling + 1 if exact and ceiling is not None else None, exact, finished)
        return Attempt(tops >= 0, tops[tops >= 0], cost, cost if exact else None, exact, finished)

    def widening(self, costs: Int64s, kinds: Int64s, ceiling: Ceiling = lambda: None) -> Iterator[Attempt]:
        """Attempts, up to the first exact one."""
        for width in WIDTHS:
            if width > WIDTHS[0] and self.work <= 0:
                return
            attempt = self.attempt(costs, kinds, width, ceiling())
            yield attempt
            if attempt.exact or not attempt.finished:
                return

    def by_slopes(self, costs: Int64s) -> Attempt:
        """A bound, and pieces too if the only rule is one cap. It is close on wide stars, where the lists explode."""
        layout = self.layout
        forest = (layout.parents, layout.weights, costs, int(layout.limits[:, 1].max()))
        _, bound, work = _connected.shed_by_slopes(*forest, True)
        self.work -= work
        if not layout.uniform or layout.limits[0, 0] or len(layout.pinned) > 1:
            return Attempt(None, None, 0, bound, False, True)
        tops, cost, work = _connected.shed_by_slopes(*forest, False)
        self.work -= work
        return Attempt(starts_at(layout.size, tops), None, cost, bound, cost == bound, True)

    @cached_property
    def _most_pieces_below(self) -> Int64s:
        """Were there more in a subtree, the greedy cut of it would give the forest fewer than the fewest pieces."""
        layout = self.layout
        tops = _connected.cut_under_cap(layout.parents, layout.weights, int(layout.limits[:, 1].max()))[0]
        starts = starts_at(layout.size, tops).astype(np.int64)
        below: Int64s = _shape.subtree_totals(layout.parents, starts) - starts
        return below + (1 + layout.parts - len(tops))
