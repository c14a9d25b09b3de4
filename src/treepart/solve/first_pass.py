"""A first partition and a first bound, in about linear time."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s, totals_by
from treepart.kernels import _shape, _split
from treepart.solve import packing
from treepart.solve.counting import count_pieces, fewest_pieces
from treepart.solve.instance import Instance
from treepart.solve.regrouping import mended
from treepart.solve.search import Search


def first_pass(search: Search, mending_work: float) -> None:
    """Offer a partition. With unit weights it always keeps the limits, if any does.

    Heavy vertices can make it break them. Then `mending_work` is spent on each of a few ways to mend it.
    """
    instance = search.instance
    tops = fewest_pieces(instance)
    # A bushy tree falls into so many pieces that they often fit the groups as they are, and then none cuts fewer edges.
    packed = None
    if tops is not None and len(tops) >= 2 * instance.parts and instance.pins is None:
        packed = _packed_pieces(instance, tops)
    if search.offer(packed):
        count_pieces(search, tops)
    if not search.settled:
        _bisect(search, mending_work)
        count_pieces(search, tops)
    if packed is not None and not search.over and _is_worth_mending(search, packed):
        search.offer(mended(search, packed, mending_work))


def _is_worth_mending(search: Search, packed: Int32s) -> bool:
    """Without some slack, mending the packed pieces takes long and cuts more than bisection does."""
    instance = search.instance
    slack = min(instance.high.sum(dtype=float) - instance.total, instance.total - instance.low.sum(dtype=float))
    return slack > 0.005 * instance.total and (search.cut is None or instance.cut(packed) < 0.98 * search.cut)


def _bisect(search: Search, mending_work: float) -> None:
    for draft in _drafts(search):
        if search.offer(draft):
            return
        if (groups := mended(search, draft, mending_work)) is not None:
            search.offer(groups)
            return


def _drafts(search: Search) -> Iterator[Int32s]:
    """Partitions that cut more and more, and are more and more likely to keep the limits."""
    instance, threads = search.instance, min(search.threads, 64)
    # A user with a short time limit would rather wait for one pass than get nothing.
    yield _split.split(instance, search.next_seed(), threads)
    packed = packing.between_limits(instance)
    heavy = instance.weights > instance.high.max() // 8
    if heavy.any() and not heavy.all() and not search.out_of_time():
        pins = np.where(heavy, packed, instance.pinned_groups())
        yield _split.split(replace(instance, pins=pins), search.next_seed(), threads)
    yield packed


def _packed_pieces(instance: Instance, tops: Int32s) -> Int32s:
    starts = np.zeros(instance.size, dtype=bool)
    starts[tops] = True
    pieces = _shape.number_pieces(instance.parents, starts)
    weights = totals_by(pieces, instance.weights, len(tops))
    loose = replace(instance, parents=np.full_like(tops, -1), weights=weights, costs=np.zeros_like(weights))
    return packing.between_limits(loose)[pieces]
