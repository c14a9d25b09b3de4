"""What each kind of request optimises, and in which order."""

from treepart.problem import Problem
from treepart.solve import connected_plans, fewest, limits, obstacles
from treepart.solve.job import Job


def carry_out(job: Job) -> None:
    request, parts = job.request, job.request.parts
    if parts is None:
        if not request.connected:
            fewest.carry_out(job)
        elif request.max_size is not None:
            connected_plans.least_cut(job)
        else:
            connected_plans.most_groups(job)
    elif reason := obstacles.too_many_groups(job.forest, parts - len(limits.empty_groups(request))):
        job.refuse(reason, Problem([]))
    elif request.balance is not None:
        connected_plans.balance(job, limits.problem_of(job.forest, request, parts))
    elif search := job.pose(limits.problem_of(job.forest, request, parts)):
        pins = search.instance.pins
        job.improve(
            None if request.connected else lambda: limits.pack_by_shares(job.forest, request.fractions, parts, pins)
        )
