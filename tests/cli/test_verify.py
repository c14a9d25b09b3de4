import json

import pytest
from command_line import MAMMALS, RIVER, run


@pytest.fixture
def saved(tmp_path):
    run("split", RIVER, "--parts", 4, "--output", tmp_path / "result.json")
    return tmp_path / "result.json"


@pytest.fixture
def score(tmp_path):
    """Verify a METIS partition file of a path of six vertices."""
    (tmp_path / "path.txt").write_text("-1\n0\n1\n2\n3\n4\n")

    def verify(groups, *flags):
        (tmp_path / "path.part").write_text("\n".join(groups) + "\n")
        return run("verify", tmp_path / "path.txt", tmp_path / "path.part", *flags)

    return verify


def test_a_saved_result_is_accepted(saved):
    assert "recounted the cut" in run("verify", RIVER, saved).out
    ran = run("verify", RIVER, saved, "--json")
    assert (ran.code, ran.json["verified"]) == (0, True)
    assert 3 <= ran.json["checked_bound"] <= ran.json["cut"]


def test_a_false_claim_fails(saved):
    saved.write_text(json.dumps({**json.loads(saved.read_text()), "cut": 4}))
    ran = run("verify", RIVER, saved, "--json")
    assert (ran.code, ran.json["verified"]) == (1, False)
    assert "claims a cut of 4" in ran.json["reason"]


def test_another_tree_fails(saved):
    assert run("verify", MAMMALS, saved).code == 1
    assert "another tree" in run("verify", RIVER, saved, "--weight", "length_km").err


def test_a_saved_result_is_held_to_further_rules(saved):
    assert run("verify", RIVER, saved, "--max-size", 30).code == 0
    assert run("verify", RIVER, saved, "--max-size", 29).code == 1


def test_a_damaged_result_is_bad_input(saved):
    saved.write_text(saved.read_text()[:100])
    assert run("verify", RIVER, saved).code == 2


def test_a_proof_of_infeasibility_is_accepted(tmp_path):
    run("split", RIVER, "--parts", 200, "--output", tmp_path / "none.json")
    ran = run("verify", RIVER, tmp_path / "none.json", "--json")
    assert (ran.code, ran.json["infeasibility_checked"]) == (0, True)


@pytest.mark.parametrize(
    ("groups", "status", "cut", "bound"),
    [
        ("010101", "feasible", 5, 1),
        ("000011", "optimal", 1, 1),
        ("113355", "optimal", 2, 2),
        ("abbbba", "feasible", 2, 1),
    ],
)
def test_another_tools_partition_is_scored(score, groups, status, cut, bound):
    found = score(groups, "--json").json
    assert (found["status"], found["cut"], found["lower_bound"], found["treepart_cut"]) == (status, cut, bound, bound)


@pytest.mark.parametrize(
    ("groups", "flags", "message"),
    [
        ("000011", "--parts 2", "weighs 4, outside its limits of 3 to 3 (it cuts 1"),
        ("001122", "--parts 2", "uses group 2"),
        ("011110", "--connected --max-size 4", "2 pieces"),
        ("000111", "--fixed 0=1", "fixed to group 1"),
    ],
)
def test_a_broken_rule_fails(score, groups, flags, message):
    ran = score(groups, *flags.split())
    assert ran.code == 1
    assert message in ran.err


def test_a_short_partition_file_is_bad_input(score):
    assert score("0011").code == 2


def test_our_own_table_with_decimal_weights(tmp_path):
    weight = ("--weight", "length_km", "--effort", "fast", "--json")
    made = run("split", RIVER, "--parts", 3, *weight, "-o", tmp_path / "groups.csv").json
    found = run("verify", RIVER, tmp_path / "groups.csv", *weight).json
    assert (found["cut"], found["sizes"]) == (made["cut"], made["sizes"])


def test_a_packed_result(tmp_path):
    run("split", RIVER, "--parts", 2, "--output", tmp_path / "result.json.gz")
    assert "checked_bound" in run("verify", RIVER, tmp_path / "result.json.gz", "--json").json
