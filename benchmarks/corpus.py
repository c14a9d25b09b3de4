"""The real trees that the benchmarks read, and how they count an answer."""

import csv
import os
import sys
from pathlib import Path

import numpy as np


def folder():
    if not os.environ.get("TREEPART_CORPUS"):
        sys.exit("set TREEPART_CORPUS to the folder that holds reference.tsv and trees/parents/")
    return Path(os.environ["TREEPART_CORPUS"])


def reference_rows():
    with open(folder() / "reference.tsv", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def parents_of(name):
    return np.loadtxt(folder() / "trees" / "parents" / f"{name}.txt", dtype=np.int64)


def renumbered(parents, seed=0):
    """The same forest in a random order, so that no result rests on the order of a file."""
    new = np.random.default_rng(seed).permutation(len(parents))
    shuffled = np.empty_like(parents)
    shuffled[new] = np.where(parents < 0, -1, new[parents])
    return shuffled


def cut_of(parents, assignment, costs=None):
    parted = (parents >= 0) & (assignment != assignment[parents])
    return int(parted.sum() if costs is None else costs[parted].sum())


def fits(assignment, parts, cap, weights=None):
    """Whether every group holds a vertex and none is over the cap."""
    return np.bincount(assignment, minlength=parts).all() and np.bincount(assignment, weights).max() <= cap
