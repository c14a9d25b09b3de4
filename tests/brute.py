"""Small random instances, and their optimum by trying every assignment."""

import numpy as np

from treepart.solve.instance import Instance


def preorder_forest(rng, size, roots=0.1):
    """Parents of a random forest that is numbered in preorder."""
    parents, path = [], []
    climb = rng.choice([0.2, 0.5, 0.8])
    for vertex in range(size):
        if rng.random() < roots:
            path.clear()
        while len(path) > 1 and rng.random() < climb:
            path.pop()
        parents.append(path[-1] if path else -1)
        path.append(vertex)
    return np.array(parents, dtype=np.int32)


def instance_of(parents, low, high, weights=None, costs=None, required=None, pins=None, connected=False):
    parents = np.array(parents, dtype=np.int32)
    weights = np.ones(len(parents), dtype=np.int64) if weights is None else np.array(weights, dtype=np.int64)
    return Instance(
        parents,
        weights,
        np.where(parents < 0, 0, 1 if costs is None else costs).astype(np.int64),
        np.array(low, dtype=np.int64),
        np.minimum(np.array(high, dtype=np.int64), weights.sum()),
        np.ones(len(low), dtype=bool) if required is None else np.array(required, dtype=bool),
        None if pins is None else np.array(pins, dtype=np.int32),
        connected,
    )


def random_instance(rng, most_vertices=8, most_parts=4, connected=False):
    """A mix of weights, costs, limits and pins. Most can be met, and some cannot."""
    size, parts = int(rng.integers(1, most_vertices + 1)), int(rng.integers(1, most_parts + 1))
    weights = rng.integers(0, rng.choice([2, 5, 1000]), size) if rng.random() < 0.6 else np.ones(size, dtype=np.int64)
    costs = rng.integers(0, rng.choice([3, 1000]), size) if rng.random() < 0.5 else None
    planted = rng.permutation(size) % parts if rng.random() < 0.5 else rng.integers(0, parts, size)
    loads = np.bincount(planted, weights, parts).astype(np.int64)
    if rng.random() < 0.4:
        loads[:] = -(-int(weights.sum()) // parts)
    slack = int(rng.choice([0, 1, 1 + weights.max()]))
    low = np.maximum(loads - slack, 0) * (rng.random() < 0.5)
    pins = np.where(rng.random(size) < 0.25, planted, -1) if rng.random() < 0.3 else None
    required = (loads > 0) | (rng.random() < 0.7)
    return instance_of(preorder_forest(rng, size), low, loads + slack, weights, costs, required, pins, connected)


def optimum(instance):
    """The least cut of any partition that keeps the rules, or None if there is none."""
    size, parts = instance.size, instance.parts
    groups = np.arange(parts**size)[:, None] // parts ** np.arange(size) % parts
    parted = (groups != groups[:, instance.parents]) & (instance.parents >= 0)
    valid = np.ones(len(groups), dtype=bool)
    for group in range(parts):
        inside = groups == group
        loads = inside @ instance.weights
        pieces = (inside & (parted | (instance.parents < 0))).sum(axis=1)
        valid &= (instance.low[group] <= loads) & (loads <= instance.high[group])
        valid &= (pieces >= instance.required[group]) & (pieces <= (1 if instance.connected else size))
    if instance.pins is not None:
        valid &= ((instance.pins < 0) | (instance.pins == groups)).all(axis=1)
    return int((parted[valid] @ instance.costs).min()) if valid.any() else None
