"""σ-representations and the ◊ operation (section 5).

Groups cannot be told apart, so a partial assignment is the sorted list of how full each group is. There are only
2^O(√n) such lists, and every set in this module holds lists or pairs of lists, never permutations.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from treepart.theory.budget import Budget

Sigma: TypeAlias = tuple[int, ...]  # a σ-representation: b numbers in ascending order, zeros included

_FEW_STATES = 100  # so few are not worth a look at the budget


def sigma_representations(total: int, b: int) -> Iterator[Sigma]:
    """Every σ-representation of `total` vertices in `b` groups.

    >>> sorted(sigma_representations(4, 2))
    [(0, 4), (1, 3), (2, 2)]
    """
    X = [0] * (b - 1) + [total]
    while True:
        yield tuple(X)
        # The next in lexicographic order raises the last number that can rise, and levels those after it.
        i = next((i for i in reversed(range(b - 1)) if X[i] + 2 <= X[-1]), None)
        if i is None:
            return
        rest, level = sum(X[i:]), X[i] + 1
        X[i:] = [level] * (b - 1 - i) + [rest - level * (b - 1 - i)]


def partition_number(n: int) -> int:
    """p(n), the number of ways to write n as a sum of positive integers.

    >>> partition_number(10)
    42
    """
    ways = [1] + [0] * n
    for part in range(1, n + 1):
        for total in range(part, n + 1):
            ways[total] += ways[total - part]
    return ways[n]


@lru_cache(maxsize=512)
def choices(X: Sigma) -> list[tuple[int, Sigma]]:
    """Each distinct number of X in ascending order, with the list that is left without it."""
    return [(number, X[:i] + X[i + 1 :]) for i, number in enumerate(X) if i == 0 or number != X[i - 1]]


def inserted(X: Sigma, number: int) -> Sigma:
    numbers = [*X, number]
    numbers.sort()
    return tuple(numbers)


def additions(X: Sigma, s: int) -> Iterator[Sigma]:
    """Each list that X becomes when a component of size s joins one of its groups."""
    return (inserted(rest, number + s) for number, rest in choices(X))


def subtractions(X: Sigma, s: int) -> Iterator[tuple[int, Sigma]]:
    """Each number of X that can contain a component of size s, with the list X' before that component joined it."""
    return ((number, inserted(rest, number - s)) for number, rest in choices(X) if number >= s)


def diamond(Y: Sigma, Z: Sigma, ceiling: int | None = None, budget: Budget | None = None) -> set[Sigma]:
    """Every X with X = Y ◊ Z: each number of Y is added to its own number of Z. No sum may pass `ceiling`.

    The numbers of Y take partners one at a time. Pairings that have made the same sums and left the same part of Z
    are kept once, which is what keeps this to 2^O(√n) steps where there are b! pairings.

    >>> sorted(diamond((0, 1), (2, 5)))
    [(2, 6), (3, 5)]
    """
    if Y.count(0) < Z.count(0):
        Y, Z = Z, Y
    ceiling = Y[-1] + Z[-1] if ceiling is None else ceiling
    if Z[-1] > ceiling:
        return set()
    states: set[tuple[Sigma, Sigma]] = {((), Z)}
    for y in reversed(Y[Y.count(0) :]):  # a zero changes nothing, whichever partner it takes
        if budget is not None and len(states) > _FEW_STATES:
            budget.check_memory(len(states) * len(choices(Z)), len(Z))
            budget.check_time()
        states = {
            (inserted(sums, y + z), rest)
            for sums, unpaired in states
            for z, rest in choices(unpaired)
            if y + z <= ceiling
        }
    return {tuple(sorted(sums + unpaired)) for sums, unpaired in states}
