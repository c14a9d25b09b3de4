import math

import numpy as np
import pytest
from brute import instance_of, optimum, preorder_forest, random_instance

from treepart.solve.first_pass import first_pass
from treepart.solve.prices import Dive, Pricing, dive_work
from treepart.solve.prices.remainder import Remainder
from treepart.solve.prices.settling import _RangeMaxima
from treepart.solve.search import Search


def priced(instance, work=2e8):
    search = Search(instance)
    pricing = Pricing(search)
    pricing.improve_bound(work)
    return search, pricing.finest


def even_groups(size, parts, **rules):
    parents = preorder_forest(np.random.default_rng(size), size, roots=0)
    return instance_of(parents, [0] * parts, [size // parts] * parts, **rules)


def test_a_dive_ends_near_the_bound_and_below_the_first_pass():
    instance = even_groups(600, 40)
    search, prices = priced(instance)
    groups = Dive(search, prices).run(math.inf)
    first_pass(search, 0)
    assert instance.allows(groups)
    assert instance.cut(groups) <= search.bound + 2 < search.cut


def test_a_dive_places_every_vertex_of_any_request_and_mostly_finds_the_best():
    best = dives = 0
    for seed in range(150):
        instance = random_instance(np.random.default_rng(seed), 7)
        search, prices = priced(instance, 2e7)
        if dive_work(search, prices) < math.inf and (least := optimum(instance)) is not None:
            groups = Dive(search, prices).run(math.inf)
            assert 0 <= groups.min() <= groups.max() < instance.parts, seed
            dives += 1
            best += instance.allows(groups) and instance.cut(groups) == least
    assert best > dives / 2 > 10


def test_groups_with_pins_stay_as_they_are():
    pins = np.full(300, -1)
    pins[[5, 200]] = [3, 7]
    search, prices = priced(even_groups(300, 20, pins=pins))
    first_pass(search, 0)
    start, search.cut = search.groups, None  # so that the dive does not give up
    groups = Dive(search, prices).run(math.inf)
    assert np.array_equal(groups == 3, start == 3)
    assert np.array_equal(groups == 7, start == 7)


def test_a_dive_out_of_work_is_finished_by_bisection():
    instance = even_groups(300, 20)
    search, prices = priced(instance)
    assert instance.allows(Dive(search, prices).run(1e6))


def test_a_dive_gives_up_once_it_cannot_meet_max_cut():
    search, prices = priced(even_groups(300, 20))
    search.max_cut = search.bound - 3
    assert Dive(search, prices).run(math.inf) is None


def test_a_remainder_counts_the_edges_that_it_loses():
    path = instance_of([-1, 0, 1, 2, 3, 4], [0, 0], [3, 3], costs=[0, 1, 2, 4, 8, 16])
    remainder = Remainder(path, np.full(6, -1, dtype=np.int32))
    remainder.place(np.array([2, 3]), 2, 1)
    remainder.part(np.array([5]))
    remainder.shrink()
    assert remainder.cut == 2 + 8 + 16
    assert remainder.instance.parents.tolist() == [-1, 0, -1, -1]
    assert remainder.instance.high.tolist() == [3, 1]
    assert remainder.completed(np.array([0, 0, 0, 1])).tolist() == [0, 0, 1, 1, 0, 1]


@pytest.mark.parametrize("length", [1, 2, 7, 16])
def test_range_maxima(length):
    values = np.random.default_rng(length).integers(-9, 9, length)
    first, last = np.triu_indices(length)
    expected = [values[start : end + 1].max() for start, end in zip(first, last, strict=True)]
    assert _RangeMaxima(values).between(first, last).tolist() == expected
