"""phyloXML: nested clades, with their names and branch lengths."""

import numpy as np

from treepart.formats.markup import Walker
from treepart.formats.model import Document, Parsed
from treepart.formats.numerals import to_numbers

# Where a clade's name may stand, the best first.
_NAMES = {
    ("clade", "name"): 0,
    ("taxonomy", "scientific_name"): 1,
    ("taxonomy", "code"): 2,
    ("taxonomy", "common_name"): 3,
    ("sequence", "name"): 4,
    ("sequence", "symbol"): 5,
    ("sequence", "accession"): 6,
    ("taxonomy", "id"): 7,
}


class _Clades(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.parents: list[int] = []
        self.labels: list[str] = []
        self.lengths: list[str] = []
        self.lines: list[int] = []
        self.starts: list[int] = []  # the first clade of each phylogeny that has any
        self._ranks: list[int] = []
        self._open = [-1]
        self._new_phylogeny = True

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        if name == "phylogeny" and len(self._open) == 1:
            self._new_phylogeny = True
        elif name == "clade":
            if self._new_phylogeny:
                self.starts.append(len(self.parents))
                self._new_phylogeny = False
            self.parents.append(self._open[-1])
            self._open.append(len(self.labels))
            self.labels.append("")
            self._ranks.append(len(_NAMES))
            self.lengths.append(attributes.get("branch_length", ""))
            self.lines.append(self.line)

    def closed(self, name: str, text: str) -> None:
        clade = self._open[-1]
        if name == "clade":
            self._open.pop()
        elif clade >= 0 and text:
            if name == "branch_length" and self.path[-1] == "clade":
                self.lengths[clade] = text
            elif (rank := _NAMES.get((self.path[-1], name), len(_NAMES))) < self._ranks[clade]:
                self.labels[clade], self._ranks[clade] = text, rank


def parse(document: Document) -> Parsed:
    clades = _Clades()
    clades.walk(document.text)
    chosen = document.choose_trees(len(clades.starts))
    bounds = [*clades.starts, len(clades.parents)]
    kept = slice(bounds[chosen.start or 0], bounds[chosen.stop])
    parents, lines = np.maximum(np.array(clades.parents[kept]) - kept.start, -1), clades.lines[kept]
    lengths = to_numbers(clades.lengths[kept], "the branch length", lambda at: f"line {lines[at]}", signed=True)
    parsed = Parsed("phyloxml", parents, clades.labels[kept], "phylogeny", weight="leaves")
    parsed.edge_columns["length"], parsed.tree_count = lengths.copy, len(clades.starts)
    return parsed
