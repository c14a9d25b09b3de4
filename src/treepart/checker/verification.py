"""Checking every claim of a result against a tree."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from treepart.checker.bounds import recompute
from treepart.checker.model import at_any_count, model_of, plainly_infeasible
from treepart.checker.recount import recount
from treepart.errors import InputError, VerificationError
from treepart.result import Result, Status
from treepart.tree import Tree
from treepart.units import Number, Units

_KINDS = ("counting", "pieces", "prices", "search")


@dataclass(frozen=True)
class Report:
    """What `verify` established by itself.

    Attributes
    ----------
    checked_bound
        The lower bound that the checker recomputed from the certificate.
    rests_on_search
        True if the result claims more than that, a higher bound or that nothing fits, on the word of a finished
        search, which the checker does not repeat.
    infeasibility_checked
        True if the status is "infeasible" and the checker proved that again.
    """

    checked_bound: Number
    rests_on_search: bool = False
    infeasibility_checked: bool = False

    def __str__(self) -> str:
        if self.infeasibility_checked:
            return "rechecked that no partition meets the request"
        rest = "; the rest of the claim rests on a finished search, which was not repeated" * self.rests_on_search
        return f"recomputed a lower bound of {self.checked_bound:,}{rest}"


def verify(tree: Tree, result: Result) -> Report:
    """Check a result with code that shares nothing with the solver.

    The partition is recounted and held to the limits and rules that the result records, and the lower bound is
    recomputed from the certificate in exact arithmetic.

    Raises
    ------
    VerificationError
        If the result is for another tree, or any claim in it is false or lacks its evidence.

    Examples
    --------
    >>> import treepart
    >>> tree = treepart.Tree.from_parents([-1, 0, 1, 2])
    >>> verify(tree, treepart.partition(tree, 2)).checked_bound
    1
    """
    if not isinstance(tree, Tree) or not isinstance(result, Result):
        raise InputError(f"verify takes a Tree and a Result, not {type(tree).__name__} and {type(result).__name__}")
    _check_subject(tree, result)
    if result.status in (Status.OPTIMAL, Status.FEASIBLE):
        _check_partition(tree, result)
    elif result.status not in (Status.INFEASIBLE, Status.UNKNOWN):
        raise VerificationError(f"{result.status!r} is not a status")
    elif result.assignment is not None or result.cut is not None:
        raise VerificationError(f"the status is {result.status}, but the result holds a partition")
    return _check_proof(tree, result)


def _check_subject(tree: Tree, result: Result) -> None:
    if result._vertices != len(tree):
        raise VerificationError(f"the result is for a tree of {result._vertices:,} vertices, not {len(tree):,}")
    if result._tree is not tree and result._fingerprint != tree._fingerprint:
        raise VerificationError(
            "the result is for another tree: the edges, the weights or the costs differ; "
            "a file must be read with the same options as when it was split"
        )
    groups = range(len(result.limits))
    if any(vertex not in range(len(tree)) or group not in groups for vertex, group in result._fixed.items()):
        raise VerificationError("the result fixes a vertex that does not exist, or to a group that does not")
    if any(group not in groups or result.limits[group][1] != 0 for group in result._may_be_empty):
        raise VerificationError("the result lets a group be empty whose size is not 0")


def _check_partition(tree: Tree, result: Result) -> None:
    if result.assignment is None:
        raise VerificationError(f"the status is {result.status}, but the result holds no partition")
    count = recount(tree, result._problem, np.asarray(result.assignment))
    if result.cut != count.cut:
        raise VerificationError(f"the result claims a cut of {result.cut}, but its assignment cuts {count.cut}")
    if result.sizes is None or list(result.sizes) != count.sizes:
        raise VerificationError("the sizes in the result are not those of its assignment")
    if result.cut_edges is None or not np.array_equal(result.cut_edges, count.cut_edges):
        raise VerificationError("the cut edges in the result are not those of its assignment")
    if not result.lower_bound <= count.cut:
        raise VerificationError(f"the lower bound {result.lower_bound} is above the cut {count.cut}")
    doubted = result.status == Status.FEASIBLE and count.cut == 0 and result.reason is not None
    if (result.status == Status.OPTIMAL) != (result.lower_bound == count.cut) and not doubted:
        raise VerificationError(f"the status is {result.status}, with cut {count.cut} and bound {result.lower_bound}")


def _check_proof(tree: Tree, result: Result) -> Report:
    certificate = result.certificate
    kind = certificate.get("kind") if isinstance(certificate, Mapping) else None
    if kind not in _KINDS:
        raise VerificationError(f"the certificate is of an unknown kind, {kind!r:.40}")
    infeasible = result.status == Status.INFEASIBLE
    model = model_of(tree, result._problem)
    if model is not None and certificate.get("any_count"):  # the limits on record are those of just one count
        model = at_any_count(model)
    bound = None if model is None or plainly_infeasible(model) else recompute(model, certificate)
    if bound is None:
        if result.assignment is not None:
            raise VerificationError("the certificate rules out every partition, yet the result holds one")
        return Report(result.lower_bound, infeasibility_checked=infeasible)
    unproved = _excess(tree._cost_units, result, bound)
    if unproved and kind != "search":
        raise VerificationError(unproved)
    if unproved and "bound" in certificate:
        if type(searched := certificate["bound"]) is not int or not 0 <= searched < 2**64:
            raise VerificationError("a certificate's bound must be a whole number from 0 to 2^64 - 1")
        if excess := _excess(tree._cost_units, result, searched):
            raise VerificationError(excess)
    return Report(tree._cost_units.number(bound, toward=-math.inf), bool(unproved), infeasible and not unproved)


def _excess(costs: Units, result: Result, bound: int) -> str | None:
    """What the result claims that a bound of so many units does not show."""
    # A partition that is optimal for the rounded costs reports its exact cut as the bound.
    if not costs.covers(bound, result.lower_bound):
        shown = costs.number(bound, toward=-math.inf)
        return f"the result claims a bound of {result.lower_bound}, but its evidence gives {shown}"
    if result.status == Status.INFEASIBLE and (result._max_cut is None or bound <= costs.at_most(result._max_cut)):
        return "the result claims that no partition exists, but its evidence does not show that"
    return None
