"""The rows of the request table one by one, the reasons, the refusals, and the means of running."""

import math
import pickle
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context, get_start_method

import numpy as np
import pytest

from treepart import InputError, Tree, VerificationError, partition, verify
from treepart.pool import LocalPool
from treepart.shapes import random_parents
from treepart.solve import foreign, packing, strategy, workers
from treepart.solve.partition import Interrupted


def path(size, weights=None, costs=None, labels=None):
    return Tree.from_parents(np.arange(-1, size - 1), weights, costs, labels)


def loose(weights):
    return Tree.from_parents([-1] * len(weights), weights)


@pytest.mark.parametrize(
    ("tree", "options", "limits"),
    [
        (path(10), {"parts": 3}, [(3, 4)] * 3),
        (path(10), {"sizes": np.array([7, 0, 3])}, [(7, 7), (0, 0), (3, 3)]),
        (path(200), {"parts": 2, "imbalance": 0.15}, [(0, 115)] * 2),  # 1.15 * 100 is 114.99999999999999
        (path(200), {"parts": 2, "imbalance": np.float32(0.03)}, [(0, 103)] * 2),
        (path(10), {"parts": 2, "min_size": 2}, [(2, 10)] * 2),
        (path(10), {"parts": 2, "max_size": math.inf}, [(0, 10)] * 2),
        (path(10), {"parts": 2, "imbalance": 1, "max_size": 7, "min_size": 4}, [(4, 7)] * 2),
        (path(11), {"fractions": [0.8, 0.2]}, [(8, 9), (2, 3)]),
        (path(9), {"fractions": [0.333, 0.333, 0.333]}, [(3, 3)] * 3),
        (path(100), {"fractions": [0.8, 0, 0.2], "imbalance": 0.1}, [(0, 88), (0, 0), (0, 22)]),
        (path(10), {"max_size": 4}, [(0, 4)] * 3),
        (path(5, [300, 300, 200, 200, 200]), {"parts": 2}, [(495, 707)] * 2),
        (path(1000, [2] * 1000), {"parts": 2}, [(999, 1001)] * 2),
        (path(3, [0.1, 0.2, 0.3]), {"sizes": [0.3, 0.3]}, [(0.3, 0.3)] * 2),
        (path(4, [5, 1, 1, 4]), {"parts": 3, "connected": True}, [(0, 5)] * 3),
        (path(4, [5, 1, 1, 4]), {"parts": 3, "connected": True, "balance": "max-min"}, [(2, 11)] * 3),
        (path(10), {"min_size": 3, "connected": True}, [(3, 10)] * 3),
    ],
)
def test_limits(tree, options, limits):
    result = partition(tree, **options)
    assert (result.status, result.limits) == ("optimal", limits)


@pytest.mark.parametrize("kind", ["counts", "long floats", "spread", "thirds", "mostly zero"])
@pytest.mark.parametrize("size", [9, 2500])
def test_requests_that_must_never_fail(kind, size):
    rng = np.random.default_rng(size)
    weights = {
        "counts": rng.integers(0, 10**12, size),
        "long floats": rng.lognormal(0, 2, size),
        "spread": 10.0 ** rng.uniform(-30, 10, size),
        "thirds": rng.integers(1, 4, size) / 3 + 0.1,
        "mostly zero": rng.random(size) * (np.arange(size) < 2),
    }[kind]
    tree = Tree.from_parents(random_parents("uniform", size), weights, rng.random(size))
    cap = max(weights.max(), weights.sum() / 4).item()
    for options in (
        {"parts": 5},
        {"fractions": [0.7, 0.29, 0.01]},
        {"max_size": cap},
        {"max_size": weights.max().item()},
        {"max_size": weights.max().item(), "connected": True},
        {"min_size": cap / 2, "connected": True},
        {"parts": 5, "connected": True},
        {"parts": 5, "connected": True, "balance": "max-min"},
    ):
        result = partition(tree, **options, effort="fast")
        assert result.assignment is not None, (options, result)
        verify(tree, result)


def test_a_limit_holds_where_rounding_would_hide_the_breach():
    result = partition(path(4, [1, 1e-30, 0.5, 0.25], [0, 9, 1, 9]), 2, max_size=1)
    assert (result.cut, result.sizes in ([1, 0.75], [0.75, 1])) == (9, True)


