"""Refuses, with a way out, files in other formats that would pass for a table or a listing."""

import re

from treepart.errors import InputError
from treepart.formats.model import Document

_BY_START = {
    r"%%MatrixMarket": "a Matrix Market file; read it with scipy.io.mmread and Tree.from_scipy",
    r"\*(vertices|network)\b": "a Pajek file; read it with networkx.read_pajek and Tree.from_networkx",
    r">\S.*\n[A-Z*-]{10}": "a FASTA file of sequences, not a tree",
    r"\.:\n": "the output of ls -R; list the paths with find instead",
    r"version https://git-lfs": "a Git LFS pointer; fetch the file with git lfs pull",
    r"(.*\n){1,3}[│├└|`][─-]{2} ": "a drawing of a tree; list the paths instead, with find or tree -fi",
    r"IQ-TREE .* built\b": "IQ-TREE's report; the tree is in the .treefile beside it",
}
_ADJACENCY = "an adjacency list; read it with networkx.read_adjlist and Tree.from_networkx"
_BY_SUFFIX = {
    ".adjlist": _ADJACENCY,
    ".tgf": "in Trivial Graph Format; save it as GraphML or GML",
    ".hgr": "a hypergraph; give the tree as a METIS graph",
    ".grf": "a Scotch graph; convert it to a METIS graph with gcv -is -oc",
}


def refuse_by_start(document: Document) -> None:
    start = document.text[:10_000].lstrip()[:2000]
    found = (what for signature, what in _BY_START.items() if re.match(signature, start, re.IGNORECASE))
    if what := next(found, _BY_SUFFIX.get(document.suffix)):
        raise InputError(f"this is {what}")


def refuse_by_rows(rows: list[list[str]]) -> None:
    if len(rows) > 1 and all(row[0].endswith(":") for row in rows) and any(len(row) > 2 for row in rows):
        raise InputError(f"this is {_ADJACENCY}")


def refuse_by_numbers(rows: list[list[float]]) -> None:
    widths = {len(row) for row in rows}
    if len(rows) < 3 or len(widths) > 1:
        return
    if widths == {len(rows)} and all(
        row[at] == 0 and row == [other[at] for other in rows] for at, row in enumerate(rows)
    ):
        raise InputError("this is a square matrix; read it with numpy.loadtxt and Tree.from_scipy")
    merged = {cluster for row in rows for cluster in row[:2]}
    if widths == {4} and rows[0][3] == 2 and len(merged) == 2 * len(rows) and max(row[3] for row in rows) > 2:
        raise InputError("this is a linkage matrix; read it with numpy.loadtxt and Tree.from_linkage")
