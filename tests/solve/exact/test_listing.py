import dataclasses
import math
import time
from fractions import Fraction

import brute
import numpy as np
import pytest
from twins.pieces import least_priced_cut

from treepart import Tree, theory
from treepart.kernels import _pieces
from treepart.solve.exact import branch
from treepart.solve.exact.listing import Shortcuts, list_cuts
from treepart.solve.prices import Prices, Pricing
from treepart.solve.proofs import tightened
from treepart.solve.search import Search

NAMES = [field.name for field in dataclasses.fields(Shortcuts)]


def best_prices(instance):
    pricing = Pricing(Search(instance))
    pricing.improve_bound(3e6)
    return pricing.finest


def random_prices(rng):
    by_size = np.append(0, rng.integers(-300, 300, rng.integers(1, 30)))
    return Prices(int(rng.integers(1, 4)), int(rng.integers(6, 10)), by_size, Fraction(0))


def fits_plainly(instance):
    tight = tightened(instance)
    return tight is not None and tight.weights.max() <= tight.high.max() and tight.high.min() >= tight.weights.min()


def assert_sound(search, optimum):
    """Where every vertex has weight and none is pinned, it must also be complete."""
    instance = search.instance
    is_exact = instance.pins is None and not instance.connected and instance.weights.min() > 0
    if optimum is not None:
        assert search.impossible is None
        assert search.bound <= optimum
        assert not is_exact or search.cut == search.bound == optimum
    elif is_exact and fits_plainly(instance):
        assert search.impossible


def test_equals_brute_force_under_any_prices_and_shortcuts():
    rng = np.random.default_rng(0)
    for index in range(400):
        instance = brute.random_instance(rng, 7, 3 + (index % 8 == 0), connected=index % 20 == 0)
        if instance.total > 1000:  # the tables grow with the weights
            continue
        if index % 7 == 0:
            instance = dataclasses.replace(instance, costs=np.maximum(instance.costs * 2**48 - 1, 0))
        optimum = brute.optimum(instance)
        for prices in (None, random_prices(rng)):
            search = Search(instance)
            list_cuts(search, prices, math.inf, Shortcuts(*(rng.random(len(NAMES)) < 0.7).tolist()))
            assert_sound(search, optimum)


def test_equals_the_branch_and_bound_on_dozens_of_vertices():
    rng = np.random.default_rng(1)
    for index in range(60):
        size, parts = int(rng.integers(15, 40)), int(rng.integers(2, 9))
        weights = rng.integers(index % 5 > 0, rng.choice([2, 4, 9]), size)
        loads = np.bincount(rng.permutation(size) % parts, weights).astype(np.int64)
        low, high = (
            (loads, loads)
            if index % 3 == 0
            else ([loads.sum() // parts * (index % 2)] * parts, [loads.sum() // parts + 1] * parts)
        )
        costs = rng.integers(0, 5, size) if index % 4 == 0 else None
        instance = brute.instance_of(brute.preorder_forest(rng, size, 0.03), low, high, weights, costs)
        branched, listed = Search(instance), Search(instance)
        branch(branched, math.inf)
        list_cuts(listed, best_prices(instance), math.inf)
        assert_sound(listed, branched.cut)


@pytest.mark.parametrize("off", [None, *NAMES])
def test_equals_the_papers_algorithm(off):
    rng = np.random.default_rng(2)
    for _ in range(8):
        size, parts = int(rng.integers(20, 26 if off == "memo" else 41)), int(rng.integers(2, 5))
        parents = brute.preorder_forest(rng, size, roots=0)
        sizes = np.bincount(np.append(rng.integers(0, parts, size - parts), range(parts))).tolist()
        search = Search(brute.instance_of(parents, sizes, sizes))
        list_cuts(search, None, math.inf, Shortcuts(**{name: name != off for name in NAMES}))
        assert search.cut == search.bound
        assert theory.decide(Tree.from_parents(parents), sizes, search.cut - 1) is None


@pytest.mark.parametrize(("cap", "size", "heaviest"), [(6, 40, 3), (5000, 12, 1500)])
def test_tables_equal_their_twin(cap, size, heaviest):
    rng = np.random.default_rng(cap)
    for _ in range(400 // (10 + cap // 100)):
        weights, costs = rng.integers(0, heaviest, size), rng.integers(0, 9, size)
        instance = brute.instance_of(brute.preorder_forest(rng, size), [0], [cap], weights, costs)
        prices = np.append(0, rng.integers(-50, 50, cap))
        one_group = np.array([[0], [cap], [1]], dtype=np.int64)
        cutter = _pieces.Cutter(instance.parents, instance.weights, instance.costs, *one_group)
        assert cutter.price(prices, 3, lambda: False)[0] == least_priced_cut(instance, prices, 8)


@pytest.mark.parametrize(
    ("items", "target", "answer"), [([4, 4, 5, 5, 6, 6], 15, True), ([4, 4, 4, 6, 6, 6], 15, False)]
)
def test_decides_the_trees_of_three_partition(items, target, answer):
    reduction = theory.from_three_partition(items, target)
    instance = brute.instance_of(reduction.tree._ordered_parents, reduction.sizes, reduction.sizes)
    search = Search(instance, max_cut=reduction.max_cut)
    list_cuts(search, None, 2e9)
    assert search.settled
    assert (search.cut is not None) == answer


def test_giving_up_claims_nothing_false():
    rng = np.random.default_rng(3)
    parents = brute.preorder_forest(rng, 2000, roots=0)
    instance = brute.instance_of(parents, [50] * 40, [50] * 40)
    for work, deadline in [(3e7, math.inf), (math.inf, time.monotonic() + 0.02)]:
        search = Search(instance, deadline=deadline)
        list_cuts(search, None, work)
        assert search.impossible is None
        assert not search.settled
