"""Exhaustive searches, which find the best partition and prove that it is the best."""

from treepart.solve.exact.branching import branch
from treepart.solve.exact.listing import list_cuts

__all__ = ["branch", "list_cuts"]
