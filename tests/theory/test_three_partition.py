import numpy as np
import pytest
from theory import oracles, sweep

from treepart import InputError
from treepart.theory import decide, from_three_partition
from treepart.theory.three_partition import add_nice_tree

both_scalings = pytest.mark.parametrize("as_printed", [False, True])
YES = [
    ([1, 1, 1], 3, [(0, 1, 2)]),
    ([1] * 6, 3, [(0, 2, 4), (1, 3, 5)]),
    ([2, 2, 2], 6, [(0, 1, 2)]),
    ([3, 3, 3, 4, 4, 5], 11, [(0, 3, 4), (1, 2, 5)]),
    ([6, 4, 5, 5, 4, 6], 15, [(0, 1, 2), (3, 4, 5)]),
]


def solutions(reduction):
    return oracles.balanced_solutions(reduction.tree.parents.tolist(), len(reduction.sizes), reduction.max_cut)


def test_nice_trees():
    for order in range(1, 70):
        parents = []
        add_nice_tree(parents, order, -1)
        size, sides = [1] * order, [[0, 0] for _ in range(order)]
        for v in range(order - 1, 0, -1):
            size[parents[v]] += size[v]
            sides[parents[v]].remove(0)
            sides[parents[v]].append(size[v])
        assert len(parents) == size[0] == order
        assert all(abs(left - right) <= 1 for left, right in sides)


@both_scalings
@pytest.mark.parametrize(("items", "target", "triples"), YES)
def test_forward_and_backward(items, target, triples, as_printed):
    reduction = from_three_partition(items, target, as_printed=as_printed)
    parents = reduction.tree.parents
    assert (np.bincount(parents[1:], minlength=len(parents)) + (parents >= 0)).max() <= 3
    assert len(set(reduction.sizes)) == 1
    assignment = reduction.forward(triples)
    assert sweep.recount(parents.tolist(), assignment.tolist(), len(reduction.sizes)) == (
        reduction.max_cut,
        reduction.sizes,
    )
    found = reduction.backward(assignment.max() - assignment)  # the names of the groups must not matter
    assert sorted(item for triple in found for item in triple) == list(range(len(items)))
    assert all(sum(items[item] for item in triple) == target for triple in found)
    assert as_printed or found == triples


@pytest.mark.parametrize(
    ("items", "target", "printed", "scaled"),
    [([2, 2, 2], 6, 576, 864), ([4, 4, 4, 6, 6, 6], 15, 5760, 8640), ([3, 3, 3, 4, 4, 5], 11, 1056, 6336)],
)
def test_size_and_assumption_one(items, target, printed, scaled):
    for as_printed, vertices in ((True, printed), (False, scaled)):
        reduction = from_three_partition(items, target, as_printed=as_printed)
        k, s = len(reduction.sizes) // 4, reduction.sizes[0]
        assert (len(reduction.tree), reduction.max_cut, s % 4) == (vertices, 6 * k - 1, 0)
        assert s > 24 * k
        assert all(s // 4 + 6 * k <= len(L) <= s // 2 - 18 * k for L in reduction._L)


def test_step_two_can_settle_the_answer():
    for items, target, answer in (([1, 1, 1], 3, True), ([1] * 6, 3, True), ([4, 4, 4, 4, 4, 6], 13, False)):
        reduction = from_three_partition(items, target, as_printed=True)
        assert (decide(reduction.tree, reduction.sizes, reduction.max_cut) is not None) == answer


def test_the_oracle_agrees_with_brute_force():
    for parents in [*sweep.rooted_trees(6), *list(sweep.rooted_trees(8))[::6]]:
        n = len(parents)
        for b in (2, n // 2):
            least = sweep.brute_force(parents, [n // b] * b)
            assert oracles.balanced_solutions(parents, b, least)
            assert not oracles.balanced_solutions(parents, b, least - 1)


@pytest.mark.parametrize(
    ("items", "target", "as_printed"),
    [([4, 4, 4, 4, 4, 6], 13, False), ([4, 4, 4, 6, 6, 6], 15, False), ([4, 4, 4, 6, 6, 6], 15, True)],
)
def test_a_no_instance_gives_a_tree_without_a_solution(items, target, as_printed):
    assert not solutions(from_three_partition(items, target, as_printed=as_printed))


@pytest.mark.parametrize(("items", "target", "as_printed"), [([1, 1, 1], 3, False), ([6, 4, 5, 5, 4, 6], 15, True)])
def test_a_solution_has_only_the_intended_components(items, target, as_printed):
    reduction = from_three_partition(items, target, as_printed=as_printed)
    s = reduction.sizes[0]
    assert solutions(reduction) == {(*sorted(item * s // target for item in items), *[s] * len(items))}


def test_without_scaling_a_no_instance_would_give_a_yes():
    parents, p = [], -1
    for item in [4, 4, 4, 4, 4, 6]:
        parents += [p, len(parents)]
        p = len(parents) - 2
        add_nice_tree(parents, item, p + 1)
        add_nice_tree(parents, 13 - 2, p + 1)
    assert len(parents) == 104
    assert oracles.balanced_solutions(parents, 8, 11)


@pytest.mark.parametrize(
    ("items", "target", "message"),
    [
        ([], 3, "must not be empty"),
        ([1, 1], 3, "multiple of 3"),
        ([1, 1, 2], 4, "strictly between"),
        ([4, 4, 4], 13, "add up to 1 × 13"),
        ([1.5, 1.5, 1], 4, "whole number"),
        ([1, 1, 1], 0, "target must be at least 1"),
        ([10**9] * 3, 3 * 10**9, "at most 20,000,000"),
    ],
)
def test_bad_instances(items, target, message):
    with pytest.raises(InputError, match=message):
        from_three_partition(items, target)


def test_bad_witnesses():
    reduction = from_three_partition([6, 4, 5, 5, 4, 6], 15)
    with pytest.raises(InputError, match="exactly once"):
        reduction.forward([(0, 1, 2), (0, 1, 2)])
    with pytest.raises(InputError, match="add up to 16"):
        reduction.forward([(0, 1, 5), (2, 3, 4)])
    assignment = reduction.forward([(0, 1, 2), (3, 4, 5)])
    for wrong, message in (
        (assignment[1:], "must have 8,640 entries"),
        (assignment + 1, "groups are 0 to 7"),
        (assignment * 0, "group 0 has 8,640 vertices"),
        (np.roll(assignment, 1), "over the limit of 11"),
    ):
        with pytest.raises(InputError, match=message):
            reduction.backward(wrong)
