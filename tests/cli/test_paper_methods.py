import json
from dataclasses import replace

import pytest

import treepart
from treepart import InputError, Tree
from treepart.cli import main, paper_methods
from treepart.shapes import random_parents
from treepart.theory.budget import Budget

both_methods = pytest.mark.parametrize("method", ["sigma", "enumerate"])
STAR = Tree.from_parents([-1, 0, 0, 0])


@both_methods
@pytest.mark.parametrize(
    ("limit", "code", "cut"), [([], 0, 2), (["--max-cut", "2"], 0, 2), (["--max-cut", "1"], 1, None)]
)
def test_the_command(tmp_path, capsys, method, limit, code, cut):
    (tmp_path / "star.parents").write_text("-1\n0\n0\n0\n")
    assert main(["split", str(tmp_path / "star.parents"), "--parts", "2", "--method", method, "--json", *limit]) == code
    assert json.loads(capsys.readouterr().out)["cut"] == cut


@both_methods
@pytest.mark.parametrize(
    "options",
    [
        {"parts": 3},
        {"parts": 3, "imbalance": 0.2},
        {"fractions": [0.7, 0.3]},
        {"parts": 4, "min_size": 1, "max_size": 9},
    ],
)
def test_phylogenies_and_forests_get_the_least_cut(method, options):
    phylogeny = Tree.from_parents(random_parents("binary", 21)).leaves_only()
    forest = Tree.from_parents([-1, 0, 0, 0, -1, 4, 5, -1], weights=[0.5, 1, 1.5, 2, 1, 1, 0.5, 3])
    for tree in (phylogeny, forest):
        result, exact = (
            paper_methods.split(tree, method, **options),
            treepart.partition(tree, effort="exact", **options),
        )
        treepart.verify(tree, result)
        assert (result.status, result.cut) == (exact.status, exact.cut)


@both_methods
def test_weights_that_cannot_be_packed(method):
    tree = Tree.from_parents([-1, 0, 1], weights=[2, 2, 2])
    result = paper_methods.split(tree, method, sizes=[3, 3])
    treepart.verify(tree, result)
    assert result.status == "infeasible"


@both_methods
def test_running_out_of_time_leaves_the_counting_bound(method):
    tree = Tree.from_parents(random_parents("binary", 300))
    result = paper_methods.split(tree, method, parts=12, time_limit=0.01)
    assert result.status == "unknown"
    assert "time limit" in result.reason
    assert result.lower_bound >= treepart.verify(tree, result).checked_bound >= 11


@both_methods
def test_a_run_that_reaches_its_limit_keeps_the_cuts_that_it_refuted(monkeypatch, method):
    monkeypatch.setattr(paper_methods, "Budget", lambda **_: Budget(max_entries=100, max_certificates=35))
    tree = Tree.from_parents([(vertex - 1) // 2 for vertex in range(31)])
    result = paper_methods.split(tree, method, sizes=[21, 10])
    assert (result.status, result.lower_bound, treepart.verify(tree, result).checked_bound) == ("unknown", 2, 1)


@both_methods
@pytest.mark.parametrize(("max_cut", "status"), [(None, "optimal"), (1, "infeasible")])
def test_the_certificate_records_the_bound_of_the_search(method, max_cut, status):
    tree = Tree.from_parents([-1, 0, 0, 1, 1, 2, 2])  # no one cut leaves a piece of 2
    result = paper_methods.split(tree, method, sizes=[5, 2], max_cut=max_cut)
    assert (result.status, result.certificate) == (status, {"kind": "search", "bound": 2})
    assert treepart.verify(tree, result).rests_on_search
    with pytest.raises(treepart.VerificationError, match="evidence gives 2"):
        treepart.verify(tree, replace(paper_methods.split(tree, method, sizes=[5, 2], max_cut=1), lower_bound=3))


@pytest.mark.parametrize(
    ("tree", "options", "message"),
    [
        (STAR, {"parts": 2, "connected": True}, "cannot honour --connected"),
        (STAR, {"parts": 2, "fixed": {0: 1}}, "cannot honour --fixed"),
        (STAR, {"max_size": 2}, "needs the number of groups"),
        (STAR.leaves_only(), {"parts": 2, "max_size": 3}, "give --min-size"),
        (Tree([-1, 0], costs=[0, 2]), {"parts": 2}, "must cost 1"),
    ],
)
def test_what_the_paper_cannot_honour(tree, options, message):
    with pytest.raises(InputError, match=message):
        paper_methods.split(tree, "sigma", **options)
