"""Diving: settle the pieces that the prices make likeliest, price what is left afresh, and repeat."""

import math
from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s
from treepart.kernels import _prices, _split
from treepart.solve.instance import Instance
from treepart.solve.prices.ascent import Ascent
from treepart.solve.prices.pricing import typical_cost
from treepart.solve.prices.relaxation import Prices, Relaxation, windows_of
from treepart.solve.prices.remainder import Remainder
from treepart.solve.prices.settling import Settling
from treepart.solve.search import Search

_TEMPERATURE = 0.008  # in typical costs of a cut edge
_FIRST_ROUNDS = 12  # of pricing
_LATER_ROUNDS = 6
_SHARE = 0.12  # of the pieces, settled in each step
_LIKELY_GAIN = 0.7  # in typical costs; what regrouping may still take off a finished dive
_MARGIN = 1.5  # in grains; the room that a group keeps for what rounding hides


def dive_work(search: Search, prices: Prices | None) -> float:
    """About what a dive would take. It is infinite where a dive would lead nowhere."""
    instance = search.instance
    if prices is None or windows_of(_with_margins(instance, prices.grain)) is None:
        return math.inf
    if instance.pins is not None and (search.groups is None or 2 * len(np.unique(instance.pins)) > instance.parts):
        return math.inf
    pieces = max(instance.parts, search.bound / typical_cost(search))
    return 55 * prices.round_work + 1200 * instance.size + 4e6 * min(pieces, 20) + 8e5 * pieces + 30 * pieces**2


class Dive:
    """One descent from given prices to a partition. Prices ignore pins, so groups with pins stay as they are.

    More `care` takes smaller steps and prices them better, for about that many times the work.
    """

    def __init__(self, search: Search, prices: Prices, care: float = 1.0) -> None:
        self._search, self._prices, self._unit = search, prices, typical_cost(search)
        self._share, self._rounds = _SHARE / care**0.7, round(_LATER_ROUNDS * care**0.8)
        instance = search.instance
        kept = np.full(instance.size, -1, dtype=np.int32)
        if instance.pins is not None and search.groups is not None:
            kept = np.where(np.isin(search.groups, instance.pins), search.groups, kept)
        self._remainder = Remainder(instance, kept)
        self._ascent: Ascent | None = None
        self.spent = 200_000 + 100 * instance.size

    def run(self, work: float) -> Int32s | None:
        """Groups that may break their limits slightly, or None once the dive is unlikely to beat the best cut.

        Where the prices or the work give out, bisection divides the rest.
        """
        search, remainder = self._search, self._remainder
        ceiling = math.inf if search.wanted is None else search.wanted + _LIKELY_GAIN * self._unit
        while self.spent < work and (ascent := self._priced()) is not None:
            if remainder.cut + ascent.point.bound > ceiling or search.out_of_time():
                self.spent += ascent.spent
                return None
            settling = Settling(remainder, ascent, self._prices.grain, self._unit, search.next_seed())
            has_moved = settling.settle(self._share)
            self.spent += ascent.spent + settling.spent
            if not has_moved:
                break
            remainder.shrink()
        if not remainder.instance.size:
            return remainder.groups
        return remainder.completed(_split.split(remainder.instance, search.next_seed(), 1))

    def _priced(self) -> Ascent | None:
        tables = _tables_of(self._remainder.instance, self._prices.grain)
        if tables is None:
            return None
        if self._ascent is None:
            rounds, start = _FIRST_ROUNDS, self._prices.in_costs()[: tables.cap + 1]
            self._ascent = Ascent(tables, start, _TEMPERATURE * self._unit, self._search.out_of_time)
        else:
            rounds = self._rounds
            self._ascent.move_to(tables)
        for _ in range(rounds):
            if self._ascent.unrest >= 0.05 and not self._search.out_of_time():
                self._ascent.step()
        return self._ascent


def _with_margins(instance: Instance, grain: int) -> Instance:
    if not (instance.weights % grain).any():
        return instance
    high = np.maximum(instance.high - int(_MARGIN * grain), 0)
    return replace(instance, low=np.minimum(instance.low, high), high=high)


def _tables_of(rest: Instance, grain: int) -> _prices.Tables | None:
    if not rest.total or (windows := windows_of(rest := _with_margins(rest, grain))) is None:
        return None
    try:
        return Relaxation(rest, windows, grain).tables
    except ValueError:
        return None
