import math

import numpy as np
import pytest
from brute import instance_of, optimum, preorder_forest, random_instance

from treepart.checker import bounds
from treepart.checker.model import Model, plainly_infeasible
from treepart.checker.prices import price_bound
from treepart.solve.prices import Pricing
from treepart.solve.prices.ascent import Ascent
from treepart.solve.prices.relaxation import Relaxation, windows_of
from treepart.solve.search import Search
from treepart.solve.two_way import bisect


def model_of(instance):
    return Model(*(getattr(instance, field) for field in Model.__dataclass_fields__))


def rounded_up(instance, prices):
    step = max(int(np.gcd.reduce(instance.costs)), 1)
    return math.ceil(prices.value / step) * step


def rechecked(instance, prices):
    model = model_of(instance)
    return price_bound(model, bounds._subtree_weights(model), prices.certificate())


def climbed(relaxation, unit):
    ascent = Ascent(relaxation.tables, np.zeros(relaxation.tables.cap + 1), 0.1 * unit, lambda: False)
    for _ in range(3):
        ascent.cool(0.4)
        for _ in range(4):
            ascent.step()
    return relaxation.prove(ascent.outlook()[0], unit)


def test_the_bound_never_passes_the_optimum_and_mostly_meets_it():
    met = solvable = 0
    for seed in range(120):
        instance = random_instance(np.random.default_rng(seed), 7)
        best, search = optimum(instance), Search(instance)
        Pricing(search).improve_bound(1e8)
        if best is not None:
            assert search.impossible is None, seed
            assert search.bound <= best, seed
            assert bounds.recompute(model_of(instance), search.certificate) >= search.bound, seed
            solvable += 1
            met += search.bound == best
    assert met > 0.6 * solvable


def test_good_prices_at_any_grain_give_a_true_bound():
    positive = 0
    for seed in range(300):
        rng = np.random.default_rng(seed)
        instance = random_instance(rng, 9, 3)
        if (best := optimum(instance)) is None:
            continue
        grain = 1 + int(instance.high.max() / rng.uniform(1, 25))
        prices = climbed(Relaxation(instance, windows_of(instance), grain), max(instance.costs.mean(), 1))
        assert rechecked(instance, prices) == rounded_up(instance, prices) <= best, seed
        positive += grain > 1 and prices.value > 0
    assert positive > 20


def test_coarse_prices_stay_below_the_exact_bisection_of_larger_forests():
    close = 0
    for seed in range(60):
        rng = np.random.default_rng(seed)
        size = int(rng.integers(30, 200))
        parents = preorder_forest(rng, size, rng.choice([0, 0.02])) if seed % 2 else [-1] + [0] * (size - 1)
        weights, costs = rng.integers(0, rng.choice([2, 30]), size), rng.integers(1, rng.choice([2, 9]), size)
        loads = [int(weights[::2].sum()), int(weights[1::2].sum())]
        search = Search(instance_of(parents, loads, loads, weights, costs))
        bisect(search, math.inf)
        relaxation = Relaxation(
            search.instance, windows_of(search.instance), 2 + max(loads) // int(rng.integers(3, 60))
        )
        prices = climbed(relaxation, costs.mean())
        assert rechecked(search.instance, prices) == rounded_up(search.instance, prices) <= search.cut, seed
        close += 2 * prices.value > search.cut
    assert close > 10


@pytest.mark.parametrize("seed", range(80))
def test_the_checker_agrees_on_any_prices(seed):
    rng = np.random.default_rng(seed)
    size, parts = int(rng.integers(1, 150)), int(rng.integers(1, 7))
    parents = preorder_forest(rng, size, rng.choice([0, 0.1])) if seed % 5 else [-1] + [0] * (size - 1)
    weights = rng.integers(seed % 2, rng.choice([2, 9, 2**54]), size)
    costs = rng.integers(seed % 2, rng.choice([2, 9, 2**54]), size)
    loads = [int(weights[group::parts].sum()) for group in range(parts)]
    instance = instance_of(parents, np.array(loads) // 2, np.array(loads) + seed % 3, weights, costs, loads)
    assert not plainly_infeasible(model_of(instance))
    relaxation = Relaxation(instance, windows_of(instance), 1 + max(loads) // int(rng.integers(1, 100)))
    unit = float(max(costs.max(), 1))
    guesses = rng.normal(0, rng.choice([0.3, 3]) * unit, relaxation.tables.cap + 1)
    guesses[0] = 0
    prices = relaxation.prove(guesses, unit)
    assert rechecked(instance, prices) == rounded_up(instance, prices)
