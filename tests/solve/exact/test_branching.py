import _thread
import dataclasses
import math
import threading
import time

import brute
import numpy as np
import pytest
from twins.exact import least_cut

from treepart import Tree, theory
from treepart.solve.exact.branching import Rules, branch
from treepart.solve.search import Search

NAMES = [field.name for field in dataclasses.fields(Rules)]
# The searches take turns, and on a small instance the first one leaves nothing to the others.
SEARCHES = [Rules(), Rules(by_group=False), Rules(by_group=False, by_edge=False)]
ONE_RULE_OFF = [dataclasses.replace(rules, **{name: False}) for name in NAMES for rules in SEARCHES]


def solved(instance, rules=SEARCHES[0], **options):
    search = Search(instance, **options)
    branch(search, math.inf, rules)
    assert search.settled
    return search


def assert_optimum(search, optimum):
    assert search.cut == optimum
    assert search.impossible if optimum is None else search.bound == optimum and not search.impossible


def enlarged(instance, rng):
    """Nearly the same instance, with weights and costs that add up to nearly 2^62 and share no factor."""
    unit, cost_unit = 2**62 // (instance.total + instance.size + 1), 2**62 // (int(instance.costs.sum()) + 1)
    weights = instance.weights * unit + rng.integers(0, 3, instance.size)
    costs = np.maximum(instance.costs * cost_unit - rng.integers(0, 3, instance.size), 0)
    high = instance.high * unit + rng.integers(0, 2 * instance.size, instance.parts)
    low = np.minimum(instance.low, instance.total) * unit
    return dataclasses.replace(instance, weights=weights, costs=costs, low=low, high=np.minimum(high, weights.sum()))


def hard_packing():
    rng = np.random.default_rng(0)
    weights = rng.integers(2**40, 2**41, 60)
    sizes = np.bincount(np.arange(60) % 6, weights).astype(np.int64)
    return brute.instance_of(brute.preorder_forest(rng, 60), sizes, sizes, weights)


@pytest.mark.parametrize("connected", [False, True])
def test_equals_brute_force_under_any_rules(connected):
    rng = np.random.default_rng(connected)
    for index in range(200 if connected else 500):
        instance = brute.random_instance(rng, 7, 3 + (index % 8 == 0), connected)
        if index % 5 == 0:
            instance = enlarged(instance, rng)
        optimum = brute.optimum(instance)
        assert_optimum(solved(instance, ONE_RULE_OFF[index % len(ONE_RULE_OFF)]), optimum)
        assert_optimum(solved(instance, Rules(*(rng.random(len(NAMES)) < 0.5).tolist())), optimum)


def test_equals_its_twin_beyond_the_reach_of_brute_force():
    rng = np.random.default_rng(2)
    for index in range(120):
        instance = brute.random_instance(rng, 16, 3, connected=index % 6 == 0)
        instance = dataclasses.replace(instance, costs=instance.costs % 7)
        if instance.total < 100:
            optimum = least_cut(instance)
            for rules in SEARCHES:
                assert_optimum(solved(instance, rules), optimum)


def test_equals_the_papers_algorithm():
    rng = np.random.default_rng(3)
    for rules in ONE_RULE_OFF:
        size, parts = int(rng.integers(20, 41 if rules.tables else 23)), int(rng.integers(2, 5))
        parents = brute.preorder_forest(rng, size, roots=0)
        sizes = np.bincount(np.append(rng.integers(0, parts, size - parts), range(parts))).tolist()
        search = solved(brute.instance_of(parents, sizes, sizes), rules)
        assert theory.decide(Tree.from_parents(parents), sizes, search.cut - 1) is None


def test_max_cut_is_answered_either_way():
    rng = np.random.default_rng(4)
    for _ in range(200):
        instance = brute.random_instance(rng, 7, 3)
        if optimum := brute.optimum(instance):
            assert solved(instance, max_cut=optimum).cut == optimum
            refused = solved(instance, max_cut=optimum - 1)
            assert refused.bound == optimum
            assert refused.impossible is None


def test_decides_bin_packing():
    def packing(items):
        return solved(brute.instance_of([-1] * len(items), [0] * 10, [100] * 10, items))

    assert packing([26, 27, 47, 29, 35, 36, 31, 33, 36, 28, 30, 42, 32, 34, 34] * 2).cut == 0
    assert "no way to fill" in packing([34] * 21 + [33] * 2 + [20] * 7).impossible


def test_a_proof_keeps_the_prices_of_the_certificate():
    search = Search(brute.instance_of([-1, 0, 0, 0], [2, 2], [2, 2]))
    search.raise_bound(1, {"kind": "prices", "prices": [0, 1, 2]})
    branch(search, math.inf)
    assert (search.bound, search.certificate) == (2, {"kind": "search", "prices": [0, 1, 2], "bound": 2})


def test_giving_up_claims_nothing():
    for work, deadline in [(2e7, math.inf), (math.inf, time.monotonic() + 0.05)]:
        search = Search(hard_packing(), deadline=deadline)
        branch(search, work)
        assert search.impossible is None
        assert not search.settled


def test_ctrl_c_ends_the_search():
    threading.Timer(0.05, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        branch(Search(hard_packing()), math.inf)
