"""An instance with the grouping of its pieces priced out, and the exact bound that any prices give."""

import math
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from treepart.arrays import Floats, Int64s
from treepart.kernels import _prices
from treepart.solve.instance import Instance, narrowed

Windows: TypeAlias = Mapping[tuple[int, int], int]  # how many groups have each least and greatest weight

_LARGEST_PRICE = 2**31
# The certificate's format sets the first two, so that checking stays quick.
_MOST_RUNS = 2_000_000
_MOST_EFFORT = 2**32
_MOST_CELLS = 25_000_000  # at up to 24 bytes each


@dataclass(frozen=True, eq=False)
class Prices:
    """Whole prices, and what they prove. A cost c counts as min(floor(c * 2^shift), 2^31) beside them."""

    grain: int  # sizes are counted in this unit of weight
    shift: int
    by_size: Int64s  # from size 0, whose price is 0, to the greatest weight that any group can reach
    value: Fraction  # no partition cuts less
    round_work: int = 0  # of one round of pricing at this grain

    def in_costs(self) -> Floats:
        return np.ldexp(self.by_size.astype(np.float64), -self.shift)

    def certificate(self) -> dict[str, Any]:
        return {"kind": "prices", "grain": self.grain, "shift": self.shift, "prices": self.by_size.tolist()}


def windows_of(instance: Instance) -> Windows | None:
    """The limits, narrowed by what the other groups must and can hold. None if they leave no room."""
    low, high = narrowed(instance.least_weights(), instance.high, instance.total)
    if (low > high).any() or instance.weights.max() > high.max():
        return None
    return Counter(zip(low.tolist(), high.tolist(), strict=True))


def largest_group(windows: Windows) -> int:
    return max(high for _, high in windows)


class Relaxation:
    """The tables of one instance at one grain. Pins and connectedness are left out.

    Raises ValueError if the grain is so fine that the tables could not be held, or the certificate checked.
    """

    def __init__(self, instance: Instance, windows: Windows, grain: int) -> None:
        self.grain = grain
        self._windows: Counter[tuple[int, int]] = Counter()
        for (low, high), groups in windows.items():
            self._windows[low // grain, -(-high // grain)] += groups
        columns = np.array([(*window, groups) for window, groups in self._windows.items()], dtype=np.int64).T.copy()
        self.tables = tables = _prices.Tables(instance.parents, instance.weights, instance.costs, grain, *columns)
        effort = (tables.runs + instance.total // grain + tables.cap) * (tables.cap + tables.deficit)
        if tables.runs > _MOST_RUNS or effort > _MOST_EFFORT or tables.cells > _MOST_CELLS:
            raise ValueError("the grain is too fine for this forest")

    def prove(self, prices: Floats, unit: float, should_stop: Callable[[], bool] | None = None) -> Prices | None:
        """Round `prices`, finely beside a typical cost `unit`, and work out their bound. None if it was stopped."""
        reach = max(float(np.abs(prices).max()), 256 * unit)
        shift = min(max(30 - math.frexp(reach)[1], -62), 30)
        whole = np.rint(np.clip(prices * 2.0**shift, -_LARGEST_PRICE, _LARGEST_PRICE)).astype(np.int64)
        total = self.tables.least_priced_cut(whole, shift, should_stop)
        if total is None:
            return None
        dearest = _prices.dearest_fillings(whole)
        total -= sum(groups * int(dearest[low : high + 1].max()) for (low, high), groups in self._windows.items())
        return Prices(self.grain, shift, whole, total / Fraction(2) ** shift, self.tables.round_work)
