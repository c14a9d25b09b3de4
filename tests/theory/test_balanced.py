import random
from itertools import product

import pytest
from theory import sweep

from treepart import InputError, Tree
from treepart.theory import decide, least_cut, to_balanced

PATH = Tree.from_parents([-1, 0, 1])


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_the_least_cut_grows_by_b_minus_one(n):
    for parents, sizes in product(sweep.rooted_trees(n), sweep.size_lists(n)):
        if sizes != sorted(sizes, reverse=True) or len(sizes) > 3:
            continue
        tree, least, b = Tree.from_parents(parents), sweep.brute_force(parents, sizes), len(sizes)
        sizes = [0, *sizes]
        yes = to_balanced(tree, sizes, least)
        assert (len(yes.tree), yes.sizes, yes.max_cut) == (5 * n * b, [5 * n] * b, least + b - 1)
        forward = yes.forward(decide(tree, sizes, least))
        assert sweep.recount(yes.tree.parents, forward, b) == (yes.max_cut, yes.sizes)
        cut, assignment = least_cut(yes.tree, yes.sizes)
        assert cut == yes.max_cut
        assert sweep.recount(parents, yes.backward(assignment), b + 1) == (least, sizes)
        if least:
            no = to_balanced(tree, sizes, least - 1)
            assert decide(no.tree, no.sizes, no.max_cut) is None


def test_backward_mends_solutions_that_cut_star_edges():
    rng, mended = random.Random(0), 0
    for parents in list(sweep.rooted_trees(6)) * 30:
        sizes = rng.choice([[3, 3], [1, 5], [2, 2, 2], [1, 2, 3]])
        b, reduction = len(sizes), to_balanced(Tree.from_parents(parents), sizes, 5)
        old = [rng.randrange(b) for _ in parents]
        # Leaves follow their centre while its group has room, and the others fill what is left.
        room = [30 - 1 - old.count(group) for group in range(b)]
        leaves = []
        for centre in reduction.tree.parents[6 + b :] - 6:
            leaves.append(centre if room[centre] else None)
            room[centre] -= bool(room[centre])
        vacancies = [group for group in range(b) for _ in range(room[group])]
        assignment = [*old, *range(b), *(vacancies.pop() if leaf is None else leaf for leaf in leaves)]
        cut, _ = sweep.recount(reduction.tree.parents, assignment, b)
        if cut <= reduction.max_cut:
            old_cut, found = sweep.recount(parents, reduction.backward([b - 1 - group for group in assignment]), b)
            assert found == sizes
            assert old_cut <= cut - (b - 1)
            mended += None in leaves
    assert mended > 100


def test_the_cut_limit_is_clamped():
    assert to_balanced(PATH, [1, 2], 1000).max_cut == 2 + 1


@pytest.mark.parametrize(("sizes", "max_cut"), [([1, 1], 2), ([1, 1, 1], 1)])
def test_plain_no_instances(sizes, max_cut):
    reduction = to_balanced(PATH, sizes, max_cut)
    assert decide(reduction.tree, reduction.sizes, reduction.max_cut) is None
    with pytest.raises(InputError, match="not a solution"):
        reduction.forward([0, 1, len(sizes) - 1])
    with pytest.raises(InputError, match="not a solution"):
        reduction.backward([0, 1])


@pytest.mark.parametrize(
    ("tree", "sizes", "message"),
    [
        (Tree([-1, -1]), [1, 1], "not a forest"),
        (Tree([-1, 0], weights=[2, 1]), [1, 2], "must weigh 1"),
        (PATH, [4, -1], "at least 0"),
        (Tree(range(-1, 2999)), [1] * 3000, "at most 20,000,000"),
    ],
)
def test_bad_instances(tree, sizes, message):
    with pytest.raises(InputError, match=message):
        to_balanced(tree, sizes, 3000)
