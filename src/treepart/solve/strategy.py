"""What runs when. Work is counted in units of about a nanosecond, so that answers do not depend on the clock."""

import math
from typing import Literal, TypeAlias

from treepart.solve import bisection, connected, counting, regrouping, two_way
from treepart.solve.exact import branch
from treepart.solve.prices import Pricing
from treepart.solve.search import Search

Effort: TypeAlias = Literal["fast", "normal", "exact"]

_SMALL = 64  # vertices; up to here "normal" expects the complete search to finish


def run(search: Search, effort: Effort) -> None:
    """Improve `search` until it is settled, or the effort or the time is spent."""
    instance = search.instance
    if instance.connected:
        connected.run(search, effort)
    else:
        bisection.first_pass(search, 2e6 + 200 * instance.size if effort == "fast" else _allowance(search) / 10)
    if not search.settled:
        counting.count_pieces(search)
    if effort == "fast" or search.over:
        return
    if instance.connected:
        _search_all(search, math.inf if effort == "exact" else 1.5e9 if instance.size <= _SMALL else 1e8)
    else:
        _improve(search, effort)


def _allowance(search: Search) -> float:
    """The work that "normal" may spend."""
    size = search.instance.size
    return min(1e8 + 1e6 * size, 1.4e9) if size <= 25_000 else min(4e4 * size + 2e9, 6e9)


def _improve(search: Search, effort: Effort) -> None:
    instance, work = search.instance, _allowance(search)
    if instance.parts == 2:
        two_way.bisect(search, 1e11 if effort == "exact" else work)
    if search.groups is not None and not search.over:
        regrouping.regroup(search, search.groups, min(work / 20, 2e5 * instance.parts + 400 * instance.size))
    if instance.size <= _SMALL:
        _search_all(search, 1.5e9)
    if search.over:
        return
    pricing = Pricing(search)
    _round(search, pricing, work)
    while effort == "exact" and not search.over:
        work *= 2
        _round(search, pricing, work)


def _round(search: Search, pricing: Pricing, work: float) -> None:
    with regrouping.regroup_ahead(search, 0.5 * work) as better:
        pricing.improve_bound(0.4 * work)
        while not search.over and (groups := next(better, None)) is not None:
            search.offer(groups)
    if search.instance.size <= 300 or search.groups is None or work > _allowance(search):
        _search_all(search, 0.1 * work)


def _search_all(search: Search, work: float) -> None:
    if not search.over:
        branch(search, work)
