"""Listing the cuts that the prices leave possible, and packing their pieces. It suits large trees with a small gap."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from treepart.arrays import Floats, Int32s, Int64s, totals_by
from treepart.kernels import _pieces, _shape
from treepart.solve.contraction import starts_at
from treepart.solve.instance import Instance
from treepart.solve.prices import Prices
from treepart.solve.proofs import budget_of, refute, tightened
from treepart.solve.search import Search

_WORK_PER_VERTEX = 800  # of finding the equal subtrees
_MOST_WORK = 2**60
_MOST_CELLS = 1 << 26  # of four bytes each
_MOST_WEIGHT = 1 << 28  # of all groups together, which keeps sums of prices below 2^57
_MOST_ROOMS = 1 << 22  # kinds of groups times the cap
_PRICE_BITS = 24  # the tables tell values apart up to 2^29


@dataclass(frozen=True)
class Shortcuts:
    """The ways in which the search saves work. Its answer depends on none of them."""

    prices: bool = True  # leave out the cuts that the prices show to be too dear
    memo: bool = True  # leave a state that was met before at no greater cost
    counting: bool = True  # leave a state whose groups need more pieces than the budget can cut
    lookahead: bool = True  # leave a state with an unfinished group that no piece to come suits


_ALL_SHORTCUTS = Shortcuts()


def list_cuts(search: Search, prices: Prices | None, work: float, shortcuts: Shortcuts = _ALL_SHORTCUTS) -> None:
    """Refute one cut after another, from the bound upwards, until one fits or about `work` is spent.

    Any `prices` will do, of any grain, but the work grows steeply with the gap that they leave. It returns at once
    if its tables would be too large, and as soon as the list is. It ignores pins and connectedness, and so stops at
    a partition that breaks them.
    """
    work = int(min(work, _MOST_WORK)) - _WORK_PER_VERTEX * search.instance.size
    if search.over or work <= 0 or (instance := tightened(search.instance)) is None:
        return
    cap = int(instance.high.max())
    if cap * instance.parts > _MOST_WEIGHT or cap < max(instance.weights.max(), 1) or cap**2 // 6 > work // 2:
        return
    windows, members, counts = _windows_of(instance)
    if len(counts) * cap > _MOST_ROOMS:
        return
    unit = search.instance.cost_unit
    budget = budget_of(search) // unit
    costs = np.minimum(instance.costs // unit, budget + 1)
    cutter = _pieces.Cutter(instance.parents, instance.weights, costs, windows[0], windows[1], counts)
    if cutter.cells > _MOST_CELLS or cutter.work > work // 2:
        return

    if prices is None:
        of_size = _counting_prices(windows, cap) * int(costs[instance.parents >= 0].min(initial=budget + 1))
    else:
        of_size = _at_each_size(prices, cap, search.instance.weight_unit) / unit
    shift = _PRICE_BITS - math.frexp(max(float(np.abs(of_size).max()), budget + 1))[1]
    priced = cutter.price(np.rint(of_size * 2.0**shift * shortcuts.prices).astype(np.int64), shift, search.out_of_time)
    if priced is None:
        return
    least = -(-priced[0] >> shift) if shift >= 0 else priced[0] << -shift
    refute(search, min(least, budget + 1) * unit - 1)

    def groups_of(pieces: tuple[Int32s, Int32s, Int32s]) -> Int32s:
        return members[_groups_of(instance, np.repeat(windows, counts, axis=1), *pieces)]

    _deepen(search, cutter, groups_of, work - priced[1], shortcuts)


def _deepen(
    search: Search,
    cutter: _pieces.Cutter,
    groups_of: Callable[[tuple[Int32s, Int32s, Int32s]], Int32s],
    work: int,
    shortcuts: Shortcuts,
) -> None:
    unit = search.instance.cost_unit
    step = 1 + int(np.median(search.instance.costs)) // unit // 16
    last_spent = 0
    while work > 0 and not search.over:
        budget = min(budget_of(search) // unit, -(-search.bound // unit) + step - 1)
        pieces, finished, spent = cutter.search(
            budget, shortcuts.memo, shortcuts.counting, shortcuts.lookahead, work, search.out_of_time
        )
        work -= spent + 50_000
        if pieces is not None:
            if not search.offer(groups_of(pieces)):
                return
        elif finished:
            refute(search, (budget + 1) * unit - 1)
            step, last_spent = 2 * step if spent < 2 * last_spent else step, spent
        else:
            return


def _windows_of(instance: Instance) -> tuple[Int64s, Int32s, Int64s]:
    """The distinct limits as two rows, the groups in that order, and how many have each."""
    low = np.minimum(instance.least_weights(), instance.high)
    windows, kinds, counts = np.unique([low, instance.high], axis=1, return_inverse=True, return_counts=True)
    return np.ascontiguousarray(windows), np.argsort(kinds.ravel(), kind="stable").astype(np.int32), counts


def _counting_prices(windows: Int64s, cap: int) -> Floats:
    """A piece that is a group by itself earns a cut back, and any other piece half a cut."""
    prices = np.full(cap + 1, -0.5)
    for low, high in windows.T:
        prices[low : high + 1] = -1
    prices[0] = 0
    return prices


def _at_each_size(prices: Prices, cap: int, weight_unit: int) -> Floats:
    grains = np.arange(cap + 1) * (weight_unit / prices.grain)
    of_size: Floats = np.interp(grains, np.arange(len(prices.by_size)), prices.in_costs())
    return of_size


def _groups_of(instance: Instance, limits: Int64s, tops: Int32s, sizes: Int32s, groups: Int32s) -> Int32s:
    """The group of each vertex. Pieces of weight 1 bring the groups up to their least weight, and then fill gaps."""
    is_unit = groups < 0
    loads = totals_by(groups[~is_unit], sizes[~is_unit].astype(np.int64), instance.parts)
    needs = np.maximum(limits[0] - loads, 0)
    gaps = np.cumsum(np.concatenate([needs, limits[1] - loads - needs]))
    groups[is_unit] = np.searchsorted(gaps, np.arange(np.count_nonzero(is_unit)), side="right") % instance.parts
    pieces = _shape.number_pieces(instance.parents, starts_at(instance.size, tops))
    of_piece = np.zeros(instance.size, dtype=np.int32)  # a root's piece without weight is not among the tops
    of_piece[pieces[tops]] = groups
    return of_piece[pieces]
