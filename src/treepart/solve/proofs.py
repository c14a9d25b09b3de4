"""What the methods that prove by search share: the limits that they may assume, and how they report a proof."""

import dataclasses

from treepart.solve.instance import Instance, narrowed
from treepart.solve.search import Search


def tightened(instance: Instance) -> Instance | None:
    """The same request in the largest unit of weight, with the limits that the other groups' limits imply.

    None if the limits cannot add up to the total weight.
    """
    unit = instance.weight_unit
    low, high = narrowed(-(-instance.low // unit), instance.high // unit, instance.total // unit)
    if (low > high).any():
        return None
    return dataclasses.replace(instance, weights=instance.weights // unit, low=low, high=high)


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
