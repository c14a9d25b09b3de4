"""Moving prices until the pieces that the forest supplies are the pieces that the groups ask for.

At a temperature above zero the bound is smooth, and its slope along a price is supply less demand. The logarithm
of their ratio is nearly linear in the prices, so Anderson's method finds its zero in about ten rounds. As the
temperature falls, the best prices move along a nearly straight line towards the best prices of the exact bound.
"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from treepart.arrays import Floats, Int32s
from treepart.kernels import _prices

_MEMORY = 10  # past steps that shape the next
_DAMPING = 0.4  # of the plain step, which moves each price by the logarithm of supply over demand
_RARE = 1e-6  # added to supply and demand, so that sizes with neither are left alone
_ROUND_WORK = 100_000  # of a round's arithmetic in Python


@dataclass(frozen=True, eq=False)
class Point:
    """Prices, and how the market answers to them."""

    prices: Floats
    temperature: float
    bound: float  # smooth, and below the exact one
    tilt: float  # the kernel added this to each price for each grain of its size
    surplus: Floats  # supply less demand
    imbalance: Floats  # log2 of supply over demand
    volume: Floats  # between supply and demand

    @property
    def tilted(self) -> Floats:
        return self.prices + self.tilt * np.arange(len(self.prices))


class Ascent:
    """A resumable climb towards the best prices for one set of tables."""

    def __init__(
        self, tables: _prices.Tables, prices: Floats, temperature: float, should_stop: Callable[[], bool]
    ) -> None:
        self.tables = tables
        self._should_stop = should_stop
        self._rounds = 0
        self._steps: deque[Floats] = deque(maxlen=_MEMORY)  # in temperatures
        self._effects: deque[Floats] = deque(maxlen=_MEMORY)  # by how much each lowered the imbalance
        self._reach = 4.0  # the longest step that is trusted
        self._warmer: Point | None = None  # where the climb ended at the temperature before
        self._last_visited = prices  # what the tables hold now, and would draw by
        self.point = self._visit(prices, temperature)

    @property
    def spent(self) -> int:
        return self.tables.spent + self._rounds * _ROUND_WORK

    @property
    def unrest(self) -> float:
        """About what a plain step would gain, in temperatures."""
        return float(self.point.surplus @ self.point.imbalance)

    def step(self) -> None:
        """One round at the present temperature."""
        here = self.point
        step = self._direction()
        longest = float(np.abs(step).max())
        if longest > self._reach:
            step *= self._reach / longest
        there = self._visit(here.prices + here.temperature * step, here.temperature)
        self._steps.append(step)
        self._effects.append(here.imbalance - there.imbalance)
        if there.bound > here.bound - 0.1 * here.temperature or step @ there.surplus > 0:
            self.point = there
            self._reach *= 2 if longest > self._reach else 1
        else:
            self._reach = max(min(longest, self._reach) / 3, 0.05)

    def cool(self, factor: float) -> None:
        """Multiply the temperature by `factor`, and carry the prices on along their line."""
        here, warmer = self.point, self._warmer
        temperature = here.temperature * factor
        self.point = self._visit(here.prices, temperature)
        if warmer is not None:
            ahead = (temperature - here.temperature) / (here.temperature - warmer.temperature)
            guess = self._visit(here.prices + ahead * (here.prices - warmer.prices), temperature)
            self.point = max(self.point, guess, key=lambda point: point.bound)
        self._warmer, self._reach = here, 4.0

    def move_to(self, tables: _prices.Tables) -> None:
        """Go on with the tables of a like instance, whose cap is no larger. `spent` starts again."""
        sizes = tables.cap + 1
        self.tables, self._rounds, self._warmer, self._reach = tables, 0, None, 8.0
        for past in (self._steps, self._effects):
            for index in range(len(past)):
                past[index] = past[index][:sizes]
        self.point = self._visit(self.point.prices[:sizes], self.point.temperature)

    def draw(self, cuts: int, seed: int) -> tuple[Int32s, Int32s]:
        """The pieces of so many likely cuts: the top vertex of each, and the piece above it or -1."""
        if self._last_visited is not self.point.prices:
            self._visit(self.point.prices, self.point.temperature)
        return self.tables.draw(cuts, seed)

    def outlook(self, share: float = 1.0) -> tuple[Floats, float]:
        """The prices and the smooth bound, carried on for a share of the way to temperature zero.

        Once the climb has settled, no prices give a higher bound than the one that is carried all the way.
        """
        here, warmer = self.point, self._warmer
        if warmer is None:
            return here.tilted, np.inf
        ahead = share * here.temperature / (warmer.temperature - here.temperature)
        return here.tilted + ahead * (here.tilted - warmer.tilted), here.bound + ahead * (here.bound - warmer.bound)

    def _direction(self) -> Floats:
        here = self.point
        if self._steps:
            steps, effects = np.array(self._steps), np.array(self._effects)
            weighted = effects * (here.volume + 1e-3)
            gram = weighted @ effects.T
            gram.flat[:: len(gram) + 1] = gram.diagonal() * 1.001 + 1e-12
            mix = np.linalg.solve(gram, weighted @ here.imbalance)
            step: Floats = mix @ steps + _plain_step(here.imbalance - mix @ effects)
            if step @ here.surplus > 0:
                return step
            while len(self._steps) > 1:
                self._steps.popleft()
                self._effects.popleft()
        return _plain_step(here.imbalance)

    def _visit(self, prices: Floats, temperature: float) -> Point:
        self._rounds += 1
        self._last_visited = prices
        bound, tilt, supply, demand = self.tables.respond(prices, temperature, self._should_stop)
        supply[0] = demand[0] = 0  # a piece of size 0 has no price
        supply += _RARE
        demand += _RARE
        volume = (np.sqrt(supply * demand) + (supply + demand) / 8) / 2  # near their logarithmic mean
        return Point(prices, temperature, bound, tilt, supply - demand, np.log2(supply / demand), volume)


def _plain_step(imbalance: Floats) -> Floats:
    return _DAMPING * np.minimum(np.maximum(imbalance, -20.0), 20.0)
