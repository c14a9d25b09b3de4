"""Why a search ended without a partition, and what the user might relax."""

import math

from treepart.kernels import _connected
from treepart.solve.connected import greedy
from treepart.solve.contraction import Contraction
from treepart.solve.obstacles import raise_cap
from treepart.solve.request import Request
from treepart.solve.search import Search
from treepart.tree import Tree


def nothing_fits(forest: Contraction, request: Request, search: Search) -> str:
    assert search.impossible is not None
    if ";" in search.impossible:  # it has its remedy already
        return search.impossible
    if request.connected and (reason := _no_pieces(forest, request, search)):
        return reason
    return f"{search.impossible}; {_relaxations(request)}"


def cut_too_low(tree: Tree, request: Request, search: Search) -> str:
    bound = tree._cost_units.number(search.bound, toward=-math.inf)
    best = _best_cut(tree, search)
    remedy = f"max_cut {best} can be met" if best else f"raise max_cut to at least {bound:,}"
    return f"every partition cuts at least {bound:,}, over max_cut {request.max_cut:,}; {remedy}"


def gave_up(tree: Tree, request: Request, search: Search | None, effort: str, timed: bool) -> str:
    more = "raise time_limit, or " if timed else "" if effort == "exact" else 'try effort="exact", or '
    if search is not None and (best := _best_cut(tree, search)):
        return (
            f"the least cut found is {best}, over max_cut {request.max_cut:,}, "
            f"but a lower one is not ruled out; {more}raise max_cut to {best}"
        )
    return f"no partition within the limits was found, and none is ruled out; {more}{_relaxations(request)}"


def _best_cut(tree: Tree, search: Search) -> str | None:
    costs = tree._cost_units
    return None if search.cut is None else f"{costs.number(search.cut + costs.shortfall, toward=math.inf):,}"


def _no_pieces(forest: Contraction, request: Request, search: Search) -> str | None:
    """The nearest limit that connected groups can meet, where one limit alone is at fault."""
    instance, units = search.instance, forest.tree._weight_units
    parents, weights, parts = instance.parents, instance.weights, instance.parts
    floor, cap = int(instance.low.min()), int(instance.high.max())
    most = len(_connected.cut_above_floor(parents, weights, floor)[0])
    if request.parts is None:
        lightest = units.number(greedy.greatest_floor(parents, weights, 1), toward=0)
        remedy = f"lower min_size to at most {lightest:,}"
        return None if most else f"one tree of the forest weighs only {lightest:,}, too little for a group; {remedy}"
    if request.sizes is not None or request.fractions is not None:
        return None
    fewest = len(_connected.cut_under_cap(parents, weights, cap)[0])
    if fewest > parts:
        least = greedy.least_cap(parents, weights, parts)
        return (
            f"the largest of {parts:,} connected groups weighs at least {units.number(least, toward=0):,}; "
            f"{raise_cap(forest, request, least)}, or ask for {fewest:,} groups, or drop connected"
        )
    if most < parts:
        greatest = units.number(greedy.greatest_floor(parents, weights, parts), toward=0)
        fewer = f", or ask for {most:,}" if most >= fewest else ""
        return (
            f"the smallest of {parts:,} connected groups weighs at most {greatest:,}; "
            f"lower min_size to that{fewer}, or drop connected"
        )
    return None


def _relaxations(request: Request) -> str:
    options = {
        "use fractions with an imbalance instead of sizes": request.sizes is not None,
        "raise imbalance": request.imbalance is not None,
        "raise max_size": request.max_size is not None,
        "lower min_size": request.min_size is not None,
    }
    remedies = [remedy for remedy, applies in options.items() if applies]
    if not remedies and request.balance is None:
        remedies.append("allow an imbalance")
    remedies += ["fix fewer vertices"] * bool(request.fixed) + ["drop connected"] * request.connected
    return ", or ".join(remedies)
