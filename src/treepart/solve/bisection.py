"""A first partition, by recursive bisection."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s
from treepart.kernels import _shape, _split
from treepart.solve.instance import Instance
from treepart.solve.regrouping import mended
from treepart.solve.search import Search


def first_pass(search: Search, mending_work: float) -> None:
    """Offer a partition by recursive bisection. With unit weights it always keeps the limits, if any does.

    Heavy vertices can make it break them. Then `mending_work` is spent on each of a few ways to mend it.
    """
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
    packing = _packed_largest_first(instance)
    pins = np.full(instance.size, -1, dtype=np.int32) if instance.pins is None else instance.pins
    heavy = instance.weights > instance.high.max() // 8
    if heavy.any() and not heavy.all() and not search.out_of_time():
        yield _split.split(replace(instance, pins=np.where(heavy, packing, pins)), search.next_seed(), threads)
    yield packing


def _packed_largest_first(instance: Instance) -> Int32s:
    groups = np.full(instance.size, -1, dtype=np.int32) if instance.pins is None else instance.pins.copy()
    free, pinned = np.flatnonzero(groups < 0), groups >= 0
    free = free[np.argsort(-instance.weights[free], kind="stable")]
    # Aim each group at the same point between its limits.
    lows, highs = float(instance.low.sum(dtype=float)), float(instance.high.sum(dtype=float))
    share = min(max((instance.total - lows) / (highs - lows), 0.0), 1.0) if highs > lows else 0.0
    targets = instance.low + ((instance.high - instance.low) * share).astype(np.int64)
    np.subtract.at(targets, groups[pinned], instance.weights[pinned])
    groups[free] = _shape.pack_greedily(instance.weights[free], targets)
    return groups
