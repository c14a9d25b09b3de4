"""Connected groups of any number: the least cut under `max_size`, or the most groups above `min_size`."""

from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s, Int64s
from treepart.kernels import _connected
from treepart.problem import Problem
from treepart.solve import limits
from treepart.solve.connected import greedy, tolls
from treepart.solve.connected.layout import Layout, lay_out
from treepart.solve.connected.tables import Attempt, Tables
from treepart.solve.contraction import starts_at
from treepart.solve.counting import cheapest_cut
from treepart.solve.instance import Instance
from treepart.solve.job import Job
from treepart.solve.proofs import record_search
from treepart.units import MAX_TOTAL


def carry_out(job: Job, problem: Problem) -> None:
    """`problem` has the fewest groups that the pins allow."""
    job.problem, most = problem, job.request.max_size is None
    if most:
        job.doubt_until_proved("a greater number of groups is not ruled out", bound=0)
    loose = best = _Hunt(job, job.forest.instance(problem), most)
    try:
        loose.run()
        if loose.groups is not None and not job.meets(_problem_of(job, loose.groups), loose.groups):
            best = _Hunt(job, job.inside_rounding(loose.instance), most)
            best.run()
    finally:
        search = None if best.groups is None else job.pose(_problem_of(job, best.groups))
        if search is not None:
            search.certificate = search.certificate if most else {"kind": "counting", "any_count": True}
            search.offer(best.groups)
    if loose.impossible is not None:
        job.rule_out(loose.impossible, problem)
    elif search is not None and not most:
        record_search(search, loose.bound)
    elif search is not None:
        if loose.bound == best.cost:
            job.doubt = None
        job.improve(lambda: best.groups)


def _problem_of(job: Job, groups: Int32s) -> Problem:
    return limits.problem_of(job.forest, job.request, int(groups.max()) + 1)


class _Hunt:
    """The best partition into any number of pieces, and a bound. For the `most` groups, each cut costs -1."""

    def __init__(self, job: Job, instance: Instance, most: bool) -> None:
        self.job, self.instance, self.most = job, instance, most
        self.groups: Int32s | None = None
        self.cost: int | None = None
        self.bound = -instance.size if most else 0
        self.impossible: str | None = None

    def run(self) -> None:
        layout = lay_out(self.instance, open_ended=True)
        if isinstance(layout, str):
            self.impossible = layout
        elif layout.weights.max() > layout.limits[0, 1]:
            self.impossible = "the paths between the vertices that are fixed to one group weigh too much"
        else:
            self._offer(self.job.initial)
            self._cut_greedily(layout)
            tables = Tables.allowed_by(self.job.effort, layout, self.job.out_of_time)
            # Counting up to the groups that the pins name is slow, and there are mostly that many anyway.
            for counted in (False, True) if layout.parts > 1 else (False,):
                if not self._settled():
                    self._fill_tables(layout, tables, layout.kinds(counted=counted))

    def _settled(self) -> bool:
        if self.impossible is not None or self.cost == self.bound:
            return True
        if self.job.request.max_cut is None or self.most or self.cost is None:
            return False
        wanted = self.job.forest.tree._cost_units.at_most(self.job.request.max_cut)
        return self.cost <= wanted or self.bound > wanted

    def _offer(self, groups: Int32s | None) -> None:
        own = self.instance
        if groups is None or (parts := int(groups.max()) + 1) < own.parts:
            return
        low, high = np.full(parts, own.low[0]), np.full(parts, own.high[0])
        instance = replace(own, low=low, high=high, required=np.ones(parts, dtype=np.bool_))
        cost = -int(np.count_nonzero(own.cut_edges(groups))) if self.most else own.cut(groups)
        if (self.cost is None or cost < self.cost) and instance.allows(groups):
            self.groups, self.cost = groups, cost

    def _cut_greedily(self, layout: Layout) -> None:
        floor, cap = layout.limits[0, :2].tolist()
        most = _connected.cut_above_floor(layout.parents, layout.weights, floor)[0]
        tops = most if self.most else _connected.cut_under_cap(layout.parents, layout.weights, cap)[0]
        pieces = max(len(tops), layout.parts)
        if len(most) < pieces:
            self.impossible = tolls.NO_PIECES
            return
        self.bound = layout.trees - pieces if self.most else cheapest_cut(layout.parents, layout.costs, pieces)
        self._offer(layout.groups(greedy.resized(layout, starts_at(layout.size, tops), pieces)))

    def _fill_tables(self, layout: Layout, tables: Tables, kinds: Int64s) -> None:
        costs = -(~layout.roots).astype(np.int64) if self.most else layout.costs
        tied, scale = _tie_broken(layout, costs)
        attempts = tables.widening(tied, kinds, lambda: None if self.cost is None else self.cost * scale - 1)
        self._take(layout, next(attempts), scale)
        if not self._settled() and not self.job.out_of_time():
            self._take(layout, tables.by_slopes(costs))
        costless = tables.widening(np.zeros_like(costs), kinds)
        while self.groups is None and self.impossible is None and (attempt := next(costless, None)):
            self._take(layout, attempt._replace(bound=None if attempt.refutes else self.bound))
        while not self._settled() and (attempt := next(attempts, None)):
            self._take(layout, attempt, scale)

    def _take(self, layout: Layout, attempt: Attempt, scale: int = 1) -> None:
        if attempt.starts is not None:
            pieces = max(int(np.count_nonzero(attempt.starts)), layout.parts)
            self._offer(layout.groups(greedy.resized(layout, attempt.starts, pieces)))
        if attempt.bound is not None:
            self.bound = max(self.bound, attempt.bound // scale)
        if attempt.refutes:
            self.impossible = tolls.NO_PIECES


def _tie_broken(layout: Layout, costs: Int64s) -> tuple[Int64s, int]:
    """Costs under which an edge that is free to cut is still not cut for nothing, and their scale."""
    edges = ~layout.roots
    if costs[edges].all() or int(costs.sum()) * layout.size > MAX_TOTAL // 2:
        return costs, 1
    return costs * layout.size + edges, layout.size
