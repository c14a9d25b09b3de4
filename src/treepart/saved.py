"""The saved form of a result: one JSON object, which docs/results.md describes."""

import gzip
import io
import json
import math
import os
import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from treepart.arrays import Int32s
from treepart.atomic import replacing
from treepart.errors import InputError

FORMAT = "treepart-result"
VERSION = 1

_GZIP = b"\x1f\x8b"
_MOST_UNPACKED = 500_000_000  # bytes; tens of millions of vertices
_PARTITION = ("assignment", "cut", "cut_edges", "sizes")


def to_json(result: Any) -> str:
    """The saved form of a `Result`, with one field a line."""
    fields = {
        "format": FORMAT,
        "version": VERSION,
        "status": result.status,
        "cut": result.cut,
        "lower_bound": result.lower_bound,
        "reason": result.reason,
        "seconds": round(result.seconds, 6),
        "vertices": result._vertices,
        "fingerprint": result._fingerprint,
        "connected": result._connected,
        "max_cut": result._max_cut,
        "fixed": sorted(result._fixed.items()),
        "may_be_empty": result._may_be_empty,
        "limits": result.limits,
        "sizes": result.sizes,
        "certificate": dict(result.certificate),
        "cut_edges": result.cut_edges,
        "assignment": result.assignment,
    }
    encoder = json.JSONEncoder(separators=(",", ":"), allow_nan=False, default=lambda array: array.tolist())
    return "{\n" + ",\n".join(f'  "{name}": {encoder.encode(value)}' for name, value in fields.items()) + "\n}\n"


def save(result: Any, path: str | os.PathLike[str]) -> None:
    data = to_json(result).encode()
    if os.fspath(path).lower().endswith(".gz"):
        data = gzip.compress(data, 6, mtime=0)
    with replacing(path) as file:
        file.write(data)


def load(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The fields of the `Result` saved at `path`. Their form is checked here, and their truth by `verify`."""
    name = os.fspath(path)
    try:
        with open(path, "rb") as file:
            data = file.read()
        data = _unpacked(data) if data.startswith(_GZIP) else data
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"cannot unpack {name}: {error}") from None
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from None
    except ValueError as error:  # a NUL in the path
        raise InputError(f"cannot read {name!r}: {error}") from None
    return parse(data, name)


def parse(text: str | bytes, name: str) -> dict[str, Any]:
    """As `load`, from the content of the file `name`."""
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not a saved result, because it is not valid JSON: {error}") from None
    try:
        _check_format(document)
        return _fields(document)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _unpacked(data: bytes) -> bytes:
    with gzip.open(io.BytesIO(data)) as file:
        text = file.read(_MOST_UNPACKED)
        if file.read(1):
            raise gzip.BadGzipFile(f"it holds over {_MOST_UNPACKED:,} bytes")
    return text


def _check_format(document: Any) -> None:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'this is not a saved result: it lacks "format": "{FORMAT}"')
    version: Any = document.get("version")
    if not _is_count(version) or version == 0:
        raise InputError(f'"version" must be a whole number from 1, not {version!r:.40}')
    if version > VERSION:
        raise InputError(f"its format version is {version}, but this treepart reads up to {VERSION}; upgrade treepart")


def _fields(document: dict[str, Any]) -> dict[str, Any]:
    for name, (fits, wanted) in _FORMS.items():
        if name not in document:
            raise InputError(f'the field "{name}" is missing')
        if not fits(document[name]):
            raise InputError(f'the field "{name}" must be {wanted}')
    solved = document["status"] in ("optimal", "feasible")
    for name in _PARTITION:
        if (document[name] is not None) != solved:
            raise InputError(f'the status is {document["status"]}, so "{name}" must {"not " * solved}be null')
    if solved and len(document["assignment"]) != document["vertices"]:
        raise InputError(f'"assignment" must have one group for each of the {document["vertices"]} vertices')
    if solved and not 0 < len(document["sizes"]) == len(document["limits"]):
        raise InputError('"sizes" and "limits" must have one entry for each group')
    as_they_are = ("status", "cut", "lower_bound", "sizes", "reason", "certificate", "seconds")
    return {
        **{name: document[name] for name in as_they_are},
        **{f"_{name}": document[name] for name in ("connected", "max_cut", "vertices")},
        "_saved_fingerprint": document["fingerprint"],
        "assignment": _array(document["assignment"], -1) if solved else None,
        "cut_edges": _array(document["cut_edges"], -1, 2) if solved else None,
        "limits": [tuple(limit) for limit in document["limits"]],
        "_fixed": dict(document["fixed"]),
        "_may_be_empty": tuple(document["may_be_empty"]),
    }


def _array(values: list[Any], *shape: int) -> Int32s:
    return np.array(values, dtype=np.int32).reshape(shape)


def _is_count(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**31


def _is_amount(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < math.inf and value < 2**1024


def _are_counts(values: Any) -> bool:
    if not isinstance(values, list) or not set(map(type, values)) <= {int}:
        return False
    return not values or (min(values) >= 0 and max(values) < 2**31)


_Form = Callable[[Any], bool]


def _list_of(fits: _Form) -> _Form:
    return lambda values: isinstance(values, list) and all(map(fits, values))


def _pairs_of(fits: _Form) -> _Form:
    return _list_of(lambda pair: isinstance(pair, list) and len(pair) == 2 and fits(pair[0]) and fits(pair[1]))


def _null_or(fits: _Form) -> _Form:
    return lambda value: value is None or fits(value)


_FORMS: dict[str, tuple[_Form, str]] = {
    "status": (lambda value: value in ("optimal", "feasible", "infeasible", "unknown"), "one of the four statuses"),
    "cut": (_null_or(_is_amount), "a number from 0, or null"),
    "lower_bound": (_is_amount, "a number from 0"),
    "reason": (_null_or(lambda value: isinstance(value, str)), "text, or null"),
    "seconds": (_is_amount, "a number from 0"),
    "vertices": (_is_count, "a whole number from 0"),
    "fingerprint": (lambda value: isinstance(value, str), "text"),
    "connected": (lambda value: isinstance(value, bool), "true or false"),
    "max_cut": (_null_or(_is_amount), "a number from 0, or null"),
    "fixed": (_pairs_of(_is_count), "a list of [vertex, group] pairs"),
    "may_be_empty": (_are_counts, "a list of group numbers"),
    "limits": (_pairs_of(_is_amount), "a list of [low, high] pairs"),
    "sizes": (_null_or(_list_of(_is_amount)), "a list of numbers from 0, or null"),
    "certificate": (
        lambda value: isinstance(value, dict) and isinstance(value.get("kind"), str),
        'an object with a "kind"',
    ),
    "cut_edges": (_null_or(_pairs_of(_is_count)), "a list of [vertex, parent] pairs, or null"),
    "assignment": (_null_or(_are_counts), "a list of group numbers, or null"),
}
