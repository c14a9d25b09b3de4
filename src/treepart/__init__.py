"""Split a tree or forest into groups of given sizes, cutting as few edges as possible, with a proof of quality."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from treepart import theory
    from treepart.batch import partition_many
    from treepart.checker import Report, verify
    from treepart.draw import plot
    from treepart.errors import InputError, VerificationError
    from treepart.formats import read
    from treepart.result import Progress, Result, Status
    from treepart.solve.partition import Interrupted, partition
    from treepart.tree import Tree

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Interrupted",
    "Progress",
    "Report",
    "Result",
    "Status",
    "Tree",
    "VerificationError",
    "partition",
    "partition_many",
    "plot",
    "read",
    "theory",
    "verify",
]

# Names are imported on first use, so that `treepart --help` does not wait for NumPy.
_HOMES = {
    "InputError": "errors",
    "Interrupted": "solve.partition",
    "Progress": "result",
    "Report": "checker",
    "Result": "result",
    "Status": "result",
    "Tree": "tree",
    "VerificationError": "errors",
    "partition": "solve.partition",
    "partition_many": "batch",
    "plot": "draw",
    "read": "formats",
    "verify": "checker",
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for one that this function supplies

    def __getattr__(name: str) -> object:
        if name == "theory":
            return import_module("treepart.theory")
        if name not in _HOMES:
            raise AttributeError(f"module 'treepart' has no attribute {name!r}")
        value = globals()[name] = getattr(import_module(f"treepart.{_HOMES[name]}"), name)
        return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
