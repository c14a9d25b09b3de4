"""The price bound in exact integers, as docs/bound.md defines it."""

import math
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from treepart.arrays import Int64s, totals_by
from treepart.checker.model import Model
from treepart.errors import VerificationError

_LARGEST = 2**31  # of a price or a scaled cost; with at most 10^8 vertices, every sum stays below 2^60
_IMPOSSIBLE = 2**61
_MOST_RUNS = 2_000_000
_MOST_EFFORT = 2**32


class _Run(NamedTuple):
    """A path of vertices whose subtrees hold the same number of whole grains, at least one."""

    cost: int
    spare: int  # 1 if its subtree's weight can be rounded either way
    own: int  # its grains, less those of the runs below it and of its crumbs
    crumbs: int  # in grains
    crumb_weight: int
    crumb_cost: int


def price_bound(model: Model, below: Int64s, certificate: Mapping[str, Any]) -> int | None:
    """The bound in cost units, or None if nothing fits. `below` is the weight of each subtree."""
    grain = _whole(certificate.get("grain"), "grain", 1, 2**62)
    shift = _whole(certificate.get("shift"), "shift", -62, 30)
    windows = _windows(model)
    if any(low > high for low, high in windows) or model.weights.max() > max(high for _, high in windows):
        return None
    cap = max(-(-max(high for _, high in windows) // grain), 1)
    listed = certificate.get("prices")
    if not isinstance(listed, list | tuple) or len(listed) != cap + 1 or listed[0] != 0:
        raise VerificationError(f"the certificate must list a price for each size from 0 to {cap:,}, the first being 0")
    costs = np.minimum(model.costs >> -shift if shift < 0 else np.minimum(model.costs, _LARGEST) << shift, _LARGEST)
    parents, runs = _runs(model, below, costs, grain)
    widest = cap - min([0, *(run.own for run in runs)])
    _afford((len(runs) + int(model.weights.sum()) // grain + cap) * widest <= _MOST_EFFORT)
    prices = np.array([_whole(price, "price", -_LARGEST, _LARGEST) for price in listed], dtype=np.int64)

    loose = int(below[(model.parents < 0) & (below < grain)].sum())
    total = _least_priced_cut(parents, runs, prices, grain)
    total += min(loose // grain * int(prices[1]), -(-loose // grain) * int(prices[1]))
    dearest = np.zeros(cap + 1, dtype=np.int64)
    for weight in range(1, cap + 1):
        dearest[weight] = (dearest[:weight] + prices[weight:0:-1]).max()
    coarse: Counter[tuple[int, int]] = Counter()
    for (low, high), groups in windows.items():
        coarse[low // grain, -(-high // grain)] += groups
    total -= sum(groups * int(dearest[low : high + 1].max()) for (low, high), groups in coarse.items())
    step = max(int(np.gcd.reduce(model.costs)), 1)
    return math.ceil(total / Fraction(2) ** shift / step) * step


def _whole(value: Any, name: str, least: int, most: int) -> int:
    if type(value) is not int or not least <= value <= most:
        raise VerificationError(f"a certificate's {name} must be a whole number from {least:,} to {most:,}")
    return value


def _afford(affordable: bool) -> None:
    if not affordable:
        raise VerificationError("the certificate's grain is too fine for this tree: it would take too long to check")


def _windows(model: Model) -> Counter[tuple[int, int]]:
    """How many groups have each pair of limits, once they are narrowed by what the other groups hold."""
    low = np.maximum(model.low, model.required * model.weights.min()).tolist()
    high = model.high.tolist()
    total = int(model.weights.sum())
    slack, surplus = sum(high) - total, total - sum(low)
    windows: Counter[tuple[int, int]] = Counter()
    for (least, most), groups in Counter(zip(low, high, strict=True)).items():
        windows[max(least, most - slack), min(most, least + surplus)] += groups
    return windows


def _runs(model: Model, below: Int64s, costs: Int64s, grain: int) -> tuple[list[int], list[_Run]]:
    """The runs in preorder, and the parent of each among them."""
    parents, floors = model.parents, below // grain
    is_top = (floors > 0) & ((parents < 0) | (floors != floors[parents]))
    tops = np.flatnonzero(is_top)
    count = len(tops)
    _afford(count <= _MOST_RUNS)
    top_of = np.where(is_top | (parents < 0), np.arange(len(parents)), parents)
    while not np.array_equal(top_of, higher := top_of[top_of]):
        top_of = higher
    # A light vertex goes by the run that it hangs from; light trees and the roots' parent go by a spare run.
    run_of = np.append(np.where(is_top, np.cumsum(is_top) - 1, count)[top_of], count)
    above = run_of[parents[tops]]

    def each_run(reduce: np.ufunc, start: int, chosen: Any, values: Int64s) -> Int64s:
        found = np.full(count + 1, start, dtype=np.int64)
        reduce.at(found, run_of[:-1][chosen], values[chosen])
        return found[:-1]

    bottoms = each_run(np.maximum, 0, floors > 0, np.arange(len(parents)))
    grains = -(-below[tops] // grain)
    crumbs = -(-(below[tops] - totals_by(above, below[tops], count + 1)[:-1] - model.weights[bottoms]) // grain)
    columns = (
        each_run(np.minimum, _LARGEST, floors > 0, costs),
        grains - floors[tops],
        grains - totals_by(above, grains, count + 1)[:-1] - crumbs,
        crumbs,
        np.maximum(each_run(np.maximum, 1, floors == 0, below), below[tops] - below[bottoms]),
        each_run(np.minimum, _LARGEST, ~is_top, costs),
    )
    runs = [_Run(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]
    return np.where(above == count, -1, above).tolist(), runs


def _least_priced_cut(parents: list[int], runs: list[_Run], prices: Int64s, grain: int) -> int:
    """Subtrees of one shape share a table, which is dropped after its last use."""
    shapes: dict[tuple[_Run, tuple[int, ...]], int] = {}
    children: dict[int, list[int]] = {}
    for index in reversed(range(len(runs))):
        shape = shapes.setdefault((runs[index], tuple(sorted(children.pop(index, ())))), len(shapes))
        children.setdefault(parents[index], []).append(shape)
    trees = Counter(children.get(-1, ()))
    last_use = {child: shape for (_, below), shape in shapes.items() for child in below}
    offers: dict[int, Int64s] = {}
    total = 0
    for (run, below), shape in shapes.items():
        room = len(prices) + run.spare - run.own
        table = _crumb_table(run, room, int(prices[1]), grain) if run.crumbs or not below else None
        for child in dict.fromkeys(below):
            offer = (offers.pop(child) if last_use[child] == shape else offers[child])[:room]
            copies = _repeated(offer, bisect_right(below, child) - bisect_left(below, child), room)
            table = copies if table is None else _joined(table, copies, room)
        assert table is not None
        offer = np.concatenate([np.full(run.own, _IMPOSSIBLE), table]) if run.own >= 0 else table[-run.own :].copy()
        closed = [_closed(offer[left:], prices) for left in range(run.spare + 1)]
        total += trees[shape] * min(closed)
        if shape in last_use:
            for left, cost in enumerate(closed):
                offer[left] = min(offer[left], cost + run.cost)
            offers[shape] = offer
    return total


def _crumb_table(run: _Run, room: int, price: int, grain: int) -> Int64s:
    taken = run.crumbs - np.arange(min(run.crumbs + 1, room))
    cuts = np.where(taken > 0, (taken - 1) * grain // run.crumb_weight + 1, 0)
    table: Int64s = cuts * run.crumb_cost + taken * price
    return table


def _closed(table: Int64s, prices: Int64s) -> int:
    """The least cost once the piece that is still open has been priced."""
    sizes = min(len(table), len(prices))
    least = int((table[:sizes] + prices[:sizes]).min())
    return least if least < _IMPOSSIBLE // 2 else _IMPOSSIBLE


def _joined(first: Int64s, second: Int64s, room: int) -> Int64s:
    """The min-plus convolution, cut off after `room` entries."""
    short, long = (first, second) if len(first) <= len(second) else (second, first)
    table = np.full(min(len(short) + len(long) - 1, room), _IMPOSSIBLE)
    for kept, cost in enumerate(short.tolist()):
        if cost < _IMPOSSIBLE:
            row = table[kept : kept + len(long)]
            np.minimum(row, long[: len(row)] + cost, out=row)
    table[table >= _IMPOSSIBLE // 2] = _IMPOSSIBLE
    return table


def _repeated(table: Int64s, copies: int, room: int) -> Int64s:
    """`copies` of a table joined together, by repeated squaring."""
    result = table
    for bit in bin(copies)[3:]:
        result = _joined(result, result, room)
        if bit == "1":
            result = _joined(result, table, room)
    return result
