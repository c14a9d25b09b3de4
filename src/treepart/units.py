"""Weights and costs as exact integers.

A float stands for the shortest decimal that prints as it, so 0.1 + 0.2 is exactly 0.3 here. Values are scaled
by the least power of ten that makes them all whole. Where their total would then pass 2^62, they are rounded
down on the finest scale that fits, and `Units.shortfall` says how much that can have lost in all.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Context, Decimal, localcontext
from fractions import Fraction
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from treepart.arrays import Bools, Floats, Int64s, Numbers
from treepart.errors import InputError

Number: TypeAlias = int | float

MAX_TOTAL = 2**62
_ROUNDING_ERROR = 1e-6  # as a share of the value
_MOST_READ_ONE_BY_ONE = 2000
_ONE = np.int64(1).tobytes()


def exactly(value: Number) -> Fraction:
    """The number that `value` stands for."""
    return Fraction(_decimal(value) if isinstance(value, float) else value)


def exact_sum(values: Numbers) -> Fraction:
    """The total of the finite numbers that `values` stand for. It takes a microsecond or two for each."""
    with localcontext(Context(prec=400)):  # enough digits to add the least float to 2^62
        return Fraction(sum(map(_decimal, values.tolist())))


def _decimal(value: Number) -> Decimal:
    if isinstance(value, float) and not value.is_integer():
        return Decimal(repr(float(value)))
    return Decimal(int(value))


def plain(value: Fraction | int, *, toward: float | None = None) -> Number:
    """An int if `value` is whole, else the nearest float, or the nearest on the side of `toward`."""
    if value.denominator == 1:
        return value.numerator
    nearest = float(value)
    if toward is not None and exactly(nearest) != value and (exactly(nearest) < value) == (toward > value):
        return math.nextafter(nearest, toward)
    return nearest


@dataclass(frozen=True, eq=False)
class Units:
    """Values as whole multiples of 1 / `scale`. An infinite cost counts as 0 here."""

    values: Int64s
    total: int
    scale: int = 1
    shortfall: int = 0  # the true total of any subset exceeds its total here by at most this many units

    def number(self, units: int, *, toward: float | None = None) -> Number:
        """`units` on the user's scale."""
        if units % self.scale == 0:
            return units // self.scale
        return units / self.scale if toward is None else plain(Fraction(units, self.scale), toward=toward)

    def covers(self, units: int, value: Number) -> bool:
        """Whether `value` is at most `units`, or above it by a mere rounding error."""
        if not value <= self.number(units + self.shortfall, toward=math.inf):
            return False
        return value * (1 - _ROUNDING_ERROR) <= self.number(units, toward=math.inf)

    def window(self, low: Number, high: Number) -> tuple[int, int]:
        """The totals in units that a subset can have if its true total lies in `low` .. `high`.

        Both ends are clipped, so that they fit in 64 bits.
        """
        least = low * self.scale if isinstance(low, int) else math.ceil(exactly(low) * self.scale)
        return min(max(least - self.shortfall, 0), self.total + 1), self.at_most(high)

    def at_most(self, high: Number) -> int:
        """The greatest total in units that a subset can have if its true total is at most `high`."""
        return min(high * self.scale if isinstance(high, int) else math.floor(exactly(high) * self.scale), self.total)


def ones(count: int) -> Units:
    """The value 1 for each of `count` vertices, in no memory."""
    return Units(np.ndarray(count, np.int64, _ONE, strides=0), count)


def is_implicit(values: Numbers) -> bool:
    """Whether `values` came from `ones`. That is known without reading them."""
    return values.strides == (0,)


