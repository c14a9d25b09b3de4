"""The largest table and the CPU time of the σ-algorithm as n grows, with and without its speed-ups.

python benchmarks/sigma.py --seconds 10
"""

import argparse
import time

from treepart import Tree
from treepart.shapes import SHAPES, random_parents
from treepart.theory import LimitError, SpeedUps, balanced_sizes
from treepart.theory.budget import Budget
from treepart.theory.instance import Groups, RootedTree
from treepart.theory.methods import solve
from treepart.theory.representations import partition_number

SETTINGS = {
    "As printed": SpeedUps.only(),
    "`generate`": SpeedUps.only("generate"),
    "`generate`, `least`, `fit`": SpeedUps.only("generate", "least", "fit"),
    "All (default)": SpeedUps(),
}


class CpuBudget(Budget):
    """Counts CPU time, so that a busy machine ends no run early."""

    def __init__(self, seconds: float) -> None:
        super().__init__()
        self.seconds, self.start = seconds, time.process_time()

    def check_time(self) -> None:
        if time.process_time() - self.start > self.seconds:
            raise LimitError


def worst(n: int, speed_ups: SpeedUps, args: argparse.Namespace) -> str:
    """The largest table and the longest time to find the least cut, over all seeds."""
    table, seconds = 0, 0.0
    for seed in range(args.trees):
        tree = RootedTree(Tree.from_parents(random_parents(args.shape, n, seed)))
        groups = Groups((size, size) for size in balanced_sizes(n, args.parts, differ_by_one=True))
        budget = CpuBudget(args.seconds)
        solve(tree, groups, None, "sigma", speed_ups, budget)
        table, seconds = max(table, budget.largest_table), max(seconds, time.process_time() - budget.start)
    return f"{table:,} / {seconds:.2f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--vertices", type=int, nargs="+", default=[8, 12, 20, 30, 40, 60, 100])
    parser.add_argument("--parts", type=int, default=4)
    parser.add_argument("--shape", choices=SHAPES, default="uniform")
    parser.add_argument("--trees", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=10, help="give a setting up once one tree takes longer")
    parser.add_argument("--default-only", action="store_true", help="run only with all speed-ups")
    args = parser.parse_args()

    names = list(SETTINGS)[-1:] if args.default_only else list(SETTINGS)
    running = set(names)
    print(f"| n | p(n) | {' | '.join(names)} |\n|{'---:|' * (len(names) + 2)}")
    for n in args.vertices:
        cells = []
        for name in names:
            try:
                cells.append(worst(n, SETTINGS[name], args) if name in running else "")
            except LimitError:
                running.remove(name)
                cells.append(f"over {args.seconds:g} s")
        print(f"| {n} | {partition_number(n):,} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
