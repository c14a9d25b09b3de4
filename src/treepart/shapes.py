"""Seeded random trees of well-known shapes, built a whole array at a time."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from treepart.arrays import Int32s, Int64s
from treepart.errors import InputError
from treepart.per_vertex import MAX_VERTICES

_VERTICES_PER_DIRECTORY = 50
_VERTICES_PER_SMALL_TREE = 20


def random_parents(shape: str, vertices: int, seed: int = 0) -> Int32s:
    """The parent of each vertex (-1 at a root) in a random tree of one of the `SHAPES`.

    Every parent has a lower number than its children.
    """
    if shape not in SHAPES:
        raise InputError(f"there is no shape {shape!r}; the shapes are {', '.join(SHAPES)}")
    if not 1 <= vertices <= MAX_VERTICES:
        raise InputError(f"the number of vertices must be from 1 to {MAX_VERTICES:,}, not {vertices:,}")
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}")
    return SHAPES[shape](vertices, np.random.default_rng(seed)).astype(np.int32)


def _binary(vertices: int, rng: Generator) -> Int64s:
    """A binary phylogeny from the Yule model. With an even number of vertices, the root has one child."""
    parents = np.full(vertices, -1, dtype=np.int64)
    top = 1 - vertices % 2
    parents[top] = top - 1
    clades, leaves = np.array([top]), np.array([(vertices + 1) // 2])
    while (inner := leaves > 1).any():
        clades, leaves = clades[inner], leaves[inner]
        on_the_left = rng.integers(1, leaves)
        left, right = clades + 1, clades + 2 * on_the_left
        parents[left] = parents[right] = clades
        clades, leaves = np.concatenate([left, right]), np.concatenate([on_the_left, leaves - on_the_left])
    return parents


def _uniform(vertices: int, rng: Generator) -> Int64s:
    """A tree drawn uniformly from all labelled trees, by Aldous's rule, and numbered in the order of drawing."""
    return np.minimum(rng.integers(0, vertices, vertices), np.arange(vertices) - 1)


def _caterpillar(vertices: int, rng: Generator) -> Int64s:
    """A path of half of the vertices, with the others as leaves at random places along it."""
    spine = (vertices + 1) // 2
    return np.concatenate([_path(spine, rng), np.sort(rng.integers(0, spine, vertices - spine))])


def _star(vertices: int, rng: Generator) -> Int64s:
    """One centre, with every other vertex as its leaf."""
    return np.minimum(_path(vertices, rng), 0)


def _path(vertices: int, rng: Generator) -> Int64s:
    """A path, rooted at one end."""
    return np.arange(-1, vertices - 1, dtype=np.int64)


def _files(vertices: int, rng: Generator) -> Int64s:
    """A bushy file tree: one vertex in fifty is a directory, and a few of those are huge."""
    directories = max(vertices // _VERTICES_PER_DIRECTORY, 1)
    above = rng.integers(0, np.arange(1, directories))
    popularity = 1 / (1 + rng.permutation(directories))  # Zipf's law
    files = rng.multinomial(vertices - directories, popularity / popularity.sum())
    return np.concatenate([np.array([-1]), above, np.repeat(np.arange(directories), files)])


def _forest(vertices: int, rng: Generator) -> Int64s:
    """Many small trees of 10 to 30 vertices. Each vertex hangs from a random earlier one of its tree."""
    half = _VERTICES_PER_SMALL_TREE // 2
    ends = np.cumsum(rng.integers(half, 3 * half + 1, vertices // half + 1))
    roots = np.concatenate([np.array([0]), ends[ends < vertices]])
    root_of = np.repeat(roots, np.diff(roots, append=vertices))
    parents = rng.integers(root_of, np.maximum(np.arange(vertices), root_of + 1))
    parents[roots] = -1
    return parents


SHAPES: dict[str, Callable[[int, Generator], Int64s]] = {
    "binary": _binary,
    "uniform": _uniform,
    "caterpillar": _caterpillar,
    "star": _star,
    "path": _path,
    "files": _files,
    "forest": _forest,
}