@pytest.mark.parametrize(
    "options",
    [
        {"max_size": 5},
        {"max_size": 5, "connected": True},
        {"min_size": 5, "connected": True},
        {"parts": 400, "max_size": 5},
    ],
)
def test_sums_that_miss_a_limit_by_a_rounding_error_do_not_end_the_request(options):
    weights = np.random.default_rng(0).integers(1, 10, 3000) * 0.1  # 0.30000000000000004 and the like
    tree = Tree.from_parents(random_parents("binary", 3000), weights)
    result = partition(tree, **options, effort="fast")
    assert result.assignment is not None
    verify(tree, result)


def test_the_cut_is_the_exact_sum_of_rounded_costs():
    result = partition(path(4, costs=[0, 0.1, 0.2, 1e-40]), 4, max_cut=0.30000001)
    assert (result.status, result.cut) == ("optimal", 0.3)
    assert partition(path(4, costs=[0, 0.1, 0.2, 1e-40]), 4, max_cut=0.3).assignment is None


def test_fewest_groups_beats_the_greedy_packings():
    result = partition(loose([5, 5, 4, 4, 3, 3, 3, 3]), max_size=10, effort="fast")
    assert (result.status, result.sizes) == ("optimal", [10, 10, 10])


def test_bin_bounds_see_more_than_the_total():
    assert packing.fewest_bins(np.array([34] * 9), 100) == 5
    assert packing.fewest_bins(np.array([70, 70, 35, 35, 35]), 100) == 4


def test_an_unproved_number_of_groups_is_not_called_optimal(monkeypatch):
    monkeypatch.setattr(strategy, "run", lambda search, effort: None)
    tree = loose([5, 5, 4, 4, 3, 3, 3, 3])
    result = partition(tree, max_size=10)
    assert (result.status, len(result.sizes), result.cut) == ("feasible", 4, 0)
    assert "smaller number of groups" in result.reason
    verify(tree, result)


def test_pins_go_by_label():
    assert partition(path(4, labels="abcd"), 2, fixed={"a": 1}).assignment.tolist() == [1, 1, 0, 0]
    assert partition(path(4, labels=[3, 2, 1, 0]), 2, fixed={0: 1}).assignment.tolist() == [0, 0, 1, 1]
    assert partition(path(4), 2, fixed={"3": 0}).assignment.tolist() == [1, 1, 0, 0]


@pytest.mark.parametrize(
    ("tree", "options", "reason"),
    [
        (path(3), {"parts": 10**7}, "only 3 vertices; ask for at most 3 groups"),
        (
            path(3, [1, 9, 1], labels="wxy"),
            {"max_size": 8},
            "'x' weighs 9, over max_size 8; raise max_size to at least 9",
        ),
        (path(3, [1, 9, 1]), {"parts": 2, "imbalance": 0}, "set imbalance to at least 0.5"),
        (path(3, [1, 9, 1]), {"parts": 2, "imbalance": 0, "max_size": 20}, "; set imbalance to at least 0.5"),
        (path(3, [1, 9, 1]), {"parts": 2, "imbalance": 0, "max_size": 8}, "0.5 and raise max_size to at least 9"),
        (path(3, [1, 9, 1]), {"sizes": [2, 9], "max_size": 8}, "over max_size 8; raise max_size to at least 9"),
        (path(2), {"sizes": [0.5, 1.5]}, "must weigh 0.5, but every weight is a multiple of 1"),
        (path(10), {"parts": 2, "max_size": 4}, "raise max_size to at least 5, or ask for 3 groups"),
        (path(10), {"parts": 3, "min_size": 4}, "lower min_size to at most 3, or ask for 2"),
        (path(10), {"min_size": 11, "connected": True}, "lower min_size to at most 10"),
        (path(10), {"sizes": [2, 8], "min_size": 3}, "group 0 must weigh at least 3 and at most 2"),
        (path(3, [2, 2, 2]), {"sizes": [1, 5]}, "the lightest vertex weighs 2"),
        (path(4, costs=[0, math.inf, math.inf, 1]), {"parts": 2}, "with the 2 more that edges of infinite cost"),
        (path(3, costs=[0, math.inf, 1]), {"parts": 2, "fixed": {0: 0, 1: 1}}, "vertex 0 and vertex 1 are fixed"),
        (path(4), {"parts": 2, "fixed": {0: 0, 1: 0, 2: 0}}, "fixed to group 0 weigh 3, over its limit of 2"),
        (path(5), {"parts": 2, "connected": True, "fixed": {0: 0, 2: 1, 4: 0}}, "parted by those of group 1"),
        (loose([1, 1, 1]), {"parts": 2, "connected": True}, "ask for at least 3 groups"),
        (loose([1, 5]), {"min_size": 2, "connected": True}, "one tree of the forest weighs only 1"),
        (path(3, [2, 3, 2]), {"parts": 2, "max_size": 4, "connected": True}, "max_size to at least 5, or ask for 3"),
        (path(3, [2, 3, 2]), {"parts": 2, "min_size": 3, "connected": True}, "weighs at most 2; lower min_size"),
        (path(9), {"parts": 3, "max_cut": 1}, "cuts at least 2, over max_cut 1"),
    ],
)
def test_reasons_name_the_cause_and_a_remedy(tree, options, reason):
    result = partition(tree, **options)
    assert (result.status, result.assignment, result.cut) == ("infeasible", None, None)
    assert reason in result.reason
    verify(tree, result)


