"""A first partition and a first bound, in about linear time."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s
from treepart.kernels import _connected, _split
from treepart.solve import packing
from treepart.solve.contraction import merge_pieces, starts_at
from treepart.solve.counting import count_pieces, fewest_pieces
from treepart.solve.instance import Instance
from treepart.solve.regrouping import mended
from treepart.solve.search import Search
from treepart.solve.thinning import Thinner

_HUGE = 400_000  # vertices
_SAMPLES = 8  # subtrees of each weight that a thinned tree keeps for each group


def first_pass(search: Search, patience: float) -> None:
    """Offer a partition. With unit weights it always keeps the limits, if any does.

    Heavy vertices can make it break them. If no quick mending helps, `patience` is the work for a longer one.
    """
    instance = search.instance
    tops = fewest_pieces(instance)
    # A bushy tree falls into so many pieces that they often fit the groups as they are. Then no cut has fewer edges.
    packed = None
    if tops is not None and len(tops) >= 2 * instance.parts and instance.pins is None:
        packed = _packed_pieces(instance, tops)
    if search.offer(packed):
        count_pieces(search, tops)
    if not search.settled:
        if not (tops is not None and _suits_thinning(instance, len(tops)) and _bisect_thinned(search)):
            _bisect(search, patience)
        count_pieces(search, tops)
    if packed is not None and not search.over and _is_worth_mending(search, packed):
        _mend(search, packed)


def _is_worth_mending(search: Search, packed: Int32s) -> bool:
    """Without some slack, mending the packed pieces takes long and cuts more than bisection does."""
    instance = search.instance
    slack = min(instance.high.sum(dtype=float) - instance.total, instance.total - instance.low.sum(dtype=float))
    return slack > 0.005 * instance.total and (search.cut is None or instance.cut(packed) < 0.98 * search.cut)


def _suits_thinning(instance: Instance, pieces: int) -> bool:
    """Whether the tree is huge, needs few cuts, and has many light subtrees that are as good as each other."""
    if instance.size < max(_HUGE, 2000 * instance.parts) or instance.pins is not None:
        return False
    roots = int(np.count_nonzero(instance.parents < 0))
    leaves = int(np.count_nonzero(instance.parents[1:] != np.arange(instance.size - 1, dtype=np.int32)))
    equal_costs = int(instance.costs.max()) * (instance.size - roots) == int(instance.costs.sum())
    return pieces - roots < 2 * instance.parts and leaves > instance.size // 8 and equal_costs


def _bisect_thinned(search: Search) -> bool:
    """Says whether that gave a partition with so few cuts that the whole tree is unlikely to give a better one."""
    instance = search.instance
    one_group = np.zeros(instance.size, dtype=np.int32)
    thinned, _, places = Thinner(instance).draw(one_group, _SAMPLES, search.next_seed())
    groups = _bisected(search, thinned)
    if not thinned.allows(groups):
        return False
    search.offer(groups[places])
    return int(np.count_nonzero(thinned.cut_edges(groups))) <= 3 * instance.parts


def _bisect(search: Search, patience: float) -> None:
    broken = []
    for draft in _bisections(search):
        if _mend(search, draft):
            return
        broken.append(draft)
    for draft in _packings(search):
        if _mend(search, draft):
            break
    for draft in broken:
        if search.wanted is None or search.instance.cut(draft) < 0.8 * search.wanted:
            _mend(search, draft, patience / len(broken))


def _mend(search: Search, draft: Int32s, more_work: float = 0) -> bool:
    """Offer `draft`, mended if need be. Says whether that met the rules."""
    if search.offer(draft):
        return True
    groups = mended(search, draft, 2e6 + 200 * search.instance.size + more_work)
    search.offer(groups)
    return groups is not None


def _bisections(search: Search) -> Iterator[Int32s]:
    instance = search.instance
    # A user with a short time limit would rather wait for one pass than get nothing.
    yield _bisected(search, instance)
    # Bisection does not foresee that a vertex above the lower limit wastes weight that other groups need.
    heavy = instance.weights > min(instance.high.max() // 8, instance.low.max() or instance.total)
    if heavy.any() and not heavy.all() and not search.out_of_time():
        pins = np.where(heavy, packing.between_limits(instance), instance.pinned_groups())
        yield _bisected(search, replace(instance, pins=pins))


def _bisected(search: Search, instance: Instance) -> Int32s:
    return _split.split(instance, search.next_seed(), min(search.threads, 64))


def _packings(search: Search) -> Iterator[Int32s]:
    """Packings of ever smaller pieces, which cut more and are more likely to keep the limits."""
    instance = search.instance
    for pieces_in_a_group in (2, 4, 16):
        cap = instance.total // instance.parts // pieces_in_a_group
        if cap > 1 and instance.pins is None and not search.out_of_time():
            tops = _connected.cut_under_cap(instance.parents, np.minimum(instance.weights, cap), cap)[0]
            yield _packed_pieces(instance, tops)
    yield packing.between_limits(instance)


def _packed_pieces(instance: Instance, tops: Int32s) -> Int32s:
    pieces, _, weights = merge_pieces(instance.parents, instance.weights, starts_at(instance.size, tops))
    loose = replace(instance, parents=np.full_like(tops, -1), weights=weights, costs=np.zeros_like(weights))
    return packing.between_limits(loose)[pieces]