def as_numbers(values: Any, what: str, count: int, name: Callable[[int], str]) -> Numbers:
    """Copy one number for each vertex into an int64 or float64 array. `what` is "weight" or "cost"."""
    try:
        array = np.array(values)
    except ValueError:
        raise InputError(f"{what}s must be a flat list of numbers") from None
    if array.shape != (count,):
        given = len(array) if array.ndim == 1 else f"an array of shape {array.shape}" if array.ndim else "one for all"
        raise InputError(f"there must be one {what} for each of the {count} vertices, not {given}")
    if array.dtype.kind in "bi" or (array.dtype.kind == "u" and array.max() <= MAX_TOTAL):
        return array.astype(np.int64, copy=False)
    if array.dtype.kind == "f":
        return array.astype(np.float64, copy=False)
    if array.dtype.kind == "m":
        raise InputError(f"the {what}s are durations; divide them by a unit, such as numpy.timedelta64(1, 's')")
    items = list(values)
    for vertex, item in enumerate(items):
        if not isinstance(item, Real | Decimal):
            raise InputError(f"the {what} of {name(vertex)} is {item!r}, which is not a number")
        if isinstance(item, int | np.integer) and abs(int(item)) > MAX_TOTAL:
            raise InputError(f"the {what} of {name(vertex)} is {item}, outside the range 0 to 2^62")
    return np.array(items, dtype=np.int64 if all(isinstance(item, int | np.integer) for item in items) else np.float64)


def without(given: Any, numbers: Numbers, unwanted: Bools) -> Numbers:
    """`numbers`, which were read from `given`, with 0 in the `unwanted` places.

    An infinity in a list makes floats of its integers, so those too long for a float are taken from `given` again.
    """
    kept: Numbers = np.where(unwanted, 0, numbers)
    if kept.dtype.kind == "f" and kept.min() >= 0 and 2**53 <= kept.max() <= MAX_TOTAL:
        items = [0 if dropped else item for item, dropped in zip(given, unwanted.tolist(), strict=True)]
        if all(isinstance(item, int | np.integer) for item in items):
            return np.array(items, dtype=np.int64)
    return kept


def to_units(values: Numbers, what: str, name: Callable[[int], str]) -> Units:
    """Check finite weights or costs, and scale them to integers."""
    usable = (values >= 0) & (values <= MAX_TOTAL)
    if not usable.all():
        vertex = int(usable.argmin())
        value = values[vertex].item()
        cause = "not a number (NaN)" if math.isnan(value) else f"{value}, which is negative"
        if value > 0:
            cause = "infinite" if math.isinf(value) else f"{value}, which overflows the limit of 2^62"
        raise InputError(f"the {what} of {name(vertex)} is {cause}")
    if values.dtype.kind == "f" and not (np.floor(values) == values).all():
        units = _scale_decimals(values)
    else:
        whole = values.astype(np.int64, copy=False)
        units = Units(whole, _total(whole))
    if units.total > MAX_TOTAL:
        raise InputError(f"the {what}s add up to {units.total}, which overflows the limit of 2^62; scale them down")
    return units


def _total(values: Int64s) -> int:
    if int(values.max()) * len(values) <= MAX_TOTAL:
        return int(values.sum())
    return (int((values >> 31).sum()) << 31) + int((values & (2**31 - 1)).sum())


def _scale_decimals(values: Floats) -> Units:
    total = Fraction(float(values.sum())) * Fraction(1_000_001, 1_000_000)
    most_places = max(len(str(int(MAX_TOTAL / total))) - 1, 0)
    for places in range(1, min(most_places, 22) + 1):  # 10^22 is the last power of ten that a float holds
        if _have_places(values[:100], places) and _have_places(values, places):
            whole = np.rint(values * 10.0**places).astype(np.int64)
            return Units(whole, _total(whole), 10**places)
    scale = 10**most_places
    if len(values) <= _MOST_READ_ONE_BY_ONE or most_places > 300:
        scaled = [exactly(value) * scale for value in values.tolist()]
        whole = np.array([math.floor(value) for value in scaled], dtype=np.int64)
        return Units(whole, _total(whole), scale, sum(value.denominator > 1 for value in scaled))
    # The product is off by a few parts in 2^53, so aim a little low to be sure of rounding down.
    whole = np.floor(values * (float(scale) * (1 - 2.0**-50))).astype(np.int64)
    return Units(whole, _total(whole), scale, len(values) + (_total(whole) >> 48) + 1)


def _have_places(values: Floats, places: int) -> bool:
    """Whether each value prints with at most so many decimal places and 15 digits."""
    scaled = np.rint(values * 10.0**places)
    return bool(scaled.max() < 1e15 and (scaled / 10.0**places == values).all())
