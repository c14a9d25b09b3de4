"""Path listings, real directories and pytest node ids."""

import json
import shutil
import subprocess

import pytest
from samples import by_label, outline, reading

import treepart
from treepart import InputError


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (".\n./a\n./a/b\n", ". ./a/b<./a ./a<."),
        ("./a/b\n./a/c\n", ". ./a/b<./a ./a/c<./a ./a<."),
        ("a/b\nc\n", ". a/b<a a<. c<."),
        ("a/b/\na/b/c\n", "a/b a/b/c<a/b"),
        ("a/b/c\n", "a a/b/c<a/b a/b<a"),
        ("/u/v/a\n/u/v/b\n", "/u/v /u/v/a</u/v /u/v/b</u/v"),
        ("/\n/a\n", "/ /a</"),
        ("a\0a/b c\0", "a a/b c<a"),
        ("C:\\u\\a\nC:\\u\\b\n", "C:\\u C:\\u\\a<C:\\u C:\\u\\b<C:\\u"),
        ("My Files/a.txt\nMy Files/b.txt\n", "My Files My Files/a.txt<My Files My Files/b.txt<My Files"),
        ("a, b\na, b/c\na, b/d\n", "a, b a, b/c<a, b a, b/d<a, b"),
        ("2024 a\n2024 a/b\n2024 a/c\n", "2024 a 2024 a/b<2024 a 2024 a/c<2024 a"),
        ("a\na/b\nfind: 'a/b': Permission denied\na/c\n", "a a/b<a a/c<a"),
        ('a/b\n"a/\\303\\251"\n', "a a/b<a a/é<a"),
        ("a/b\n#c#\na/b\n", "#c#<. . a/b<a a<."),
        ("setup.py\nREADME.md\n", ". README.md<. setup.py<."),
        ("file\npath/b\npath/c\n", ". file<. path/b<path path/c<path path<."),
        ("path\na/b\na/c\n", "a a/b<a a/c<a"),
        ('160000 commit abc       -\t"t\\ta"\n100644 blob abc     BAD\tb\n', ". b<. t\ta<."),
        (f"{'0f' * 16}  a/b\n{'1e' * 16} *a/c\n", "a a/b<a a/c<a"),
        ("a\na/b\na/c\n\n1 directory, 2 files\n", "a a/b<a a/c<a"),
        ("a/Part 1\na/Part 2\n", "a a/Part 1<a a/Part 2<a"),
        ("lrwxrwxrwx u/g 0 2024-01-01 10:00 a/b -> ../c\n", "a a/b<a"),
    ],
)
def test_listings_as_programs_print_them(text, expected):
    assert outline(reading(text).tree) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("8\ta/b c\n20\ta\n20\ttotal\n", {"a": 12, "a/b c": 8}),
        ("1,5K\t./b\n2,0M\t.\n", {".": 2**21 - 1536, "./b": 1536}),
        ("4096 a\n9000 a/b\n", {"a": 4096, "a/b": 9000}),
        ("  12 a/b\n   3 a/c\n  15 total\n", {"a": 0, "a/b": 12, "a/c": 3}),
        ("-rw-r--r--  0 me staff  12 Jan  1  2020 a/b c\n", {"a": 0, "a/b c": 12}),
        (
            "  77  4 drwxr-xr-x  2 me us 4096 Mar  3 10:00 a\n  78  4 -rw-r--r--  1 me us 5 Mar  3 10:00 a/b\n",
            {"a": 0, "a/b": 5},
        ),
        ('Size;Path\n7;"a/b;c"\n', {"a": 0, "a/b;c": 7}),
        ("a/b;1,5K\na/c;0\na;2K\n", {"a": 512, "a/b": 1536, "a/c": 0}),
        ("path,size\n,bytes\na/b,7\nTotal,7\n", {"a": 0, "a/b": 7}),
        ("-rw-r--r--   1,234 2024/05/01 12:30:00 a/b\n", {"a": 0, "a/b": 1234}),
        ("2024-05-01 12:30:00    12 a/b\n", {"a": 0, "a/b": 12}),
        (
            "Archive:  x.zip\n  Length  Date  Time  Name\n------  ----\n"
            + "".join(f"   {size}  2024-05-01 12:30   a/{size}\n" for size in range(1, 7))
            + "------  ----\n   21   6 files\n",
            {"a": 0, **{f"a/{size}": size for size in range(1, 7)}},
        ),
        ("a/b c 7\na/d 8\n", {"a": 0, "a/b c": 7, "a/d": 8}),
        ("d 4096 a\nf 7 a/b\n", {"a": 0, "a/b": 7}),
        ("16\tdocs\n4\tsetup\n120\tsrc\n", {".": 0, "docs": 16, "setup": 4, "src": 120}),
        ("[   0]  a\n[1.0K]  a/b\n", {"a": 0, "a/b": 1024}),
        ("total 8\ndrwxr-xr-x 2 me us 9 Mar  3 10:00 ..\n-rw-r--r-- 1 me us 5 Mar  3 10:00 b\n", {"b": 5}),
        ("-rw-r--r--  3.0 unx   7 bx stor 24-May-01 12:30 a/b\n1 file, 7 bytes uncompressed\n", {"a": 0, "a/b": 7}),
        ("2024-05-01 12:30:00   12 Bytes a/b\n\nTotal Objects: 1\n", {"a": 0, "a/b": 12}),
        ('[{"Path": "a", "Size": -1}, {"Path": "a/b", "Size": 7}]', {"a": 0, "a/b": 7}),
        ("a/b,7\na/c,8\n", {"a": 0, "a/b": 7, "a/c": 8}),
        ("7,a/b\n8,a/c\n", {"a": 0, "a/b": 7, "a/c": 8}),
    ],
)
def test_sizes_are_the_weights(text, expected):
    tree = reading(text).tree
    assert by_label(tree, tree.weights) == expected


