"""Plain Python twins of the kernels in `kernels/split`.

The two exact ones give the same cut as their kernels. The kernels that search at random are held to the same rules
as their twins, and to as low a cut overall.
"""

import math
from itertools import combinations, product


def two_way_table(instance, colours_of):
    """For each weight of colour 1, the least cut and the vertices of that colour.

    `colours_of` holds the colours that each vertex may have. Vertices that it leaves out are not part of the forest.
    """
    parents, weights, costs = instance.parents.tolist(), instance.weights.tolist(), instance.costs.tolist()
    tables = {v: {(c, c * weights[v]): (0, (v,) * c) for c in colours} for v, colours in colours_of.items()}
    tables[-1] = {(0, 0): (0, ())}  # a root above all roots
    for vertex in sorted(colours_of, reverse=True):
        parent, cost = (parents[vertex], costs[vertex]) if parents[vertex] in colours_of else (-1, 0)
        joined = {}
        for (above, weight), (cut, ones) in tables[parent].items():
            for (colour, added), (own_cut, own_ones) in tables[vertex].items():
                total = cut + own_cut + cost * (colour != above)
                if total < joined.get((above, weight + added), (math.inf,))[0]:
                    joined[above, weight + added] = total, ones + own_ones
        tables[parent] = joined
    return {weight: entry for (_, weight), entry in tables[-1].items()}


def two_way_lookup(instance):
    """The least cut for two groups, from every set of 0, 1, 2, ... edges. All edges must cost the same."""
    parents, weights = instance.parents.tolist(), instance.weights.tolist()
    roots = [vertex for vertex, parent in enumerate(parents) if parent < 0]
    edges = [vertex for vertex, parent in enumerate(parents) if parent >= 0]
    for count in range(len(edges) + 1):
        for cut, switched in product(combinations(edges, count), product((0, 1), repeat=len(roots))):
            colours = dict(zip(roots, switched, strict=True))
            for vertex in edges:
                colours[vertex] = colours[parents[vertex]] ^ (vertex in cut)
            weight = sum(weights[vertex] for vertex, colour in colours.items() if colour)
            if _holds(instance, [1], weight) and _holds(instance, [0], instance.total - weight):
                return count * int(instance.costs.max())
    return None


def _holds(instance, groups, weight):
    return instance.low[groups].sum() <= weight <= instance.high[groups].sum()


def split(instance, vertices, groups):
    """The group of each of `vertices`, by halving `groups` with the least cut again and again. None if it is stuck."""
    if len(groups) == 1:
        return dict.fromkeys(vertices, groups[0])
    halves = groups[: len(groups) // 2], groups[len(groups) // 2 :]
    pins = [-1] * instance.size if instance.pins is None else instance.pins.tolist()
    table = two_way_table(instance, {v: (0, 1) if pins[v] < 0 else (int(pins[v] in halves[1]),) for v in vertices})
    total = instance.weights[vertices].sum()
    fitting = [
        entry
        for weight, entry in table.items()
        if _holds(instance, halves[0], total - weight) and _holds(instance, halves[1], weight)
    ]
    if not fitting:
        return None
    ones = min(fitting)[1]
    first = split(instance, [vertex for vertex in vertices if vertex not in ones], halves[0])
    second = split(instance, list(ones), halves[1])
    return None if first is None or second is None else first | second


def regroup(instance, groups):
    """Pool two groups and split them afresh, for as long as some pair gains by it."""
    while True:
        before = instance.cut(groups)
        for pair in combinations(range(instance.parts), 2):
            found = split(instance, [vertex for vertex, group in enumerate(groups) if group in pair], list(pair))
            trial = groups.copy()
            trial[list(found)] = list(found.values())
            if instance.allows(trial) and instance.cut(trial) <= instance.cut(groups):
                groups = trial
        if instance.cut(groups) == before:
            return groups
