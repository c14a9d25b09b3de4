"""How much faster a batch runs on two local workers than on one, and whether Dask gives the same results.

    python benchmarks/batch.py [--trees 2000] [--vertices 500] [--parts 8] [--effort normal] [--dask]

This measures wall time, so it needs two idle cores.
"""

import argparse
import hashlib
import os
import time

from treepart import Tree
from treepart.batch import partition_many
from treepart.shapes import random_parents


def measure(trees, args, **where):
    """The wall time, the CPU time of this process and its local pool, and a hash of all the results."""
    digest = hashlib.sha256()
    started, cpu = time.perf_counter(), sum(os.times()[:4])
    for result in partition_many(trees, args.parts, effort=args.effort, **where):
        digest.update(result.assignment.tobytes() + repr((result.cut, result.lower_bound)).encode())
    return time.perf_counter() - started, sum(os.times()[:4]) - cpu, digest.digest()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--trees", type=int, default=2000)
    parser.add_argument("--vertices", type=int, default=500)
    parser.add_argument("--parts", type=int, default=8)
    parser.add_argument("--effort", default="normal", help="fast shows the overhead")
    parser.add_argument("--dask", action="store_true", help="also run on a loopback Dask cluster of two workers")
    args = parser.parse_args()

    shapes = ("binary", "uniform")
    trees = [Tree.from_parents(random_parents(shapes[seed % 2], args.vertices, seed)) for seed in range(args.trees)]
    runs = {"1 worker": measure(trees, args, workers=1), "2 workers": measure(trees, args, workers=2)}
    if args.dask:
        from distributed import Client

        with Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as client:
            runs["Dask, 2 workers"] = measure(trees, args, executor=client)
    alone, _, expected = runs["1 worker"]
    print(f"{'':16}{'seconds':>9}{'speed-up':>10}{'CPU':>12}  results")
    for name, (seconds, cpu, digest) in runs.items():
        print(
            f"{name:16}{seconds:9.2f}{alone / seconds:10.2f}{cpu:12.2f}  {'same' if digest == expected else 'DIFFER'}"
        )
    return int(any(digest != expected for *_, digest in runs.values()))


if __name__ == "__main__":
    raise SystemExit(main())
