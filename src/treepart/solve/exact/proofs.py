"""What the exhaustive searches share: the limits that they may assume, and how they report a proof."""

import dataclasses

import numpy as np

from treepart.solve.instance import Instance
from treepart.solve.search import Search


def tightened(instance: Instance) -> Instance | None:
    """The same request in the largest unit of weight, with the limits that the other groups' limits imply.

    None if the limits cannot add up to the total weight.
    """
    unit = max(int(np.gcd.reduce(instance.weights)), 1)
    total, low, high = instance.total // unit, -(-instance.low // unit), instance.high // unit
    spare, short = sum(high.tolist()) - total, total - sum(low.tolist())  # these sums can pass 2^63
    if spare < 0 or short < 0 or (low > high).any():
        return None
    low, high = np.maximum(low, high - min(spare, total)), low + np.minimum(high - low, short)
    return dataclasses.replace(instance, weights=instance.weights // unit, low=low, high=high)


def cost_unit(instance: Instance) -> int:
    """Every cut is a multiple of this."""
    return max(int(np.gcd.reduce(instance.costs)), 1)


def budget_of(search: Search) -> int:
    """The greatest cut that is worth looking for."""
    every_edge = int(search.instance.costs.sum())
    return every_edge if search.wanted is None else min(search.wanted, every_edge)


def record_search(search: Search, bound: int | None) -> None:
    """Raise the bound on the word of a search. Earlier prices stay in the certificate, for the part that they prove."""
    if bound is not None:
        search.raise_bound(bound, {**search.certificate, "kind": "search", "bound": bound})


def refute(search: Search, cut: int) -> None:
    """Record that a finished search met no partition that cuts `cut` or less."""
    if cut < int(search.instance.costs.sum()):
        record_search(search, cut + 1)
        return
    pieces = " connected" if search.instance.connected else ""
    pins = "" if search.instance.pins is None else " with the fixed vertices in place"
    search.rule_out(f"a complete search found no way to fill the{pieces} groups within their limits{pins}")
