"""From a list of edges between numbered vertices to the parent of each vertex."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from treepart.arrays import Int32s, Numbers
from treepart.errors import InputError
from treepart.kernels import _shape

_MOST_SHOWN = 12


def root_edges(
    count: int,
    tails: ArrayLike,
    heads: ArrayLike,
    costs: Numbers | None = None,
    *,
    roots: Sequence[int] | Int32s | None = None,
    label: Callable[[int], str] = str,
    place: Callable[[int], str] = "edge {}".format,
) -> tuple[Int32s, Numbers | None]:
    """The parent of each of `count` vertices, and the cost of the edge to it, from one cost for each edge.

    An edge that is listed again, in either direction, counts once. Without `roots`, edges that all point away
    from the roots, or all towards them, keep that direction. Any other tree hangs from its first vertex.
    Messages show a vertex as `label(vertex)` and say where an edge stands with `place(index)`, such as "line 7".
    """
    tails, heads = np.asarray(tails, dtype=np.int32), np.asarray(heads, dtype=np.int32)
    if roots is None:
        roots = _natural_roots(count, tails, heads)
    roots = np.ascontiguousarray(roots, dtype=np.int32)
    kept = np.arange(len(tails))
    parents, edges, closing = _shape.root_edges(count, tails.copy(), heads.copy(), roots)
    if closing >= 0:  # most lists have no repeats, and are spared the sort
        kept, first_of = _first_listings(count, tails, heads)
        if costs is not None and (clash := (costs != costs[first_of]) & (costs == costs)).any():
            again = int(clash.argmax())
            raise InputError(
                f"{place(again)}: the edge {label(int(tails[again]))} - {label(int(heads[again]))} is repeated with "
                f"cost {costs[again]}, but {place(int(first_of[again]))} gives it cost {costs[first_of[again]]}"
            )
        tails, heads = tails[kept], heads[kept]
        parents, edges, closing = _shape.root_edges(count, tails, heads, roots)
    if closing >= 0:
        cycle = _show_cycle(_cycle_closed_by(closing, count, tails, heads), label, " - ")
        raise InputError(f"{place(int(kept[closing]))} closes a cycle, so this is not a tree: {cycle}")
    if costs is None or len(costs) == 0:
        return parents, None
    return parents, np.where(edges >= 0, costs[kept[edges]], 1)


def show_parent_cycle(parents: Int32s, start: int, label: Callable[[int], str]) -> str:
    """The way from `start`, which lies on a cycle, through its parents and back."""
    cycle = [start]
    while len(cycle) <= _MOST_SHOWN and parents[cycle[-1]] != start:
        cycle.append(int(parents[cycle[-1]]))
    return _show_cycle(cycle, label, " -> ")


def _show_cycle(cycle: Sequence[int], label: Callable[[int], str], link: str) -> str:
    """The vertices of a cycle, back to the first, with the end of a long one left out."""
    shown = [label(vertex) for vertex in cycle[:_MOST_SHOWN]]
    return link.join([*shown, *["..."] * (len(cycle) > _MOST_SHOWN), shown[0]])


def _natural_roots(count: int, tails: Int32s, heads: Int32s) -> Int32s:
    for children in (heads, tails):
        is_child = np.zeros(count, dtype=bool)
        is_child[children] = True
        if np.count_nonzero(is_child) == len(children):
            return np.flatnonzero(~is_child).astype(np.int32)
    return np.zeros(0, dtype=np.int32)


def _first_listings(count: int, tails: Int32s, heads: Int32s) -> tuple[Numbers, Numbers]:
    """The edges that repeat no earlier one, and for every edge the place of its first listing."""
    keys = np.minimum(tails, heads).astype(np.int64) * count + np.maximum(tails, heads)
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return np.sort(first), first[which]


def _cycle_closed_by(edge: int, count: int, tails: Int32s, heads: Int32s) -> list[int]:
    """The edges before `edge` form a forest, which holds one path between its ends."""
    parents = _shape.root_edges(count, tails[:edge].copy(), heads[:edge].copy(), heads[edge : edge + 1].copy())[0]
    cycle = [int(tails[edge])]
    while len(cycle) <= _MOST_SHOWN and parents[cycle[-1]] >= 0:
        cycle.append(int(parents[cycle[-1]]))
    return cycle
