"""What is written is read back by the tools that it is meant for."""

import csv
import gzip
import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from xml.etree import ElementTree

import dendropy
import networkx as nx
import pytest
from Bio import Phylo
from command_line import MAMMALS, RIVER, run

import treepart
from treepart.formats.write import format_of

AWKWARD = [
    "=1+1",
    "@x",
    "'=y",
    "-5",
    'say "hi"',
    "it's",
    "a,b;c",
    "a\tb",
    "<b>&amp;",
    "back\\N\\",
    "(x):[y]",
    "é水",
    "node",
]


@pytest.fixture(autouse=True)
def in_a_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def awkward():
    Path("tree.json").write_text(json.dumps({"name": "top", "children": [{"name": name} for name in AWKWARD]}))
    return "tree.json"


def split(source, *flags):
    ran = run("split", source, "--parts", 3, "--effort", "fast", "--json", *flags)
    assert ran.code == 0, ran.err
    return ran.json


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"{program} is not installed")


def test_formats_by_name():
    names = ["A.CSV", "a.tsv.gz", "g.graph.part.8", "a.tre", "groups.itol.txt", "itol_groups.txt", "a.gv", "itol/a.txt"]
    assert [format_of(name) for name in names] == ["csv", "tsv", "metis", "newick", "itol", "itol", "dot", "tsv"]


@pytest.mark.parametrize(("name", "separator"), [("out.csv", ","), ("out.tsv", "\t")])
def test_tables_guard_formulas_and_can_be_verified(awkward, name, separator):
    result = split(awkward, "-o", name)
    with open(name, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter=separator))
    assert [row["label"] for row in rows] == ["top", "'=1+1", "'@x", "''=y", *AWKWARD[3:]]
    assert [int(row["group"]) for row in rows] == result["assignment"]
    assert run("verify", awkward, name, "--json").json["sizes"] == result["sizes"]


def test_leaves_alone_and_gzip():
    split(MAMMALS, "-o", "out.csv.gz", "--list", "leaves")
    lines = gzip.decompress(Path("out.csv.gz").read_bytes()).splitlines()
    assert (len(lines), lines[1][:9]) == (33, b"platypus,")


def test_metis():
    assert split(RIVER, "-o", "out.part.3")["assignment"] == list(map(int, Path("out.part.3").read_text().split()))


@pytest.mark.parametrize("name", ["out.nwk", "out.nhx"])
def test_newick_keeps_names_and_lengths(name):
    Path("in.nwk").write_text("(('it''s (x)':1.5,b_c:2)90:1e-07,(d,'e f')inner:3,g);")
    result = split("in.nwk", "-o", name)
    labels = ["", "90", "it's (x)", "b_c", "inner", "d", "e f", "g"]
    nodes = list(dendropy.Tree.get(path=name, schema="newick", preserve_underscores=True).preorder_node_iter())
    assert [node.taxon.label if node.taxon else node.label or "" for node in nodes] == labels
    assert [node.edge.length for node in nodes] == [None, 1e-7, 1.5, 2, 3, None, None, None]
    assert [int(node.annotations.get_value("group")) for node in nodes] == result["assignment"]
    assert [int(clade.comment[-1]) for clade in Phylo.read(name, "newick").find_clades()] == result["assignment"]
    assert list(treepart.read(name).labels) == labels


def test_newick_of_a_deep_forest():
    parents = [*range(-1, 4999), -1, -1, 5001]
    Path("in.txt").write_text("\n".join(map(str, parents)))
    split("in.txt", "-o", "out.nwk")
    assert treepart.read("out.nwk", tree="all").parents.tolist() == parents


def test_itol():
    split(MAMMALS, "-o", "out.itol.txt", "-o", "out.json")
    head, data = Path("out.itol.txt").read_text().split("\nDATA\n")
    assert head.startswith("DATASET_COLORSTRIP\nSEPARATOR TAB\nDATASET_LABEL\t")
    rows = [line.split("\t") for line in data.splitlines()]
    groups = treepart.Result.load("out.json").by_label(treepart.read(MAMMALS), leaves_only=True)
    assert {name: int(group.removeprefix("group ")) for name, _, group in rows} == groups
    assert len({(colour, group) for _, colour, group in rows}) == len({colour for _, colour, _ in rows}) == 3


