"""Quick proofs that a request cannot be met. Each names the cause and the nearest request without it."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from treepart.arrays import totals_by
from treepart.problem import Problem
from treepart.solve import limits
from treepart.solve.contraction import Contraction
from treepart.solve.instance import Instance
from treepart.solve.request import Request
from treepart.views import plural, span


def too_many_groups(forest: Contraction, needed: int) -> str | None:
    if needed <= len(forest):
        return None
    vertices = f"the tree has only {plural(len(forest), 'vertex', 'vertices')}"
    if len(forest) < len(forest.tree):
        vertices = f"edges of infinite cost leave only {plural(len(forest), 'set')} of vertices that can be parted"
    return f"{needed:,} groups need a vertex each, but {vertices}; ask for at most {plural(len(forest), 'group')}"


def find_obstacle(forest: Contraction, request: Request, problem: Problem, instance: Instance) -> str | None:
    """Why no partition can keep the rules, if counting shows it."""
    if instance.pins is None and not instance.connected and _plainly_roomy(forest, instance):
        return None
    return (
        _conflicting_pins(forest, request.fixed)
        or _heavy_block(forest, request, problem, instance)
        or _crossed_limits(forest, problem, instance)
        or _wrong_total(forest, request, problem, instance)
        or _tiny_group(forest, problem, instance)
        or _too_many_trees(instance)
        or _bad_pins(forest, problem, instance)
    )


def at_any_count(forest: Contraction, request: Request, problem: Problem) -> str | None:
    """Why no number of groups will do. `problem` has the fewest groups that the pins allow."""
    instance = forest.instance(problem)
    too_light = sum(instance.low.tolist()) > instance.total
    return (
        _conflicting_pins(forest, request.fixed)
        or _heavy_block(forest, request, problem, instance)
        or _crossed_limits(forest, problem, instance)
        or _bad_pins(forest, problem, instance)
        or (_wrong_total(forest, request, problem, instance) if too_light else None)
    )


def _plainly_roomy(forest: Contraction, instance: Instance) -> bool:
    """A shortcut for the usual request, in which none of the obstacles can arise."""
    low, high = int(instance.low.max()), int(instance.high.min())
    return forest.heaviest <= high and low * instance.parts <= instance.total <= high * instance.parts


def _weight(forest: Contraction, units: int) -> str:
    return f"{forest.tree._weight_units.number(units, toward=math.inf):,}"


def raise_cap(forest: Contraction, request: Request, cap: int) -> str:
    """The changes of request that let the largest group weigh `cap`. Two options may each stand in the way."""
    weights = forest.tree._weight_units
    max_size = f"raise max_size to at least {_weight(forest, cap + weights.shortfall)}"
    capped = request.max_size is not None and weights.at_most(request.max_size) < cap
    if request.parts is None or (capped and _cap_by_share(forest, request) >= cap):
        return max_size
    if request.sizes is not None:
        remedy = "use fractions with an imbalance instead of sizes"
    else:
        share = math.ceil(weights.total * max(request.fractions or [Fraction(1, request.parts)]))
        remedy = f"set imbalance to at least {-(-1000 * (cap - share) // max(share, 1)) / 1000:g}"
    return f"{remedy} and {max_size}" if capped else remedy


def _cap_by_share(forest: Contraction, request: Request) -> int:
    """The most that a group may weigh, were it not for `max_size`."""
    assert request.parts is not None
    uncapped = replace(request, max_size=None, min_size=0)
    highest = max(high for _, high in limits.problem_of(forest, uncapped, request.parts).limits)
    return forest.tree._weight_units.at_most(highest)


def _heavy_block(forest: Contraction, request: Request, problem: Problem, instance: Instance) -> str | None:
    heaviest = forest.heaviest if instance.weights is forest.weights else instance.weights.max()
    if heaviest <= instance.high.max():
        return None
    block, cap = int(instance.weights.argmax()), problem.limits[int(instance.high.argmax())][1]
    limit = f"max_size {cap:,}" if cap == request.max_size else f"the {cap:,} that the largest group may weigh"
    remedy = raise_cap(forest, request, forest.heaviest)
    return f"{forest.name(block)} weighs {_weight(forest, forest.heaviest)}, over {limit}; {remedy}"


def _crossed_limits(forest: Contraction, problem: Problem, instance: Instance) -> str | None:
    crossed = (instance.low > instance.high) & (instance.low <= instance.total)
    if not crossed.any():
        return None
    group = int(crossed.argmax())
    low, high = problem.limits[group]
    if low <= high:
        step = _weight(forest, 1)
        return f"group {group} must weigh {span(low, high)}, but every weight is a multiple of {step}; widen the limits"
    return (
        f"group {group} must weigh at least {low:,} and at most {high:,}; "
        f"relax min_size or max_size to agree with the size or share of that group"
    )


def _wrong_total(forest: Contraction, request: Request, problem: Problem, instance: Instance) -> str | None:
    total, parts = instance.total, instance.parts
    room, floor = sum(instance.high.tolist()), sum(instance.low.tolist())
    if floor <= total <= room:
        return None
    groups, weight = plural(parts, "group"), _weight(forest, total)
    if room < total:
        remedy = "raise max_size"
        if request.fractions is None and request.sizes is None:
            enough = -(-total // max(int(instance.high[0]), 1))
            remedy = f"{raise_cap(forest, request, -(-total // parts))}, or ask for {enough:,} groups"
        return f"{groups} can hold only {_weight(forest, room)} in all, but the tree weighs {weight}; {remedy}"
    least = max(low for low, _ in problem.limits)
    remedy = f"lower min_size to at most {forest.tree._weight_units.number(total // parts, toward=0):,}"
    if request.fractions is not None or request.sizes is not None:
        return f"the lower limits of the {groups} sum to more than the tree's weight of {weight}; lower min_size"
    if request.parts is not None and (fitting := total // int(instance.low[0])):
        remedy += f", or ask for {fitting:,}"
    return f"the tree weighs {weight}, too little for {groups} of at least {least:,}; {remedy}"


def _tiny_group(forest: Contraction, problem: Problem, instance: Instance) -> str | None:
    if instance.high.min() >= forest.heaviest:
        return None
    lightest = int(instance.weights.min())
    tiny = instance.required & (instance.high < lightest)
    if not tiny.any():
        return None
    group = int(tiny.argmax())
    return (
        f"group {group} must hold a vertex and weigh at most {problem.limits[group][1]:,}, but the lightest vertex "
        f"weighs {_weight(forest, lightest)}; make that group larger, or give its size as 0"
    )


def _too_many_trees(instance: Instance) -> str | None:
    if not instance.connected or (trees := int(np.count_nonzero(instance.parents < 0))) <= instance.parts:
        return None
    return (
        f"the forest has {trees:,} trees, and each needs a connected group of its own; "
        f"ask for at least {trees:,} groups instead of {instance.parts:,}, or drop connected"
    )


def _conflicting_pins(forest: Contraction, fixed: dict[int, int]) -> str | None:
    if not fixed or len(forest) == len(forest.tree):
        return None
    first: dict[int, int] = {}
    for vertex, block in zip(fixed, forest.blocks_of(list(fixed)).tolist(), strict=True):
        other = first.setdefault(block, vertex)
        if fixed[other] != fixed[vertex]:
            return (
                f"{forest.tree._name(other)} and {forest.tree._name(vertex)} are fixed to groups {fixed[other]} and "
                f"{fixed[vertex]}, but edges of infinite cost join them; free one, or give such an edge a finite cost"
            )
    return None


def _bad_pins(forest: Contraction, problem: Problem, instance: Instance) -> str | None:
    if instance.pins is None:
        return None
    pinned = instance.pins >= 0
    loads = totals_by(instance.pins[pinned], instance.weights[pinned], instance.parts)
    if (loads > instance.high).any():
        group = int((loads > instance.high).argmax())
        return (
            f"the vertices fixed to group {group} weigh {_weight(forest, int(loads[group]))}, over its limit of "
            f"{problem.limits[group][1]:,}; raise the limit, or fix fewer vertices"
        )
    unserved = instance.required.copy()
    unserved[instance.pins[pinned]] = False
    needed, free = int(unserved.sum()), int(np.count_nonzero(~pinned))
    if needed <= free:
        return None
    return (
        f"groups without a fixed vertex: {needed:,}, but vertices left free to fill them: {free:,}; "
        "fix fewer vertices, or ask for fewer groups"
    )
