import json
import shlex

import numpy as np
import pytest
from theory import oracles, sweep

import treepart
from treepart.cli import main
from treepart.shapes import SHAPES, random_parents
from treepart.theory import StarTree, hard_instances


@pytest.fixture
def generate(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(arguments, name="my tree.txt"):
        assert main(["generate", *arguments.split(), "--output", name, "--json"]) == 0
        return json.loads(capsys.readouterr().out), treepart.read(name)

    return run


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("vertices", "name"), [(1, "one.txt"), (2, "two.csv"), (75, "tree.parents"), (75, "tree")])
def test_shapes_are_read_back_without_flags(generate, shape, vertices, name):
    _, tree = generate(f"{shape} --vertices {vertices} --seed 3", name)
    assert tree.parents.tolist() == random_parents(shape, vertices, 3).tolist()


def test_without_a_file_only_the_tree_goes_to_standard_output(capsys):
    assert main(["generate", "path", "--vertices", "3"]) == 0
    out, err = capsys.readouterr()
    assert out == "-1\n0\n1\n"
    assert "treepart split FILE" in err


@pytest.mark.parametrize("kind", ["three-partition --target 19", "clique", "clique --classes 2", "balanced"])
def test_the_known_solution_is_one(generate, kind):
    facts, tree = generate(f"{kind} --solution known.part")
    assignment = np.loadtxt("known.part", dtype=int)
    assert np.bincount(assignment, tree.weights).tolist() == facts["sizes"]
    assert sweep.recount(tree.parents.tolist(), assignment.tolist(), 0)[0] == facts["max_cut"]


@pytest.mark.parametrize(("answer", "code"), [("yes", 0), ("no", 1)])
def test_the_printed_command_gives_the_known_answer(generate, answer, code):
    facts, _ = generate(f"balanced --vertices 6 --parts 2 --answer {answer}")
    assert facts["answer"] == answer
    assert main([*shlex.split(facts["command"])[1:], "--method", "sigma"]) == code


@pytest.mark.parametrize("answer", ["yes", "no"])
def test_clique_instances_have_their_answer(generate, answer):
    facts, tree = generate(f"clique --class-size 2 --answer {answer}")
    stars = StarTree(tuple(tree.parents.tolist()), tuple(tree.weights.tolist()))
    assert any(oracles.star_solutions(stars, facts["sizes"], facts["max_cut"])) == (answer == "yes")


@pytest.mark.parametrize("target", range(40, 100, 4))
def test_spoilt_items_have_no_solution(target):
    items = hard_instances._spoilt_items(3, target, np.random.default_rng(target))
    assert sum(items) == 3 * target
    assert all(target / 4 < item < target / 2 for item in items)
    assert not oracles.packs(tuple(items), (target,) * 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("star --vertices 0", "at least 1"),
        ("star --vertices 999999999999", "from 1 to"),
        ("star --json", "needs --output"),
        ("star --output tree.nwk", "end the name in .parents"),
        ("three-partition --target 4", "no three whole numbers"),
        ("three-partition --answer no --triples 1", "at least 2 triples"),
        ("three-partition --answer no --target 41", "multiple of 4"),
        ("three-partition --triples 1000000000", "at most 20,000,000"),
        ("clique --classes 4", "from 2 to 3"),
        ("clique --answer no --solution known.part", "no solution to write"),
        ("balanced --vertices 2 --parts 3", "too few"),
    ],
)
def test_bad_requests(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert main(["generate", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
