"""Better partitions by regrouping: a few groups at a time are pooled and split afresh."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager

from treepart.arrays import Int32s
from treepart.kernels import _split
from treepart.solve.ahead import ahead
from treepart.solve.search import Search
from treepart.solve.thinning import Thinner
from treepart.units import MAX_TOTAL

_HEAT = 0.003  # the chance that a step may raise the cut a little, once the cut has stopped falling
_SAMPLES = (0.4, 0.4, 1.5, 0.4, 0.4, 8.0)  # in turn, how many subtrees of each weight a group keeps


def regroup(search: Search, groups: Int32s, work: float) -> None:
    """Regroup from `groups`, which must keep the rules, and offer what is better."""
    for better in _rounds(search, groups, work, search.next_seed(), _enough(search), search.out_of_time):
        search.offer(better)


def mended(search: Search, groups: Int32s, work: float) -> Int32s | None:
    """`groups`, regrouped until they keep the rules, or None if `work` is not enough for that."""
    instance = search.instance
    if instance.allows(groups):
        return groups
    groups = _split.regroup(instance, groups, int(work), MAX_TOTAL, 0.0, search.next_seed(), search.out_of_time)
    return groups if instance.allows(groups) else None


def regroup_ahead(search: Search, work: float) -> AbstractContextManager[Iterator[Int32s]]:
    """Better and better partitions than the best so far, which a spare thread works out while the caller goes on."""
    groups, seed, enough = search.groups, search.next_seed(), _enough(search)

    def produce(is_unwanted: Callable[[], bool]) -> Iterator[Int32s]:
        if groups is not None:
            yield from _rounds(search, groups, work, seed, enough, lambda: is_unwanted() or search.out_of_time())

    return ahead(produce, search.threads)


def _enough(search: Search) -> int:
    return max(search.bound, search.max_cut or 0)


def _rounds(
    search: Search, groups: Int32s, work: float, seed: int, enough: int, should_stop: Callable[[], bool]
) -> Iterator[Int32s]:
    """Each round draws a new thinned instance. Only partitions that cut less than all before are given."""
    instance = search.instance
    thinner, cut = Thinner(instance), instance.cut(groups)
    drawing = 100_000 + 40 * instance.size
    round_work, heat, number = 4 * drawing, 0.0, 0
    while work > 0 and cut > enough and not should_stop():
        number += 1
        round_seed = (seed + number) % 2**64
        thinned, start, places = thinner.draw(groups, _SAMPLES[number % len(_SAMPLES)], round_seed)
        found = _split.regroup(thinned, start, int(min(round_work, work)), enough, heat, round_seed, should_stop)
        groups, before, cut = found[places], cut, thinned.cut(found)
        work -= round_work + drawing
        round_work = min(2 * round_work, max(8 * drawing, 30_000_000))
        heat = _HEAT if cut == before else 0.0
        if cut < before:
            yield groups
