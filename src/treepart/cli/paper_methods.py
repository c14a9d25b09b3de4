"""`treepart split --method`: a request put to one of the paper's algorithms."""

import time
from typing import Any

import numpy as np

from treepart.errors import InputError
from treepart.problem import Problem
from treepart.result import Result, Status
from treepart.solve.answer import with_partition, without_partition
from treepart.solve.foreign import problem_for
from treepart.solve.request import amount
from treepart.theory.budget import Budget, LimitError
from treepart.theory.instance import Groups, RootedTree, cuts_for_count
from treepart.theory.methods import solve
from treepart.theory.speed_ups import SpeedUps
from treepart.tree import Tree

_HONOURED = ("parts", "sizes", "fractions", "imbalance", "max_size", "min_size", "max_cut")
_REFUSED = {"connected": "--connected", "balance": "--balance", "fixed": "--fixed", "initial": "--initial"}
_SEARCH = {"kind": "search"}


def split(tree: Tree, method: str, **options: Any) -> Result:
    """What `partition(tree, **options)` asks, answered by "sigma" or "enumerate" and recounted by the checker.

    Options that only steer `partition`'s search, such as the seed, have no effect.
    """
    started = time.monotonic()
    problem = _problem(tree, method, options)
    rooted, groups = RootedTree(tree), _groups(tree, problem)
    max_cut = None if problem.max_cut is None else int(problem.max_cut)
    bound = cuts_for_count(rooted, groups)
    try:
        found = solve(rooted, groups, max_cut, method, SpeedUps(), _budget(options.get("time_limit")))
    except LimitError as error:
        reason = f"{error}. The paper's algorithms suit trees of some dozens of vertices; leave out --method"
        return without_partition(tree, problem, Status.UNKNOWN, reason, seconds=time.monotonic() - started)
    seconds = time.monotonic() - started

    if found is None:
        reason = "no partition gives every group a weight within its limits; allow some imbalance or use fewer groups"
        if max_cut is not None and max_cut < rooted.edges:
            reason, bound = f"no partition within the limits has a cut of at most {max_cut:,}; raise it", max_cut + 1
        return without_partition(
            tree, problem, Status.INFEASIBLE, reason, bound=bound, certificate=_SEARCH, seconds=seconds
        )
    if len({*found, *problem.may_be_empty}) < groups.b:
        raise InputError(
            f"--method {method} knows a group only by its weight, and left one empty; give --min-size, above 0"
        )
    if method == "sigma" or max_cut is None:  # only "enumerate" stops at the first solution within `max_cut`
        bound = rooted.cut(found)
    assignment = np.array(found, dtype=np.int32)
    return with_partition(tree, problem, assignment, bound=bound, certificate=_SEARCH, seconds=seconds)


def _problem(tree: Tree, method: str, options: dict[str, Any]) -> Problem:
    for name, flag in _REFUSED.items():
        if options.get(name) is not None and options[name] is not False:
            raise InputError(f"--method {method} cannot honour {flag}, which is no part of the paper's problem")
    if all(options.get(name) is None for name in ("parts", "sizes", "fractions")):
        raise InputError(f"--method {method} needs the number of groups: give --parts, --sizes or --fractions")
    if tree._weight_units.shortfall:
        raise InputError(
            f"--method {method} adds weights exactly, and these have too many digits; round them or use --weight unit"
        )
    return problem_for(tree, **{name: options.get(name) for name in _HONOURED})


def _groups(tree: Tree, problem: Problem) -> Groups:
    """The limits in units of weight, with each lower one as high as the other rules make it."""
    weights = tree._weight_units
    lows, highs = (ends.tolist() for ends in problem.windows(weights))
    spare, lightest, may_be_empty = sum(highs) - weights.total, int(weights.values.min()), set(problem.may_be_empty)
    return Groups(
        (max(low, high - spare, 0 if group in may_be_empty else lightest), high)
        for group, (low, high) in enumerate(zip(lows, highs, strict=True))
    )


def _budget(time_limit: float | None) -> Budget:
    if time_limit is None or time_limit == float("inf"):
        return Budget()
    return Budget(time_limit=float(amount(time_limit, "time_limit")))
