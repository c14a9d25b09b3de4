"""The price bound, and the dives that its prices guide. docs/bound.md derives it."""

from treepart.solve.prices.diving import Dive, dive_work
from treepart.solve.prices.pricing import Pricing
from treepart.solve.prices.relaxation import Prices

__all__ = ["Dive", "Prices", "Pricing", "dive_work"]
