"""`max_size` alone: the fewest groups that can hold the tree, which is bin packing, and then the least cut."""

import math
from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s
from treepart.kernels import _connected
from treepart.problem import MAX_GROUPS, Problem
from treepart.solve import limits, packing
from treepart.solve.counting import cheapest_cut
from treepart.solve.job import Job
from treepart.solve.request import check_group_count

_MOST_SEARCHED = 6  # counts that a search may fail to decide before only packings are tried
_VERTICES_SEARCHED = {"fast": 2000, "normal": 10_000, "exact": math.inf}  # over all such searches together
_MOST_TRIED = 200  # counts in a row that may be ruled out one by one


def carry_out(job: Job, problem: Problem) -> None:
    """`problem` has the fewest groups that the pins allow."""
    forest, request = job.forest, job.request
    floor, cap = forest.tree._weight_units.window(*problem.limits[0])
    least = max(len(problem.limits), packing.fewest_bins(forest.weights, cap))
    check_group_count(least)
    if not job.pose(limits.problem_of(forest, request, least), quietly=True):
        return None  # more groups would only make a lower limit harder to meet, and leave fewer vertices to each
    if not request.fixed and _greedy_packing_fits(job, least, floor, cap):
        job.pose(job.problem)
        return job.improve(lambda: packing.by_shares(forest, None, least))
    most = min(len(forest), MAX_GROUPS, forest.tree._weight_units.total // floor if floor else MAX_GROUPS)
    return _count_upward(job, least, most, cap)


def _greedy_packing_fits(job: Job, parts: int, floor: int, cap: int) -> bool:
    """Whether no group of a largest-first packing can stray far enough from the mean to break a limit."""
    weights = job.forest.tree._weight_units
    stray = max(job.forest.heaviest - 1, 0) + weights.shortfall
    return -(-weights.total // parts) + stray <= cap and (floor == 0 or weights.total // parts - stray >= floor)


def _count_upward(job: Job, least: int, most: int, cap: int) -> None:
    forest = job.forest
    pieces = max(least, len(_connected.cut_under_cap(forest.parents, forest.weights, cap)[0]))
    job.doubt_until_proved(
        "a smaller number of groups is not ruled out", bound=cheapest_cut(forest.parents, forest.costs, pieces)
    )
    best = _best_known(job, cap)
    if best is not None:
        most = int(best.max())
        if standby := job.pose(limits.problem_of(forest, job.request, most + 1), quietly=True):
            standby.offer(best)  # in case of Ctrl-C
    best, fewest = _pack_upward(job, least, most, best)
    if best is not None:
        if best.max() + 1 == fewest:
            job.doubt = None
        job.pose(limits.problem_of(forest, job.request, int(best.max()) + 1))
        job.improve(lambda: best)
    elif fewest > most:
        job.rule_out("no number of groups can keep every group within the limits", job.problem)


def _pack_upward(job: Job, least: int, most: int, known: Int32s | None) -> tuple[Int32s | None, int]:
    """The first packing into `least` to `most` groups, or else `known`, and the least count that is not ruled out."""
    parts, fewest, undecided = least, least, 0
    searches = (
        _MOST_SEARCHED if known is None else min(_MOST_SEARCHED, _VERTICES_SEARCHED[job.effort] / len(job.forest))
    )
    while parts <= most and parts - least < _MOST_TRIED * 2**undecided:
        groups, impossible = _pack(job, limits.problem_of(job.forest, job.request, parts), undecided + 1 <= searches)
        if groups is not None:
            return groups, fewest
        fewest += impossible and parts == fewest
        undecided += not impossible
        parts += 2 ** max(undecided - 2, 0)
    return known, fewest


def _best_known(job: Job, cap: int) -> Int32s | None:
    """The quick packing with the fewest groups that meets the request, if one does."""
    assert job.search is not None
    instance, shortfall = job.search.instance, job.forest.tree._weight_units.shortfall
    packings = [packing.best_fit(instance, size) for size in {cap, max(cap - shortfall, 0)}]
    for groups in sorted(packings if job.initial is None else [*packings, job.initial], key=np.max):
        if job.meets(limits.problem_of(job.forest, job.request, max(int(groups.max()) + 1, instance.parts)), groups):
            return groups
    return None


def _pack(job: Job, problem: Problem, may_search: bool) -> tuple[Int32s | None, bool]:
    """Groups that meet `problem`, whatever they cut, or else whether there are proved to be none."""
    instance = job.forest.instance(problem)
    groups = packing.by_shares(job.forest, None, instance.parts, instance.pins)
    if job.meets(problem, groups):
        return groups, False
    if not may_search or job.out_of_time():
        return None, False
    search = job.find_any(problem, replace(instance, parents=np.full_like(instance.parents, -1)))
    if search.groups is not None and job.meets(problem, search.groups):
        return search.groups, False
    return None, search.impossible is not None
