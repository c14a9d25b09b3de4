"""Random instances with known answers, made by the three reductions."""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np
from numpy.random import Generator

from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.shapes import random_parents
from treepart.theory.balanced import to_balanced
from treepart.theory.clique import from_clique
from treepart.theory.methods import least_cut
from treepart.theory.stars import require_buildable
from treepart.theory.three_partition import from_three_partition
from treepart.tree import Tree

_LEAST_TARGET_FOR_NO = 40


@dataclass(frozen=True)
class HardInstance:
    """An instance of Tree Partitioning. If it has a solution, that takes all of `max_cut`."""

    tree: Tree
    sizes: list[int]
    max_cut: int
    solution: Int32s | None
    origin: str  # the instance that it was reduced from


def three_partition(triples: int, target: int, answer: bool, rng: Generator) -> HardInstance:
    """A tree of degree 3 from a random instance of 3-Partition."""
    require_buildable(144 * triples**2 * target)
    items = _planted_items(triples, target, rng) if answer else _spoilt_items(triples, target, rng)
    order = rng.permutation(len(items))
    shuffled = [items[i] for i in order]
    reduction = from_three_partition(shuffled, target)
    solution = reduction.forward(np.argsort(order).reshape(-1, 3).tolist()) if answer else None
    origin = f"3-Partition of {', '.join(map(str, shuffled))} into triples of sum {target}"
    return HardInstance(reduction.tree, reduction.sizes, reduction.max_cut, solution, origin)


def _planted_items(triples: int, target: int, rng: Generator) -> list[int]:
    """Items of which each three in a row add up to `target`."""
    low, high = target // 4 + 1, (target - 1) // 2
    if not 3 * low <= target <= 3 * high:
        raise InputError(f"no three whole numbers strictly between {target}/4 and {target}/2 add up to {target}")
    items = []
    for _ in range(triples):
        first = int(rng.integers(max(low, target - 2 * high), min(high, target - 2 * low) + 1))
        second = int(rng.integers(max(low, target - first - high), min(high, target - first - low) + 1))
        items += [first, second, target - first - second]
    return items


def _spoilt_items(triples: int, target: int, rng: Generator) -> list[int]:
    """Items without a solution.

    All are multiples of 4 like the target, except for four that are 1 more than a multiple. No triple with one,
    two or three of those can have the right sum.
    """
    if triples < 2:
        raise InputError("a single triple always adds up to the target, so the answer no needs at least 2 triples")
    if target % 4 or target < _LEAST_TARGET_FOR_NO:
        raise InputError(f"the answer no needs a target that is a multiple of 4 and at least {_LEAST_TARGET_FOR_NO}")
    items = sorted(4 * item for item in _planted_items(triples, target // 4, rng))
    items[-1] -= 3
    for i in rng.choice(len(items) - 1, 3, replace=False):
        items[i] += 1
    return items


def clique(classes: int, class_size: int, answer: bool, rng: Generator) -> HardInstance:
    """A tree from a random graph, in which a vertex's weight stands for a star.

    Edges are added in random order unless they complete a clique. For the answer yes, a clique is then planted.
    """
    members = [range(j * class_size, (j + 1) * class_size) for j in range(classes)]
    pairs = [pair for one, other in combinations(members, 2) for pair in product(one, other)]
    edges: set[tuple[int, int]] = set()
    for u, v in rng.permutation(pairs).tolist():
        edges.add((u, v))
        through_uv = product(*([u] if u in names else [v] if v in names else names for names in members))
        if any(edges.issuperset(combinations(candidate, 2)) for candidate in through_uv):
            edges.remove((u, v))
    planted = [int(rng.choice(names)) for names in members]
    if answer:
        edges.update(combinations(planted, 2))
    reduction = from_clique(members, sorted(edges), small_stars=True)
    tree = Tree.from_parents(reduction.tree.parents, reduction.tree.weights)
    origin = f"Multi-Coloured Clique on {classes} classes of {class_size} vertices, with {len(edges):,} edges"
    return HardInstance(
        tree, reduction.sizes, reduction.max_cut, reduction.forward(planted) if answer else None, origin
    )


def balanced(vertices: int, parts: int, answer: bool, rng: Generator) -> HardInstance:
    """Equal groups from a uniform random tree with random sizes, whose least cut the σ-algorithm finds."""
    if parts > vertices:
        raise InputError(f"{vertices} vertices are too few for {parts} groups")
    tree = Tree.from_parents(random_parents("uniform", vertices, int(rng.integers(2**32))))
    ends = np.sort(rng.choice(np.arange(1, vertices), parts - 1, replace=False))
    sizes = np.diff([0, *ends, vertices]).tolist()
    solved = least_cut(tree, sizes)
    assert solved is not None
    cut, assignment = solved
    reduction = to_balanced(tree, sizes, cut)
    origin = f"a tree of {vertices} vertices whose least cut for the sizes {', '.join(map(str, sizes))} is {cut}"
    if answer:
        return HardInstance(reduction.tree, reduction.sizes, reduction.max_cut, reduction.forward(assignment), origin)
    return HardInstance(reduction.tree, reduction.sizes, reduction.max_cut - 1, None, origin)
