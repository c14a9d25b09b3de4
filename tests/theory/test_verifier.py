from collections import Counter
from itertools import combinations

from theory import sweep

from treepart import Tree
from treepart.shapes import random_parents
from treepart.theory.budget import Budget
from treepart.theory.instance import Groups, RootedTree
from treepart.theory.verifier import Verifier, pack


def verifier_of(parents, sizes):
    return Verifier(RootedTree(Tree.from_parents(parents)), Groups((size, size) for size in sizes), Budget())


def ancestors(parents, v):
    return [] if parents[v] < 0 else [parents[v], *ancestors(parents, parents[v])]


def test_stamps_diagram_and_sizes_for_every_set_of_edges():
    for parents in sweep.rooted_trees(7):
        verifier, above = verifier_of(parents, [7]), [ancestors(parents, v) for v in range(7)]
        assert sorted(verifier.d + verifier.f) == list(range(14))
        assert all(verifier.is_below(u, v) == (v in above[u]) for u in range(7) for v in range(7))
        for cut in (cut for k in range(7) for cut in combinations(range(1, 7), k)):
            tops = {0, *cut}
            assert verifier.hasse_diagram(cut) == {u: next((v for v in above[u] if v in tops), None) for u in tops}
            top_of = [next(v for v in [u, *above[u]] if v in tops) for u in range(7)]
            assert verifier.component_sizes(cut) == Counter(top_of)


def test_packing_is_not_greedy():
    groups = Groups([(10, 10), (10, 10)])
    sizes = [5, 4, 4, 3, 2, 2]
    packing = pack(sizes, groups, Budget())
    assert sum(size for size, group in zip(sizes, packing, strict=True) if group == 0) == 10
    assert pack([6, 6, 6, 2], groups, Budget()) is None


def test_verifying_reads_as_little_of_a_large_tree_as_of_a_small_one():
    class Counted(list):
        reads = 0

        def __getitem__(self, index):
            Counted.reads += 1
            return super().__getitem__(index)

        def __iter__(self):
            raise AssertionError("the verifier went through the whole tree")

    reads = []
    for quarter in (2, 10_000):
        verifier = verifier_of(random_parents("path", 4 * quarter), [2 * quarter] * 2)
        verifier.d, verifier.f, verifier.size = map(Counted, (verifier.d, verifier.f, verifier.size))
        Counted.reads = 0
        assert verifier.verify([quarter, 3 * quarter]) is not None
        assert verifier.verify([1, 2 * quarter + 2]) is None
        reads.append(Counted.reads)
    assert reads[0] == reads[1] > 0
