"""NEXUS files: the trees of their TREES blocks, with names from TRANSLATE or the TAXA block."""

import re
from collections.abc import Iterator

import numpy as np

from treepart.errors import InputError
from treepart.formats import newick
from treepart.formats.decoding import to_utf8
from treepart.formats.model import Document, Parsed

_BEGIN = rb"\bbegin\s++(trees|taxa)\s*+(?:\[[^\]]{0,1000}\]\s*+)?;"
_TOKEN = re.compile(rb"""\s*+('(?:[^']|'')*+'|"[^"]*+"|[,;=\[(]|[^\s,;=\[]++)""")
_BRACKET = re.compile(rb"[\[\]]")


class _Commands:
    """Steps through the words of a file, over its comments."""

    def __init__(self, data: bytes) -> None:
        self.data, self.position = data, 0
        self.last = b""
        self._block = re.compile(rb"\[|" + _BEGIN, re.IGNORECASE)

    def next_block(self) -> bool:
        """Other blocks are searched through rather than parsed: their matrices may be huge, or malformed."""
        while match := self._block.search(self.data, self.position):
            self.position = match.end()
            if match[1]:
                return True
            try:
                self._skip_comment()
            except InputError:  # the bracket may stand in a quoted name
                self._block = re.compile(_BEGIN, re.IGNORECASE)
        return False

    def words(self, stop: bytes = b";") -> Iterator[str]:
        """The words up to a semicolon or `stop`, which is left as `self.last`."""
        self.last = b""
        while match := _TOKEN.match(self.data, self.position):
            self.position, word = match.end(), match[1]
            if word == b"[":
                self._skip_comment()
            elif word == b";" or word in stop:
                self.last = word
                return
            else:
                quoted = len(word) > 1 and word[0] == word[-1] and word[0] in b"'\""
                yield "\0" if word == b"," else (word[1:-1].replace(b"''", b"'") if quoted else word).decode()

    def place(self) -> str:
        return f"line {self.data.count(10, 0, self.position) + 1}"

    def _skip_comment(self) -> None:
        depth = 1
        for bracket in _BRACKET.finditer(self.data, self.position):
            depth += 1 if bracket[0] == b"[" else -1
            if depth == 0:
                self.position = bracket.end()
                return
        raise InputError(f"{self.place()}: a comment in square brackets is never closed")


def parse(document: Document) -> Parsed:
    wanted = document.options.tree
    trees, labels, count = [], [], 0
    for count, (tree, names) in enumerate(_trees(_Commands(to_utf8(newick.with_decimal_points(document)))), 1):
        if wanted == "all" or count == (wanted or 1):
            trees.append(tree)
            # An inner vertex's number is its support, not a taxon.
            inner = (np.bincount(tree.parents[1:], minlength=len(tree.parents)) > 0).tolist()
            pairs = zip(tree.labels.strings(), inner, strict=True)
            labels += [label if is_inner else names.get(label, label) for label, is_inner in pairs]
        if count == wanted:
            break
    if count == 0:
        raise InputError("there is no tree in this NEXUS file: it needs a TREES block with a TREE command")
    document.choose_trees(count)
    return newick.phylogeny("nexus", trees, labels, count)


def _trees(commands: _Commands) -> Iterator[tuple[newick.Scanned, dict[str, str]]]:
    by_number: dict[str, str] = {}
    while commands.next_block():
        names = by_number
        while (command := next(commands.words(), "").lower()) not in ("end", "endblock"):
            if not command and not commands.last:
                return
            if command in ("tree", "utree"):
                yield _tree(commands), names
            elif command == "translate":
                names = _translation(commands)
            elif command:
                words = list(commands.words())
                if command == "taxlabels" and not any(map(str.isdecimal, words)):
                    by_number = {str(number): name for number, name in enumerate(words, 1)}


def _tree(commands: _Commands) -> newick.Scanned:
    list(commands.words(stop=b"=("))
    if commands.last in (b";", b""):
        raise InputError(f"{commands.place()}: a TREE command is 'TREE name = (...);'")
    tree = newick.scan(commands.data, commands.position - (commands.last == b"("))
    if len(tree.parents) == 0:
        raise InputError(f"{commands.place()}: the file ends before the tree")
    commands.position = tree.end
    return tree


def _translation(commands: _Commands) -> dict[str, str]:
    place = commands.place()
    names = {}
    for entry in "\n".join(commands.words()).split("\0"):
        key, *name = entry.strip("\n").split("\n")
        if key and (not name or key in names):
            raise InputError(f"{place}: in TRANSLATE, {key!r} {'is repeated' if name else 'has no name'}")
        if len(name) > 2 and len(name) % 2 and all(map(str.isdecimal, name[1::2])):
            raise InputError(f"{place}: in TRANSLATE, a comma is missing after {name[0]!r}")
        if key:
            names[key] = " ".join(name)
    return names
