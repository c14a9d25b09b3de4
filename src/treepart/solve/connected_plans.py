"""Connected requests in which the limits, or the number of groups, are part of the answer."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s, Int64s, totals_by
from treepart.kernels import _connected
from treepart.problem import Problem
from treepart.solve import limits, obstacles
from treepart.solve.connected import greedy, tolls
from treepart.solve.connected.layout import Layout, lay_out
from treepart.solve.connected.tables import Attempt, Tables
from treepart.solve.counting import cheapest_cut
from treepart.solve.instance import Instance
from treepart.solve.job import Job
from treepart.solve.search import Search
from treepart.units import MAX_TOTAL

_MOST_UNDECIDED = 4  # limits that a bisection may fail to decide before it gives up


def balance(job: Job, problem: Problem) -> None:
    """Make the largest group least or the smallest largest, within the limits of `problem`; then the cut."""
    if not (search := job.pose(problem, quietly=True)):
        return
    instance, min_max = search.instance, job.request.balance == "min-max"
    best = (greedy.least_cap if min_max else greedy.greatest_floor)(instance.parents, instance.weights, instance.parts)
    found = None
    low, high = int(instance.low[0]), int(instance.high[0])
    unhindered = instance.pins is None and (
        low == 0 and best <= high if min_max else high == instance.total and best >= low
    )
    if not unhindered:
        job.doubt_until_proved("the most even limits that can be met are not proved", bound=MAX_TOTAL)
        if not (found := _bisect_limit(job, search, best, min_max)):
            return
        best = found[0]
    least, most = problem.limits[0]
    even = limits.limit_of(job.forest.tree._weight_units, best, best)
    limit = (least, min(most, even[1])) if min_max else (max(least, even[0]), most)
    if narrowed := job.pose(replace(problem, limits=[limit] * instance.parts)):
        narrowed.offer(found and found[1])
        job.improve()


def _bisect_limit(job: Job, search: Search, ideal: int, min_max: bool) -> tuple[int, Int32s] | None:
    """The best limit that can be met, and groups that meet it. None can be better than `ideal`."""
    instance = search.instance
    sign = 1 if min_max else -1  # a floor is bisected as its negative, so that less is always better

    def reached(groups: Int32s) -> int:
        return int((sign * totals_by(groups, instance.weights, instance.parts)).max())

    def within(limit: int) -> Instance:
        both = (
            (instance.low, np.minimum(instance.high, limit))
            if min_max
            else (np.maximum(instance.low, -limit), instance.high)
        )
        return replace(instance, low=both[0], high=both[1])

    if search.groups is None:
        first = job.find_any(job.problem, instance)
        if first.impossible is not None:
            search.rule_out(first.impossible)
        search.offer(first.groups)
    if (groups := search.groups) is None:
        return None
    low, proved, undecided = sign * ideal, sign * ideal, 0
    limit = low
    while low < reached(groups) and undecided < _MOST_UNDECIDED and not job.out_of_time():
        trial = job.find_any(job.problem, within(limit))
        if trial.groups is not None:
            groups = trial.groups
        else:
            low = limit + 1
            proved, undecided = (low, undecided) if trial.settled else (proved, undecided + 1)
        limit = (low + reached(groups) - 1) // 2
    if proved >= reached(groups):
        job.doubt = None
    return sign * reached(groups), groups


def least_cut(job: Job) -> None:
    """Any number of groups within the limits, for the least cut."""
    if not (layout := _open_layout(job)):
        return
    outcome = _Outcome(job, layout, layout.costs)
    try:
        outcome.find()
    finally:
        if search := outcome.pose():
            search.raise_bound(outcome.bound, {"kind": "search"})


def most_groups(job: Job) -> None:
    """The most groups of at least `min_size`, then the least cut."""
    if not (layout := _open_layout(job)):
        return
    outcome = _Outcome(job, layout, -(~layout.roots).astype(np.int64))
    job.doubt_until_proved("a greater number of groups is not ruled out", bound=0)
    try:
        outcome.find()
    finally:
        search = outcome.pose()
    if search and outcome.groups is not None:
        if outcome.bound == outcome.cost:
            job.doubt = None
        job.improve()


def _open_layout(job: Job) -> Layout | None:
    """The layout with any number of groups, or None once the job has been found to be infeasible."""
    forest, request = job.forest, job.request
    named = max(request.fixed.values(), default=0) + 1
    if reason := obstacles.too_many_groups(forest, named):
        job.refuse(reason, Problem([]))
        return None
    problem = limits.problem_of(forest, request, named)
    if reason := obstacles.at_any_count(forest, request, problem):
        job.refuse(reason, problem)
        return None
    layout = lay_out(forest.instance(problem), open_ended=True)
    if isinstance(layout, str) or layout.weights.max() > layout.limits[0, 1]:
        reason = layout if isinstance(layout, str) else "the paths between the vertices fixed to a group are too heavy"
        job.rule_out(reason, problem)
        return None
    return layout


class _Outcome:
    """The best partition into any number of pieces, and a bound on `costs`, which may be negative."""

    def __init__(self, job: Job, layout: Layout, costs: Int64s) -> None:
        self.job, self.layout, self.costs = job, layout, costs
        self.groups: Int32s | None = None
        self.cost: int | None = None
        self.bound = int(np.minimum(costs, 0).sum())
        self.impossible = False

    def find(self) -> None:
        steps: list[Callable[[], object]] = [self._start_from_initial, self._cut_greedily, self._fill_tables]
        for step in steps:
            if not self._settled():
                step()

    def pose(self) -> Search | None:
        job, layout = self.job, self.layout
        if self.groups is not None:
            search = job.pose(limits.problem_of(job.forest, job.request, int(self.groups.max()) + 1))
            assert search is not None
            search.offer(self.groups)
            return search
        problem = limits.problem_of(job.forest, job.request, layout.parts)
        if self.impossible:
            job.rule_out(tolls.NO_PIECES, problem)
        else:
            job.problem = problem
        return None

    def _settled(self) -> bool:
        if self.impossible or self.cost == self.bound:
            return True
        if self.job.request.max_cut is None or self.costs is not self.layout.costs or self.cost is None:
            return False
        wanted = self.job.forest.tree._cost_units.at_most(self.job.request.max_cut)
        return self.cost <= wanted or self.bound > wanted

    def _offer(self, groups: Int32s | None) -> None:
        if groups is None or (parts := int(groups.max()) + 1) < self.layout.parts:
            return
        instance = self.job.forest.instance(limits.problem_of(self.job.forest, self.job.request, parts))
        cost = instance.cut(groups) if self.costs is self.layout.costs else self.layout.trees - parts
        if (self.cost is None or cost < self.cost) and instance.allows(groups):
            self.groups, self.cost = groups, cost

    def _start_from_initial(self) -> None:
        self._offer(self.job.initial)

    def _cut_greedily(self) -> None:
        layout = self.layout
        floor, cap = layout.limits[0, :2].tolist()
        most = _connected.cut_above_floor(layout.parents, layout.weights, floor)[0]
        if self.costs is layout.costs:
            tops = _connected.cut_under_cap(layout.parents, layout.weights, cap)[0]
            self.bound = cheapest_cut(layout.parents, layout.costs, max(len(tops), layout.parts))
        else:
            tops = most
            self.bound = layout.trees - len(most)
        self.impossible = len(most) < max(len(tops), layout.parts)
        if not self.impossible:
            self._offer(
                layout.groups(greedy.resized(layout, greedy.starts_at(layout, tops), max(len(tops), layout.parts)))
            )

    def _fill_tables(self) -> None:
        layout = self.layout
        tables = Tables.allowed_by(self.job.effort, layout, self.job.out_of_time)
        costs, stretch = self._tie_broken()
        attempts = tables.widening(
            costs, layout.kinds(), lambda: None if self.cost is None else self.cost * stretch - 1
        )
        self._take(next(attempts), stretch)
        if not self._settled() and not self.job.out_of_time():
            self._take(tables.by_slopes(self.costs))
        costless = tables.widening(np.zeros_like(costs), layout.kinds())
        while self.groups is None and not self.impossible and (attempt := next(costless, None)):
            self._take(attempt._replace(bound=None if attempt.refutes else self.bound))
        while not self._settled() and (attempt := next(attempts, None)):
            self._take(attempt, stretch)

    def _take(self, attempt: Attempt, stretch: int = 1) -> None:
        if attempt.starts is not None:
            self._offer(self.layout.groups(attempt.starts))
        if attempt.bound is not None:
            self.bound = max(self.bound, attempt.bound // stretch)
        self.impossible = attempt.refutes

    def _tie_broken(self) -> tuple[Int64s, int]:
        """Costs under which an edge that is free to cut is still not cut for nothing, and their scale."""
        edges, size = ~self.layout.roots, self.layout.size
        if self.costs[edges].all() or int(self.costs.sum()) * size > MAX_TOTAL // 2:
            return self.costs, 1
        return self.costs * size + edges, size
