"""Non-averaging sets (section 4). The paper only cites a construction."""

from math import comb, isqrt


def non_averaging_set(n: int, length: int) -> list[int]:
    """n positive numbers, of which `length` (repeats allowed) average to a member only if all are that member.

    Each number has the digits u, v and C(u,2) + C(v,2) in a base so large that adding `length` of them carries
    nothing. An average must then hold digit by digit, and the last digit is strictly convex in the first two.
    With `length` = k - 1, no number is over k²n².

    >>> non_averaging_set(4, 2)
    [1, 2, 4, 5]
    """
    m = isqrt(n - 1) + 1
    base = length * (m - 1) + 1
    return sorted(1 + u + base * v + base**2 * (comb(u, 2) + comb(v, 2)) for u in range(m) for v in range(m))[:n]
