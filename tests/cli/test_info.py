"""`treepart info`, on our own samples and on the corpus of public files."""

import csv
import json

from samples import SAMPLES

from treepart.cli import main


def info(capsys, *arguments):
    code = main(["info", *map(str, arguments), "--json"])
    printed = capsys.readouterr()
    return json.loads(printed.out) if code == 0 else (code, printed.out, printed.err)


def rows_of(table):
    return list(csv.DictReader(table.read_text(encoding="utf-8").splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))


def test_counts_and_guesses(tmp_path, capsys):
    file = tmp_path / "river.csv"
    file.write_text(SAMPLES["river.csv"][1])
    facts = info(capsys, file, "--weight", "length")
    expected = {"vertices": 8, "edges": 7, "roots": 1, "leaves": 4, "depth": 3, "max_degree": 3, "total_weight": 40}
    assert {key: facts[key] for key in expected} == expected
    assert main(["info", str(file)]) == 0
    summary = capsys.readouterr().out
    assert "counting vertices" in summary
    assert "'to' and 'link'" in summary


def test_bad_input_is_one_line_and_exit_code_2(tmp_path, capsys):
    (tmp_path / "cycle.txt").write_text("a b\nb c\nc a\n")
    (tmp_path / "empty.txt").write_text("")
    for name, cause in [("cycle.txt", "cycle"), ("empty.txt", "empty"), ("gone.txt", "no such file")]:
        code, out, error = info(capsys, tmp_path / name)
        assert (code, out, error.count("\n")) == (2, "", 1)
        assert name in error
        assert cause in error.partition(name)[2]


def test_public_files_in_every_format(corpus, capsys):
    for row in rows_of(corpus / "formats/EXPECTED.tsv"):
        facts = info(capsys, corpus / "formats" / row["file"])
        if row["outcome"] == "refuse":
            cause = next(word for word in ("cycle", "comma", "repeated", "missing") if word in row["oddity"])
            assert facts[0] == 2, row["file"]
            assert cause in facts[2].partition(": line ")[2], row["file"]
        else:
            keys = [key for key in ("vertices", "edges", "roots", "leaves") if row[key]]
            assert [facts[key] for key in keys] == [int(row[key]) for key in keys], row["file"]


def test_real_trees_as_their_users_have_them(corpus, capsys):
    keys = ("vertices", "roots", "leaves", "max_degree", "depth")
    for row in rows_of(corpus / "trees/SOURCES.tsv"):
        if not row["native_file"].endswith(".tif"):
            facts = info(capsys, corpus / "trees" / row["native_file"], "--tree", "all")
            assert [facts[key] for key in keys] == [int(row[key]) for key in keys], row["name"]