def test_giving_up_is_not_a_proof(monkeypatch):
    monkeypatch.setattr(strategy, "run", lambda search, effort: None)
    result = partition(path(6), 2, max_cut=1)
    assert (result.status, result.assignment) == ("unknown", None)
    assert 'try effort="exact", or raise max_cut to 5' in result.reason


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "say how to split"),
        ({"parts": 2, "initial": partition(path(99), 2)}, "initial is a result for a tree of 99 vertices"),
        ({"parts": 0}, "parts must be at least 1, not 0"),
        ({"parts": 2.5}, "parts must be a whole number"),
        ({"parts": True}, "parts must be a whole number"),
        ({"parts": 10**12}, "over the limit of 10,000,000"),
        ({"sizes": range(10**12)}, "over the limit of 10,000,000"),
        ({"sizes": [1, 2]}, "sizes sum to 3, but the total weight of the tree is 4"),
        ({"sizes": [5, -1]}, r"sizes\[1\] must not be negative"),
        ({"sizes": [[2, 2]]}, r"sizes\[0\] must be a number"),
        ({"sizes": 4}, "must be a list"),
        ({"sizes": []}, "sizes is empty"),
        ({"sizes": [2, 2], "parts": 3}, "parts is 3"),
        ({"sizes": [2, 2], "imbalance": 0.1}, "sizes are exact"),
        ({"fractions": [80, 20]}, "must sum to 1, not 100"),
        ({"parts": 2, "imbalance": math.nan}, "imbalance must be a finite number"),
        ({"parts": 2, "imbalance": "3%"}, "imbalance must be a number"),
        ({"parts": 2, "imbalance": 10**400}, "imbalance is too large"),
        ({"max_size": 2, "imbalance": 0.1}, "imbalance needs parts"),
        ({"min_size": 2}, "needs connected=True"),
        ({"parts": 2, "min_size": 3, "max_size": 2}, "min_size 3 is greater than max_size 2"),
        ({"parts": 2, "connected": "no"}, "True or False"),
        ({"parts": 2, "balance": "max-min"}, "balance needs connected"),
        ({"parts": 2, "connected": True, "balance": "even"}, "balance must be"),
        ({"parts": 2, "fixed": ["a"]}, "must be a dict"),
        ({"parts": 2, "fixed": {"A": 0}}, "no vertex has that label; did you mean 'a'"),
        ({"parts": 2, "fixed": {"c": 0}}, "ambiguous: vertices 2 and 3"),
        ({"parts": 2, "fixed": {"a": 2}}, "the groups are 0 to 1"),
        ({"parts": 2, "max_cut": -1}, "max_cut must not be negative"),
        ({"parts": 2, "effort": "best"}, "effort must be"),
        ({"parts": 2, "time_limit": -1}, "time_limit must not be negative"),
        ({"parts": 2, "initial": [0, 1]}, "each of the 4 vertices"),
        ({"parts": 2, "initial": [0, 1, 2, 0]}, "in group 2, not one of 0 to 1"),
        ({"parts": 2, "seed": None}, "seed must be a whole number"),
        ({"parts": 2, "threads": 0}, "threads must be at least 1"),
        ({"parts": 2, "progress": True}, "progress must be a function"),
        ({"parts": 2, "executor": 2}, "executor must be"),
    ],
)
def test_malformed_requests_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        partition(path(4, labels="abcc"), **options)


