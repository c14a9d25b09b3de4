"""The comparison in benchmarks/, without the peers, which the tests do not install."""

import json
import os
import subprocess
import sys
import time
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from command_line import EXAMPLES

BENCHMARKS = Path(__file__).parent.parent / "benchmarks"

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the comparison needs process groups")


@pytest.fixture
def compare(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    return import_module("compare")


def test_a_run_writes_its_tables_and_names_a_missing_peer(tmp_path):
    options = ["--trees", EXAMPLES, "--only", "river", "--parts", "4", "--imbalance", "0", "--output", tmp_path]
    command = [sys.executable, BENCHMARKS / "compare.py", *options, "--partitioners", "normal", "scotch"]
    subprocess.run(command, env={**os.environ, "PATH": str(tmp_path)}, check=True)
    (case,) = json.loads((tmp_path / "runs.json").read_text())["cases"]
    assert (case["cap"], case["runs"]["treepart normal"]["cut"]) == (30, 5)
    assert "left out: Scotch" in (tmp_path / "tables.md").read_text("utf-8")
    assert (tmp_path / "cut-against-time.png").read_bytes().startswith(b"\x89PNG")


def test_a_hang_or_a_crash_ends_only_that_run(compare):
    assert compare.isolated(os._exit, 1, timeout=60) == "crash"
    assert compare.isolated(time.sleep, 60, timeout=0.1) == "timeout"


def test_only_a_balanced_answer_beats_treepart(compare):
    request = compare.Request(np.array([-1, 0, 1, 2]), 2, 0, 2, 1, None)
    answers = {"treepart fast": [0, 1, 1, 0], "over the cap": [0, 0, 0, 1], "even": [0, 0, 1, 1], "wild": [0, 0, 2, 2]}
    answer = import_module("partitioners").Answer
    case = {"runs": {name: compare.recounted(request, answer(groups, 1, 2)) for name, groups in answers.items()}}
    assert [compare.report.cut_cell(run) for run in case["runs"].values()] == ["2✓", "(1)", "1", "malformed"]
    ((_, _, winner, _),) = compare.report.losses([case], "treepart fast", compare.report.cuts_less)
    assert winner == "even"
    assert list(compare.faults(case)) == ["treepart fast: the bound is above a cut"]
