import math
import pickle

import numpy as np
import pytest

from treepart import InputError, Tree, partition
from treepart.per_vertex import MAX_VERTICES

PARENTS = [2, 2, -1, 0, -1]


def test_a_tree_keeps_the_order_of_its_vertices():
    tree = Tree.from_parents(PARENTS, [1, 2, 3, 0, 0.5], [4, math.inf, 0, 1, 0], "abcde")
    assert (len(tree), tree.parents.tolist(), tree.labels) == (5, PARENTS, tuple("abcde"))
    assert (tree.weights.tolist(), tree.costs.tolist()) == ([1, 2, 3, 0, 0.5], [4, math.inf, 0, 1, 0])
    assert repr(tree) == "<Tree: 5 vertices in 2 trees, total weight 6.5>"


def test_weights_and_costs_default_to_one():
    tree = Tree.from_parents(np.array([-1.0, 0.0]))
    assert (tree.weights.tolist(), tree.costs[1], tree.labels) == ([1, 1], 1, None)


def test_a_tree_cannot_be_changed_by_way_of_any_array():
    parents, weights = np.array(PARENTS, dtype=np.int32), np.arange(5)
    tree = Tree.from_parents(parents, weights)
    parents[0] = weights[0] = 4
    assert (tree.parents[0], tree.weights[0]) == (2, 0)
    for copy in (tree, pickle.loads(pickle.dumps(tree)), tree.leaves_only()):
        for array in (copy.parents, copy.weights, copy.costs):
            with pytest.raises(ValueError, match="read-only"):
                array[0] = 1


def test_long_costs_beside_an_infinite_one_reach_a_worker_unrounded():
    tree = Tree.from_parents([-1, 0, 0, 0], costs=[1, math.inf, 2**53 + 1, 0])
    copy = pickle.loads(pickle.dumps(tree))
    assert partition(copy, 3).cut == partition(tree, 3).cut == 2**53 + 1
    assert np.array_equal(copy.costs, tree.costs)


def test_leaves_only_leaves_the_original_alone():
    tree = Tree.from_parents(PARENTS, costs=[5] * 5, labels="abcde")
    before = tree._fingerprint
    leaves = tree.leaves_only()
    assert (leaves.weights.tolist(), leaves.costs.tolist(), leaves.labels) == ([0, 1, 0, 1, 1], [5] * 5, tree.labels)
    assert tree.weights.tolist() == [1] * 5
    assert tree._fingerprint == before != leaves._fingerprint


def test_the_fingerprint_covers_just_what_bears_on_the_answer():
    same = [
        Tree.from_parents(PARENTS),
        Tree.from_parents(PARENTS, [1.0] * 5, labels="abcde"),
        Tree.from_parents(PARENTS, costs=[1, 1, 7, 1, math.inf]),
        pickle.loads(pickle.dumps(Tree.from_parents(PARENTS))),
    ]
    different = [
        Tree.from_parents([2, 2, -1, 1, -1]),
        *(Tree.from_parents(PARENTS, [weight, 1, 1, 1, 1]) for weight in (0, 1.5, 2**60, 2**60 + 1)),
        *(Tree.from_parents(PARENTS, costs=[cost, 1, 1, 1, 1]) for cost in (0, 1.5, math.inf)),
    ]
    assert len({tree._fingerprint for tree in same}) == 1
    assert len({tree._fingerprint for tree in same + different}) == 1 + len(different)


def test_depth_is_no_problem():
    path = Tree.from_parents(np.append(np.arange(1, 300_000), -1))
    assert np.array_equal(path._order, np.arange(300_000)[::-1])


@pytest.mark.parametrize(
    ("parents", "labels", "message"),
    [
        ([], None, "empty"),
        (7, None, "flat list"),
        ([[-1, 0]], None, "flat list"),
        ([-1, [0]], None, "flat list"),
        ([-1, 2], None, "parent of vertex 1 is 2, which is out of range"),
        ([-2, 0], "ab", "parent of vertex 'a' is -2, which is out of range"),
        ([-1, 2**32], None, "out of range"),
        ([-1, 2**70], None, "out of range"),
        ([-1, 0.5], None, "parent of vertex 1 is 0.5, not a whole number"),
        ([-1, math.nan], None, "is nan, not a whole number"),
        ([-1, math.inf], None, "is inf, not a whole number"),
        ([None, 0], None, "is None, not a whole number"),
        (["-1", "0"], None, "not a whole number"),
        ([True, False], None, "not a whole number"),
        ([0], None, "cycle.* 0 -> 0"),
        ([-1, 2, 3, 1, 3], "abcde", "cycle.* 'b' -> 'c' -> 'd' -> 'b'"),
        ([-1, 0], "abc", "one label for each of the 2 vertices, not 3"),
        ([-1, 0], 5, "labels must be a list"),
    ],
)
def test_bad_parents_and_labels_are_refused_by_place(parents, labels, message):
    with pytest.raises(InputError, match=message):
        Tree.from_parents(parents, labels=labels)


def test_a_long_cycle_gets_a_short_message():
    with pytest.raises(InputError, match="cycle") as caught:
        Tree.from_parents(np.roll(np.arange(10_000), 1))
    assert len(str(caught.value)) < 300


def test_too_many_vertices_are_refused_before_any_is_read():
    with pytest.raises(InputError, match="over the limit"):
        Tree.from_parents(range(MAX_VERTICES + 1))


@pytest.mark.parametrize(
    "form", [iter, lambda values: dict(enumerate(values)).values(), lambda values: dict([*enumerate(values)][::-1])]
)
def test_iterators_and_mappings_give_the_same_tree_as_lists(form):
    tree = Tree.from_parents(form([-1, 0, 0]), form([1, 2, 3]), form([None, 5, 6]), form("abc"))
    assert (tree.parents.tolist(), tree.weights.tolist()) == ([-1, 0, 0], [1, 2, 3])
    assert (tree.costs[1:].tolist(), tree.labels) == ([5, 6], tuple("abc"))


@pytest.mark.parametrize(("labels", "fault"), [({"a", "b"}, "no order"), ({1: "a", 2: "b"}, "0 is not a key")])
def test_labels_without_an_order_are_refused(labels, fault):
    with pytest.raises(InputError, match=fault):
        Tree.from_parents([-1, 0], labels=labels)
