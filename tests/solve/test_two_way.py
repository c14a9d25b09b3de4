import math
from dataclasses import replace

import brute
import numpy as np
import pytest

import treepart
from treepart.solve.proofs import tightened
from treepart.solve.search import Search
from treepart.solve.two_way import bisect


def test_it_is_always_sound_and_exact_unless_an_empty_group_would_fit():
    rng = np.random.default_rng(0)
    exact = relaxed = 0
    for _ in range(900):
        instance = brute.random_instance(rng, 9, 2)
        if instance.parts < 2 or tightened(instance) is None:
            continue
        optimum = brute.optimum(instance)
        search = Search(instance, max_cut=int(rng.integers(3)) if rng.random() < 0.2 else None)
        bisect(search, math.inf)
        if optimum is not None:
            assert search.impossible is None
            assert search.bound <= optimum
        if (tightened(instance).low[instance.required] > 0).all():
            assert search.settled
            assert search.max_cut is not None or search.cut == optimum
            exact += 1
        else:
            relaxed += not search.settled
    assert exact > 150
    assert relaxed > 15


def test_a_group_that_may_be_empty_is_left_empty_and_no_other():
    instance = brute.instance_of([-1, 0, 1], [2, 0], [2, 0], [1, 0, 1], required=[True, False])
    search = Search(instance)
    bisect(search, math.inf)
    assert (search.groups.tolist(), search.cut) == ([0, 0, 0], 0)
    search = Search(replace(instance, required=np.array([True, True])))
    bisect(search, math.inf)
    assert search.groups is None or search.groups.tolist() == [0, 1, 0]
    assert search.impossible is None


def test_too_little_work_proves_nothing_false():
    star = brute.instance_of([-1] + [0] * 999, [500] * 2, [500] * 2)
    search = Search(star)
    bisect(search, 1e4)
    assert (search.cut, search.impossible) == (None, None)
    bisect(search, math.inf)
    assert search.cut == search.bound == 500


@pytest.mark.parametrize("effort", ["normal", "exact"])
@pytest.mark.parametrize("options", [{"imbalance": 1}, {"max_size": 10**6}])
@pytest.mark.parametrize("weighty", [0, 1, 3000])
def test_a_large_tree_is_cut_at_its_cheapest_edge_where_any_split_fits(effort, options, weighty):
    rng = np.random.default_rng(1)
    parents, costs = brute.preorder_forest(rng, 3000, roots=0), rng.integers(5, 1000, 3000)
    result = treepart.partition(treepart.Tree(parents, np.arange(3000) < weighty, costs), 2, **options, effort=effort)
    assert (result.status, result.cut) == ("optimal", costs[1:].min())
