"""Recomputing a lower bound from its certificate."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from treepart.arrays import Int64s
from treepart.checker.model import Model
from treepart.checker.prices import price_bound


def recompute(model: Model, certificate: Mapping[str, Any]) -> int | None:
    """The bound that `certificate` proves, in cost units, or None if it proves that nothing fits.

    The bounds from the number of pieces need no evidence, so they are recomputed for every certificate.
    """
    below = _subtree_weights(model)
    pieces = max(int(model.required.sum()), _fewest_pieces(model, below))
    cuts = pieces - int((model.parents < 0).sum())
    bound = int(np.sort(model.costs[model.parents >= 0])[: max(cuts, 0)].sum())
    if "prices" not in certificate and certificate.get("kind") != "prices":
        return bound
    priced = price_bound(model, below, certificate)
    return None if priced is None or priced > int(model.costs.sum()) else max(bound, priced)


def _subtree_weights(model: Model) -> Int64s:
    """In preorder a subtree runs from its top to its last child's last descendant."""
    last = np.arange(len(model.parents))
    children = np.flatnonzero(model.parents >= 0)
    np.maximum.at(last, model.parents[children], children)
    while not np.array_equal(last, further := last[last]):
        last = further
    running = np.cumsum(model.weights)
    below: Int64s = running[last] - running + model.weights
    return below


def _fewest_pieces(model: Model, below: Int64s) -> int:
    """Kundu and Misra: from the leaves up, cut off a vertex's heaviest branches until it fits the largest limit."""
    cap = int(model.high.max())
    overfull = np.flatnonzero(below > cap)[::-1]
    by_parent = np.argsort(model.parents, kind="stable")
    sorted_parents = model.parents[by_parent]
    starts, ends = np.searchsorted(sorted_parents, overfull), np.searchsorted(sorted_parents, overfull + 1)
    loads = below.copy()
    pieces = int((model.parents < 0).sum())
    for vertex, start, end in zip(overfull.tolist(), starts.tolist(), ends.tolist(), strict=True):
        branches = sorted(loads[by_parent[start:end]].tolist())
        load = model.weights.item(vertex) + sum(branches)
        while load > cap:
            load -= branches.pop()
            pieces += 1
        loads[vertex] = load
    return pieces
