import inspect
import os
import signal
import subprocess
import sys

import pytest
from command_line import MAMMALS, RIVER, run, start, write_random_tree

import treepart
from treepart import extras
from treepart.cli import values

FAST = ("--effort", "fast")


def test_the_summary_says_what_was_counted_and_found():
    ran = run("split", MAMMALS, "--parts", 2)
    rows = {line[:13].strip(): line[13:] for line in ran.out.splitlines()}
    result = treepart.partition(treepart.read(MAMMALS), 2)
    assert (ran.code, ran.err) == (0, "")
    assert (rows["status"], rows["cut"], rows["lower bound"]) == ("optimal", str(result.cut), str(result.cut))
    assert "counting leaves" in rows["weight"]
    assert rows["groups"] == "2 groups of 16"


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--parts 3 --seed 5 --threads 1", {"parts": 3, "seed": 5}),
        ("--sizes 100,0,20", {"sizes": [100, 0, 20]}),
        ("--fractions 80%,0.2 --imbalance 3%", {"fractions": [0.8, 0.2], "imbalance": 0.03}),
        ("--parts 3 --min-size 30 --max-size 0.05k", {"parts": 3, "min_size": 30, "max_size": 50}),
        ("--max-size 50", {"max_size": 50}),
        ("--parts 3 --connected --balance max-min", {"parts": 3, "connected": True, "balance": "max-min"}),
        ("--parts 3 --fixed R001=2,R002=1 --fixed R050=0", {"parts": 3, "fixed": {"R001": 2, "R002": 1, "R050": 0}}),
        ("--parts 2 --max-cut 9 --time-limit 60", {"parts": 2, "max_cut": 9}),
    ],
)
def test_flags_give_what_the_options_give(flags, options):
    printed = run("split", RIVER, *flags.split(), *FAST, "--json").json
    result = treepart.partition(treepart.read(RIVER), effort="fast", **options)
    assert printed["assignment"] == result.assignment.tolist()
    assert printed["limits"] == [list(limit) for limit in result.limits]


def test_every_option_of_partition_has_a_flag():
    text = run("split", "--help").out
    for option in inspect.signature(treepart.partition).parameters.keys() - {"tree", "executor"}:
        assert f"--{option.replace('_', '-')}" in text


@pytest.mark.parametrize("text", ["label,group\nR001,2\nR002,1\n", '{"R001": 2, "R002": 1}', '"R001";2\r\n\r\nR002 1'])
def test_pins_from_a_file(tmp_path, text):
    (tmp_path / "pins").write_text(text)
    assert run("split", RIVER, "--parts", 3, "--fixed", tmp_path / "pins", *FAST, "--json").json["assignment"][:2] == [
        2,
        1,
    ]


def test_metis_target_weights(tmp_path):
    (tmp_path / "tpwgts").write_text("0 = .5\n")
    ran = run("split", RIVER, "--parts", 3, "--target-weights", tmp_path / "tpwgts", *FAST, "--json")
    assert ran.json["sizes"] == [60, 30, 30]


@pytest.mark.parametrize("name", ["start.json", "start.csv", "start.part.4"])
def test_a_start_is_not_made_worse(tmp_path, name):
    good = run("split", RIVER, "--parts", 4, "--output", tmp_path / name, "--json").json
    assert run("split", RIVER, "--parts", 4, "--initial", tmp_path / name, *FAST, "--json").json["cut"] <= good["cut"]


def test_the_papers_method_agrees():
    ours, theirs = (run("split", MAMMALS, "--parts", 2, "--json", *more).json for more in ([], ["--method", "sigma"]))
    assert (theirs["status"], theirs["cut"]) == ("optimal", ours["cut"])


def test_seeded_searches_on_local_workers():
    ran = run("split", RIVER, "--parts", 7, "--workers", 2, *FAST, "--json")
    assert ran.json["cut"] <= run("split", RIVER, "--parts", 7, *FAST, "--json").json["cut"]


def test_without_a_partition_only_json_is_written(tmp_path):
    ran = run("split", RIVER, "--parts", 121, "-o", tmp_path / "a.json", "-o", tmp_path / "a.csv")
    assert ran.code == 1
    assert "infeasible" in ran.out
    assert "reason" in ran.out
    assert [path.name for path in tmp_path.iterdir()] == ["a.json"]


def test_unknown_has_its_own_exit_code(tmp_path):
    tree = write_random_tree(tmp_path / "tree.txt", 3001)
    bound = run("split", tree, "--parts", 30, *FAST, "--json").json["lower_bound"]
    ran = run("split", tree, "--parts", 30, "--max-cut", bound, *FAST, "--json")
    assert (ran.code, ran.json["status"]) == (3, "unknown")


