"""Two groups, exactly: by trying all sets of a few edges, or else by a table over the weight of one group."""

import numpy as np

from treepart.arrays import Int32s
from treepart.kernels import _split
from treepart.solve.instance import Instance
from treepart.solve.proofs import budget_of, refute, tightened
from treepart.solve.search import Search

_MOST_TABLE_WEIGHT = 4_000_000  # keeps the tables under about half a gigabyte
_CELLS_AT_ONCE = 2**24


def bisect(search: Search, work: float) -> None:
    """Settle a request for two groups, unless that would take more than about `work`."""
    instance = tightened(search.instance)
    if instance is None:
        return
    table_work = _table_work(instance, budget_of(search))
    affordable = table_work <= work and instance.total <= _MOST_TABLE_WEIGHT
    costs = instance.costs[instance.parents >= 0]
    if instance.pins is None and len(costs) and costs.min() == costs.max():
        allowed = int(table_work / 4 if affordable else min(work, 3e9))
        _take(
            search, *_split.two_way_lookup(instance, budget_of(search), allowed, search.next_seed(), search.out_of_time)
        )
    if affordable and not search.over:
        seed = search.next_seed()
        _take(search, *_split.two_way_table(instance, budget_of(search), _CELLS_AT_ONCE, seed, search.out_of_time))


def _table_work(instance: Instance, budget: int) -> float:
    """An upper estimate. Each vertex takes a pass over a table, and each pair of units of weight one addition."""
    cell_bytes = 2 if budget < 2**15 - 1 else 4 if budget < 2**31 - 1 else 8
    rows = 1 if instance.pins is None else 2
    weighty = int(np.count_nonzero(instance.weights))
    sums = min(instance.total, 2 ** min(weighty // 2 + 1, 62))  # that the smaller table of a join can hold
    return rows * cell_bytes * float(instance.total) * (sums + weighty) / 200 + 300 * instance.size


def _take(search: Search, groups: Int32s | None, bound: int) -> None:
    search.offer(groups)
    if bound > 0:
        refute(search, bound - 1)
