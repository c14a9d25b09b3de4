"""Pieces by single passes from the leaves up. These are exact for one limit, equal costs and no pins."""

import numpy as np

from treepart.arrays import Bools, Int32s, Int64s, totals_by
from treepart.kernels import _connected, _shape
from treepart.solve.connected.layout import Layout
from treepart.solve.contraction import starts_at

# How full a group must be for `fit_unequal` to finish it early, in turn. Above 1 it never does.
_EAGERNESS = (2.0, 0.0, 0.5, 0.8, 0.95, 1.0)


def least_cap(parents: Int32s, weights: Int64s, parts: int) -> int:
    """The least weight that the largest of `parts` pieces can have. There must be no more trees than `parts`."""
    high = int(weights.sum())
    low = max(int(weights.max()), -(-high // parts))
    while low < high:
        tops, same_from, same_to = _connected.cut_under_cap(parents, weights, min((low + high) // 2, low + low // 2))
        if len(tops) <= parts:
            high = same_from
        else:
            low = same_to + 1
    return high


def greatest_floor(parents: Int32s, weights: Int64s, parts: int) -> int:
    """The greatest weight that the smallest of `parts` pieces can have, if there can be so many pieces."""
    low, high = 0, int(weights.sum()) // parts
    while low < high:
        tops, same_from, same_to = _connected.cut_above_floor(parents, weights, (low + high + 1) // 2)
        if len(tops) >= parts:
            low = same_to
        else:
            high = same_from - 1
    return low


def resized(layout: Layout, starts: Bools, pieces: int) -> Bools:
    """`starts` with the cheapest other edges cut as well, or the dearest cuts mended, to leave so many `pieces`."""
    change = pieces - int(np.count_nonzero(starts))
    if change == 0:
        return starts
    edges = _spare_edges(layout, starts, change) if change > 0 else np.flatnonzero(starts & ~layout.roots)
    prices = layout.costs[edges] * (1 if change > 0 else -1)
    if abs(change) < len(edges):
        last = np.partition(prices, abs(change) - 1)[abs(change) - 1]
        edges = np.concatenate([edges[prices < last], edges[prices == last]])[: abs(change)]
    result = starts.copy()
    result[edges] = change > 0
    return result


def _spare_edges(layout: Layout, starts: Bools, wanted: int) -> Int32s | Int64s:
    """Uncut edges of which any may be cut with no piece left too light, or failing enough of those, all."""
    if floor := int(layout.limits[:, 0].min()):
        order, parents, _ = _shape.preorder(np.where(starts, -1, layout.parents))
        tops = order[_connected.cut_above_floor(parents, layout.weights[order], floor)[0]]
        if len(spare := tops[~starts[tops]]) >= wanted:
            return spare
    return np.flatnonzero(~starts)


def fit_unequal(layout: Layout) -> list[Int32s | None]:
    """Guesses for groups of unequal limits. They take no heed of pins, and may break a limit."""
    low, high = layout.limits[layout.kind_of_group, :2].T.copy()
    by_cap = np.lexsort((low, high))
    guesses = []
    for eagerness in _EAGERNESS:
        enough = low + np.minimum((high - low) * eagerness, 2.0**61).astype(np.int64) + (eagerness > 1)
        tops = _connected.cut_to_fit(layout.parents, layout.weights, high, enough)
        if len(tops) and layout.size >= layout.parts:
            starts = resized(layout, starts_at(layout.size, tops), layout.parts)
            loads = totals_by(_shape.number_pieces(layout.parents, starts), layout.weights, layout.parts)
            kinds = np.empty(layout.parts, dtype=np.int32)
            kinds[np.argsort(loads, kind="stable")] = layout.kind_of_group[by_cap]
            guesses.append(layout.groups(starts, kinds))
    return guesses
