"""The independent checker. It imports nothing from `solve` or `kernels`."""

from treepart.checker.verification import Report, verify

__all__ = ["Report", "verify"]
