"""Exhaustive searches, which find the best partition and prove that it is the best."""

from treepart.solve.exact.branching import branch

__all__ = ["branch"]
