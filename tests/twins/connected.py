"""Plain Python twins of the kernels in `kernels/connected`."""

from collections import Counter
from fractions import Fraction


def _children(parents):
    children = {vertex: [] for vertex in range(-1, len(parents))}
    for vertex, parent in enumerate(parents):
        children[parent].append(vertex)
    return children


def cut_under_cap(parents, weights, cap):
    """The set of tops. Where a piece is too heavy, its heaviest children are cut off."""
    children, weight = _children(parents), {}
    tops = set(children[-1])
    for vertex in reversed(range(len(parents))):
        weight[vertex] = weights[vertex] + sum(weight[child] for child in children[vertex])
        for child in sorted(children[vertex], key=lambda child: -weight[child]):
            if weight[vertex] > cap:
                weight[vertex] -= weight[child]
                tops.add(child)
    return tops


def cut_above_floor(parents, weights, floor):
    """The set of tops. A piece is cut off as soon as it is heavy enough, and a light root joins a neighbour."""
    weight, tops = list(weights), set()
    for vertex in reversed(range(len(parents))):
        if weight[vertex] >= floor:
            tops.add(vertex)
        elif parents[vertex] >= 0:
            weight[parents[vertex]] += weight[vertex]
        elif tops and parents[min(tops)] >= 0:
            tops = tops - {min(tops)} | {vertex}
        else:
            return set()
    return tops


def cut_to_fit(parents, weights, caps, enough):
    """The set of tops."""
    children, weight, tops = _children(parents), {}, set()
    unused = sorted(zip(caps, enough, strict=True))

    def tightest(vertex):
        return next((group for group in unused if group[0] >= weight[vertex]), None)

    for vertex in reversed(range(len(parents))):
        joined = sorted(set(children[vertex]) - tops, key=lambda child: (-weight[child], child))
        weight[vertex] = weights[vertex] + sum(weight[child] for child in joined)
        while tightest(vertex) is None:
            if not joined or tightest(joined[0]) is None:
                return set()
            unused.remove(tightest(joined[0]))
            tops.add(joined[0])
            weight[vertex] -= weight[joined.pop(0)]
        if parents[vertex] < 0 or (weight[vertex] >= tightest(vertex)[1] and len(unused) > 1):
            unused.remove(tightest(vertex))
            tops.add(vertex)
    return tops


def span_pins(parents, pins):
    """The group whose pins each vertex lies between, or -1; None if the pins of some group cannot be joined."""
    owners = [-1] * len(parents)
    for group in set(pins) - {-1}:
        span = {vertex for vertex, pin in enumerate(pins) if pin == group}
        while len(tops := [vertex for vertex in span if parents[vertex] not in span]) > 1:
            span.add(parents[max(tops)])
            if -1 in span:
                return None
        for vertex in span:
            if owners[vertex] >= 0:
                return None
            owners[vertex] = group
    return owners


def shed_by_slopes(parents, weights, costs, cap, fractional):
    """The cost. A step is (slope, -top, cost, weight), and the steps of a subtree are the edges of a convex hull."""
    children, weight, steps, paid = _children(parents), {}, {}, 0

    def step(top, cost, shed):
        return Fraction(cost, shed), -top, cost, shed

    for vertex in reversed(range(len(parents))):
        hull = sorted(one for child in children[vertex] for one in steps[child])
        heavy = weights[vertex] + sum(weight[child] for child in children[vertex])
        while heavy > cap:
            _, top, cost, shed = hull.pop(0)
            part = min(shed, heavy - cap) if fractional else shed
            heavy, paid = heavy - part, paid + cost * part // shed
            if part < shed:
                hull.insert(0, step(-top, cost * (shed - part) // shed, shed - part))
        if costs[vertex] < 0:
            hull, heavy, paid = [], 0, paid + costs[vertex]
        while heavy:
            cost, shed = costs[vertex] - sum(one[2] for one in hull), heavy - sum(one[3] for one in hull)
            if not hull or (cost > 0 and hull[-1][0] * shed <= cost):
                hull += [step(vertex, cost, shed)] if shed else []
                break
            hull.pop()
        weight[vertex], steps[vertex] = heavy, hull
    return paid


def carve(parents, weights, costs, kinds, tags):
    """The least cost, or None, by the same recurrence with no state ever dropped.

    A state is (kinds of the finished untagged pieces, tag of the open piece, its weight).
    """
    children, tables = _children(parents), {}

    def cheapest(offers):
        table = {}
        for state, cost in offers:
            if all(kinds[kind][3] < 0 or count <= kinds[kind][3] for kind, count in Counter(state[0]).items()):
                table[state] = min(cost, table.get(state, cost))
        return table

    def with_children(vertex, table):
        for child in children[vertex]:
            table = cheapest(
                ((tuple(sorted(done + more)), max(tag, other), weight + added), cost + extra)
                for (done, tag, weight), cost in table.items()
                for (more, other, added), extra in tables[child].items()
                if min(tag, other) < 0
            )
        return table

    for vertex in reversed(range(len(parents))):
        kept = with_children(vertex, {((), tags[vertex], weights[vertex]): 0})
        finished = [
            ((done if tag >= 0 else tuple(sorted((*done, kind))), -1, 0), cost + costs[vertex])
            for (done, tag, weight), cost in kept.items()
            for kind, (low, high, _, _) in enumerate(kinds)
            if low <= weight <= high and tag in (-1, kind)
        ]
        tables[vertex] = cheapest([*finished, *(kept.items() if parents[vertex] >= 0 else ())])
    ends = with_children(-1, {((), -1, 0): 0}).items()
    enough = (cost for (done, _, _), cost in ends if all(done.count(kind) >= row[2] for kind, row in enumerate(kinds)))
    return min(enough, default=None)
