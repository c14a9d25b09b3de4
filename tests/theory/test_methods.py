"""Both algorithms against brute force, each other and `partition`."""

import random
from dataclasses import fields

import brute
import numpy as np
import pytest
from theory import sweep

import treepart
from treepart import InputError, Tree
from treepart.shapes import random_parents
from treepart.theory import LimitError, SpeedUps, balanced_sizes, decide, least_cut
from treepart.theory.budget import Budget
from treepart.theory.instance import Groups, RootedTree
from treepart.theory.methods import solve

both_methods = pytest.mark.parametrize("method", ["sigma", "enumerate"])
SWITCHES = [field.name for field in fields(SpeedUps)]
STAR = Tree.from_parents([-1, 0, 0, 0])


def test_the_sweep_lists_every_tree_and_every_list_of_sizes():
    assert [len(set(sweep.rooted_trees(n))) for n in range(1, 9)] == [1, 1, 2, 4, 9, 20, 48, 115]
    assert len(set(map(tuple, sweep.size_lists(8)))) == 2**7


def test_the_whole_sweep_up_to_five_vertices():
    *_, (_, done) = sweep.sweep(5)
    assert done == {"rooted trees": 17, "lists of sizes": 187}


@both_methods
def test_a_sample_of_the_sweep_with_any_speed_ups(method):
    rng = random.Random(0)
    trees = rng.sample([parents for n in (6, 7, 8) for parents in sweep.rooted_trees(n)], 30)
    for parents in trees * 2:
        sizes = rng.choice(list(sweep.size_lists(len(parents)))) + [0] * rng.randrange(2)
        sweep.check(parents, sizes, method, SpeedUps(**{name: rng.random() < 0.7 for name in SWITCHES}))


@both_methods
def test_weights_forests_and_ranges_of_sizes(method):
    rng = np.random.default_rng(1)
    for _ in range(150):
        case = brute.random_instance(rng, most_vertices=7, most_parts=3)
        case = brute.instance_of(case.parents, case.low, case.high, case.weights, required=case.low > 0)
        tree = RootedTree(Tree.from_parents(case.parents, case.weights))
        groups = Groups(zip(case.low.tolist(), case.high.tolist(), strict=True))
        found = solve(tree, groups, None, method, SpeedUps(), Budget())
        assert (None if found is None else case.cut(np.array(found))) == brute.optimum(case)
        assert found is None or case.allows(np.array(found))


@pytest.mark.parametrize("seed", range(12))
def test_larger_trees_agree_and_lie_between_the_bound_and_cut_of_partition(seed):
    rng = random.Random(seed)
    n, b = rng.randint(20, 40), rng.randint(2, 5)
    parents = random_parents(["uniform", "binary", "caterpillar"][seed % 3], n, seed)
    tree, sizes = Tree.from_parents(parents), balanced_sizes(n, b, differ_by_one=True)
    cut, assignment = least_cut(tree, sizes)
    assert sweep.recount(parents, assignment, b) == (cut, sizes)
    result = treepart.partition(tree, sizes=sizes)
    assert result.lower_bound <= cut <= result.cut
    try:
        other, assignment = least_cut(tree, sizes, "enumerate", max_certificates=50_000)
    except LimitError:
        assert cut >= 4  # all sets of up to three edges fit within the limit
    else:
        assert sweep.recount(parents, assignment, b) == (other, sizes) == (cut, sizes)


@both_methods
def test_balanced_and_sizes_that_differ_by_one(method):
    assert decide(STAR, balanced_sizes(4, 2), 1, method) is None
    assert decide(STAR, balanced_sizes(4, 2), 2, method) is not None
    assert decide(STAR, balanced_sizes(4, 3), 3, method) is None
    assert least_cut(STAR, balanced_sizes(4, 3, differ_by_one=True), method)[0] == 2


@both_methods
def test_sizes_with_the_wrong_sum_are_a_no(method):
    assert decide(STAR, [2, 3], 3, method) is None
    assert least_cut(STAR, [1, 10**400], method) is None


@both_methods
@pytest.mark.parametrize(
    ("parents", "sizes", "max_cut"),
    [
        pytest.param([-1, 0], [2], 0, id="the union holds gamma plus"),
        pytest.param([-1], [1], 1, id="k beyond n - 1"),
        pytest.param([-1], [0, 1], 0, id="empty groups need no component"),
        pytest.param([-1, 0, 1, 2, 3, 4], [2, 2, 2], 2, id="an entry is true if any pair makes it so"),
    ],
)
def test_errata(method, parents, sizes, max_cut):
    assignment = decide(Tree.from_parents(parents), sizes, max_cut, method, speed_ups=sweep.AS_PRINTED)
    assert sweep.recount(parents, assignment, len(sizes)) == (min(max_cut, len(parents) - 1), sizes)


def test_a_long_path_is_split_without_tables_wherever_its_root_is():
    n = 30_000
    name = np.random.default_rng(0).permutation(n)
    parents = np.empty(n, dtype=int)
    parents[name] = [-1 if i == 700 else name[i + 1 if i < 700 else i - 1] for i in range(n)]
    tree, sizes = Tree.from_parents(parents), [10_000, 0, 19_999, 1]
    assert sweep.recount(parents, decide(tree, sizes, 2, max_entries=0), 4) == (2, sizes)
    assert decide(tree, sizes, 1, max_entries=0) is None


@both_methods
def test_deep_trees_and_many_groups_need_no_recursion(method):
    broom = [*range(-1, 1498), 1496]
    assert least_cut(Tree.from_parents(broom), [1499, 1], method)[0] == 1
    assert least_cut(Tree.from_parents(random_parents("binary", 121)), [1] * 121, method)[0] == 120


def largest_table(speed_ups):
    budget = Budget()
    solve(RootedTree(Tree(random_parents("uniform", 12))), Groups([(4, 4)] * 3), 3, "sigma", speed_ups, budget)
    return budget.largest_table


@pytest.mark.parametrize("names", [["cap"], ["least"], ["fit"], ["cap", "look_ahead"], ["cap", "deepen"]])
def test_speed_ups_shrink_the_tables(names):
    assert 0 < largest_table(SpeedUps.only("generate", *names)) < largest_table(SpeedUps.only("generate"))


def test_generating_gives_the_tables_of_the_paper():
    assert largest_table(SpeedUps.only("generate")) == largest_table(sweep.AS_PRINTED)


def test_limits_give_a_clear_error():
    tree = Tree.from_parents(random_parents("binary", 60))
    with pytest.raises(LimitError, match="limit of 100 entries"):
        least_cut(tree, [15] * 4, max_entries=100)
    with pytest.raises(LimitError, match="limit of 100 certificates"):
        least_cut(tree, [15] * 4, "enumerate", max_certificates=100)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([-1, 0], [1, 1], 1), "must be a treepart.Tree"),
        ((STAR, [], 1), "sizes must not be empty"),
        ((STAR, 4, 1), "sizes must be a list"),
        ((STAR, [5, -1], 1), r"sizes\[1\] must be at least 0"),
        ((STAR, [1.5, 2.5], 1), r"sizes\[0\] must be a whole number"),
        ((STAR, [2, 2], -1), "max_cut must be at least 0"),
        ((STAR, [2, 2], None), "max_cut must be a whole number"),
        ((STAR, [2, 2], 2, "magic"), "method must be"),
        ((Tree([-1, 0], costs=[0, 3]), [1, 1], 1), "edge above vertex 1 costs 3"),
        ((Tree([-1, 0], weights=[0.5, 1.5]), [1, 1], 1), "weights must be whole"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        decide(*arguments)
