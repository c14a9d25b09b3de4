"""The dynamic program over pieces, run with ever longer lists until it is exact or the work is spent."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from treepart.arrays import Bools, Int32s, Int64s
from treepart.kernels import _connected, _shape
from treepart.solve.connected.greedy import starts_at
from treepart.solve.connected.layout import ANY_NUMBER, Layout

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

    def attempt(
        self, costs: Int64s, kinds: Int64s, width: int, ceiling: int | None = None, *, optimistic: bool = False
    ) -> Attempt:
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
            optimistic,
            _UNLIMITED if width == WIDTHS[0] and not optimistic else self.work,
            self.should_stop,
        )
        self.work -= work
        exact, proves = finished and not thinned, finished and (optimistic or not thinned)
        if tops is None:
            return Attempt(None, None, 0, ceiling + 1 if proves and ceiling is not None else None, exact, finished)
        return Attempt(tops >= 0, tops[tops >= 0], cost, cost if proves else None, exact, finished)

    def widening(self, costs: Int64s, kinds: Int64s, ceiling: Ceiling = lambda: None) -> Iterator[Attempt]:
        """Attempts, up to the first exact one. Half of the work is kept back for `bound`."""
        for width in WIDTHS:
            kept = max(self.work, 0) // 2
            self.work -= kept
            attempt = self.attempt(costs, kinds, width, ceiling())
            self.work += kept
            yield attempt
            if attempt.exact or not attempt.finished or self.work <= 0:
                return

    def bound(self, costs: Int64s, kinds: Int64s, ceiling: int | None) -> int | None:
        """A lower bound from merging states instead of dropping them, and from waiving the lower limits."""
        relaxed, bounds = kinds * np.array([0, 1, 1, 1], dtype=np.int64), []
        for width in WIDTHS[1:]:
            if self.work <= 0:
                break
            attempt = self.attempt(costs, relaxed, width, ceiling, optimistic=True)
            if attempt.bound is not None:
                bounds.append(attempt.bound)
            if attempt.starts is None or attempt.exact:
                break
        return max(bounds, default=None)

    @cached_property
    def _most_pieces_below(self) -> Int64s:
        """Were there more in a subtree, the greedy cut of it would give the forest fewer than the fewest pieces."""
        layout = self.layout
        tops = _connected.cut_under_cap(layout.parents, layout.weights, int(layout.limits[:, 1].max()))[0]
        starts = starts_at(layout, tops).astype(np.int64)
        below: Int64s = _shape.subtree_totals(layout.parents, starts) - starts
        return below + (1 + layout.parts - len(tops))
