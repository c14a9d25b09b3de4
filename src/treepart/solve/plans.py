"""What each kind of request optimises, and in which order."""

from treepart.problem import Problem
from treepart.solve import any_count, balance, fewest, limits, obstacles, packing
from treepart.solve.job import Job


def carry_out(job: Job) -> None:
    forest, request = job.forest, job.request
    parts = request.parts or max(request.fixed.values(), default=0) + 1  # where the number is free, the least
    if reason := obstacles.too_many_groups(forest, parts - len(limits.empty_groups(request))):
        return job.refuse(reason, Problem([]))
    problem = limits.problem_of(forest, request, parts)
    if request.parts is None:
        if reason := obstacles.at_any_count(forest, request, problem):
            return job.refuse(reason, problem)
        return any_count.carry_out(job, problem) if request.connected else fewest.carry_out(job, problem)
    if request.balance is not None:
        return balance.carry_out(job, problem)
    if search := job.pose(problem):
        pins = search.instance.pins
        packable = not request.connected and request.sizes is None
        job.improve(lambda: packing.by_shares(forest, request.fractions, parts, pins) if packable else None)
    return None
