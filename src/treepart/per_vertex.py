"""The arguments of `Tree.from_parents`, checked. Each has one entry for each vertex."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, ValuesView
from typing import Any

import numpy as np

from treepart.arrays import Int32s, Numbers
from treepart.errors import InputError

MAX_VERTICES = 100_000_000


def listed(values: Any, what: str) -> Any:
    """`values` in a form that NumPy reads in the order of the vertices. A mapping goes by vertex number."""
    if isinstance(values, set | frozenset):
        raise InputError(f"the {what}s must be in the order of the vertices, but a set has no order")
    if isinstance(values, Mapping):
        missing = next((vertex for vertex in range(len(values)) if vertex not in values), None)
        if missing is not None:
            raise InputError(
                f"a mapping of {what}s must have the vertex numbers from 0 as its keys, but {missing} is not a key; "
                "Tree.from_edges takes vertices by name"
            )
        return [values[vertex] for vertex in range(len(values))]
    return list(values) if isinstance(values, Iterator | ValuesView) else values


def parent_array(parents: Any) -> Numbers:
    if hasattr(parents, "__len__") and getattr(parents, "ndim", 1) > 0 and len(parents) > MAX_VERTICES:
        raise InputError(f"the tree has {len(parents):,} vertices, over the limit of {MAX_VERTICES:,}")
    try:
        array = np.asarray(parents)
    except ValueError:
        array = None
    if array is None or array.ndim != 1:
        raise InputError("parents must be a flat list with one whole number for each vertex")
    if len(array) == 0:
        raise InputError("the tree is empty: it has no vertices")
    return array


def parents_in_range(given: Numbers, name: Callable[[int], str]) -> Int32s:
    count = len(given)
    if given.dtype.kind not in "iu":
        for vertex, parent in enumerate(given.tolist()):
            if isinstance(parent, bool) or not isinstance(parent, int | float | np.integer) or parent % 1 != 0:
                raise InputError(f"the parent of {name(vertex)} is {parent!r}, not a whole number (-1 marks a root)")
    if given.min() < -1 or given.max() >= count:
        vertex = int(((given < -1) | (given >= count)).argmax())
        raise InputError(
            f"the parent of {name(vertex)} is {given[vertex]}, which is out of range: "
            f"it must be -1 (a root) or a vertex from 0 to {count - 1}"
        )
    return given.astype(np.int32)


def with_root_costs(costs: Any, parents: Int32s) -> Any:
    """A root has no edge to price, so None is a natural entry for it."""
    if not isinstance(costs, list | tuple) or len(costs) != len(parents):
        return costs
    filled = list(costs)
    for root in np.flatnonzero(parents < 0).tolist():
        if filled[root] is None:
            filled[root] = 1
    return filled


def checked_labels(labels: Any, count: int) -> tuple[Hashable, ...] | None:
    if labels is None:
        return None
    if not isinstance(labels, Iterable):
        raise InputError(f"labels must be a list with one name for each vertex, not {labels!r}")
    names = tuple(labels.tolist() if hasattr(labels, "tolist") else labels)
    if len(names) != count:
        raise InputError(f"there must be one label for each of the {count} vertices, not {len(names)}")
    return names
