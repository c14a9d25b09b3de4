"""Lower bounds from the number of pieces, in linear time."""

import numpy as np

from treepart.arrays import Int32s, Int64s
from treepart.kernels import _connected
from treepart.solve.proofs import refute
from treepart.solve.search import Search


def count_pieces(search: Search) -> None:
    """Each group that must hold a vertex needs a piece, and no piece may weigh more than the largest limit."""
    instance = search.instance
    groups = int(np.count_nonzero(instance.required))
    search.raise_bound(cheapest_cut(instance.parents, instance.costs, groups), {"kind": "counting"})
    cap = int(instance.high.max())
    if search.cut != search.bound and instance.weights.max() <= cap:
        pieces = len(_connected.cut_under_cap(instance.parents, instance.weights, cap)[0])
        if pieces > groups:
            search.raise_bound(cheapest_cut(instance.parents, instance.costs, pieces), {"kind": "pieces"})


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
