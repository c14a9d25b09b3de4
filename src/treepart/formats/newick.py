"""Newick trees, as the programs of phylogenetics write them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from treepart.arrays import Floats, Int32s
from treepart.errors import InputError
from treepart.formats import limits
from treepart.formats.decoding import to_utf8
from treepart.formats.model import Document, Parsed, shown
from treepart.formats.texts import Texts
from treepart.kernels import _text
from treepart.per_vertex import MAX_VERTICES

_FAULTS = {
    "comma": "a comma is missing",
    "unclosed": "a closing parenthesis is missing",
    "unopened": "a closing parenthesis has no opening one",
    "outside": "a comma stands outside all parentheses",
    "stray": "a closing bracket has no opening one",
    "quote": "a quote is never closed",
    "comment": "a comment in square brackets is never closed",
    "length": "a branch length is not a number (is a comma missing, or does a label need quotes?)",
    "depth": f"the nesting is deeper than the limit of {limits.MAX_NEWICK_NESTING:,}",
    "size": f"the tree has more vertices than the limit of {MAX_VERTICES:,}",
}
# Lines of title or a count before the first tree, and a name before any tree, as in "gene7 = (a,b);".
_TITLES = re.compile(rb"(?:[ \t]*+(?:[#%][^\n]*+|[^\s(\[](?:[^\n(]|\([^\n(),]*+\)(?![,;:)]))*+)?\n)*+(?=\s*+[(\[])")
_NAME = re.compile(rb"(?:\s*+#[^\n]*+\n)*+(?:[^(),;\[\]]*[\s=](?=[(\[]))?")
_POINT_LENGTH = re.compile(r":\s*-?[0-9]*\.[0-9]")
_HYBRID = re.compile(r"#(H|LGT|R)[0-9]+$")
_COMMA_LENGTH = re.compile(r"(:\s*-?[0-9]+),(?=[0-9]+(?:[eE][-+]?[0-9]+)?\s*[,);\[])")


@dataclass(frozen=True)
class Scanned:
    parents: Int32s
    labels: Texts
    end: int

    def lengths(self) -> list[str]:
        return self.labels.picking(self.labels.picks + 1).strings()


def parse(document: Document) -> Parsed:
    data = to_utf8(with_decimal_points(document))
    wanted = document.options.tree
    trees: list[Scanned] = []
    titles = _TITLES.match(data)
    position, count = titles.end() if titles else 0, 0
    while count != wanted:
        if count and data.find(b"(", position) < 0 and data.find(b";", position) < 0 and data.find(b")", position) < 0:
            break  # a closing remark, such as a likelihood
        name = _NAME.match(data, position)
        tree = scan(data, name.end() if name else position)
        if len(tree.parents) == 0:
            break
        if len(tree.parents) == 1 and not data[position : tree.end].endswith(b";"):
            raise InputError("this is not Newick: it has no parentheses and no semicolon")
        position, count = tree.end, count + 1
        if wanted == "all" or count == (wanted or 1):
            trees.append(tree)
    document.choose_trees(count)
    return phylogeny("newick", trees, [label for tree in trees for label in tree.labels.strings()], count)


def scan(data: bytes, start: int) -> Scanned:
    pool, offsets, parents, own, end, fault = _text.scan_newick(data, start, limits.MAX_NEWICK_NESTING, MAX_VERTICES)
    if fault:
        end = min(end, len(data.rstrip()))
        line, line_start = data.count(b"\n", 0, end) + 1, data.rfind(b"\n", 0, end) + 1
        before = data[line_start:end].decode(errors="replace")
        after = data[end : end + 20].decode(errors="ignore").split("\n")[0]
        near = shown(before[-25:] + after)
        raise InputError(f"line {line}, column {len(before) + 1}: {_FAULTS[fault]}, near {near}")
    return Scanned(parents, Texts(pool, offsets, own), end)


def phylogeny(format: str, trees: Sequence[Scanned], labels: Sequence[str], count: int) -> Parsed:
    """One forest of the chosen trees, out of `count` in the file."""
    for tree in trees:
        _refuse_network(tree)
    starts = np.cumsum([0, *(len(tree.parents) for tree in trees)])
    parents = [np.where(tree.parents < 0, -1, tree.parents + starts[at]) for at, tree in enumerate(trees)]

    def lengths() -> Floats:
        return np.array([float(text or "nan") for tree in trees for text in tree.lengths()])

    forest = np.concatenate(parents)
    return Parsed(
        format, forest, labels, "phylogeny", edge_columns={"length": lengths}, weight="leaves", tree_count=count
    )


def _refuse_network(tree: Scanned) -> None:
    """Extended Newick writes a hybrid once under each of its parents, with one tag such as #H1."""
    if ord("#") not in tree.labels.pool:
        return
    tags = Counter(tag[0] for label in tree.labels.strings() if (tag := _HYBRID.search(label)))
    if hybrid := next((tag for tag, count in tags.items() if count > 1), None):
        raise InputError(f"the hybrid {shown(hybrid)} has two parents and closes a cycle, so this is not a tree")


def with_decimal_points(document: Document) -> str:
    """A program that ran under a European locale writes (a:0,1,b:0,2), which would pass for four leaves."""
    text = document.text
    if (
        _POINT_LENGTH.search(text, 0, 1000)
        or not _COMMA_LENGTH.search(text, 0, 1_000_000)
        or _POINT_LENGTH.search(text)
    ):
        return text
    mended, count = _COMMA_LENGTH.subn(r"\1.", text)
    # In (1:5,2,3) the numbers are leaves, which they hardly are among named leaves or after a length of 0.
    if 2 * count < text.count(":") or not re.search(r"[(,]\s*['\"]?[^\W\d]|:\s*0,", text):
        return text
    document.notes.append("the branch lengths were read with decimal commas")
    return mended
