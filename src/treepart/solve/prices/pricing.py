"""Raising a search's bound with prices: which grain to use, how fast to cool, and when to stop."""

import math
from fractions import Fraction

import numpy as np

from treepart.solve.prices.ascent import Ascent
from treepart.solve.prices.relaxation import Prices, Relaxation, largest_group, windows_of
from treepart.solve.search import Search

_WARMEST = 0.05  # temperatures are in typical costs of a cut edge
_COLDEST = 0.0003
_COOLING = 0.5
_ROUNDS_PER_STAGE = 10
_ROUNDS_PER_GRAIN = 50  # a grain is affordable if so many rounds are
_FIRST_CAP = 48  # in grains


class Pricing:
    """The price bound of one search. It keeps its state, so each call goes on where the last one stopped."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.best: Prices | None = None  # with the highest value, whether or not that raised the search's bound
        self.finest: Prices | None = None  # the best at the finest grain so far
        self._windows = windows_of(search.instance)
        self._exact_grain, self._cost_step = search.instance.weight_unit, search.instance.cost_unit
        self._unit = typical_cost(search)
        self._relaxation: Relaxation | None = None
        self._ascent: Ascent | None = None
        self._settled = True  # whether more rounds at this grain would be in vain
        self._too_fine = 0  # this grain, and any finer one, is out of reach
        self._spent_before = 0  # on tables that have been dropped

    @property
    def spent(self) -> int:
        """All counted work so far."""
        return self._spent_before + (0 if self._ascent is None else self._ascent.spent)

    @property
    def converged(self) -> bool:
        """Whether no amount of work would let prices raise the bound any further."""
        if self._windows is None:
            return True
        grain = math.inf if self._relaxation is None else self._relaxation.grain
        return self._settled and (grain == self._exact_grain or grain <= 2 * self._too_fine)

    def improve_bound(self, work: float) -> None:
        """Raise the bound for about so much work. It returns early once more would be in vain."""
        end = self.spent + work
        while not self.search.over and not self.converged and self.spent < end:
            if self._settled and not self._refine(end - self.spent):
                return
            self._run_stage(end)

    def _refine(self, work: float) -> bool:
        """Start afresh at the finest grain that `work` can pay for, if that is much finer than the last."""
        assert self._windows is not None
        affordable, largest = work / _ROUNDS_PER_GRAIN, largest_group(self._windows)
        known = self._relaxation
        chosen = None
        if largest <= 32_000 * self._exact_grain and self.search.instance.size * 300 < work / 10:
            chosen = self._build(self._exact_grain, affordable)  # equal subtrees can make it far cheaper than it looks
        if chosen is None and known is None:
            known = chosen = self._build(self._grain_for(_FIRST_CAP), math.inf)
        for _ in range(3):
            if known is None or (chosen is not None and chosen.grain == self._exact_grain):
                break
            # The work of a round grows at most with the square of the cap.
            cap = min(known.tables.cap * math.sqrt(affordable / known.tables.round_work), 30_000)
            if cap < known.tables.cap * (1.2 if chosen else 1.8) or self.search.over:
                break
            if (known := self._build(self._grain_for(cap), 1.5 * affordable)) is not None:
                chosen = known
        if chosen is None:
            return False
        self._spent_before = self.spent
        self._relaxation, self._settled = chosen, False
        prices = np.zeros(chosen.tables.cap + 1)
        self._ascent = Ascent(chosen.tables, prices, _WARMEST * self._unit, self.search.out_of_time)
        return True

    def _grain_for(self, cap: float) -> int:
        assert self._windows is not None
        grain = max(-(-largest_group(self._windows) // int(cap)), 2 * self._too_fine, 1)
        return -(-grain // self._exact_grain) * self._exact_grain

    def _build(self, grain: int, affordable: float) -> Relaxation | None:
        assert self._windows is not None
        if grain <= self._too_fine:
            return None
        self._spent_before += 30 * self.search.instance.size
        try:
            relaxation = Relaxation(self.search.instance, self._windows, grain)
        except ValueError:
            self._too_fine = grain
            return None
        return relaxation if relaxation.tables.round_work <= affordable else None

    def _run_stage(self, end: float) -> None:
        """Settle at one temperature, prove what the prices show, and cool."""
        ascent, search = self._ascent, self.search
        assert ascent is not None
        for _ in range(_ROUNDS_PER_STAGE):
            if ascent.unrest < 0.02 or self.spent >= end or search.out_of_time():
                break
            ascent.step()
        hope = ascent.outlook()[1]
        if hope < math.inf or self.spent >= end:
            self._prove(1.0)
            self._prove(0.5)
        margin = ascent.point.temperature * (1 + 4 * ascent.unrest)
        hopeless = ascent.point.temperature < 0.01 * self._unit and self._rounded_up(hope + margin) <= search.bound
        self._settled = hopeless or ascent.point.temperature < _COLDEST * self._unit
        if not self._settled and not search.over:
            ascent.cool(_COOLING)

    def _prove(self, share: float) -> None:
        assert self._ascent is not None
        assert self._relaxation is not None
        search = self.search
        if search.over:
            return
        prices = self._relaxation.prove(self._ascent.outlook(share)[0], self._unit, search.out_of_time)
        if prices is None:
            return
        if self.finest is None or (-prices.grain, prices.value) > (-self.finest.grain, self.finest.value):
            self.finest = prices
        if self.best is None or prices.value > self.best.value:
            self.best = prices
            bound = self._rounded_up(prices.value)
            if bound > int(search.instance.costs.sum()):
                search.rule_out("however the tree is cut, its pieces cannot be packed into groups within the limits")
            elif bound > search.bound:
                search.raise_bound(bound, prices.certificate())

    def _rounded_up(self, value: Fraction | float) -> int:
        return math.ceil(min(value, 2**63) / self._cost_step) * self._cost_step


def typical_cost(search: Search) -> float:
    """What an edge of a good cut costs, as far as that is known."""
    costs = search.instance.costs
    if search.groups is not None and search.cut:
        costs = costs[search.instance.cut_edges(search.groups)]
    costs = costs[costs > 0]
    return float(np.median(costs)) if len(costs) else 1.0
