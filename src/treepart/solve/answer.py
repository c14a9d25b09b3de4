"""From a search to a `Result`, by way of the checker's recount."""

import math
from collections.abc import Mapping
from typing import Any

from treepart.arrays import Int32s
from treepart.checker.recount import Count, recount
from treepart.problem import Problem
from treepart.result import Result, Status
from treepart.tree import Tree
from treepart.units import Number


def with_partition(
    tree: Tree,
    problem: Problem,
    assignment: Int32s,
    *,
    bound: int,
    certificate: Mapping[str, Any],
    seconds: float,
    doubt: str | None = None,
) -> Result:
    """The result for `assignment`, which is recounted. `bound` is in units of cost.

    A `doubt` says why the partition may not be the one asked for even if its cut is least for `problem`.
    """
    count = recount(tree, problem, assignment)
    units = int(tree._cost_units.values[count.cut_edges[:, 0]].sum())
    if bound > units:
        raise AssertionError(f"the bound {bound} is above the cut {units}; please report this fault in treepart")
    if doubt is not None:
        bound = max(min(bound, units - 1), 0)
    elif bound == units and not tree._cost_units.covers(units, count.cut):
        doubt = "the cheap edges were rounded too coarsely beside the dear ones for a proof; make those infinite"
    lower_bound = count.cut if bound == units and doubt is None else tree._cost_units.number(bound, toward=-math.inf)
    status = Status.OPTIMAL if lower_bound == count.cut and doubt is None else Status.FEASIBLE
    return _result(tree, problem, status, assignment, count, lower_bound, doubt, certificate, seconds)


def without_partition(
    tree: Tree,
    problem: Problem,
    status: Status,
    reason: str,
    *,
    bound: int = 0,
    certificate: Mapping[str, Any] | None = None,
    seconds: float,
) -> Result:
    """An "infeasible" or "unknown" result. Without a `certificate`, counting must show the infeasibility."""
    lower_bound = tree._cost_units.number(bound, toward=-math.inf)
    return _result(tree, problem, status, None, None, lower_bound, reason, certificate or {"kind": "counting"}, seconds)


def _result(
    tree: Tree,
    problem: Problem,
    status: Status,
    assignment: Int32s | None,
    count: Count | None,
    lower_bound: Number,
    reason: str | None,
    certificate: Mapping[str, Any],
    seconds: float,
) -> Result:
    return Result(
        status=status,
        assignment=assignment,
        cut=None if count is None else count.cut,
        lower_bound=lower_bound,
        cut_edges=None if count is None else count.cut_edges,
        sizes=None if count is None else count.sizes,
        limits=list(problem.limits),
        reason=reason,
        certificate=certificate,
        seconds=seconds,
        _connected=problem.connected,
        _fixed=problem.fixed,
        _may_be_empty=tuple(problem.may_be_empty),
        _max_cut=problem.max_cut,
        _vertices=len(tree),
        _tree=tree,
    )
