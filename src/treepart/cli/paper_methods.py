"""`treepart split --method`: a request put to one of the paper's algorithms."""

import time
from typing import Any

import numpy as np

from treepart.arguments import seconds_allowed
from treepart.errors import InputError
from treepart.problem import Problem
from treepart.result import Result, Status
from treepart.solve.answer import with_partition, without_partition
from treepart.solve.contraction import Contraction
from treepart.solve.counting import count_pieces, fewest_pieces
from treepart.solve.foreign import problem_for
from treepart.solve.instance import Instance, narrowed
from treepart.solve.proofs import record_search
from treepart.solve.search import Search
from treepart.theory.budget import Budget, LimitError
from treepart.theory.instance import Groups, RootedTree
from treepart.theory.methods import solve
from treepart.theory.speed_ups import SpeedUps
from treepart.tree import Tree

_HONOURED = ("parts", "sizes", "fractions", "imbalance", "max_size", "min_size", "max_cut")
_REFUSED = {"connected": "--connected", "balance": "--balance", "fixed": "--fixed", "initial": "--initial"}


def split(tree: Tree, method: str, **options: Any) -> Result:
    """What `partition(tree, **options)` asks, answered by "sigma" or "enumerate" and recounted by the checker.

    Options that only steer `partition`'s search, such as the seed, have no effect.
    """
    started = time.monotonic()
    problem = _problem(tree, method, options)
    rooted, search = RootedTree(tree), Search(Contraction(tree).instance(problem))
    groups, budget = _groups(search.instance), Budget(time_limit=seconds_allowed(options.get("time_limit")))
    max_cut = None if problem.max_cut is None else int(problem.max_cut)
    count_pieces(search, fewest_pieces(search.instance))

    def proof() -> dict[str, Any]:
        return {"bound": search.bound, "certificate": search.certificate, "seconds": time.monotonic() - started}

    try:
        found = solve(rooted, groups, max_cut, method, SpeedUps(), budget)
    except LimitError as error:
        record_search(search, budget.refuted + 1)
        reason = f"{error}. The paper's algorithms suit trees of some dozens of vertices; leave out --method"
        return without_partition(tree, problem, Status.UNKNOWN, reason, **proof())

    if found is None:
        if max_cut is not None and max_cut < rooted.edges:
            reason = f"no partition within the limits has a cut of at most {max_cut:,}; raise it"
            record_search(search, max_cut + 1)
        else:
            reason = (
                "no partition gives every group a weight within its limits; allow some imbalance or use fewer groups"
            )
            search.certificate = {"kind": "search"}  # without a bound, it says that nothing fits
        return without_partition(tree, problem, Status.INFEASIBLE, reason, **proof())
    if len({*found, *problem.may_be_empty}) < groups.b:
        raise InputError(
            f"--method {method} knows a group only by its weight, and left one empty; give --min-size, above 0"
        )
    if method == "sigma" or max_cut is None:  # only "enumerate" stops at the first solution within `max_cut`
        record_search(search, rooted.cut(found))
    return with_partition(tree, problem, np.array(found, dtype=np.int32), **proof())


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


def _groups(instance: Instance) -> Groups:
    """The limits in units of weight, with each lower one as high as the other rules make it."""
    low, _ = narrowed(instance.least_weights(), instance.high, instance.total)
    return Groups(zip(low.tolist(), instance.high.tolist(), strict=True))
