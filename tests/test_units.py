import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from treepart import InputError, Tree
from treepart.problem import Problem
from treepart.units import MAX_TOTAL, exact_sum, exactly, plain, to_units

amounts = st.floats(0, 1e15) | st.integers(0, 999).map(lambda value: value / 100)


def units_of(values):
    return to_units(np.array(values), "weight", str)


def test_a_float_is_the_decimal_that_it_prints_as():
    assert exactly(0.1) + exactly(0.2) == exactly(0.3) == Fraction(3, 10)
    assert exactly(float(2**60)) == 2**60
    assert exact_sum(np.array([2.0**61, 5e-324])) == 2**61 + Fraction(5, 10**324)


@given(st.fractions(0, 10**18))
def test_plain_rounds_to_the_side_asked_for(value):
    assert exactly(plain(value, toward=-math.inf)) <= value <= exactly(plain(value, toward=math.inf))


def test_short_decimals_are_scaled_exactly_by_the_least_power_of_ten():
    units = units_of([0.25, 3, 0.1] * 1000)
    assert (units.values[:3].tolist(), units.scale, units.shortfall) == ([25, 300, 10], 100, 0)
    assert (units.number(335), units.number(300)) == (3.35, 3)
    assert units_of([2.0, 3.0]).scale == 1


@given(st.lists(amounts, min_size=1, max_size=12), st.sampled_from([1, 300]))
def test_units_round_down_by_no_more_than_the_shortfall(values, copies):
    units = units_of(values * copies)
    lost = [exactly(value) * units.scale - whole for value, whole in zip(values, units.values.tolist(), strict=False)]
    assert min(lost) >= 0
    assert sum(lost) * copies <= units.shortfall
    assert units.total == sum(units.values.tolist()) <= MAX_TOTAL


@given(st.lists(amounts, min_size=1, max_size=12), st.data())
def test_a_window_holds_every_subset_within_the_limits(values, data):
    units, taken = units_of(values), data.draw(st.integers(0, len(values)))
    size = exact_sum(np.array(values[:taken]))
    low, high = units.window(plain(size, toward=-math.inf), plain(size, toward=math.inf))
    assert low <= sum(units.values[:taken].tolist()) <= high


def test_the_windows_of_a_problem_fit_in_64_bits():
    units = units_of([0.5, 1.5, 2])
    low, high = Problem([(0.51, 1.99), (10**30, 10**40), (0.51, 1.99)]).windows(units)
    assert (low.tolist(), high.tolist()) == ([6, 41, 6], [19, 40, 19])
    assert [side.tolist() for side in Problem([(1, 2)] * 2).windows(units)] == [[10, 10], [20, 20]]
    assert Problem([(0, 0), (4, 4)], may_be_empty=(0,)).required().tolist() == [False, True]


def test_long_integer_costs_stay_exact_beside_an_infinite_one():
    tree = Tree.from_parents([-1, 0, 1], costs=[0, 2**60 + 1, math.inf])
    assert tree._cost_units.total == 2**60 + 1


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([1, -2], "weight of vertex 'b' is -2, which is negative"),
        ([1, math.nan], r"vertex 'b' is not a number \(NaN\)"),
        ([1, math.inf], "vertex 'b' is infinite"),
        ([1, 2**70], "vertex 'b' is 1180591620717411303424, outside"),
        ([1, 1e300], "vertex 'b' is 1e[+]300, which overflows"),
        ([2**62, 1], "add up to 4611686018427387905, which overflows"),
        ([1, "2"], "vertex 'b' is '2', which is not a number"),
        ([1, None], "vertex 'b' is None"),
        ([1], "one weight for each of the 2 vertices, not 1"),
        ([1, [2, 3]], "flat list"),
    ],
)
def test_bad_weights_are_refused_by_name(values, message):
    with pytest.raises(InputError, match=message):
        Tree.from_parents([-1, 0], values, labels="ab")
