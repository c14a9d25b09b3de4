"""METIS, through pymetis, as the benchmarks run it."""

import time
from typing import NamedTuple

import numpy as np
import pymetis


class Run(NamedTuple):
    assignment: np.ndarray
    seconds: float


class Graph:
    """A forest in METIS's form. Building it is left out of METIS's time."""

    def __init__(self, parents, weights=None, costs=None):
        children = np.flatnonzero(parents >= 0)
        tails = np.concatenate([children, parents[children]])
        order = np.argsort(tails, kind="stable")
        self.starts = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=len(parents)))])
        self.heads = np.concatenate([parents[children], children])[order].astype(np.int64)
        self.weights = weights
        self.costs = None if costs is None else np.tile(costs[children], 2)[order]

    def split(self, parts, imbalance=0.0, recursive=False, seed=0, clock=time.perf_counter):
        options = pymetis.Options(ufactor=max(round(1000 * imbalance), 1), seed=seed)
        adjacency = pymetis.CSRAdjacency(self.starts, self.heads)
        start = clock()
        found = pymetis.part_graph(
            parts, adjacency, vweights=self.weights, eweights=self.costs, recursive=recursive, options=options
        )
        seconds = clock() - start
        return Run(np.asarray(found.vertex_part), seconds)
