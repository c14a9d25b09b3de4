from dataclasses import replace

import brute
import numpy as np
import pytest
from twins import split as twin

from treepart import Tree
from treepart.kernels import _split
from treepart.shapes import random_parents


def never():
    return False


def two_groups(rng, size, *, plain):
    """A `plain` instance has equal costs and no pins. Either group may stay empty, as the kernels assume."""
    parents = brute.preorder_forest(rng, size, rng.choice([0, 0.15])) if rng.random() < 0.9 else [-1] + [0] * (size - 1)
    weights = rng.integers(rng.integers(2), rng.choice([2, 2, 7, 2**55 if plain else 7]), size)
    if plain:
        costs, pins = rng.choice([0, 1, 1, 2**55]), None
    else:  # each range of costs takes cells of another width
        costs = rng.integers(rng.integers(2), rng.choice([2, 9, 30_000, 2**31, 2**55]), size)
        pins = rng.choice([-1, 0, 1], size, p=[0.8, 0.1, 0.1]) if rng.random() < 0.4 else None
    first = int(weights[rng.random(size) < rng.random()].sum()) + int(rng.integers(2))
    loads, slack = np.array([first, max(weights.sum() - first, 0)]), rng.choice([0, 0, 2, weights.max() // 2])
    return brute.instance_of(parents, np.maximum(loads - slack, 0), loads + slack, weights, costs, [False] * 2, pins)


def least_by_table(instance):
    found = twin.split(instance, list(range(instance.size)), [0, 1])
    return None if found is None else instance.cut(as_array(found))


def as_array(found):
    return np.array([found[vertex] for vertex in range(len(found))], dtype=np.int32)


def assert_exact(instance, least, solve):
    every_edge = int(instance.costs.sum())
    for ceiling in {every_edge, least or 0, max((least or 0) - 1, 0)}:
        groups, bound = solve(ceiling)
        if least is None or least > ceiling:
            assert (groups, bound) == (None, ceiling + 1)
        else:
            assert instance.allows(groups)
            assert instance.cut(groups) == bound == least


def test_the_exact_twins_equal_brute_force():
    rng = np.random.default_rng(0)
    for index in range(200):
        instance = two_groups(rng, int(rng.integers(1, 9)), plain=index % 2)
        assert (twin.two_way_lookup if index % 2 else least_by_table)(instance) == brute.optimum(instance)


@pytest.mark.parametrize("most_cells", [1, 300, 2**24])
def test_the_table_equals_its_twin_however_few_cells_it_may_keep(most_cells):
    rng = np.random.default_rng(most_cells)
    for seed in range(90):
        instance = two_groups(rng, int(rng.integers(1, 12 if seed % 5 else 60)), plain=False)
        assert_exact(
            instance,
            least_by_table(instance),
            lambda ceiling, case=instance, seed=seed: _split.two_way_table(case, ceiling, most_cells, seed, never),
        )


def test_the_lookup_equals_its_twin():
    rng = np.random.default_rng(1)
    for seed in range(300):
        instance = two_groups(rng, int(rng.integers(1, 10)), plain=True)
        assert_exact(
            instance,
            twin.two_way_lookup(instance),
            lambda ceiling, case=instance, seed=seed: _split.two_way_lookup(case, ceiling, 2**60, seed, never),
        )


def test_a_lookup_that_runs_out_of_work_claims_no_more_than_the_table():
    rng = np.random.default_rng(2)
    unfinished = 0
    for seed in range(300):
        instance = two_groups(rng, int(rng.integers(10, 200)), plain=True)
        if instance.total < 2**20:
            ceiling, work = int(instance.costs.sum()), int(10 ** rng.uniform(2, 6))
            least = _split.two_way_table(instance, ceiling, 2**24, seed, never)[1]
            groups, bound = _split.two_way_lookup(instance, ceiling, work, seed, never)
            assert bound <= least if groups is None else bound == least
            unfinished += bound < least
    assert unfinished > 20


def test_a_kernel_that_is_stopped_claims_nothing_false():
    instance = brute.instance_of([-1] + [0] * 4000, [2000] * 2, [2001] * 2, [1] + [2, 0] * 2000)
    assert _split.two_way_table(instance, 4000, 2**24, 0, lambda: True) == (None, 0)
    groups, bound = _split.two_way_lookup(instance, 4000, 2**60, 0, lambda: True)
    assert groups is None
    assert bound <= 1000


def planted(rng, *, unit_weights):
    """An instance, and a poor partition that keeps its rules."""
    size = int(rng.integers(8, 36))
    parts = int(rng.integers(2, 7))
    groups = (rng.permutation(size) % parts).astype(np.int32)
    weights = None if unit_weights else rng.integers(0, 4, size)
    loads, slack = np.bincount(groups, weights).astype(np.int64), rng.integers(2)
    costs = rng.integers(0, 5, size) if rng.random() < 0.3 else None
    pins = np.where(rng.random(size) < 0.1, groups, -1) if rng.random() < 0.3 else None
    parents = brute.preorder_forest(rng, size, rng.choice([0, 0.1]))
    return brute.instance_of(
        parents, np.maximum(loads - slack, 1 * unit_weights), loads + slack, weights, costs, pins=pins
    ), groups


def test_split_keeps_the_rules_on_unit_weights_and_cuts_about_as_little_as_its_twin():
    rng = np.random.default_rng(3)
    cuts = []
    for seed in range(100):
        instance, _ = planted(rng, unit_weights=True)
        groups = _split.split(instance, seed, 1)
        assert instance.allows(groups)
        plain = twin.split(instance, list(range(instance.size)), list(range(instance.parts)))
        if plain is not None:  # with pins, the twin can give a half too little weight for them
            assert instance.allows(as_array(plain))
            cuts.append((instance.cut(groups), instance.cut(as_array(plain))))
    own, twins = np.sum(cuts, axis=0)
    assert len(cuts) > 90
    assert own <= 1.1 * twins


def test_split_keeps_the_pins_whatever_the_weights():
    rng = np.random.default_rng(4)
    for seed in range(300):
        instance = brute.random_instance(rng, 30, 6)
        groups = _split.split(instance, seed, 1)
        assert set(groups.tolist()) <= set(range(instance.parts))
        assert instance.pins is None or ((instance.pins < 0) | (instance.pins == groups)).all()


def test_split_gives_one_answer_on_any_number_of_threads():
    size = 240_000  # smaller trees are not shared among threads
    parents = Tree.from_parents(random_parents("files", size))._ordered_parents
    instance = brute.instance_of(parents, [size // 24] * 24, [size // 24] * 24)
    alone = _split.split(instance, 7, 1)
    assert instance.allows(alone)
    assert np.array_equal(alone, _split.split(instance, 7, 2))


@pytest.mark.parametrize("heat", [0.0, 0.5])
def test_regroup_keeps_the_rules_and_ends_no_worse_than_it_began(heat):
    rng = np.random.default_rng(5)
    for seed in range(150):
        instance, groups = planted(rng, unit_weights=seed % 2)
        for work in (0, 100_000, 100_000):
            before, groups = groups, _split.regroup(instance, groups, work, 0, heat, seed, never)
            assert instance.allows(groups)
            assert instance.cut(groups) <= instance.cut(before)


def test_regroup_cuts_no_more_than_its_twin_overall():
    rng = np.random.default_rng(6)
    cuts = []
    for seed in range(30):
        instance, start = planted(rng, unit_weights=seed % 2)
        plain = twin.regroup(instance, start)
        assert instance.allows(plain)
        own = _split.regroup(instance, start, 3_000_000, 0, 0.0, seed, never)
        cuts.append([instance.cut(groups) for groups in (own, plain, start)])
    own, twins, starts = np.sum(cuts, axis=0)
    assert own <= twins < starts


def test_regroup_mends_broken_limits():
    rng = np.random.default_rng(7)
    for seed in range(50):
        instance = replace(planted(rng, unit_weights=True)[0], pins=None)
        everything_in_one = np.zeros(instance.size, dtype=np.int32)
        assert instance.allows(_split.regroup(instance, everything_in_one, 10**8, 2**62, 0.0, seed, never))
