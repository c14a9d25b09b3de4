"""Counting a partition afresh on the tree as it was given. Every answer passes through here."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from treepart.arrays import Int32s, Int64s, totals_by
from treepart.errors import VerificationError
from treepart.problem import Problem
from treepart.tree import Tree
from treepart.units import Number, exact_sum, exactly, plain

_MOST_SUMMED_EXACTLY = 2000


class Count(NamedTuple):
    cut: Number
    cut_edges: Int32s
    sizes: list[Number]


def recount(tree: Tree, problem: Problem, assignment: Int32s) -> Count:
    """The cut and the sizes of `assignment`. Raises `VerificationError` if it breaks a rule of `problem`."""
    parts = len(problem.limits)
    if assignment.shape != (len(tree),) or assignment.dtype.kind not in "iu":
        raise VerificationError(f"the assignment must hold a whole number for each of the {len(tree):,} vertices")
    if assignment.min() < 0 or assignment.max() >= parts:
        vertex = int(((assignment < 0) | (assignment >= parts)).argmax())
        raise VerificationError(f"{tree._name(vertex)} is in group {assignment[vertex]}, but there are {parts} groups")
    assignment = assignment.astype(np.int32, copy=False)
    for vertex, group in problem.fixed.items():
        if assignment[vertex] != group:
            raise VerificationError(f"{tree._name(vertex)} is fixed to group {group} but is in {assignment[vertex]}")
    tops = np.flatnonzero((assignment != assignment.take(tree.parents, mode="wrap")) | (tree.parents < 0))
    _check_pieces(problem, np.bincount(assignment[tops], minlength=parts))
    edges = np.empty((len(tops), 2), dtype=np.int32)
    edges[:, 0], edges[:, 1] = tops, tree.parents[tops]
    cut_edges = edges[edges[:, 1] >= 0]
    return Count(_cut(tree, problem, cut_edges[:, 0]), cut_edges, _sizes(tree, problem, assignment))


def _check_pieces(problem: Problem, pieces: Int64s) -> None:
    if not pieces.all() and (empty := (pieces == 0) & problem.required()).any():
        raise VerificationError(f"group {empty.argmax()} is empty")
    if problem.connected and pieces.max() > 1:
        raise VerificationError(f"group {pieces.argmax()} must be connected but is in {pieces.max()} pieces")


def _cut(tree: Tree, problem: Problem, below_cuts: Int32s) -> Number:
    if tree._uncuttable is not None and (forbidden := tree._uncuttable[below_cuts]).any():
        vertex = int(below_cuts[forbidden.argmax()])
        raise VerificationError(f"the edge above {tree._name(vertex)} has infinite cost but is cut")
    costs = tree._cost_units
    cut: Fraction | int = int(costs.values[below_cuts].sum())
    if costs.shortfall:
        cut = exact_sum(tree.costs[below_cuts])
    elif costs.scale != 1:
        cut = Fraction(cut, costs.scale)
    if problem.max_cut is not None and cut > exactly(problem.max_cut):
        raise VerificationError(f"the cut is {plain(cut)}, over max_cut {problem.max_cut}")
    return plain(cut)


def _sizes(tree: Tree, problem: Problem, assignment: Int32s) -> list[Number]:
    weights, parts = tree._weight_units, len(problem.limits)
    loads = (
        np.bincount(assignment, minlength=parts) if tree._unit_weights else totals_by(assignment, weights.values, parts)
    )
    low, high = problem.windows(weights)
    # Rounding hides up to `shortfall` units, so only a group that far inside its window is surely within limits.
    doubtful = (loads < low + weights.shortfall) | (loads + weights.shortfall > high)
    if weights.shortfall:
        return _rounded_sizes(tree, problem, assignment, np.flatnonzero(doubtful | (len(tree) <= _MOST_SUMMED_EXACTLY)))
    if doubtful.any():
        group = int(doubtful.argmax())
        raise _outside_limits(problem, group, Fraction(int(loads[group]), weights.scale))
    return loads.tolist() if weights.scale == 1 else [weights.number(load) for load in loads.tolist()]


def _rounded_sizes(tree: Tree, problem: Problem, groups: Int32s, doubtful: Int64s) -> list[Number]:
    """Sizes summed in floating point, but exactly for the `doubtful` groups, which are held to their limits."""
    sums = np.bincount(groups, tree.weights, len(problem.limits)).tolist()
    sizes = [min(max(size, low), high) for size, (low, high) in zip(sums, problem.limits, strict=True)]
    members = np.flatnonzero(np.isin(groups, doubtful))
    members = members[np.argsort(groups[members], kind="stable")]
    starts, ends = (np.searchsorted(groups[members], doubtful + step).tolist() for step in (0, 1))
    for group, start, end in zip(doubtful.tolist(), starts, ends, strict=True):
        size, (low, high) = exact_sum(tree.weights[members[start:end]]), problem.limits[group]
        if not exactly(low) <= size <= exactly(high):
            raise _outside_limits(problem, group, size)
        sizes[group] = plain(size)
    return sizes


def _outside_limits(problem: Problem, group: int, size: Fraction) -> VerificationError:
    low, high = problem.limits[group]
    shown = plain(size, toward=math.inf if size > exactly(high) else -math.inf)
    return VerificationError(f"group {group} weighs {shown}, outside its limits of {low} to {high}")
