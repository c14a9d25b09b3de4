"""The problem as certificates speak of it: whole units, preorder, and no edge of infinite cost."""

from dataclasses import dataclass, replace

import numpy as np

from treepart.arrays import Bools, Int32s, Int64s, totals_by
from treepart.problem import Problem
from treepart.tree import Tree


@dataclass(frozen=True, eq=False)
class Model:
    """A forest in which the vertices joined by edges of infinite cost have become one."""

    parents: Int32s  # in preorder; -1 at a root
    weights: Int64s
    costs: Int64s  # 0 at a root
    low: Int64s
    high: Int64s
    required: Bools  # whether each group must hold a vertex
    pins: Int32s | None  # the group of each vertex, or -1 where it is free
    connected: bool


def model_of(tree: Tree, problem: Problem) -> Model | None:
    """None if vertices that cannot be parted are fixed to different groups."""
    tops = tree._order if tree._uncuttable is None else tree._order[~tree._uncuttable[tree._order]]
    merged = np.full(len(tree) + 1, -1, dtype=np.int32)  # the spare entry is the roots' parent
    merged[tops] = np.arange(len(tops))
    if tree._uncuttable is not None:
        for vertex in tree._order[tree._uncuttable[tree._order]].tolist():
            merged[vertex] = merged[tree.parents[vertex]]
    pins = np.full(len(tops), -1, dtype=np.int32)
    for vertex, group in problem.fixed.items():
        if pins[merged[vertex]] not in (-1, group):
            return None
        pins[merged[vertex]] = group
    parents = merged[tree.parents[tops]]
    return Model(
        parents,
        totals_by(merged[:-1], tree._weight_units.values, len(tops)),
        np.where(parents < 0, 0, tree._cost_units.values[tops]),
        *problem.windows(tree._weight_units),
        problem.required(),
        pins if problem.fixed else None,
        problem.connected,
    )


def at_any_count(model: Model) -> Model:
    """A model that allows every partition under the largest limit, however many groups it has."""
    named = 0 if model.pins is None else int(model.pins.max()) + 1
    parts = max(len(model.parents), named)
    high = np.full(parts, model.high.max(initial=0))
    return replace(model, low=np.zeros_like(high), high=high, required=np.arange(parts) < named)


def plainly_infeasible(model: Model) -> bool:
    """Whether counting alone shows that no partition keeps the rules."""
    low, high, parts = model.low.tolist(), model.high.tolist(), len(model.low)
    if not sum(low) <= int(model.weights.sum()) <= sum(high) or (model.low > model.high).any():
        return True
    if not parts or model.weights.max() > max(high) or (model.high[model.required] < model.weights.min()).any():
        return True
    if model.connected and (model.parents < 0).sum() > parts:
        return True
    pins = np.full(len(model.parents), -1, dtype=np.int32) if model.pins is None else model.pins
    pinned = pins >= 0
    unserved = model.required.copy()
    unserved[pins[pinned]] = False
    overfull = totals_by(pins[pinned], model.weights[pinned], parts) > model.high
    return bool(overfull.any() or unserved.sum() > (~pinned).sum())
