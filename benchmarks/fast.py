"""Effort "fast" beside METIS k-way on the corpus trees above 4,000 vertices, on one thread.

treepart's time includes building the Tree and recounting the answer. Each time is the best of three.
"""

import statistics
import time
from functools import cache

import corpus
import metis

import treepart


def our_seconds(parents, parts, imbalance):
    start = time.perf_counter()
    treepart.partition(treepart.Tree.from_parents(parents), parts, imbalance=imbalance, effort="fast", threads=1)
    return time.perf_counter() - start


@cache
def load(name):
    parents = corpus.renumbered(corpus.parents_of(name))
    return parents, metis.Graph(parents)


def main():
    ratios = {}
    for row in corpus.reference_rows():
        if int(row["vertices"]) > 4000:
            (parents, graph), parts, imbalance = load(row["tree"]), int(row["parts"]), float(row["imbalance"])
            ours = min(our_seconds(parents, parts, imbalance) for _ in range(3))
            theirs = min(graph.split(parts, imbalance).seconds for _ in range(3))
            ratios.setdefault(row["tree"], []).append(ours / theirs)
    for name, values in ratios.items():
        print(f"{name:24} {statistics.geometric_mean(values):.2f} of METIS's time, at worst {max(values):.2f}")
    every = [value for values in ratios.values() for value in values]
    print(f"{len(every)} rows: {statistics.geometric_mean(every):.2f} of METIS's time, at worst {max(every):.2f}")


if __name__ == "__main__":
    main()
