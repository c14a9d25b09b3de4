import random
from itertools import combinations, combinations_with_replacement, compress, product
from math import comb

import numpy as np
import pytest
from theory import oracles, sweep

from treepart import InputError
from treepart.theory import StarTree, clique, decide, from_clique
from treepart.theory.non_averaging import non_averaging_set

both_sizes = pytest.mark.parametrize("small_stars", [False, True])


def complete(k, n):
    classes = [[f"{chr(97 + j)}{i}" for i in range(n)] for j in range(k)]
    return classes, [edge for one, other in combinations(classes, 2) for edge in product(one, other)]


def solutions(reduction):
    return list(oracles.star_solutions(reduction.tree, reduction.sizes, reduction.max_cut))


@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_non_averaging_sets(k):
    x = non_averaging_set(17, k - 1)
    for numbers in combinations_with_replacement(x, k - 1):
        assert len(set(numbers)) == 1 or sum(numbers) / (k - 1) not in x
    for n in range(1, 120):
        x = non_averaging_set(n, k - 1)
        assert len(set(x)) == n
        assert 1 <= min(x) <= max(x) <= k**2 * n**2


def test_the_smallest_instance():
    reduction = from_clique(*complete(2, 1))
    assert reduction.sizes == [390_625, 9_765_625, 244_140_625, 1_464_843_787]
    assert (reduction.tree.vertices, reduction.max_cut) == (1_719_140_662, 5)
    assert not list(oracles.star_solutions(reduction.tree, reduction.sizes, 3))  # the paper's other value of k'


@both_sizes
@pytest.mark.parametrize(("k", "n"), [(2, 3), (3, 2), (4, 2), (6, 1)])
def test_every_clique_goes_forward_and_backward(k, n, small_stars):
    classes, edges = complete(k, n)
    reduction = from_clique(classes, edges, small_stars=small_stars)
    K = k + 3 * comb(k, 2)
    assert (len(reduction.tree), len(reduction.sizes)) == (k * n + 3 * len(edges) + K + 2, k + comb(k, 2) + 1)
    for vertices in product(*classes):
        assignment = reduction.forward(vertices[::-1])
        assert reduction.tree.cut(assignment, reduction.sizes) == reduction.max_cut == K
        assert reduction.backward(assignment) == list(vertices)


@both_sizes
@pytest.mark.parametrize(("k", "n"), [(2, 1), (2, 2), (3, 1), (3, 2), (3, 3), (4, 1)])
def test_solutions_match_cliques_one_to_one(k, n, small_stars):
    classes, possible = complete(k, n)
    rng, answers = random.Random(0), set()
    for density in [0, *[0.4, 0.6] * 4, 1] if n < 3 else [0.2, 0.3, 0.4, 0.5]:
        edges = list(compress(possible, [rng.random() < density for _ in possible]))
        reduction = from_clique(classes, edges, small_stars=small_stars)
        found = [tuple(reduction.backward(assignment)) for assignment in solutions(reduction)]
        assert sorted(found) == sorted(oracles.cliques(classes, edges))
        answers.add(bool(found))
    assert answers == {False, True}


def test_numbers_that_average_would_give_a_false_yes(monkeypatch):
    classes, edges = complete(3, 3)[0], [("a0", "b0"), ("a2", "c0"), ("b0", "c0")]
    assert not solutions(from_clique(classes, edges))
    monkeypatch.setattr(clique, "non_averaging_set", lambda n, length: [1, 2, 3])
    assert solutions(from_clique(classes, edges))


def test_uneven_classes_and_repeated_edges():
    reduction = from_clique([[1], [2, 3, 4]], [(4, 1), (1, 4)])
    assert [reduction.backward(assignment) for assignment in solutions(reduction)] == [[1, 4]]
    assert not solutions(from_clique([[1], []], []))


def test_expanding():
    with pytest.raises(InputError, match="1,719,140,662 vertices, and at most 20,000,000"):
        from_clique(*complete(2, 1)).tree.expand()
    reduction = from_clique(*complete(2, 1), small_stars=True)
    parents = reduction.tree.expand().parents
    centres = reduction.forward(["a0", "b0"])
    assignment = np.concatenate([centres, centres[parents[len(centres) :]]])
    assert np.bincount(assignment).tolist() == reduction.sizes
    assert np.count_nonzero(assignment[1:] != assignment[parents[1:]]) == reduction.max_cut


def test_the_cut_on_counts_is_that_of_the_expanded_tree():
    stars = StarTree((-1, 0, 0), (3, 1, 4))
    parents = stars.expand().parents.tolist()
    for sizes in ([4, 4], [3, 5], [3, 3, 2]):
        b = len(sizes)
        for centres in product(range(b), repeat=3):
            counts = (sweep.recount(parents, centres + leaves, b) for leaves in product(range(b), repeat=5))
            cuts = [cut for cut, found in counts if found == sizes]
            if cuts:
                assert stars.cut(centres, sizes) == min(cuts)
            else:
                with pytest.raises(InputError, match="holds 3 centres"):
                    stars.cut(centres, sizes)


@pytest.mark.parametrize(
    ("classes", "edges", "message"),
    [
        ([["a"]], [], "at least 2 classes"),
        (["ab", "cd"], [], r"classes\[0\] must be a list"),
        ([["a"], ["a"]], [], "listed twice"),
        ([[["a"]], ["b"]], [], "not hashable"),
        ([["a", "b"], ["c"]], [("a", "b")], "inside class 0"),
        ([["a"], ["b"]], [("a", "z")], "'z' is in no class"),
        ([["a"], ["b"]], [("a", "b", "a")], "must be a pair"),
    ],
)
def test_bad_graphs(classes, edges, message):
    with pytest.raises(InputError, match=message):
        from_clique(classes, edges)


def test_bad_witnesses():
    reduction = from_clique([["a", "b"], ["c"]], [("a", "c")])
    with pytest.raises(InputError, match="no edge between 'b' and 'c'"):
        reduction.forward(["b", "c"])
    with pytest.raises(InputError, match="one vertex from each"):
        reduction.forward(["a", "b"])
    with pytest.raises(InputError, match="not a solution"):
        reduction.backward([3] * len(reduction.tree))
    with pytest.raises(InputError, match="not StarTree"):
        decide(reduction.tree, reduction.sizes, reduction.max_cut)