def test_other_things_than_trees_are_refused():
    with pytest.raises(InputError, match="not list; build one"):
        partition([-1, 0], 2)


HARD = Tree.from_parents(random_parents("uniform", 400))


def test_a_start_is_never_made_worse_and_an_unfit_one_is_ignored():
    good = partition(HARD, 12, time_limit=0.2)
    assert partition(HARD, 12, effort="fast", seed=5, initial=good).cut <= good.cut
    assert partition(HARD, 12, time_limit=0, initial=good.assignment.tolist()).cut <= good.cut
    assert partition(HARD, 12, effort="fast", initial=[0] * 400).cut == partition(HARD, 12, effort="fast").cut


def test_progress_only_improves_and_ends_at_the_result():
    seen = []
    result = partition(HARD, 12, time_limit=0.2, progress=seen.append)
    cuts, bounds = [step.cut for step in seen if step.cut is not None], [step.lower_bound for step in seen]
    assert (cuts, bounds) == (sorted(cuts, reverse=True), sorted(bounds))
    assert (cuts[-1], bounds[-1]) == (result.cut, result.lower_bound)


@pytest.mark.parametrize("options", [{"parts": 12}, {"max_size": 34}, {"parts": 12, "connected": True}])
def test_ctrl_c_leaves_the_best_so_far(options):
    def interrupt(progress):
        if progress.cut is not None:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        partition(HARD, **options, progress=interrupt)
    result = pickle.loads(pickle.dumps(caught.value)).result
    assert result.assignment is not None
    verify(HARD, result)


def test_an_executor_keeps_the_best_cut_and_the_best_bound(monkeypatch):
    seeds, run = [], strategy.run

    def one_pass(search, effort):
        run(search, "fast")
        if effort != "fast":
            seeds.append((search.seed, search.cut))
            search.raise_bound(12 + (search.seed != 0), {"kind": "search"})

    monkeypatch.setattr(strategy, "run", one_pass)
    with ThreadPoolExecutor(2) as executor:
        result = partition(HARD, 12, executor=executor)
    assert len(set(seeds)) == workers.SEARCHES
    assert result.cut <= min(cut for _, cut in seeds)
    assert result.lower_bound >= 13


def test_an_executor_of_processes_proves_what_one_process_proves():
    tree = Tree.from_parents(random_parents("uniform", 30), costs=np.arange(30))
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        result = partition(tree, 4, effort="exact", executor=executor)
    assert (result.status, result.cut) == ("optimal", partition(tree, 4, effort="exact").cut)


def test_a_foreign_assignment_is_judged_beside_our_bound():
    theirs, ours = foreign.judge(path(4), [0, 1, 0, 1], parts=2)
    assert (theirs.status, theirs.cut, theirs.lower_bound, ours.cut) == ("feasible", 3, 1, 1)
    verify(path(4), theirs)
    with pytest.raises(VerificationError, match="outside its limits"):
        foreign.judge(path(4), [0, 0, 0, 1], parts=2)


@pytest.mark.parametrize("pool", [ThreadPoolExecutor, LocalPool])
def test_ctrl_c_keeps_what_the_workers_have_found(pool, monkeypatch, tmp_path):
    if pool is LocalPool and get_start_method() != "fork":
        pytest.skip("only forked workers see the patched strategy")
    run = strategy.run

    def endless(search, effort):
        run(search, "fast")
        if effort != "fast":
            search.raise_bound(13, {"kind": "search"})
            (tmp_path / "found").touch()
            while not search.over:
                time.sleep(0.01)

    def interrupt(*_):
        while not (tmp_path / "found").exists():
            time.sleep(0.01)
        raise KeyboardInterrupt

    monkeypatch.setattr(strategy, "run", endless)
    monkeypatch.setattr(workers, "_wait", interrupt)
    monkeypatch.setattr(workers, "_SECONDS_AFTER_CTRL_C", 60)
    with pool(1) as executor, pytest.raises(Interrupted) as caught:
        partition(HARD, 12, effort="exact", executor=executor)
    assert caught.value.result.lower_bound == 13