def test_faults_are_refused_with_line_and_cause():
    with pytest.raises(InputError, match="columns of this listing are not known"):
        reading("2024-05-01 12:30:00 ....A     12     16  a/b\n2024-05-01 12:30:00 ....A     13            a/c\n")
    for text in ("path,size\na/b,about 7\na/c,8\na/d,9\n", "nodeid,duration\na.py::x,slow\na.py::y,1\na.py::z,2\n"):
        with pytest.raises(InputError, match=r"line 2: .* not a number"):
            reading(text)
    with pytest.raises(InputError, match="no list of tests here; run pytest with"):
        reading("= test session starts =\na.py .F\n= short test summary info =\nFAILED a.py::x\n")
    with pytest.raises(InputError, match="line 4 is not in the form"):
        reading("4\ta/b\n4\ta/c\n4\ta/d\nout of space\n16\ta\n")
    with pytest.raises(InputError, match="line 1: the path is deeper than the limit"):
        reading("a/" * 5000)
    with pytest.raises(InputError, match="line 2: this test has no duration"):
        reading("t.py::a 0.5\nt.py::b\n")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "top/a b/empty").mkdir(parents=True)
    (tmp_path / "top/a b/é, 2.txt").write_bytes(bytes(5000))
    (tmp_path / "top/z").write_bytes(bytes(7))
    (tmp_path / "top/loop").symlink_to(".")
    return "top"


def test_a_directory_is_weighed_in_bytes_and_links_are_not_followed(folder):
    tree = treepart.read(folder)
    assert tree.labels == ("top", "top/a b", "top/a b/empty", "top/a b/é, 2.txt", "top/loop", "top/z")
    assert tree.weights.tolist() == [0, 0, 0, 5000, 0, 7]


@pytest.mark.parametrize(
    "command",
    ["find top", "find top -print0", "find top -ls", "du -a top", "du -ahc top", "tar -cf - top | tar -tvf -"],
)
def test_real_listings_give_the_directory(folder, command):
    if not shutil.which(command.split()[0]):
        pytest.skip("the program is not installed")
    printed = subprocess.run(command, shell=True, check=True, capture_output=True).stdout
    assert outline(reading(printed).tree) == outline(treepart.read(folder))


DURATIONS = {"t/a.py::S::x[1, a/b::c]": 0.75, "t/a.py::S::x[2]": 0.25, "t/b.py::y": 2}


@pytest.mark.parametrize(
    "text",
    [
        json.dumps(DURATIONS),
        json.dumps(list(DURATIONS.items())),
        json.dumps({"tests": [{"nodeid": name, "duration": time} for name, time in DURATIONS.items()]}),
        json.dumps({"tests": [{"nodeid": name, "setup": {"duration": time}} for name, time in DURATIONS.items()]}),
        "".join(f"2024-05-01T12:30:00.1Z {time}s call  {name}\n" for name, time in DURATIONS.items()),
        "".join(f"{name}\t{time}\n" for name, time in DURATIONS.items()),
        "".join(f"{time} {name}\n" for name, time in DURATIONS.items()),
        "nodeid,duration\n" + "".join(f'"{name}",{time}\n' for name, time in DURATIONS.items()),
        "file,test,outcome,seconds\n" + "".join(f't,"{name}",passed,{time}\n' for name, time in DURATIONS.items()),
        "== test session starts ==\nt/a.py ..  [100%]\n== slowest durations ==\n"
        + "".join(f"{time / 2}s {phase}  {name}\n" for phase in ("call", "setup") for name, time in DURATIONS.items())
        + "== 3 passed in 3s ==\n",
    ],
)
def test_durations_are_the_weights(text):
    found = reading(text)
    inner = dict.fromkeys(["t", "t/a.py", "t/a.py::S", "t/a.py::S::x", "t/b.py"], 0)
    assert by_label(found.tree, found.tree.weights) == DURATIONS | inner
    assert (found.kind, found.counted) == ("tests", "seconds")


@pytest.mark.parametrize(
    "text",
    [
        "a.py::x\na.py::y[a b]\n\n2 tests collected in 0.1s\n",
        "<Dir top>\n  <Module a.py>\n    <Function x>\n    <Function y[a b]>\n\n= 2 tests collected in 0.1s =\n",
        "= test session starts =\na.py::x \x1b[32mPASSED\x1b[0m [ 50%]\na.py::y[a b] SKIPPED (why) [100%]\n",
        "= test session starts =\n[gw0] [ 50%] PASSED a.py::x \n[gw1] [100%] FAILED a.py::y[a b] \n",
    ],
)
def test_collected_tests_count_one_each(text):
    tree = reading(text).tree
    assert by_label(tree, tree.weights) == {"a.py": 0, "a.py::x": 1, "a.py::y": 0, "a.py::y[a b]": 1}
