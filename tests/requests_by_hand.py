"""Random requests through the public interface, and their answers by trying every assignment.

Nothing here uses the package's own limits or counts. Weights and costs are exact fractions.
"""

import math
from fractions import Fraction

import numpy as np


def exact(value):
    return Fraction(str(value))


def random_tree(rng, most=7):
    """Keywords for `Tree.from_parents`, with the vertices in any order."""
    size = int(rng.integers(1, most + 1))
    name = rng.permutation(size)
    parents = [-1] * size
    for vertex in range(1, size):
        parents[name[vertex]] = int(name[rng.integers(vertex)]) if rng.random() < 0.88 else -1

    def values():
        kind = rng.choice(["ones", "ones", "bits", "small", "small", "wide", "tenths", "huge"])
        drawn = rng.integers(0, {"bits": 2, "wide": 1000, "tenths": 30}.get(kind, 6), size).tolist()
        if kind == "huge":
            return [value * 2**56 + int(rng.integers(3)) for value in drawn]
        return None if kind == "ones" else [value / 10 for value in drawn] if kind == "tenths" else drawn

    weights, costs = values(), values()
    if rng.random() < 0.2 and max(costs or [0]) < 2**50:
        costs = [math.inf if rng.random() < 0.25 else cost for cost in costs or [1] * size]
    return {"parents": parents, "weights": weights, "costs": costs}


def random_options(rng, tree):
    """Any mix of the options that say what a partition must be like."""
    size = len(tree["parents"])
    weights = [exact(weight) for weight in tree["weights"] or [1] * size]
    parts = int(rng.integers(1, 5))
    planted = rng.integers(0, parts, size)
    loads = [sum(weight for weight, at in zip(weights, planted, strict=True) if at == group) for group in range(parts)]
    loads = [int(load) if load % 1 == 0 else float(load) for load in loads]
    kind = rng.choice(["parts", "parts", "parts", "sizes", "fractions", "free", "free"])
    options = {"connected": bool(rng.random() < 0.5)}
    if kind == "sizes":
        options["sizes"] = loads
    elif kind == "fractions":
        options["fractions"] = (rng.multinomial(10, [1 / parts] * parts) / 10).tolist()
    elif kind == "parts":
        options["parts"] = parts
        if options["connected"] and rng.random() < 0.4:
            options["balance"] = str(rng.choice(["min-max", "max-min"]))
    if kind in ("parts", "fractions") and rng.random() < 0.35:
        options["imbalance"] = float(rng.choice([0, 0.03, 0.1, 0.5, 2]))
    small, large = sorted(loads[index] for index in rng.integers(0, parts, 2))
    if rng.random() < (0.4 if kind == "free" else 0.2):
        options["min_size"] = small
    if rng.random() < (0.5 if kind == "free" else 0.3):
        options["max_size"] = large
    if kind == "free" and not (options["connected"] and "min_size" in options):
        options["max_size"] = large
    if rng.random() < 0.3:
        options["fixed"] = {vertex: int(planted[vertex]) for vertex in range(size) if rng.random() < 0.3}
    if rng.random() < 0.2:
        finite = [exact(cost) for cost in tree["costs"] or [1] * size if cost < math.inf]
        most = sum(cost for cost in finite if rng.random() < 0.4)
        options["max_cut"] = int(most) if most % 1 == 0 else float(most)
    return options


class Enumeration:
    """Every assignment of a small tree to `parts` groups that keeps the pins, connection and infinite costs."""

    def __init__(self, tree, options, parts):
        parents = np.array(tree["parents"])
        size, costs = len(parents), tree["costs"] or [1] * len(parents)
        groups = np.arange(parts**size)[:, None] // parts ** np.arange(size) % parts
        for vertex, group in options.get("fixed", {}).items():
            groups = groups[groups[:, vertex] == group]
        parted = (groups != groups[:, parents]) & (parents >= 0)
        pieces = np.stack([((groups == group) & (parted | (parents < 0))).sum(axis=1) for group in range(parts)], 1)
        shares = options.get("sizes") or options.get("fractions") or [1] * parts
        valid = (pieces >= (np.array(shares) > 0)).all(axis=1) & ~parted[:, np.isinf(np.array(costs, float))].any(
            axis=1
        )
        if options.get("connected"):
            valid &= (pieces <= 1).all(axis=1)
        self.groups = groups[valid]
        weights, self.weight_scale = _whole(tree["weights"] or [1] * size)
        costs, self.cost_scale = _whole([0 if cost == math.inf else cost for cost in costs])
        self.loads = np.stack([(self.groups == group) @ weights for group in range(parts)], 1)
        self.cuts = parted[valid] @ costs

    def within(self, limits):
        low = [math.ceil(low * self.weight_scale) for low, _ in limits]
        high = [math.floor(min(high * self.weight_scale, 2**62)) for _, high in limits]
        return ((self.loads >= low) & (self.loads <= high)).all(axis=1)

    def least_cut(self, chosen):
        return Fraction(int(self.cuts[chosen].min()), self.cost_scale) if chosen.any() else None


def _whole(values):
    scale = 1 if all(value % 1 == 0 for value in values) else 10
    return np.array([int(exact(value) * scale) for value in values]), scale


def stated_limits(tree, options, parts):
    """The limits by the table in the manual, or None where they come from a greedy packing."""
    weights, scale = _whole(tree["weights"] or [1] * len(tree["parents"]))
    fractions = [exact(share) for share in options.get("fractions", [Fraction(1, parts)] * parts)]
    shares = [share * int(weights.sum()) for share in fractions]
    if "sizes" in options:
        limits = [(exact(size) * scale, exact(size) * scale) for size in options["sizes"]]
    elif "imbalance" in options:
        limits = [(0, math.floor((1 + exact(options["imbalance"])) * math.ceil(share))) for share in shares]
    elif "fractions" not in options and (options["connected"] or "min_size" in options or "max_size" in options):
        limits = [(0, 2**70)] * parts
    elif (weights == 1).all() and scale == 1:
        limits = [(math.floor(share), math.ceil(share)) for share in shares]
    else:
        return None
    least, most = exact(options.get("min_size", 0)), exact(options.get("max_size", 2**70))
    return [(max(Fraction(low, scale), least), min(Fraction(high, scale), most)) for low, high in limits]


def best_answer(tree, options, packed_limits):
    """The least cut, or None, and every assignment that meets the request, `max_cut` aside."""
    size = len(tree["parents"])
    given = options.get("parts") or len(options.get("sizes") or options.get("fractions") or ())
    counts = [given] if given else range(max(options.get("fixed", {}).values(), default=0) + 1, size + 1)
    found = {}
    for parts in counts:
        every = Enumeration(tree, options, parts)
        limits = stated_limits(tree, options, parts) or [(exact(low), exact(high)) for low, high in packed_limits]
        if not limits:
            break
        chosen = every.within(limits)
        balance = options.get("balance", "min-max" if set(options) <= _PLAIN and options["connected"] else None)
        if balance and chosen.any():
            score = every.loads.max(axis=1) if balance == "min-max" else -every.loads.min(axis=1)
            chosen &= score == score[chosen].min()
        if chosen.any():
            found[parts] = every.least_cut(chosen), {tuple(groups) for groups in every.groups[chosen].tolist()}
            if not options["connected"]:
                break
    if found and options["connected"] and "max_size" not in options:
        found = {max(found): found[max(found)]}
    return min((cut for cut, _ in found.values()), default=None), set().union(*(valid for _, valid in found.values()))


_PLAIN = {"parts", "connected", "fixed", "max_cut"}
