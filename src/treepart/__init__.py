"""Split a tree or forest into groups of given sizes, cutting as few edges as possible, with a proof of quality."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from treepart import theory
    from treepart.checker import verify
    from treepart.draw import plot
    from treepart.errors import InputError, VerificationError
    from treepart.formats import read
    from treepart.result import Result, Status
    from treepart.solve.partition import partition
    from treepart.tree import Tree

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Result",
    "Status",
    "Tree",
    "VerificationError",
    "partition",
    "plot",
    "read",
    "theory",
    "verify",
]

# Names are imported on first use, so that `treepart --help` does not wait for NumPy.
_HOMES = {
    "InputError": "errors",
    "Result": "result",
    "Status": "result",
    "Tree": "tree",
    "VerificationError": "errors",
    "partition": "solve.partition",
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
