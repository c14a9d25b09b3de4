"""A first partition, by recursive bisection."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s
from treepart.kernels import _split
from treepart.solve import packing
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
    packed = packing.between_limits(instance)
    heavy = instance.weights > instance.high.max() // 8
    if heavy.any() and not heavy.all() and not search.out_of_time():
        pins = np.where(heavy, packed, instance.pinned_groups())
        yield _split.split(replace(instance, pins=pins), search.next_seed(), threads)
    yield packed
