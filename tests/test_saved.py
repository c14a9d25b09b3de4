import gzip
import json
from pathlib import Path

import numpy as np
import pytest

import treepart
from treepart import InputError, Result, VerificationError, saved

VERSION_1 = Path(__file__).parent / "data" / "result-version-1.json"
TREE = treepart.Tree.from_parents([-1, 0, 0, 1, 1, 2], [1, 0.5, 2, 1, 1.5, 2], [0, 3, 2, np.inf, 1, 4])


@pytest.mark.parametrize(
    "options",
    [
        {"parts": 2, "fixed": {4: 1}, "max_cut": 9.5},
        {"sizes": [4, 0, 4], "connected": True},
        {"parts": 1},
        {"parts": 9},
        {"parts": 3, "max_cut": 0},
    ],
)
def test_a_result_comes_back_as_it_was_saved(tmp_path, options):
    result = treepart.partition(TREE, **options)
    result.save(tmp_path / "result.json")
    loaded = Result.load(tmp_path / "result.json")
    assert saved.to_json(loaded) == saved.to_json(result)
    assert (loaded.status, loaded.limits, loaded._problem) == (result.status, result.limits, result._problem)
    assert treepart.verify(TREE, loaded) == treepart.verify(TREE, result)


def test_version_1_is_still_read():
    result = Result.load(VERSION_1)
    assert (result.status, result.cut, result.sizes) == ("optimal", 2, [4, 4])
    assert treepart.verify(TREE, result).checked_bound >= 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (b"", "not valid JSON"),
        (b"\xff\xfe\x00", "not valid JSON"),
        (b"[" * 100_000, "not valid JSON"),
        (b"9" * 10_000, "not valid JSON"),
        (b"[1, 2]", "not a saved result"),
        (b'{"format": "treepart-result", "version": 2}', "upgrade treepart"),
        (b'{"format": "treepart-result", "version": "1"}', "whole number"),
        (b'{"format": "treepart-result", "version": 1}', '"status" is missing'),
    ],
    ids=range(8),
)
def test_other_files_are_refused(tmp_path, text, message):
    (tmp_path / "bad.json").write_bytes(text)
    with pytest.raises(InputError, match=f"bad.json.*{message}"):
        Result.load(tmp_path / "bad.json")


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    for path in (tmp_path / "absent.json", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            Result.load(path)


def test_no_damaged_field_gives_another_error_than_ours(tmp_path):
    document = json.loads(VERSION_1.read_text())
    junk = [
        None,
        True,
        -1,
        7,
        0.5,
        10**400,
        float("nan"),
        "x",
        [],
        [7],
        [None],
        [[0, 7]],
        [[7, 0]],
        [[1e308, 1e308]] * 2,
    ]
    junk += [
        {},
        {"kind": []},
        {"kind": "prices"},
        {"kind": "prices", "prices": "x"},
        [0] * 6,
        [2**31] * 6,
        "infeasible",
    ]
    accepted = set()
    for name in document:
        for value in junk:
            (tmp_path / "result.json").write_text(json.dumps({**document, name: value}))
            try:
                result = Result.load(tmp_path / "result.json")
                repr(result)
                treepart.verify(TREE, result)
            except (InputError, VerificationError):
                continue
            accepted.add(name)
    assert accepted <= {"reason", "seconds", "connected", "max_cut", "fixed", "may_be_empty"}


def test_a_name_in_gz_is_packed_and_read_back(tmp_path, monkeypatch):
    path = tmp_path / "result.json.gz"
    treepart.partition(TREE, 2).save(path)
    assert json.loads(gzip.decompress(path.read_bytes()))["cut"] == Result.load(path).cut
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(InputError, match="cannot unpack"):
        Result.load(path)
    monkeypatch.setattr(saved, "_MOST_UNPACKED", 10)
    with pytest.raises(InputError, match="over 10 bytes"):
        Result.load(path)
