"""Plain Python twins of the kernels in `kernels/prices`. They list the coarse cuts as docs/bound.md defines them."""

from collections import Counter
from itertools import product

import numpy as np
from twins.shape import subtree_totals


def _together(first, second):
    """Each of the first ways beside each of the second. A way is (grains still open, cost, sizes of its pieces)."""
    return [(a + b, cost + more, sizes + others) for (a, cost, sizes), (b, more, others) in product(first, second)]


def coarse_cuts(parents, weights, costs, grain, cap):
    """The cost and the sizes of the pieces of each coarse cut, and the weight of the light trees."""
    below = subtree_totals(parents, weights)

    def grains(weight):
        return -(-weight // grain)

    def children(vertices):
        return [child for child, parent in enumerate(parents) if parent in vertices]

    def ways_of_run(top):
        run = [top]
        while same := [child for child in children(run[-1:]) if below[child] // grain == below[top] // grain]:
            run += same
        lower_runs = [child for child in children(run[-1:]) if below[child] >= grain]
        light = [child for child in children(run) if below[child] < grain]
        crumb_weight = max([1, below[top] - below[run[-1]], *(below[vertex] for vertex in light)])
        while deeper := set(children(light)) - set(light):
            light += deeper
        crumbs = grains(below[top] - weights[run[-1]] - sum(below[child] for child in lower_runs))
        crumb_cost = min((costs[vertex] for vertex in run[1:] + light), default=0)

        own = grains(below[top]) - sum(grains(below[child]) for child in lower_runs)
        ways = [(own, 0, ())]
        ways += [(own - t, ((t - 1) * grain // crumb_weight + 1) * crumb_cost, (1,) * t) for t in range(1, crumbs + 1)]
        for child in lower_runs:
            ways = _together(ways, ways_of_run(child))
        spare, cost = int(below[top] % grain > 0), min(costs[vertex] for vertex in run)
        kept = [way for way in ways if 0 <= way[0] <= cap + spare]
        cut = [
            (left, paid + cost, (*sizes, size - left))
            for (size, paid, sizes), left in product(kept, range(spare + 1))
            if 0 <= size - left <= cap
        ]
        return cut if parents[top] < 0 else kept + cut

    ways = [(0, 0, ())]
    for root in children([-1]):
        if below[root] >= grain:
            ways = _together(ways, ways_of_run(root))
    return [way[1:] for way in ways], sum(below[root] for root in children([-1]) if below[root] < grain)


def least_priced_cut(parents, weights, costs, grain, prices, shift):
    scaled = [min(cost << shift if shift >= 0 else cost >> -shift, 2**31) for cost in costs]
    cuts, loose = coarse_cuts(parents, weights, scaled, grain, len(prices) - 1)
    least = min(cost + sum(prices[size] for size in sizes) for cost, sizes in cuts)
    return least + min(loose // grain * prices[1], -(-loose // grain) * prices[1])


def dearest_fillings(prices):
    dearest = [0]
    for weight in range(1, len(prices)):
        dearest.append(max(prices[size] + dearest[weight - size] for size in range(1, weight + 1)))
    return dearest


def supply(parents, weights, costs, grain, prices, temperature):
    """The soft minimum of the priced cuts, and the expected number of pieces of each size."""
    cuts, loose = coarse_cuts(parents, weights, costs, grain, len(prices) - 1)
    values = np.array([cost + sum(prices[size] for size in sizes) for cost, sizes in cuts])
    odds = 2 ** ((values.min() - values) / temperature)
    pieces = Counter({1: loose / grain})
    for (_, sizes), chance in zip(cuts, odds / odds.sum(), strict=True):
        for size in sizes:
            pieces[size] += chance
    least = values.min() - temperature * np.log2(odds.sum()) + loose / grain * prices[1]
    return least, [pieces[size] for size in range(len(prices))]


def demand(windows, prices, temperature):
    """The soft maximum of the fillings of all groups, and the expected number of pieces of each size.

    A filling is a sequence of pieces, so each order counts.
    """
    odds = [2 ** (price / temperature) for price in prices]
    ways = [1.0]
    for weight in range(1, len(prices)):
        ways.append(sum(odds[size] * ways[weight - size] for size in range(1, weight + 1)))
    most, pieces = 0.0, [0.0] * len(prices)
    for low, high, groups in windows:
        every_way = sum(ways[low : high + 1])
        most += groups * temperature * np.log2(every_way)
        for weight in range(low, high + 1):
            for size in range(1, weight + 1):
                around = sum(ways[before] * ways[weight - size - before] for before in range(weight - size + 1))
                pieces[size] += groups * odds[size] * around / every_way
    return most, pieces
