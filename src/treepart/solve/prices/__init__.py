"""The price bound, and the search for cuts that its prices guide. docs/bound.md derives it."""

from treepart.solve.prices.pricing import Pricing
from treepart.solve.prices.relaxation import Prices

__all__ = ["Prices", "Pricing"]
