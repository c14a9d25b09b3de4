"""Groups that are each one piece."""

from treepart.solve.connected.strategy import run

__all__ = ["run"]
