from dataclasses import replace

import brute
import numpy as np
import pytest

import treepart
from treepart import Status, Tree, VerificationError, verify

# The example of docs/bound.md: four legs of two vertices each, into three groups.
SPIDER = Tree.from_parents([-1, 0, 1, 0, 3, 0, 5, 0, 7])
PRICES = {"kind": "prices", "grain": 1, "shift": 0, "prices": [0, 0, 1, 1]}
PRICED = replace(treepart.partition(SPIDER, 3), certificate=PRICES)


def test_prices_prove_the_cut_without_a_search():
    report = verify(SPIDER, PRICED)
    assert (PRICED.status, report.checked_bound, report.rests_on_search) == ("optimal", 4, False)


@pytest.mark.parametrize(
    ("forgery", "message"),
    [
        ({"prices": [0, 0, 1, 2]}, "claims a bound of 4, but its evidence gives 3"),
        ({"prices": [0, 0, 1]}, "a price for each size from 0 to 3"),
        ({"prices": [1, 0, 1, 1]}, "the first being 0"),
        ({"prices": None}, "a price for each size"),
        ({"prices": "0011"}, "a price for each size"),
        *(({"prices": [0, price, 1, 1]}, "price must be a whole") for price in (0.5, True, None, 2**31 + 1, [0])),
        *(({"grain": grain}, "grain must be a whole") for grain in (0, -1, 1.0, None, 2**63)),
        *(({"shift": shift}, "shift must be a whole") for shift in (31, -63, "0", 10**18)),
    ],
)
def test_forged_prices_are_rejected(forgery, message):
    with pytest.raises(VerificationError, match=message):
        verify(SPIDER, replace(PRICED, certificate=PRICES | forgery))


@pytest.mark.parametrize(("size", "weight", "grain"), [(2, 2**60, 2**42), (4000, 50, 1)])
def test_a_certificate_that_would_take_long_to_check_is_refused(size, weight, grain):
    tree = Tree.from_parents(range(-1, size - 1), [weight] * size)
    result = treepart.partition(tree, sizes=[size * weight // 2] * 2)
    prices = [0] * (result.sizes[0] // grain + 1)
    with pytest.raises(VerificationError, match="too long to check"):
        verify(tree, replace(result, certificate=PRICES | {"grain": grain, "prices": prices}))


def test_no_prices_at_all_make_the_checker_pass_the_optimum():
    rng = np.random.default_rng(0)
    for _ in range(80):
        size = int(rng.integers(2, 9))
        weights, costs = (rng.integers(0, rng.choice([3, 50, 2**58]), size) for _ in range(2))
        tree = Tree.from_parents(brute.preorder_forest(rng, size), weights, costs)
        result = treepart.partition(tree, sizes=[int(weights[group::3].sum()) for group in range(3)])
        assert result.status == Status.OPTIMAL
        for _ in range(4):
            largest, most = max(result.sizes), rng.choice([1, 30, 2**31])
            grain = 1 + largest // int(rng.integers(1, 20))
            prices = [0, *(most * rng.integers(-1, 2, max(-(-largest // grain), 1))).tolist()]
            forged = {"kind": "search", "grain": grain, "shift": int(rng.integers(-62, 31)), "prices": prices}
            assert verify(tree, replace(result, certificate=forged)).checked_bound <= result.cut
