import _thread
import threading

import numpy as np
import pytest

import treepart
from treepart.shapes import SHAPES, random_parents


def tree_of(shape, size, *, priced=False):
    rng = np.random.default_rng(size)
    values = (rng.integers(0, 50, size), rng.integers(1, 20, size)) if priced else ()
    return treepart.Tree.from_parents(random_parents(shape, size), *values)


@pytest.mark.parametrize(("size", "parts", "priced"), [(1200, 40, False), (400, 8, True)])
def test_one_seed_gives_one_answer_on_any_number_of_threads(size, parts, priced):
    tree = tree_of("binary", size, priced=priced)
    alone, shared = (treepart.partition(tree, parts, seed=3, threads=threads) for threads in (1, 2))
    assert np.array_equal(alone.assignment, shared.assignment)
    assert (alone.lower_bound, alone.certificate) == (shared.lower_bound, shared.certificate)


def test_depth_is_no_problem():
    result = treepart.partition(treepart.Tree.from_parents(np.arange(-1, 999_999)), 64)
    assert (result.cut, result.status) == (63, "optimal")


@pytest.mark.parametrize("shape", SHAPES)
def test_more_effort_never_cuts_more_or_proves_less(shape):
    tree = tree_of(shape, 700)
    fast, normal = (treepart.partition(tree, 12, effort=effort) for effort in ("fast", "normal"))
    assert fast.lower_bound <= normal.lower_bound <= normal.cut <= fast.cut
    assert normal.cut <= normal.lower_bound + 1
    assert max(normal.sizes) - min(normal.sizes) <= 1


def test_a_wide_star_with_unequal_costs_gets_a_close_bound():
    result = treepart.partition(tree_of("star", 3000, priced=True), 4, imbalance=0.03)
    assert result.cut <= 1.01 * result.lower_bound


def test_exact_returns_its_best_when_the_time_is_up():
    result = treepart.partition(tree_of("binary", 50_000), 200, effort="exact", time_limit=0.3)
    assert result.status == "feasible"
    assert result.lower_bound < result.cut


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_a_search_that_has_no_time_limit(threads):
    timer = threading.Timer(0.3, _thread.interrupt_main)
    before = threading.active_count()

    def start_once(_):
        if timer.ident is None:
            timer.start()

    with pytest.raises(treepart.Interrupted) as caught:
        treepart.partition(tree_of("binary", 50_000), 200, effort="exact", threads=threads, progress=start_once)
    timer.join()
    assert caught.value.result.status == "feasible"
    assert threading.active_count() <= before


def test_fast_proves_a_bushy_tree_whose_fewest_pieces_fit():
    tree = treepart.Tree.from_parents((np.arange(12_000) - 1) // 20)
    assert treepart.partition(tree, 64, imbalance=0.03, effort="fast").status == "optimal"


def test_a_thinned_first_pass_cuts_about_as_little_as_a_whole_one(monkeypatch):
    tree = tree_of("binary", 100_000)
    whole = treepart.partition(tree, 16, effort="fast")
    monkeypatch.setattr("treepart.solve.first_pass._HUGE", 0)
    monkeypatch.setattr("treepart.solve.first_pass._bisect", None)
    thinned = treepart.partition(tree, 16, effort="fast")
    assert thinned.sizes == whole.sizes
    assert thinned.cut <= 1.2 * whole.cut
