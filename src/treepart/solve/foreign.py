"""Results for partitions that were found by other means than `partition`."""

from dataclasses import replace
from typing import Any

from numpy.typing import ArrayLike

from treepart.checker.recount import recount
from treepart.errors import InputError
from treepart.problem import Problem
from treepart.result import Result, Status
from treepart.solve import limits
from treepart.solve.contraction import Contraction
from treepart.solve.partition import partition
from treepart.solve.request import checked_initial, checked_request
from treepart.tree import Tree


def problem_for(tree: Tree, **options: Any) -> Problem:
    """The rules that `partition(tree, **options)` would keep. The options must state the number of groups."""
    request = checked_request(tree, **options)
    if request.parts is None or request.balance is not None:
        raise InputError("give parts, sizes or fractions, with limits that are known in advance")
    return limits.problem_of(Contraction(tree), request, request.parts)


def judge(tree: Tree, assignment: ArrayLike, **options: Any) -> tuple[Result, Result]:
    """`assignment` as a result with the bound of `partition(tree, **options)`, and that call's own result.

    Raises `VerificationError` if the assignment does not meet the request.
    """
    groups = checked_initial(tree, assignment, None)
    assert groups is not None
    ours = partition(tree, **{**options, "initial": groups})
    count = recount(tree, ours._problem, groups)
    status = Status.OPTIMAL if ours.status == Status.OPTIMAL and count.cut == ours.cut else Status.FEASIBLE
    return replace(ours, status=status, assignment=groups, **count._asdict()), ours
