import numpy as np
import pytest
from brute import preorder_forest
from twins import prices as twin

from treepart.kernels import _prices


def cases(count, dearest):
    """A small forest at some grain, as lists; windows that hold it; and the kernel's tables."""
    rng = np.random.default_rng(count)
    for _ in range(count):
        size, parts = int(rng.integers(1, 10)), int(rng.integers(1, 4))
        parents = preorder_forest(rng, size, rng.choice([0, 0.2]))
        weights = rng.integers(rng.integers(2), rng.choice([2, 8, 2**55]), size)
        costs = np.where(parents < 0, 0, rng.integers(rng.integers(2), rng.choice([2, dearest]), size))
        loads = [int(weights[group::parts].sum()) for group in range(parts)]
        grain = 1 + max(loads) // int(rng.choice([2, 5, 12, 40]))
        windows = [(0, 1, 3), *((max(load // grain - 1, 0), load // grain + 2, 1) for load in loads)]
        tables = _prices.Tables(parents, weights, costs, grain, *np.array(windows).T.copy())
        yield rng, (parents.tolist(), weights.tolist(), costs.tolist(), grain), windows, tables


@pytest.mark.parametrize("dearest", [9, 2**55])
def test_least_priced_cut_equals_its_twin(dearest):
    for rng, forest, _, tables in cases(150, dearest):
        most, shift = rng.choice([5, 100, 2**31]), int(rng.choice([-62, -25, 0, 3, 30]))
        prices = np.append(0, rng.integers(-most, most + 1, tables.cap))
        assert tables.least_priced_cut(prices, shift, None) == twin.least_priced_cut(*forest, prices.tolist(), shift)


def test_dearest_fillings_equals_its_twin():
    rng = np.random.default_rng(0)
    for _ in range(200):
        most = rng.choice([3, 2**31])
        prices = np.append(0, rng.integers(-most, most + 1, rng.integers(70)))
        assert _prices.dearest_fillings(prices).tolist() == twin.dearest_fillings(prices.tolist())


def test_supply_and_demand_are_close_to_their_twins():
    for rng, forest, windows, tables in cases(120, 4):
        prices, temperature = np.append(0, rng.normal(0, 0.5, tables.cap)), rng.uniform(0.2, 1)
        bound, tilt, supply, demand = tables.respond(prices, temperature, None)
        sizes = np.arange(tables.cap + 1)
        tilted = (prices + tilt * sizes).tolist()
        least, supplied = twin.supply(*forest, tilted, temperature)
        most, demanded = twin.demand(windows, tilted, temperature)
        # The kernel rounds each score to 1/256 of the temperature.
        assert bound == pytest.approx(least - most, abs=temperature * (10 + sum(demanded) + sum(supplied)) / 256)
        assert supply[1:] == pytest.approx(supplied[1:], rel=0.05, abs=0.01)
        assert demand[1:] == pytest.approx(demanded[1:], rel=0.05, abs=0.01)
        assert sizes @ supply == pytest.approx(sizes @ demand, rel=0.02, abs=0.02)


def test_prices_that_could_overflow_are_refused():
    with pytest.raises(ValueError, match="within 2"):
        _prices.dearest_fillings(np.array([0, 2**31 + 1]))
