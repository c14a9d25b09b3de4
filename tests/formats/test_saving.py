"""A file reads the same however it was saved, packed or named."""

import bz2
import gzip
import io
import lzma
import re
import sys

import pytest
from samples import PARENTS, SAMPLES, reading, shape

import treepart
from treepart import InputError
from treepart.formats import limits

WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian, no mark": lambda text: text.encode("utf-16-be"),
    "utf-16 little-endian, no mark": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "doubled cr": lambda text: text.replace("\n", "\r\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "empty lines around": lambda text: f"\n \n{text}\n\n\t\n",
    "empty lines between": lambda text: text.replace("\n", "\n\n"),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "end-of-file mark": lambda text: text + "\x1a",
    "code fence": lambda text: f"```text\n{text}\n```\n",
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}
TITLED = [
    "a.nwk",
    "a.swc",
    "names.edgelist",
    "numbers.txt",
    "parents.txt",
    "nodes.dmp",
    "find.txt",
    "du.txt",
    "tar.txt",
]
TABLES = ["edges.csv", "rows.csv", "river.csv", "connect.csv"]


def each_row(change):
    return lambda text: "".join(change(line.split(",")) + "\n" for line in text.splitlines())


def decimal_commas(text):
    return re.sub(r"(\d)\.(\d)", r"\1,\2", text)


TABLE_WAYS = {
    "semicolons": each_row(";".join),
    "decimal commas": lambda text: decimal_commas(text.replace(",", ";")),
    "tabs and decimal commas": lambda text: decimal_commas(text.replace(",", "\t")),
    "quoted decimal commas": each_row(lambda row: ",".join(f'"{decimal_commas(cell)}"' for cell in row)),
    "bars": each_row(lambda row: " | ".join(row)),
    "spaces after commas": each_row(", ".join),
    "empty last column": each_row(lambda row: ",".join([*row, ""])),
    "empty rows": lambda text: text.replace("\n", "\n,,\n"),
    "title": lambda text: "Rivers of the south,,\n,,\n" + text,
    "title with commas": lambda text: "Rivers, streams and brooks\nExported: 1 May 2024, 12:30\n\n" + text,
    "comments": lambda text: "# rivers, all of them\n" + text + "# the end, at last\n",
    "separator hint": lambda text: "sep=;\n" + text.replace(",", ";"),
}
HEADED_WAYS = {
    "capitals": lambda text: text.split("\n")[0].upper() + text[text.index("\n") :],
    "commented header": lambda text: "# " + text,
    "reversed columns": each_row(lambda row: ",".join(row[::-1])),
    "index column": lambda text: "".join(
        f"{at - 1 if at else ''},{line}\n" for at, line in enumerate(text.splitlines())
    ),
    "empty first column": each_row(lambda row: ",".join(["", *row])),
    "units": lambda text: text.replace("\n", "\n,," + "km,km"[: 5 if "name" in text else 2] + "\n", 1),
    "totals": lambda text: text + "Total,,99\n",
    "ids as floats": lambda text: re.sub(r"(?m)^(\d+),(\d+),", r"\1,\2.0,", text),
    "header again": lambda text: text + text.split("\n")[0],
}


def facts(found):
    tree = found.tree
    return found.format, tree.parents.tolist(), tree.labels, tree.weights.tolist(), tree.costs.tolist()


@pytest.mark.parametrize("name", SAMPLES)
def test_each_sample_is_the_same_tree_with_or_without_its_name(name):
    format, text = SAMPLES[name]
    for found in (reading(text, name), reading(text), reading(text, "data.csv"), reading(text, format=format)):
        assert found.format == format
        assert shape(found.tree.parents) == shape(PARENTS)


@pytest.mark.parametrize("way", WAYS)
def test_encodings_line_ends_and_packing_change_nothing(way):
    for name, (_, text) in SAMPLES.items():
        assert facts(reading(WAYS[way](text), name)) == facts(reading(WAYS[way](text))) == facts(reading(text)), name


@pytest.mark.parametrize("name", TITLED)
def test_a_title_changes_nothing(name):
    text = SAMPLES[name][1]
    assert facts(reading("Rivers of the south\n\n" + text, name)) == facts(reading(text))


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("way", TABLE_WAYS)
def test_spreadsheet_habits_change_nothing(name, way):
    text = SAMPLES[name][1]
    assert facts(reading(TABLE_WAYS[way](text))) == facts(reading(text))


