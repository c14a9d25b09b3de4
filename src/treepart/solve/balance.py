"""Connected groups that are as even as they can be: the least largest group, or the largest smallest."""

from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s, totals_by
from treepart.problem import Problem
from treepart.solve import limits
from treepart.solve.connected import greedy
from treepart.solve.instance import Instance
from treepart.solve.job import Job
from treepart.solve.search import Search
from treepart.units import MAX_TOTAL

_MOST_UNDECIDED = 4  # limits that a bisection may fail to decide before it gives up


def carry_out(job: Job, problem: Problem) -> None:
    """Find the most even limit within those of `problem`, and then the least cut under it."""
    if not (search := job.pose(problem, quietly=True)):
        return
    instance, min_max = search.instance, job.request.balance == "min-max"
    low, high = int(instance.low[0]), int(instance.high[0])
    if min_max:
        best = greedy.least_cap(instance.parents, instance.weights, instance.parts)
        unhindered = low == 0 and best <= high
    else:
        best = greedy.greatest_floor(instance.parents, instance.weights, instance.parts)
        unhindered = high == instance.total and best >= low
    groups = None
    if not unhindered or instance.pins is not None:
        job.doubt_until_proved("more even groups are not ruled out", bound=MAX_TOTAL)
        if not (found := _bisect(job, search, best, 1 if min_max else -1)):
            return
        best, groups = found
    least, most = problem.limits[0]
    floor, cap = limits.limit_of(job.forest.tree._weight_units, best, best)
    limit = (least, min(most, cap)) if min_max else (max(least, floor), most)
    if narrowed := job.pose(replace(problem, limits=[limit] * instance.parts)):
        narrowed.offer(groups)
        job.improve(lambda: groups)


def _bisect(job: Job, search: Search, ideal: int, sign: int) -> tuple[int, Int32s] | None:
    """The best limit that can be met, and groups that meet it. None can be better than `ideal`.

    `sign` is 1 for a cap. A floor is bisected as its negative, so that less is always better.
    """
    instance = search.instance

    def reached(groups: Int32s) -> int:
        return int((sign * totals_by(groups, instance.weights, instance.parts)).max())

    if (groups := _any_groups(job, search)) is None:
        return None
    low = proved = limit = sign * ideal
    undecided = 0
    while low < reached(groups) and undecided < _MOST_UNDECIDED and not job.out_of_time():
        trial = job.find_any(job.problem, _within(instance, limit, sign))
        if trial.groups is not None:
            groups = trial.groups
        elif trial.settled:
            low = proved = limit + 1
        else:
            low, undecided = limit + 1, undecided + 1
        limit = (low + reached(groups) - 1) // 2
    if proved >= reached(groups):
        job.doubt = None
    return sign * reached(groups), groups


def _any_groups(job: Job, search: Search) -> Int32s | None:
    if search.groups is None:
        first = job.find_any(job.problem, search.instance)
        search.offer(first.groups)
        if first.impossible is not None:
            search.rule_out(first.impossible)
    return search.groups


def _within(instance: Instance, limit: int, sign: int) -> Instance:
    if sign > 0:
        return replace(instance, high=np.minimum(instance.high, limit))
    return replace(instance, low=np.maximum(instance.low, -limit))
