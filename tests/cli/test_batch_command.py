import csv
import json
import os
import signal
import sys
import time

import pytest
from command_line import run, start, write_random_tree

REQUEST = ("--parts", 3, "--effort", "fast")


@pytest.fixture(autouse=True)
def trees(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trees").mkdir()
    return [write_random_tree(tmp_path / "trees" / f"{seed}.txt", 41, seed) for seed in range(5)]


def batch(*flags, inputs=("trees",)):
    return run("batch", *inputs, *REQUEST, "--output", "out", "--workers", 1, "--json", *flags)


def summary():
    with open("out/summary.csv", newline="") as file:
        return list(csv.DictReader(file))


def saved(path):
    with open(path) as file:
        return {**json.load(file), "seconds": None}


def single(*arguments):
    return {**run("split", *arguments, *REQUEST, "--json").json, "seconds": None}


@pytest.mark.parametrize("workers", [1, 2])
def test_results_equal_single_runs_and_a_bad_file_stops_nothing(trees, workers):
    trees[1].write_text("((a,b);")
    ran = batch("--workers", workers, "--output-format", "csv", inputs=["trees", "missing.nwk"])
    assert (ran.code, ran.json["trees"], ran.json["error"]) == (2, 6, 2)
    assert [line.split(": ")[2] for line in ran.err.splitlines()] == [os.path.join("trees", "1.txt"), "missing.nwk"]
    assert [row["status"] == "error" for row in summary()] == [False, True, False, False, False, True]
    for number in (0, 2, 3, 4):
        assert saved(f"out/trees/{number}.txt.json") == single(trees[number])
        assert run("verify", trees[number], f"out/trees/{number}.txt.csv", "--effort", "fast").code == 0


def test_a_rerun_skips_only_what_still_stands(trees, tmp_path):
    assert batch().json["skipped"] == 0
    first = summary()
    assert batch().json["skipped"] == 5
    assert summary() == first
    write_random_tree(trees[0], 41, 99)
    (tmp_path / "out/1.txt.json").unlink()
    (tmp_path / "out/2.txt.json").write_text("{")
    with open("out/.finished.jsonl", "a") as journal:
        journal.write('{"stem": "3.t')
    assert batch().json["skipped"] == 2
    assert batch().json["skipped"] == 5
    assert saved("out/0.txt.json") == single(trees[0])
    assert batch("--force").json["skipped"] == 0
    assert batch("--seed", 1).json["skipped"] == 0


def test_files_of_one_name_do_not_clash(trees, tmp_path):
    (tmp_path / "more").mkdir()
    other = write_random_tree(tmp_path / "more/0.txt", 21)
    batch(inputs=[trees[0], other, trees[0]])
    assert [saved(f"out/{folder}/0.txt.json")["vertices"] for folder in ("trees", "more")] == [41, 21]
    assert len(summary()) == 2


def test_each_tree_of_a_file(tmp_path):
    (tmp_path / "genes.nwk").write_text("((a:1,b:2):3,c,d);\n(a);\n((a,c),(b:5,d));\n")
    ran = batch("--each-tree", "--output-format", "newick", "--workers", 2, inputs=["genes.nwk"])
    assert (ran.code, ran.json["trees"], ran.json["infeasible"]) == (1, 3, 1)
    assert saved("out/genes.nwk/3.json") == single("genes.nwk", "--tree", 3)
    assert "]:5,d[" in (tmp_path / "out/genes.nwk/3.nwk").read_text()


def test_inputs_are_never_overwritten(trees, tmp_path):
    clash = tmp_path / "trees/0.txt.json"
    clash.write_text('{"name": "a", "children": [{"name": "b"}, {"name": "c"}]}')
    ran = batch("--output", "trees", inputs=[trees[0], clash])
    assert "would overwrite the input" in ran.err
    assert "children" in clash.read_text()
    assert "both an input and the output" in batch("--output", "trees").err


def test_names_from_standard_input_and_a_table_for_people(trees):
    with start("batch", "-", *REQUEST, "-o", "out", "--progress", stdin=-1) as process:
        out, err = process.communicate("".join(f"{path}\n" for path in trees))
    assert process.returncode == 0
    assert [line.split()[0] for line in out.splitlines()[:6]] == ["file", *map(str, trees)]
    assert "] 0/5" in err


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
def test_ctrl_c_stops_busy_workers_and_keeps_what_is_finished(trees, tmp_path):
    trees[0].write_text("".join(f"{parent}\n" for parent in range(-1, 127)))
    for path in trees[1:]:
        write_random_tree(path, 20_001)
    flags = ("--parts", 64, "--effort", "exact", "--time-limit", 60, "--workers", 2)
    with start("batch", "trees", *flags, "-o", "out", start_new_session=True) as process:
        journal = tmp_path / "out/.finished.jsonl"
        while process.poll() is None and not (journal.exists() and journal.read_text()):
            time.sleep(0.05)
        time.sleep(0.2)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        _, err = process.communicate(timeout=30)
    assert (process.returncode, err) == (130, "treepart: interrupted; the same command goes on from here\n")
    assert [row["status"] for row in summary()] == ["optimal"]
