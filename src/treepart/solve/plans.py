"""What each kind of request optimises, and in which order."""

from treepart.problem import Problem
from treepart.solve import limits, obstacles
from treepart.solve.job import Job


def carry_out(job: Job) -> None:
    parts = job.request.parts
    if parts is None or job.request.balance is not None:
        raise NotImplementedError("this kind of request is not built yet")
    if reason := obstacles.too_many_groups(job.forest, parts - len(limits.empty_groups(job.request))):
        job.refuse(reason, Problem([]))
    elif job.pose(limits.problem_of(job.forest, job.request, parts)):
        job.improve(lambda: limits.pack_by_shares(job.forest, job.request.fractions, parts))