def test_graphml(awkward):
    result = split(awkward, "-o", "out.graphml")
    graph = nx.read_graphml("out.graphml")
    assert [label for _, label in graph.nodes(data="label")] == ["top", *AWKWARD]
    assert [group for _, group in graph.nodes(data="group")] == result["assignment"]
    assert sum(cut for _, _, cut in graph.edges(data="cut")) == result["cut"]


@pytest.mark.parametrize("name", ["out.graphml", "out.dot"])
def test_graphs_keep_names_weights_and_costs(name):
    split(RIVER, "--weight", "length_km", "--cost", "length_km", "-o", name, "-o", "out.json")
    assert treepart.read(name).labels == treepart.read(RIVER).labels
    assert run("verify", name, "out.json").code == 0


@needs("dot")
def test_graphviz_shows_labels_as_they_are(awkward):
    result = split(awkward, "-o", "out.dot")
    picture = subprocess.run(["dot", "-Tsvg", "out.dot"], capture_output=True, check=True).stdout
    assert {text.text for text in ElementTree.fromstring(picture).findall(".//{*}text")} == {"top", *AWKWARD}
    assert picture.count(b"stroke-dasharray") == result["cut"]


@needs("tar")
@pytest.mark.skipif(sys.platform != "linux", reason="needs GNU tar and free file names")
@pytest.mark.parametrize("null", [False, True])
def test_tar_packs_each_file_once(tmp_path, monkeypatch, null):
    files = ["-v", "#a", " b", "c/d e", "c/f/é", os.fsdecode(b"c/f/\xff"), "g/h", *["line\nbreak", "a\\t"] * null]
    for size, name in enumerate(files):
        (tmp_path / "top" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "top" / name).write_bytes(b"x" * size)
    (tmp_path / "top/empty").mkdir()
    monkeypatch.chdir("top")
    result = split(".", "--members", "../lists", *["--null"] * null)
    packed = []
    for group, size in enumerate(result["sizes"]):
        subprocess.run(["tar", "-cf", "../a.tar", *["--null"] * null, "-T", f"../lists/group-{group}.txt"], check=True)
        with tarfile.open("../a.tar") as archive:
            assert sum(member.size for member in archive) == size
            packed += [name.removeprefix("./") for name in archive.getnames()]
    assert sorted(packed) == sorted([*files, "empty"])


@needs("rsync")
@pytest.mark.skipif(sys.platform == "win32", reason="needs free file names")
def test_rsync_copies_each_file_once(tmp_path, monkeypatch):
    files = ["#a", ";b", "-v", " c", "d/e f", "d/g/h", "i/[j]*"]
    for name in files:
        (tmp_path / "top" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "top" / name).write_text("x")
    monkeypatch.chdir("top")
    split(".", "--members", "../lists")
    copied = []
    for group in range(3):
        subprocess.run(["rsync", "-a", f"--files-from=../lists/group-{group}.txt", ".", f"../{group}"], check=True)
        copy = tmp_path / str(group)
        copied += [path.relative_to(copy).as_posix() for path in copy.rglob("*") if path.is_file()]
    assert sorted(copied) == sorted(files)


def test_a_line_break_in_a_name_is_refused():
    Path("tree.json").write_text(json.dumps({"name": "top", "children": [{"name": "a\nb"}]}))
    assert "add --null" in run("split", "tree.json", "--parts", 2, "--members", "lists").err


def test_pytest_runs_a_shard():
    Path("test_a.py").write_text("".join(f"def test_{number}(): pass\n" for number in range(6)))
    Path("ids.txt").write_text("".join(f"test_a.py::test_{number}\n" for number in range(6)))
    split("ids.txt", "--members", "shards")
    env = {**os.environ, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    done = subprocess.run([sys.executable, "-m", "pytest", "-q", "@shards/group-1.txt"], capture_output=True, env=env)
    assert b"2 passed" in done.stdout


def test_lists_of_an_earlier_run_are_pointed_out():
    split(RIVER, "--members", "lists")
    assert sum(len(path.read_text().split()) for path in Path("lists").iterdir()) == 120
    assert "earlier run, such as group-2.txt" in run("split", RIVER, "--parts", 2, "--members", "lists").out
