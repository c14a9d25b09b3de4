"""Hold both algorithms to brute force on every rooted tree up to 8 vertices and every list of sizes.

python tests/theory/sweep.py [MOST_VERTICES]

The tests run a seeded sample of the same checks.
"""

import sys
import time
from collections import Counter
from functools import cache
from itertools import combinations, pairwise

from treepart import Tree
from treepart.theory import SpeedUps, decide, least_cut

AS_PRINTED = SpeedUps.only()


@cache
def _shapes(n):
    """Each rooted tree up to isomorphism, as the sorted tuple of its root's subtrees."""
    if n == 1:
        return [()]
    return sorted({tuple(sorted((*rest, one))) for m in range(1, n) for one in _shapes(m) for rest in _shapes(n - m)})


def rooted_trees(n):
    for shape in _shapes(n):
        parents, pending = [], [(shape, -1)]
        while pending:
            subtrees, parent = pending.pop()
            pending += [(subtree, len(parents)) for subtree in subtrees]
            parents.append(parent)
        yield tuple(parents)


def size_lists(n):
    """Every list of positive sizes, in every order."""
    for count in range(n):
        for ends in combinations(range(1, n), count):
            yield [end - start for start, end in pairwise([0, *ends, n])]


def recount(parents, assignment, b):
    """The cut and the group sizes."""
    assignment = list(assignment)
    cut = sum(parent >= 0 and assignment[v] != assignment[parent] for v, parent in enumerate(parents))
    assert len(assignment) == len(parents)
    return cut, [assignment.count(group) for group in range(b)]


@cache
def _least_cuts(parents):
    assignments = [[0]]
    for _ in parents[1:]:
        assignments = [[*start, group] for start in assignments for group in range(max(start) + 2)]
    least = {}
    for assignment in assignments:
        cut, sizes = recount(parents, assignment, max(assignment) + 1)
        least[tuple(sorted(sizes))] = min(cut, least.get(tuple(sorted(sizes)), cut))
    return least


def brute_force(parents, sizes):
    """The least cut, from all partitions of the vertex set."""
    return _least_cuts(tuple(parents))[tuple(sorted(size for size in sizes if size))]


def check(parents, sizes, method, speed_ups, max_cuts=None):
    """Check the least cut, and the decision at each of `max_cuts`: by default on both sides of the least cut."""
    tree, least, case = Tree.from_parents(parents), brute_force(parents, sizes), (parents, sizes, method, speed_ups)
    cut, assignment = least_cut(tree, sizes, method, speed_ups=speed_ups)
    assert recount(parents, assignment, len(sizes)) == (cut, sizes) == (least, sizes), case
    for max_cut in range(max(least - 1, 0), least + 1) if max_cuts is None else max_cuts:
        assignment = decide(tree, sizes, max_cut, method, speed_ups=speed_ups)
        assert (assignment is not None) == (max_cut >= least), (case, max_cut)
        if assignment is not None:
            cut, found = recount(parents, assignment, len(sizes))
            assert cut <= max_cut, (case, max_cut)
            assert found == sizes, (case, max_cut)


def sweep(most_vertices):
    done = Counter()
    for n in range(1, most_vertices + 1):
        for parents in rooted_trees(n):
            done["rooted trees"] += 1
            for sizes in size_lists(n):
                done["lists of sizes"] += 1
                for method in ("sigma", "enumerate"):
                    check(parents, sizes, method, SpeedUps(), [])
                    if sizes == sorted(sizes):  # the order only names the groups, so once is enough for the rest
                        check(parents, [0, *sizes, 0], method, SpeedUps(paths=False), range(n + 2))
                        check(parents, sizes, method, AS_PRINTED, [])
        yield n, done


if __name__ == "__main__":
    for n, done in sweep(int(sys.argv[1]) if sys.argv[1:] else 8):
        counts = ", ".join(f"{count:,} {what}" for what, count in done.items())
        print(f"up to {n} vertices: {counts} agree ({time.process_time():.0f} s)", flush=True)
