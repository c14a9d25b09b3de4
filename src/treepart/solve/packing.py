"""Packing the vertices into groups by weight alone, whatever that cuts."""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from treepart.arrays import Bools, Int32s, Int64s, totals_by
from treepart.kernels import _packing
from treepart.solve.contraction import Contraction
from treepart.solve.instance import Instance


def by_shares(forest: Contraction, fractions: list[Fraction] | None, parts: int, pins: Int32s | None = None) -> Int32s:
    """Give each free block, heaviest first, to the group that is furthest below its share."""
    groups = np.full(len(forest), -1, dtype=np.int32) if pins is None else pins.copy()
    wanted = np.arange(parts) if fractions is None else np.flatnonzero([share > 0 for share in fractions])
    shares = 0 if fractions is None else np.array(_apportion(forest.tree._weight_units.total, fractions))
    targets = shares - totals_by(groups[groups >= 0], forest.weights[groups >= 0], parts)
    free = _heaviest_first(forest.weights, groups < 0)
    groups[free] = wanted[_packing.pack_greedily(forest.weights[free], targets[wanted])]
    _fill_empty_groups(groups, wanted, free[::-1])
    return groups


def between_limits(instance: Instance) -> Int32s:
    """As `by_shares`, with each group aimed at the same point between its limits."""
    groups = instance.pinned_groups()
    free, pinned = _heaviest_first(instance.weights, groups < 0), groups >= 0
    lows, highs = float(instance.low.sum(dtype=float)), float(instance.high.sum(dtype=float))
    share = min(max((instance.total - lows) / (highs - lows), 0.0), 1.0) if highs > lows else 0.0
    targets = instance.low + ((instance.high - instance.low) * share).astype(np.int64)
    np.subtract.at(targets, groups[pinned], instance.weights[pinned])
    groups[free] = _packing.pack_greedily(instance.weights[free], targets)
    return groups


def best_fit(instance: Instance, cap: int) -> Int32s:
    """Give each free vertex, heaviest first, to the fullest group that has room for it, or else to a new one."""
    groups = instance.pinned_groups()
    pinned = groups >= 0
    rooms = cap - totals_by(groups[pinned], instance.weights[pinned], int(groups.max()) + 1)
    free = _heaviest_first(instance.weights, ~pinned)
    groups[free] = _packing.best_fit(np.minimum(instance.weights[free], cap), rooms, cap)
    _fill_empty_groups(groups, np.arange(groups.max() + 1), free)
    return groups


def fewest_bins(weights: Int64s, cap: int) -> int:
    """A lower bound on the bins of size `cap` that hold `weights`. None may be heavier than `cap`."""
    total, heaviest = int(weights.sum()), int(weights.max())
    bins = -(-total // cap) if total else 1
    if heaviest <= 1:
        return bins
    items = np.sort(weights)
    sums = np.concatenate([[0], np.cumsum(items)])
    # Martello and Toth: an item over cap - t shares its bin with no item of t or more.
    small = np.unique(items[(items > 0) & (items <= cap // 2)])
    alone = np.searchsorted(items, cap - small, side="right")
    by_room = len(items) - alone - (sums[np.searchsorted(items, small)] - sums[alone]) // cap
    # At most cap // w items of w or more share a bin.
    first = int(np.searchsorted(items, 0, side="right"))
    by_number = -(-np.arange(len(items) - first, 0, -1) // (cap // items[first:]))
    return max(bins, int(by_room.max(initial=0)), int(by_number.max()))


def _heaviest_first(weights: Int64s, chosen: Bools) -> Int64s:
    blocks = np.flatnonzero(chosen)
    return blocks[np.argsort(-weights[blocks], kind="stable")]


def _fill_empty_groups(groups: Int32s, wanted: Int64s, movable: Int64s) -> None:
    """Move one block to each empty group of `wanted`: the first of `movable` that do not leave a group empty."""
    held = np.bincount(groups, minlength=wanted[-1] + 1)
    empty = wanted[held[wanted] == 0].tolist()
    for block in movable:
        if not empty:
            break
        if held[groups[block]] > 1:
            held[groups[block]] -= 1
            groups[block] = empty.pop()


def _apportion(total: int, fractions: list[Fraction]) -> list[int]:
    """Whole numbers that sum to `total`, each within 1 of its share."""
    reached, ends = Fraction(0), [0]
    for share in fractions:
        reached += share
        ends.append(math.floor(total * reached))
    return [end - start for start, end in pairwise(ends)]
