import ast
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import treepart
from treepart import InputError, Status, Tree, VerificationError, checker, verify

STAR = Tree.from_parents([-1, 0, 0, 0, 0, 0])
HALVES = replace(
    treepart.partition(STAR, 2, initial=[0, 0, 0, 1, 1, 1]),
    status=Status.FEASIBLE,
    lower_bound=1,
    certificate={"kind": "counting"},
)
NONE = {"assignment": None, "cut": None, "sizes": None, "cut_edges": None}


@pytest.mark.parametrize(
    ("forgery", "message"),
    [
        ({"cut": 2}, "claims a cut of 2, but its assignment cuts 3"),
        ({"sizes": [2, 4]}, "sizes"),
        ({"cut_edges": np.array([[1, 0], [2, 0], [3, 0]])}, "cut edges"),
        ({"assignment": np.array([0, 0, 0, 0, 1, 1])}, "group 0 weighs 4, outside its limits of 3 to 3"),
        ({"assignment": np.array([0, 0, 0, 1, 1, 2])}, "vertex 5 is in group 2"),
        ({"assignment": np.array([0, 0, 0, 1, 1, -1])}, "vertex 5 is in group -1"),
        ({"assignment": np.zeros(6, int), "limits": [(0, 6)] * 2}, "group 1 is empty"),
        ({"assignment": np.zeros(5, int)}, "each of the 6 vertices"),
        ({"assignment": np.zeros(6)}, "whole number"),
        ({"assignment": None}, "holds no partition"),
        ({"lower_bound": 4}, "above the cut"),
        ({"lower_bound": math.nan}, "above the cut"),
        ({"lower_bound": 3}, "the status is feasible"),
        ({"status": Status.OPTIMAL}, "the status is optimal"),
        ({"status": Status.OPTIMAL, "lower_bound": 3, "limits": [(0, 5)] * 2}, "evidence gives 1"),
        ({"status": Status.INFEASIBLE}, "holds a partition"),
        ({"status": Status.INFEASIBLE, **NONE}, "evidence does not show"),
        ({"status": Status.UNKNOWN, "lower_bound": 4, **NONE}, "claims a bound of 4"),
        ({"certificate": {"kind": "trust"}}, "unknown kind"),
        ({"certificate": None}, "unknown kind"),
        ({"lower_bound": 2, "certificate": {"kind": "search", "bound": 1}, "limits": [(0, 5)] * 2}, "evidence gives 1"),
        ({"lower_bound": 2, "certificate": {"kind": "search", "bound": "2"}, "limits": [(0, 5)] * 2}, "whole number"),
        ({"status": Status.INFEASIBLE, "certificate": {"kind": "search", "bound": 3}, **NONE}, "does not show"),
        ({"_connected": True}, "group 1 must be connected but is in 3 pieces"),
        ({"_fixed": {5: 0}}, "vertex 5 is fixed to group 0"),
        ({"_fixed": {6: 0}}, "does not exist"),
        ({"_may_be_empty": (1,)}, "size is not 0"),
        ({"_max_cut": 2}, "over max_cut 2"),
    ],
)
def test_forgeries_are_rejected(forgery, message):
    verify(STAR, HALVES)
    with pytest.raises(VerificationError, match=message):
        verify(STAR, replace(HALVES, **forgery))


@pytest.mark.parametrize(
    "other",
    [
        Tree.from_parents([-1, 0, 0, 0, 0]),
        Tree.from_parents([-1, 0, 0, 0, 0, 1]),
        Tree.from_parents(STAR.parents, weights=[1, 2, 0, 1, 1, 1]),
        Tree.from_parents(STAR.parents, costs=[1, 2, 1, 1, 1, 1]),
    ],
)
def test_a_result_for_another_tree_is_rejected(other):
    with pytest.raises(VerificationError, match="the result is for"):
        verify(other, HALVES)


def test_an_edge_of_infinite_cost_may_not_be_cut():
    tree = Tree.from_parents(STAR.parents, costs=[0, 1, 1, 1, 1, math.inf])
    with pytest.raises(VerificationError, match="above vertex 5 has infinite cost"):
        verify(tree, replace(HALVES, _tree=tree))


