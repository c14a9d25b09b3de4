import json

import pytest

import treepart
from treepart import InputError, Tree
from treepart.cli import main, paper_methods
from treepart.shapes import random_parents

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
def test_running_out_of_time_proves_nothing(method):
    result = paper_methods.split(Tree.from_parents(random_parents("binary", 300)), method, parts=12, time_limit=0.01)
    assert result.status == "unknown"
    assert "time limit" in result.reason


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
