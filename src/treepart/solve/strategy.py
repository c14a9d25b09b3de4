"""What runs when. Work is counted in units of about a nanosecond, so that answers do not depend on the clock."""

import math
from typing import Literal, TypeAlias

from treepart.solve import connected, counting, regrouping, two_way
from treepart.solve.exact import branch, list_cuts
from treepart.solve.first_pass import first_pass
from treepart.solve.prices import Dive, Prices, Pricing, dive_work
from treepart.solve.search import Search

Effort: TypeAlias = Literal["fast", "normal", "exact"]

_SMALL = 64  # vertices; up to here "normal" expects the complete search to finish
_SMALL_WORK = 1.5e9
_BRANCHABLE = 300  # vertices; beyond it the complete search seldom finishes before the others do
_MANY_GROUPS = 24  # with fewer, regrouping does as well as diving


def run(search: Search, effort: Effort) -> None:
    """Improve `search` until it is settled, or the effort or the time is spent."""
    instance = search.instance
    if instance.connected:
        connected.run(search, effort)
        counting.count_pieces(search, counting.fewest_pieces(instance))
    else:
        first_pass(search, _patience(search, effort))
    if effort == "fast" or search.over:
        return
    if instance.connected:
        branch(search, math.inf if effort == "exact" else _SMALL_WORK if instance.size <= _SMALL else 1e8)
    else:
        _improve(search, effort)


def _allowance(search: Search) -> float:
    """The work that "normal" may spend."""
    size = search.instance.size
    return min(1e8 + 5e5 * size, 1.3e9) if size <= 25_000 else min(2e9 + 2.5e4 * size, 4.5e9)


def _patience(search: Search, effort: Effort) -> float:
    """The work for mending a first partition whose weights are hard to fit."""
    size = search.instance.size
    if effort == "fast":
        return min(2e5 * size, 1e8 + 1e4 * size, 1e9)
    return 0 if size <= _SMALL else min(1e6 * size, _allowance(search) / 2)


def _improve(search: Search, effort: Effort) -> None:
    instance, work = search.instance, _allowance(search)
    if instance.parts == 2:
        two_way.bisect(search, max(work, 1e5 * instance.size) if effort == "exact" else work)
    _regroup(search, min(work / 20, 2e5 * instance.parts + 400 * instance.size))
    if instance.size <= _SMALL:
        branch(search, _SMALL_WORK)
    if search.over:
        return
    pricing = Pricing(search)
    suits_branching = instance.size <= _BRANCHABLE
    _round(search, pricing, work, 0.35)
    if suits_branching or search.groups is None:
        branch(search, work / 2)
    while effort == "exact" and not search.over:
        work *= 2
        if instance.parts == 2:
            two_way.bisect(search, work / 2)
        _round(search, pricing, work, 0.5)
        branch(search, work if suits_branching or search.groups is None else work / 16)


def _round(search: Search, pricing: Pricing, work: float, pricing_share: float) -> None:
    """Raise the bound, and spend what that leaves of `work` on the cut."""
    priced_before = pricing.spent
    with regrouping.regroup_ahead(search, 0.1 * work) as better:
        pricing.improve_bound(pricing_share * work)
        while not search.over and (groups := next(better, None)) is not None:
            search.offer(groups)
    counting.count_shed_weight(search)
    list_cuts(search, pricing.finest, 0.15 * work)
    left = 0.75 * work - (pricing.spent - priced_before)
    if pricing.finest is not None and (search.instance.parts >= _MANY_GROUPS or search.groups is None):
        left -= _dive(search, pricing.finest, left)
    _regroup(search, max(left, 0.05 * work))


def _dive(search: Search, prices: Prices, work: float) -> float:
    """Dive as often as `work` pays for, and return what was spent."""
    quickest = dive_work(search, prices)
    care = min(max(work / (2 * quickest), 1.0), 3.0)
    spent, expected = 0.0, care * quickest
    while not search.over and spent + expected < 1.2 * work:
        dive = Dive(search, prices, care)
        draft = dive.run(2 * expected)
        spent += dive.spent
        if draft is not None and (groups := regrouping.mended(search, draft, expected / 10)) is not None:
            search.offer(groups)
            regrouping.regroup(search, groups, expected / 10)
            spent += expected / 10
    return spent


def _regroup(search: Search, work: float) -> None:
    if search.groups is not None and not search.over:
        regrouping.regroup(search, search.groups, work)