def test_a_table_on_standard_output_stands_alone():
    ran = run("split", RIVER, "--parts", 2, "-o", "-")
    assert ran.out.startswith("label,group\nR001,")
    assert len(ran.out.splitlines()) == 121


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "give --parts"),
        ("--parts 0", "at least 1"),
        ("--parts -3", "at least 1"),
        ("--sizes 1,2", "sum to 3"),
        ("--sizes 1,,2", "not ''"),
        ("--parts 2 --imbalance nan", "not 'nan'"),
        ("--parts 2 --fixed R001", "LABEL=GROUP"),
        ("--parts 2 --fixed R001=0,R001=1", "fixed twice"),
        ("--parts 2 --fixed nobody=0", "no vertex has that label"),
        ("--parts 2 -o out.xyz", "cannot tell a format"),
        ("--parts 2 -o out.png", "--plot"),
        ("--parts 2 -o missing/out.csv", "no directory missing"),
        ("--parts 2 -o .", "names a directory"),
        ("--parts 2 -o a.csv -o ./a.csv", "two outputs"),
        ("--parts 2 -o - --json", "standard output"),
        ("--parts 2 --plot out.bmp", ".svg, .png or .pdf"),
        ("--parts 2 --initial missing.json", "missing.json"),
    ],
)
def test_bad_usage(tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    ran = run("split", RIVER, *flags.split())
    assert (ran.code, ran.out) == (2, "")
    assert message in ran.err.splitlines()[-1]
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_the_input_is_never_overwritten(tmp_path, link):
    source = target = tmp_path / "tree.csv"
    source.write_bytes(RIVER.read_bytes())
    if link:
        link(source, target := tmp_path / "link.csv")
    ran = run("split", source, "--parts", 2, "--output", target)
    assert ran.code == 2
    assert "never overwrites" in ran.err
    assert source.read_bytes() == RIVER.read_bytes()


def test_a_missing_extra_names_its_command(tmp_path, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda name: None)
    ran = run("split", RIVER, "--parts", 2, "--plot", tmp_path / "tree.png")
    assert ran.code == 2
    assert 'pip install ".[plot]"' in ran.err


def test_multiples():
    assert [values.size(text) for text in ("4.7G", "2KiB", "1e3", "0.5", "3 MB")] == [
        47 * 10**8,
        2048,
        1000,
        0.5,
        3 * 10**6,
    ]
    assert values.share("2.9%") == 0.029


def test_help_has_examples_and_imports_no_numpy():
    script = (
        "import sys; from treepart.cli import main, _COMMANDS\n"
        "for command in _COMMANDS: assert main([command, '--help']) == 0\n"
        "assert 'numpy' not in sys.modules"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.count("examples:") == 6


def test_a_closed_pipe_is_quiet(tmp_path):
    with start("split", write_random_tree(tmp_path / "tree.txt", 50_001), "--parts", 2, *FAST, "-o", "-") as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == ""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_writes_the_best_so_far(tmp_path):
    tree, saved = write_random_tree(tmp_path / "tree.txt", 20_001), tmp_path / "best.json"
    screen, terminal = os.openpty()
    flags = ("--parts", 64, "--effort", "exact", "--time-limit", 60, "--threads", 1, "--output", saved)
    with start("split", tree, *flags, stderr=terminal, env={**os.environ, "TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        while b"cut " not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 0
    os.close(screen)
    assert b"lower bound" in shown
    assert treepart.Result.load(saved).status == "feasible"
    assert run("verify", tree, saved).code == 0


def test_an_unknown_flag_shows_the_usage_of_its_command():
    ran = run("split", RIVER, "--max_size", 10)
    assert ran.code == 2
    assert ran.err.startswith("usage: treepart split FILE")


@pytest.mark.parametrize(
    ("flags", "note"),
    [
        ("--parts 2", None),
        ("--sizes 0,11", None),
        ("--parts 2 --imbalance 3", "--imbalance 3 is 300%"),
        ("--parts 3", "the groups cannot be even: vertex 'big' alone weighs 6"),
        ("--parts 5", "1 of the groups holds only vertices that weigh nothing"),
        ("--parts 2 --initial start.part", "--initial does not fit these limits"),
        ("--parts 2 --max-size 9 --initial start.part", None),
    ],
)
def test_the_summary_points_out_surprises(tmp_path, monkeypatch, flags, note):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text("id,parent,load\nroot,,0\nbig,root,6\na,root,2\nb,root,2\nc,root,1\n")
    (tmp_path / "start.part").write_text("0\n0\n0\n1\n1\n")
    ran = run("split", "t.csv", "--weight", "load", *flags.split())
    after_time = ran.out.split("\ntime ")[1]
    assert (note in after_time) if note else ("note" not in after_time)
