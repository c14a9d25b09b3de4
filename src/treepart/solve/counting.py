"""Lower bounds from the number of pieces, in linear time."""

import numpy as np

from treepart.arrays import Int32s, Int64s
from treepart.kernels import _connected
from treepart.solve.instance import Instance
from treepart.solve.proofs import refute
from treepart.solve.search import Search


def fewest_pieces(instance: Instance) -> Int32s | None:
    """The top vertices of the fewest pieces that fit the largest limit, or None if some vertex does not."""
    cap = int(instance.high.max())
    if instance.weights.max() > cap:
        return None
    return _connected.cut_under_cap(instance.parents, instance.weights, cap)[0]


def count_pieces(search: Search, tops: Int32s | None) -> None:
    """Each group that must hold a vertex needs a piece, and there are no fewer than `fewest_pieces` gave."""
    instance = search.instance
    groups = int(np.count_nonzero(instance.required))
    search.raise_bound(cheapest_cut(instance.parents, instance.costs, groups), {"kind": "counting"})
    if tops is not None and len(tops) > groups:
        search.raise_bound(cheapest_cut(instance.parents, instance.costs, len(tops)), {"kind": "pieces"})


def count_shed_weight(search: Search) -> None:
    """A vertex with too much below it must shed the excess, at no better rate than its cheapest subtrees offer.

    It is close on wide stars with unequal costs, where prices at a coarse grain take every leaf for the cheapest.
    """
    instance = search.instance
    cap = int(instance.high.max())
    if not search.over and instance.weights.max() <= cap:
        _, least, _ = _connected.shed_by_slopes(instance.parents, instance.weights, instance.costs, cap, True)
        if least > search.bound:
            refute(search, least - 1)


def cheapest_cut(parents: Int32s, costs: Int64s, pieces: int) -> int:
    """The least cost of cutting a forest into so many pieces of any weight. A root's cost must be 0."""
    edges = int(np.count_nonzero(parents >= 0))
    cuts = min(pieces - (len(parents) - edges), edges)
    if cuts <= 0:
        return 0
    if (dearest := int(costs.max())) * edges == int(costs.sum()):
        return dearest * cuts
    return int(np.partition(costs[parents >= 0], cuts - 1)[:cuts].sum())
