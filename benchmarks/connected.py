"""Time, cut and bound of each kind of connected request, on generated trees with log-normal weights.

python benchmarks/connected.py --vertices 1000000 --effort fast --only min-max
"""

import argparse
import time

import numpy as np

import treepart
from treepart.shapes import random_parents

SHAPES = ("binary", "uniform", "caterpillar", "files", "star")


def requests(tree: treepart.Tree, parts: int) -> dict[str, dict]:
    """Limits are set near those of the most even partitions, so that they are tight but can mostly be met."""
    plain = treepart.Tree.from_parents(tree.parents, tree.weights)
    even = treepart.partition(plain, parts, connected=True, effort="fast")
    cap = max(even.sizes)
    floor = min(treepart.partition(plain, parts, connected=True, balance="max-min", effort="fast").sizes)
    pins = {int(np.argmax(even.assignment == group)): group for group in range(min(parts, 4))}
    return {
        "min-max": {"parts": parts},
        "max-min": {"parts": parts, "balance": "max-min"},
        "cap": {"max_size": cap},
        "floor": {"min_size": floor},
        "parts under a cap": {"parts": parts, "max_size": cap * 3 // 2},
        "window": {"parts": parts, "min_size": floor * 4 // 5, "max_size": cap * 6 // 5},
        "pins": {"parts": parts, "fixed": pins},
        "fractions": {"fractions": [0.4, 0.3, 0.2, 0.1], "imbalance": 0.3},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--vertices", type=int, default=100_000)
    parser.add_argument("--parts", type=int, default=64)
    parser.add_argument("--effort", default="normal")
    parser.add_argument("--shapes", nargs="+", default=SHAPES)
    parser.add_argument("--only", nargs="+", help="names of requests")
    parser.add_argument("--costs", action="store_true", help="random edge costs from 1 to 1,000 instead of 1")
    args = parser.parse_args()
    rng = np.random.default_rng(0)
    for shape in args.shapes:
        weights = np.ceil(1000 * rng.lognormal(size=args.vertices))
        costs = rng.integers(1, 1001, args.vertices) if args.costs else None
        tree = treepart.Tree.from_parents(random_parents(shape, args.vertices), weights, costs)
        for name, options in requests(tree, args.parts).items():
            if args.only is None or name in args.only:
                start = time.process_time()
                result = treepart.partition(tree, **options, connected=True, effort=args.effort)
                print(
                    f"{shape:12} {name:18} {result.status:10} groups {len(result.limits):<7} cut {result.cut!s:<10}"
                    f" bound {result.lower_bound:<10} {time.process_time() - start:6.2f} s",
                    flush=True,
                )


if __name__ == "__main__":
    main()
