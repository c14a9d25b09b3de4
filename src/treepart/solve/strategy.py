"""What runs when. Work is counted in units of about a nanosecond, so that answers do not depend on the clock."""

import math
from typing import Literal, TypeAlias

from treepart.solve import bisection, connected, counting, two_way
from treepart.solve.exact import branch
from treepart.solve.search import Search

Effort: TypeAlias = Literal["fast", "normal", "exact"]


def run(search: Search, effort: Effort) -> None:
    """Improve `search` until it is settled, or the effort or the time is spent."""
    instance = search.instance
    if instance.connected:
        connected.run(search, effort)
    else:
        bisection.first_pass(search, 2_000_000 + 200 * instance.size if effort == "fast" else 100_000_000)
    counting.count_pieces(search)
    if effort == "fast":
        return
    allowance = 1.0e9 if instance.size <= 25_000 else 4e9
    if not instance.connected and not search.over:
        if instance.parts == 2:
            two_way.bisect(search, math.inf if effort == "exact" else allowance)
        if search.groups is not None and not search.over:
            bisection.regroup(search, search.groups, int(allowance / 2 if instance.size > 64 else 2e6))
    if not search.over and (instance.size <= 300 or search.groups is None):
        branch(search, 1.5e9 if instance.size <= 64 else 1e8)
    if effort == "exact" and not search.over:
        branch(search, math.inf)
