"""From a request with a known number of groups to the limits of each group."""

import math
from fractions import Fraction

from treepart.arrays import Int64s, totals_by
from treepart.problem import Limit, Problem
from treepart.solve import packing
from treepart.solve.contraction import Contraction
from treepart.solve.request import Request
from treepart.units import Number, Units

_Window = tuple[int, int]  # limits in units of weight


def problem_of(forest: Contraction, request: Request, parts: int) -> Problem:
    """The rules for `parts` groups. There must be enough blocks to go round."""
    limits = _shared_limits(forest, request, parts) if request.sizes is None else [(s, s) for s in request.sizes]
    if request.min_size is not None or request.max_size is not None:
        least = request.min_size or 0
        most = math.inf if request.max_size is None else request.max_size
        narrowed = {(low, high): (max(low, least), min(high, most)) for low, high in set(limits)}
        limits = [narrowed[limit] for limit in limits]
    return Problem(limits, request.connected, request.fixed, empty_groups(request), request.max_cut)


def empty_groups(request: Request) -> tuple[int, ...]:
    """The groups whose size or fraction is given as 0."""
    return tuple(group for group, share in enumerate(request.sizes or request.fractions or ()) if share == 0)


def limit_of(weights: Units, low: int, high: int) -> Limit:
    """Limits on the user's scale that allow every group with `low` to `high` units."""
    return weights.number(low, toward=-math.inf), weights.number(high + weights.shortfall, toward=math.inf)


def _shared_limits(forest: Contraction, request: Request, parts: int) -> list[Limit]:
    weights = forest.tree._weight_units
    if request.imbalance is None and request.fractions is None and _has_own_limits(request):
        everything: Number = max(limit_of(weights, 0, weights.total)[1], request.min_size or 0)
        return [(0, everything if request.max_size is None else request.max_size)] * parts
    shares = [weights.total * share for share in request.fractions or [Fraction(1, parts)]]
    if request.imbalance is not None:
        windows = [(0, math.floor((1 + request.imbalance) * math.ceil(share))) for share in shares]
    elif forest.tree._unit_weights or (forest.heaviest <= 1 and request.fractions is None):
        windows = [(math.floor(share), math.ceil(share)) for share in shares]
    else:
        loads = totals_by(packing.by_shares(forest, request.fractions, parts), forest.weights, parts)
        windows = _around_packing(loads, shares, forest.heaviest)
    limits = [limit_of(weights, *window) for window in windows]
    if request.fractions is None:
        return limits * parts
    return [limit if share else (0, 0) for limit, share in zip(limits, request.fractions, strict=True)]


def _has_own_limits(request: Request) -> bool:
    return request.min_size is not None or request.max_size is not None or request.balance is not None


def _around_packing(loads: Int64s, shares: list[Fraction], heaviest: int) -> list[_Window]:
    """Let each group stray from its share as far as any does in the packing, and 1% more, but under one block."""
    if len(shares) == 1:
        lightest, heaviest_loads = [int(loads.min())], [int(loads.max())]
    else:
        lightest = heaviest_loads = loads.tolist()
    under = min(load - share for load, share in zip(lightest, shares, strict=True))
    over = max(load - share for load, share in zip(heaviest_loads, shares, strict=True))
    stray = max(heaviest - 1, 0)
    windows = []
    for share, least, most in zip(shares, lightest, heaviest_loads, strict=True):
        low = max(math.ceil((share + under) * Fraction(99, 100)), math.floor(share) - stray, 0)
        high = min(math.floor((share + over) * Fraction(101, 100)), math.ceil(share) + stray)
        windows.append((min(low, least), max(high, most)))
    return windows
