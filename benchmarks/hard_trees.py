"""Decide the trees of the reduction from 3-Partition with `treepart.partition`, which knows nothing of their origin.

python benchmarks/hard_trees.py
"""

import argparse
import time

import treepart
from treepart.theory import from_three_partition

# The items, what each triple must add up to, and whether that can be done.
SIX_ITEMS = [
    ([4, 4, 4, 4, 5, 5], 13, True),
    ([4, 4, 4, 4, 4, 6], 13, False),
    ([4, 4, 5, 5, 6, 6], 15, True),
    ([4, 4, 4, 6, 6, 6], 15, False),
    ([6, 6, 7, 8, 8, 9], 22, True),
    ([6, 6, 6, 8, 9, 9], 22, False),
]
NINE_ITEMS = [([4, 4, 4, 5, 5, 5, 6, 6, 6], 15, True), ([4, 4, 4, 4, 5, 6, 6, 6, 6], 15, False)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--time-limit", type=float, default=60)
    args = parser.parse_args()
    undecided = 0
    for items, target, answer in SIX_ITEMS + NINE_ITEMS:
        reduction = from_three_partition(items, target)
        start = time.process_time()
        result = treepart.partition(
            reduction.tree, sizes=reduction.sizes, max_cut=reduction.max_cut, effort="exact", time_limit=args.time_limit
        )
        seconds = time.process_time() - start
        verdict = {"unknown": "undecided", "infeasible": "no"}.get(result.status, "yes")
        assert verdict in ("undecided", "yes" if answer else "no"), f"the answer for {items} is wrong"
        undecided += verdict == "undecided"
        print(f"{items!s:30} {len(reduction.tree):>6,} vertices  {verdict:9} {seconds:6.2f} s", flush=True)
    return 1 if undecided else 0


if __name__ == "__main__":
    raise SystemExit(main())
