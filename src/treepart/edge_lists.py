"""Edges as Python users hold them (pairs, an array or a DataFrame), with their vertices numbered."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError

_USUAL_COLUMNS = [("source", "target"), ("parent", "child"), ("parent", "id"), ("from", "to"), ("u", "v")]


class EdgeList(NamedTuple):
    vertices: int
    tails: Numbers
    heads: Numbers
    costs: Any  # one for each edge, not checked yet; or None
    labels: Sequence[Hashable] | None  # None where each vertex is named by its number

    @property
    def names(self) -> Sequence[Hashable]:
        return range(self.vertices) if self.labels is None else self.labels


def edge_list(edges: Any, costs: Any, vertices: Any, columns: Any) -> EdgeList:
    """Number the vertices as `Tree.from_edges` describes."""
    if hasattr(edges, "columns"):
        ends = _frame_ends(edges, columns)
        costs = _column(edges, costs) if isinstance(costs, str) else costs
    elif columns is not None or isinstance(costs, str):
        raise InputError("columns can be named only when the edges are a DataFrame")
    else:
        ends, own_costs = _row_ends(edges)
        if costs is not None and own_costs is not None:
            raise InputError("the costs are given twice: in the edges, and as `costs`")
        costs = own_costs if costs is None else costs
    if costs is not None:
        if not isinstance(costs, Iterable) or isinstance(costs, Mapping):
            raise InputError(f"costs must be a list with one number for each edge, not {type(costs).__name__}")
        costs = np.asarray(costs) if hasattr(costs, "dtype") else np.fromiter(costs, dtype=object)
        if len(costs) != len(ends) // 2:
            raise InputError(f"there must be one cost for each of the {len(ends) // 2} edges, not {len(costs)}")
    numbers, names = _numbered(ends, vertices)
    if len(names) == 0:
        raise InputError("the tree is empty: it has no edges and no vertices")
    whole = (numbers[0::2] >= 0) & (numbers[1::2] >= 0)
    labels = None if isinstance(names, range) else names
    return EdgeList(len(names), numbers[0::2][whole], numbers[1::2][whole], _kept(costs, whole), labels)


def _kept(costs: Any, wanted: Numbers) -> Any:
    if costs is None:
        return None
    return costs[wanted].tolist() if costs.dtype == object else costs[wanted]


def _row_ends(edges: Any) -> tuple[Any, Any]:
    """The two ends of each edge in turn, and the costs if the edges are triples."""
    if isinstance(edges, np.ndarray) and edges.ndim == 2 and edges.shape[1] in (2, 3):
        table = np.asarray(edges)
        return table[:, :2].ravel(), table[:, 2] if table.shape[1] == 3 else None
    if not isinstance(edges, Iterable) or isinstance(edges, str):
        raise InputError(f"edges must be pairs of vertices, not {type(edges).__name__}")
    rows = list(edges)
    for index, row in enumerate(rows):
        if isinstance(row, str | bytes) or not hasattr(row, "__len__") or len(row) not in (2, 3):
            raise InputError(f"edge {index} is {row!r}, not a pair of vertices or a pair with a cost")
        if len(row) != len(rows[0]):
            raise InputError(f"edge {index} has {len(row)} items, but edge 0 has {len(rows[0])}")
    ends = [item for row in rows for item in row]
    if not rows or len(rows[0]) == 2:
        return ends, None
    costs = ends[2::3]
    del ends[2::3]
    return ends, costs


def _frame_ends(frame: Any, columns: Any) -> Any:
    if columns is None:
        names = {str(name).lower(): name for name in frame.columns}
        usual = ([names[a], names[b]] for a, b in _USUAL_COLUMNS if a in names and b in names)
        columns = next(usual, list(frame.columns))
    if isinstance(columns, str) or len(columns) != 2:
        raise InputError(f"name the two ends of an edge with columns=(a, b); the columns are {list(frame.columns)}")
    tails, heads = (
        _blank_at_roots(_column(frame, name), _column(frame, other)) for name, other in permutations(columns)
    )
    if all(isinstance(ends.dtype, np.dtype) and ends.dtype.kind == "i" for ends in (tails, heads)):
        return np.column_stack([tails, heads]).ravel()
    both = [ends.astype(object).where(ends.notna(), None).tolist() for ends in (tails, heads)]
    return [end for edge in zip(*both, strict=True) for end in edge]


def _blank_at_roots(ends: Any, others: Any) -> Any:
    """In a column of parents, -1 marks a root, unless a vertex of that name has a row of its own."""
    if "parent" not in str(ends.name).lower() or not (marks := ends.isin([-1])).any() or others.isin([-1]).any():
        return ends
    return ends.astype(object).mask(marks)


def _column(frame: Any, name: Hashable) -> Any:
    if name not in frame.columns:
        raise InputError(f"there is no column {name!r}; the columns are {list(frame.columns)}")
    return frame[name]


def _numbered(ends: Any, vertices: Any) -> tuple[Numbers, Sequence[Hashable]]:
    """The number of each end, or -1 where it is missing, and the name of each vertex."""
    if vertices is None and isinstance(ends, np.ndarray) and ends.dtype.kind in "iu" and len(ends):
        return _numbered_integers(ends)
    ends = ends.tolist() if isinstance(ends, np.ndarray) else ends
    try:
        if vertices is None:
            names = [_plain(end) for end in dict.fromkeys(ends) if not _is_missing(end)]
        else:
            names = vertices.tolist() if hasattr(vertices, "tolist") else list(vertices)
        counted = range(len(names))
        own_numbers = all(type(name) is int for name in names) and list(counted) == (
            sorted(names) if vertices is None else names
        )
        ordered = counted if own_numbers else names
        number_of = {name: number for number, name in enumerate(ordered)}
        numbers = np.array([number_of.get(end, -1) for end in ends], dtype=np.int64)
    except TypeError as error:
        raise InputError(f"vertices must be hashable names, such as numbers or strings ({error})") from None
    if len(number_of) < len(names):
        repeated = next(name for number, name in enumerate(names) if number_of[name] != number)
        raise InputError(f"vertex {repeated!r} is repeated in `vertices`")
    for place in np.flatnonzero(numbers < 0).tolist():
        if not _is_missing(ends[place]):
            raise InputError(f"edge {place // 2} names vertex {ends[place]!r}, which is not in `vertices`")
    return numbers, ordered


def _numbered_integers(ends: Numbers) -> tuple[Numbers, Sequence[Hashable]]:
    if ends.min() == 0 and ends.max() < len(ends) and np.bincount(ends.astype(np.int64)).all():
        return ends.astype(np.int64), range(int(ends.max()) + 1)
    values, first, which = np.unique(ends, return_index=True, return_inverse=True)
    by_appearance = np.argsort(first)
    return np.argsort(by_appearance)[which], values[by_appearance].tolist()


def _is_missing(end: Any) -> bool:
    return end is None or (isinstance(end, float) and end != end)


def _plain(name: Any) -> Any:
    """pandas turns a column of whole numbers into floats as soon as one entry is missing."""
    name = name.item() if isinstance(name, np.generic) else name
    return int(name) if isinstance(name, float) and name.is_integer() else name
