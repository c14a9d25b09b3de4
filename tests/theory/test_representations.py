from itertools import combinations_with_replacement, permutations, product

import pytest

from treepart.theory.realizability import check_realizability
from treepart.theory.representations import diamond, partition_number, sigma_representations


def lists(most, b):
    return [X for total in range(most + 1) for X in sigma_representations(total, b)]


def by_permutations(Y, Z):
    return {tuple(sorted(map(sum, zip(order, Z, strict=True)))) for order in permutations(Y)}


@pytest.mark.parametrize("b", [1, 2, 3, 5])
def test_sigma_representations_are_the_sorted_lists(b):
    for total in range(10):
        expected = [X for X in combinations_with_replacement(range(total + 1), b) if sum(X) == total]
        assert list(sigma_representations(total, b)) == expected


def test_there_are_as_many_as_partitions():
    assert all(len(list(sigma_representations(n, n))) == partition_number(n) for n in range(1, 21))
    assert partition_number(100) == 190_569_292


@pytest.mark.parametrize("b", [1, 2, 3, 4])
def test_diamond_and_check_realizability_match_the_definition(b):
    for Y, Z in product(lists(6, b), repeat=2):
        expected = by_permutations(Y, Z)
        assert diamond(Y, Z) == expected
        assert diamond(Y, Z, ceiling=4) == {X for X in expected if X[-1] <= 4}
        for X in sigma_representations(sum(Y) + sum(Z), b):
            pairing = check_realizability(X, Y, Z)
            assert (pairing is not None) == (X in expected)
            if pairing is not None:
                assert tuple(map(sum, pairing)) == X
                assert [tuple(sorted(side)) for side in zip(*pairing, strict=True)] == [Y, Z]


def test_lists_of_another_total_or_length_are_not_realizable():
    assert check_realizability((1, 2), (0, 1), (0, 1)) is None
    assert check_realizability((2,), (0, 1), (0, 1)) is None


def test_permutations_are_never_enumerated():
    Y = Z = (1,) * 30 + (2,) * 30  # 60! pairings
    assert len(diamond(Y, Z)) == 31
    assert check_realizability((3,) * 60, Y, Z) is not None
    assert check_realizability((2,) * 31 + (4,) * 28 + (6,), Y, Z) is None
