"""Weighted corpus trees in 8 and 32 groups with 3% imbalance, beside the best of six METIS runs that meet the cap.

A tree without weights of its own gets seeded log-normal ones.
"""

import argparse
import math
import statistics
import time
from fractions import Fraction

import corpus
import metis
import numpy as np

import treepart


def weights_of(name, size, rng):
    own = corpus.folder() / "trees" / "parents" / f"{name}.weights.txt"
    return np.loadtxt(own, dtype=np.int64) if own.exists() else np.ceil(100 * rng.lognormal(size=size)).astype(np.int64)


def metis_cut(parents, weights, costs, parts):
    cap = math.floor(Fraction(103, 100) * -(-int(weights.sum()) // parts))
    graph = metis.Graph(parents, weights, costs)
    runs = [graph.split(parts, 0.03, recursive, seed) for recursive in (False, True) for seed in range(3)]
    cuts = [
        corpus.cut_of(parents, run.assignment, costs)
        for run in runs
        if corpus.fits(run.assignment, parts, cap, weights)
    ]
    return min(cuts, default=None)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--costs", action="store_true", help="give each edge a random cost from 1 to 100")
    parser.add_argument("--effort", default="normal")
    parser.add_argument("--only", default="", help="part of a tree's name")
    args = parser.parse_args()
    ratios, worse = [], 0
    for name in sorted({row["tree"] for row in corpus.reference_rows() if args.only in row["tree"]}):
        parents, rng = corpus.parents_of(name), np.random.default_rng(0)
        weights = weights_of(name, len(parents), rng)
        costs = rng.integers(1, 101, len(parents)) if args.costs else None
        tree = treepart.Tree.from_parents(parents, weights, costs)
        for parts in (8, 32):
            start = time.perf_counter()
            result = treepart.partition(tree, parts, imbalance=0.03, effort=args.effort, threads=1)
            seconds, theirs = time.perf_counter() - start, metis_cut(parents, weights, costs, parts)
            ours = f"{result.status:10} cut {result.cut} bound {result.lower_bound} in {seconds:.2f} s"
            print(f"{name:24} {parts:2} groups  {ours};  METIS cut {theirs}", flush=True)
            if theirs is not None:
                worse += result.cut is None or result.cut > theirs
                if result.cut is not None and not name.startswith("xml-"):
                    ratios.append(max(result.cut, 1) / max(theirs, 1))
    mean = statistics.geometric_mean(ratios or [1])
    print(f"worse than METIS on {worse} rows; {mean:.3f} of its cut, xml trees left out")


if __name__ == "__main__":
    main()