@pytest.mark.parametrize("name", TABLES[:3])
@pytest.mark.parametrize("way", HEADED_WAYS)
def test_headers_and_margins_change_nothing(name, way):
    text = SAMPLES[name][1]
    assert facts(reading(HEADED_WAYS[way](text))) == facts(reading(text))


@pytest.mark.parametrize("name", ["a.swc", "numbers.txt", "du.txt", "durations.txt"])
def test_decimal_commas_between_blanks_change_nothing(name):
    text = SAMPLES[name][1]
    assert facts(reading(decimal_commas(text))) == facts(reading(text))


@pytest.mark.parametrize("name", ["a.nex", "a.gr", "a.td", "a.dot", "a.gml", "nested.json", "flat.json"])
def test_keywords_may_be_in_capitals(name):
    assert shape(reading(SAMPLES[name][1].upper().replace("NULL", "null").replace("\\U", "\\u")).tree.parents) == shape(
        PARENTS
    )


def test_a_code_page_is_guessed_aloud_or_named():
    data = "(Волга,Ока);".encode("cp1251")
    assert "--encoding" in reading(data).notes[0]
    assert reading(data, encoding="cp1251").tree.labels == ("", "Волга", "Ока")
    declared = '<?xml version="1.0" encoding="koi8-r"?><phyloxml><phylogeny><clade><name>Волга</name></clade>'
    assert reading((declared + "</phylogeny></phyloxml>").encode("koi8-r")).tree.labels == ("Волга",)


def test_one_stray_byte_leaves_the_other_letters_alone():
    assert reading("(Saône,Isère,Волга,".encode() + b"Rh\xf4ne);").tree.labels[1:] == (
        "Saône",
        "Isère",
        "Волга",
        "Rhône",
    )


def test_paths_streams_and_standard_input(tmp_path, monkeypatch):
    file = tmp_path / "tree.NWK.gz"
    file.write_bytes(gzip.compress(b"(a,b);"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(file.read_bytes())))
    for source in (file, str(file), "-", io.StringIO("(a,b);")):
        assert treepart.read(source).labels == ("", "a", "b")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (gzip.compress(b"", mtime=0), "empty"),
        (b"# nothing\n", "only comments"),
        (gzip.compress(b"(a,b);" * 100, mtime=0)[:-9], "cut short"),
        (bz2.compress(b"(a,b);")[:-9], "cut short"),
        (lzma.compress(b"(a,b);", preset=0)[:30], "cut short"),
        (b"PK\x03\x04....", "zip archive"),
        (bytes(257) + b"ustar\0", "tar -tvf"),
        (bytes(range(1, 256)) * 4, "binary"),
        (b"a b\nb\0c d\n", "line 2 holds a NUL"),
        ("a b\nb c\n".encode("utf-16")[:-1], "line 2 is not valid utf-16"),
        (b"<html><body/></html>", "only phyloXML and GraphML"),
        (b"Dear reader,\nthis is a letter and no tree at all.\nIt has three lines of text\n", "line"),
    ],
)
def test_what_is_no_tree_is_refused(content, cause):
    with pytest.raises(InputError, match=cause):
        reading(content)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.nwk: no such file"):
        treepart.read(tmp_path / "gone.nwk")
    with pytest.raises(InputError, match=r"io\.StringIO"):
        treepart.read("(a,b);")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"format": "xls"}, "the formats are newick"),
        ({"tree": 0}, "number from 1"),
        ({"tree": 2}, "no tree 2"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"weight": [1, 2]}, "name or position"),
        ({"weight": "mass"}, "no column 'mass'.*'length'"),
        ({"parent": "up", "format": "newick"}, "columns of a table"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        reading("(a,b);", **options)


def test_sizes_beyond_the_limits_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ALWAYS_UNPACKED", 10_000)
    with pytest.raises(InputError, match="unpacks to over 200 times"):
        reading(gzip.compress(b" " * 1_000_000))
    monkeypatch.setattr(limits, "MAX_BYTES", 5)
    (tmp_path / "big").write_text("(a,b);")
    for source in (tmp_path / "big", io.StringIO("(a,b);")):
        with pytest.raises(InputError, match="over the limit of 5"):
            treepart.read(source)