def test_a_breach_that_rounding_hides_is_found():
    tree = Tree.from_parents([-1, 0, 1], [1e-30, 1, 1])
    result = treepart.partition(tree, 2, max_size=2, fixed={0: 0, 1: 0})
    with pytest.raises(VerificationError, match=r"group 0 weighs 1\.0000000000000002, outside"):
        verify(tree, replace(result, limits=[(0, 1)] * 2))


def test_the_report_says_what_rests_on_a_search():
    claim = {"status": Status.OPTIMAL, "lower_bound": 3, "limits": [(0, 5)] * 2, "certificate": {"kind": "search"}}
    report = verify(STAR, replace(HALVES, **claim))
    assert (report.checked_bound, report.rests_on_search) == (1, True)
    assert "search" in str(report)
    assert not verify(STAR, HALVES).rests_on_search
    report = verify(STAR, replace(HALVES, status=Status.INFEASIBLE, certificate={"kind": "search"}, **NONE))
    assert (report.rests_on_search, report.infeasibility_checked) == (True, False)


@pytest.mark.parametrize(
    "options",
    [{"parts": 7}, {"parts": 2, "max_size": 2}, {"parts": 3, "max_cut": 1}, {"sizes": [1, 5], "fixed": {1: 0, 2: 0}}],
)
def test_plain_infeasibility_is_rechecked(options):
    report = verify(STAR, treepart.partition(STAR, **options))
    assert (report.rests_on_search, report.infeasibility_checked) == (False, True)


def test_ruling_out_one_number_of_groups_does_not_pass_for_ruling_out_all():
    report = verify(STAR, treepart.partition(STAR, min_size=2, max_size=3, connected=True))
    assert (report.rests_on_search, report.infeasibility_checked) == (True, False)


def test_a_bound_for_any_number_of_groups_does_not_count_the_groups_on_record():
    singles = treepart.partition(STAR, 6, max_size=4)
    report = verify(STAR, replace(singles, certificate={"kind": "search", "any_count": True}))
    assert (verify(STAR, singles).checked_bound, report.checked_bound, report.rests_on_search) == (5, 2, True)


def test_the_least_cut_over_all_numbers_of_groups_is_said_to_rest_on_a_search():
    tree = Tree.from_parents([-1, 0, 1, 2], [3, 2, 2, 3], [0, 2, 9, 2])
    report = verify(tree, treepart.partition(tree, max_size=5, connected=True))
    assert (report.checked_bound, report.rests_on_search) == (2, True)


def test_costs_that_rounding_blurs_give_no_proof():
    tree = Tree.from_parents([-1, 0, 1, 2, 3], costs=[0, 0.75, 0.5, 0.25, 1e18])
    result = treepart.partition(tree, 2, max_size=5, initial=[0, 1, 1, 1, 1])
    assert (result.status, verify(tree, result).checked_bound) == ("feasible", result.lower_bound)
    assert result.lower_bound <= 0.25
    with pytest.raises(VerificationError, match="evidence gives 0"):
        verify(tree, replace(result, status=Status.OPTIMAL, lower_bound=result.cut))


def test_a_bound_cannot_be_raised_past_what_the_search_reached():
    tree = Tree.from_parents([-1, 0, 0, 1, 1, 2, 2, 0], costs=[0, 9, 8, 1, 2, 3, 4, 1])
    best = treepart.partition(tree, 2)
    worse = treepart.partition(tree, 2, max_cut=99, initial=[0, 1, 0, 1, 0, 1, 0, 1])
    assert verify(tree, best).rests_on_search
    with pytest.raises(VerificationError, match=f"claims a bound of {worse.cut}, but its evidence gives {best.cut}"):
        verify(tree, replace(worse, status=Status.OPTIMAL, lower_bound=worse.cut, certificate=best.certificate))


def test_swapped_arguments_are_named():
    with pytest.raises(InputError, match="a Tree and a Result, not Result and Tree"):
        verify(HALVES, STAR)


def test_the_checker_imports_nothing_of_the_solver():
    for source in Path(checker.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(source.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert not {"solve", "kernels"} & set(ast.unparse(node).replace(".", " ").split()), source.name
