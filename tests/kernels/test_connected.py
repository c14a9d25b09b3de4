import numpy as np
import pytest
from brute import preorder_forest
from twins import connected as twin

from treepart.arrays import totals_by
from treepart.kernels import _connected, _shape


def forests(count, most=25):
    rng = np.random.default_rng(count)
    for _ in range(count):
        size = int(rng.integers(1, most))
        yield rng, preorder_forest(rng, size, rng.choice([0, 0.1])), rng.integers(0, rng.choice([2, 6, 50]), size)


@pytest.mark.parametrize("name", ["cut_under_cap", "cut_above_floor"])
def test_greedy_cuts_equal_their_twins_over_the_whole_range_that_they_report(name):
    for rng, parents, weights in forests(400):
        least = int(weights.max()) if name == "cut_under_cap" else 0
        limit = int(rng.integers(least, weights.sum() + 2))
        tops, same_from, same_to = getattr(_connected, name)(parents, weights, limit)
        assert same_from <= limit <= same_to
        for same in (same_from, limit, same_to):
            assert sorted(tops) == sorted(getattr(twin, name)(parents.tolist(), weights.tolist(), same))


def test_cut_to_fit_equals_its_twin():
    for rng, parents, weights in forests(400):
        caps = rng.integers(0, weights.sum() + 1, rng.integers(1, 8))
        enough = rng.integers(0, caps + 2)
        expected = twin.cut_to_fit(parents.tolist(), weights.tolist(), caps.tolist(), enough.tolist())
        assert sorted(_connected.cut_to_fit(parents, weights, caps, enough)) == sorted(expected)


def test_span_pins_equals_its_twin():
    for rng, parents, _ in forests(400):
        pins = np.where(rng.random(len(parents)) < 0.25, rng.integers(0, 4, len(parents)), -1).astype(np.int32)
        owners, stuck, _ = _connected.span_pins(parents, pins)
        assert (owners.tolist() if stuck < 0 else None) == twin.span_pins(parents.tolist(), pins.tolist())


@pytest.mark.parametrize("scale", [1, 2**50 + 1])
def test_slopes_equal_their_twin_and_bracket_the_least_cost(scale):
    for rng, parents, weights in forests(300):
        costs = np.where(parents < 0, 0, rng.integers(rng.choice([-3, 0, 1]), 30, len(parents))) * scale
        weights *= scale
        cap = int(rng.integers(weights.max(), weights.max() + weights.sum() // 2 + 1))
        lists = (parents.tolist(), weights.tolist(), costs.tolist())
        bound = _connected.shed_by_slopes(parents, weights, costs, cap, True)[1]
        tops, cost, _ = _connected.shed_by_slopes(parents, weights, costs, cap, False)
        assert (bound, cost) == (twin.shed_by_slopes(*lists, cap, True), twin.shed_by_slopes(*lists, cap, False))
        pieces = _shape.number_pieces(parents, np.isin(np.arange(len(parents)), tops))
        assert totals_by(pieces, weights, len(tops)).max() <= cap
        assert costs[tops].sum() == cost
        assert (
            bound <= carve(parents, weights, costs, np.array([[0, cap, 0, -1]]), np.full_like(parents, -1))[1] <= cost
        )


def random_carving(rng, parents, weights):
    size, total = len(parents), int(weights.sum())
    costs = np.where(parents < 0, 0, rng.integers(rng.choice([-3, 0, 1]), rng.choice([2, 30]), size))
    kinds = []
    for _ in range(rng.choice([1, 1, 2])):
        most = int(rng.choice([-1, 1, 2, 3, 4]))
        high = total if rng.random() < 0.2 else int(rng.integers(total // 5, total + 1))
        low = int(rng.integers(0, high // 2 + 1)) * int(rng.random() < 0.7)
        kinds.append([low, high, max(most, 0) * int(low > 0 or rng.random() < 0.7), most])
    tags = np.where(rng.random(size) < rng.choice([0, 0.15]), rng.integers(0, len(kinds), size), -1).astype(np.int32)
    return costs, np.array(kinds), tags


def carve(parents, weights, costs, kinds, tags, ceiling=2**62, width=10**6, work=2**62):
    allowed = np.full(len(parents), len(parents))
    return _connected.carve(parents, weights, costs, kinds.ravel(), tags, allowed, ceiling, width, work, lambda: False)


def check_pieces(parents, weights, costs, kinds, tags, tops, cost):
    pieces = _shape.number_pieces(parents, tops >= 0)
    loads, kind = np.bincount(pieces, weights), tops[tops >= 0]
    assert costs[tops >= 0].sum() == cost
    assert ((kinds[kind, 0] <= loads) & (loads <= kinds[kind, 1])).all()
    tagged = pieces[tags >= 0]
    assert len(set(tagged)) == len(tagged)
    assert (kind[tagged] == tags[tags >= 0]).all()
    counts = np.bincount(np.delete(kind, tagged), minlength=len(kinds))
    assert ((kinds[:, 2] <= counts) & ((counts <= kinds[:, 3]) | (kinds[:, 3] < 0))).all()


def test_carve_equals_its_twin_and_stays_valid_when_thinned():
    solved = 0
    for rng, parents, weights in forests(500, most=13):
        carving = (parents, weights, *random_carving(rng, parents, weights))
        least = twin.carve(*(array.tolist() for array in carving))
        tops, cost, thinned, finished, _ = carve(*carving)
        assert (None if tops is None else cost, thinned, finished) == (least, False, True)
        if least is None:
            continue
        solved += 1
        check_pieces(*carving, tops, cost)
        if carving[2].min() >= 0 and least > 0:
            assert carve(*carving, ceiling=least)[1] == least
            assert carve(*carving, ceiling=least - 1)[0] is None
        tops, cost, thinned, _, _ = carve(*carving, width=4)
        assert thinned or cost == least
        if tops is not None:
            check_pieces(*carving, tops, cost)
    assert solved > 150


def long_carving(size):
    rng = np.random.default_rng(1)
    parents = preorder_forest(rng, size, roots=0)
    costs = np.where(parents < 0, 0, rng.integers(1, 100, size))
    return parents, rng.integers(1, 9, size), costs, np.array([[0, 60, 0, -1]]), np.full(size, -1, dtype=np.int32)


def test_carve_recovers_its_pieces_after_freeing_trails():
    carving = long_carving(60_000)
    check_pieces(*carving, *carve(*carving)[:2])


def test_carve_says_when_work_ran_out_or_kinds_are_too_many():
    parents, weights, costs, kinds, tags = long_carving(1000)
    for tops, _, _, finished, _ in (
        carve(parents, weights, costs, kinds, tags, work=1000),
        carve(parents, weights, costs, np.array([[0, 9000 + kind, 1, 1] for kind in range(33)]), tags),
    ):
        assert tops is None
        assert not finished
