import csv
import itertools

import numpy as np
import pytest
from command_line import RIVER, run

from treepart import Tree
from treepart.shapes import random_parents
from treepart.sweeping import sweep


def least_balanced_cut(parents, parts):
    every = np.array(list(itertools.product(range(parts), repeat=len(parents))))
    sizes = np.stack([(every == group).sum(axis=1) for group in range(parts)])
    fitting = every[(sizes.min(axis=0) >= 1) & (sizes.max(axis=0) <= -(-len(parents) // parts))]
    return ((fitting != fitting[:, parents]) & (parents >= 0)).sum(axis=1).min()


@pytest.mark.parametrize("effort", ["fast", "exact"])
def test_the_mark_is_true(effort):
    marks = 0
    for seed in range(10):
        parents = random_parents("uniform", 8, seed)
        for each in sweep(Tree.from_parents(parents), [2, 3], [0.25, 0.5], effort=effort):
            assert not each.beats_balanced or each.cut <= least_balanced_cut(parents, each.parts)
            assert each.beats_balanced or each.imbalance == 0 or effort == "fast"
            marks += each.beats_balanced
    assert marks > 0


def test_no_mark_where_exact_balance_is_impossible():
    balanced, loose = sweep(Tree.from_parents([-1, -1], weights=[1, 9]), [2], [1])
    assert (balanced.status, loose.cut, loose.beats_balanced) == ("infeasible", 0, False)


def test_table_file_and_plot(tmp_path):
    flags = ("--parts", "4,9", "--imbalance", "20%,0.03", "--effort", "fast")
    ran = run("sweep", RIVER, *flags, "-o", tmp_path / "sweep.csv", "--plot", tmp_path / "sweep.svg")
    runs = run("sweep", RIVER, *flags, "--json").json
    assert [(each["parts"], each["imbalance"]) for each in runs] == list(itertools.product((4, 9), (0, 0.03, 0.2)))
    assert runs[0]["cut"] >= runs[1]["cut"] >= runs[2]["cut"]
    assert ran.out.count("*\n") == sum(each["beats_balanced"] for each in runs) > 0
    rows = csv.DictReader((tmp_path / "sweep.csv").read_text().splitlines())
    assert [int(row["cut"]) for row in rows] == [each["cut"] for each in runs]
    assert "9 groups" in (tmp_path / "sweep.svg").read_text()


def test_a_sweep_without_any_partition(tmp_path):
    assert run("sweep", RIVER, "--parts", 500, "--plot", tmp_path / "sweep.svg").code == 1
