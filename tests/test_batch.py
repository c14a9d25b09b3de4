import itertools
import os
import pickle
import time
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor

import pytest
from command_line import RIVER

from treepart import InputError, Tree, partition, verify
from treepart.batch import partition_many
from treepart.mapping import map_in_order
from treepart.shapes import random_parents


def tree(seed):
    return Tree.from_parents(random_parents("uniform", 30 + seed % 50, seed))


@pytest.mark.parametrize("means", ["here", "processes", "threads"])
def test_results_keep_their_order_and_equal_single_runs(means):
    trees = [tree(seed) for seed in range(60)]
    with ThreadPoolExecutor(2) as threads:
        where = {"here": {"workers": 1}, "processes": {"workers": 2}, "threads": {"executor": threads}}[means]
        results = partition_many(trees, 4, effort="fast", seed=3, **where)
    assert isinstance(results, list)
    for each, result in zip(trees, results, strict=True):
        assert result.groups() == partition(each, 4, effort="fast", seed=3).groups()
        verify(each, result)


@pytest.mark.parametrize("numbers", [None, [0.5, 2, 3]])
def test_a_tree_travels_whole(numbers):
    sent = Tree.from_parents([2, 2, -1], numbers, numbers and [float("inf"), 0.1, 7], "abc")
    received = pickle.loads(pickle.dumps(sent))
    assert (received._fingerprint, received.labels) == (sent._fingerprint, sent.labels)
    assert not received.parents.flags.writeable


def test_an_endless_input_is_streamed():
    seeds = itertools.count()
    results = partition_many(map(tree, seeds), 2, effort="fast", workers=2)
    assert len(list(itertools.islice(results, 100))) == 100
    results.close()
    assert next(seeds) < 500


def test_items_do_not_pile_up_behind_a_slow_one():
    numbers = itertools.count()
    with ThreadPoolExecutor(2) as threads:
        outcomes = map_in_order(lambda number: time.sleep(0 if number else 0.3), numbers, threads)
        assert next(outcomes) == (0, None)
        assert next(numbers) < 300
        outcomes.close()


def test_a_bad_item_is_raised_in_its_turn_or_returned():
    items = [RIVER, "missing.nwk", 7, tree(0)]
    results = partition_many(iter(items), 2, workers=2)
    assert "R001" in next(results).by_label()
    with pytest.raises(InputError, match="no such file"):
        next(results)
    outcomes = partition_many(items, 2, workers=2, return_exceptions=True)
    assert [isinstance(outcome, InputError) for outcome in outcomes] == [False, True, True, False]


def test_a_fault_in_the_input_comes_after_the_results_before_it():
    results = partition_many((tree(10 // divisor) for divisor in (2, 1, 0)), 2, workers=2)
    assert len(list(itertools.islice(results, 2))) == 2
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_a_dead_local_worker_is_reported_for_every_item_left():
    outcomes = list(map_in_order(os._exit, [1] * 20, workers=2))
    assert [isinstance(outcome, BrokenExecutor) for _, outcome in outcomes] == [True] * 20


def test_misuse_fails_at_the_call():
    with pytest.raises(TypeError, match="prats"):
        partition_many([], prats=2)
    for trees, options in [
        (tree(0), {}),
        ("a.nwk", {}),
        ({RIVER: tree(0)}, {}),
        ([], {"workers": 0}),
        ([], {"executor": 2}),
        ([], {"progress": print}),
    ]:
        with pytest.raises(InputError):
            partition_many(trees, 2, **options)


def test_an_option_that_is_an_iterator_serves_every_tree():
    results = partition_many([tree(0)] * 2, sizes=iter([10, 20]), workers=1)
    assert [result.sizes for result in results] == [[10, 20]] * 2


@pytest.mark.parametrize("losses", [2, 1000])
def test_a_chunk_that_is_lost_on_its_way_back_is_sent_again_a_few_times(losses):
    def lose():
        raise ValueError("not enough values to unpack")

    class Lossy(ThreadPoolExecutor):
        left = losses

        def submit(self, task):
            self.left -= 1
            return super().submit(task if self.left < 0 else lose)

    trees = [Tree.from_parents(range(-1, size - 1)) for size in (4, 6, 8)]
    with Lossy(1) as executor:
        results = partition_many(trees, 2, executor=executor, return_exceptions=True)
    if losses == 2:
        assert [result.sizes for result in results] == [[2, 2], [3, 3], [4, 4]]
    else:
        assert [type(result) for result in results] == [ValueError] * 3
