"""The nodes.dmp of an NCBI taxonomy: tax id, parent's tax id, rank and more, between bars."""

import re

import numpy as np

from treepart.errors import InputError
from treepart.formats.cells import Cells, whole_numbers, without_comments
from treepart.formats.linking import parent_rows, refuse_cycles
from treepart.formats.model import Document, Parsed


def parse(document: Document) -> Parsed:
    # Only the first two fields matter, and the others are free text in which a quote means nothing.
    cells = Cells.split(without_comments(document.text, "#").replace('"', "'"), "|")
    cells = cells.take(slice(cells.count_titles(10), None))
    if len(cells) == 0:
        raise InputError("there is no tree in the file: no line begins with a tax id")
    if re.search(r"\|\s*scientific name\s*\|", document.text[:10_000]):
        raise InputError("this is names.dmp; the tree is in nodes.dmp")
    ids, above = cells.column(0), cells.column(1)
    whole_numbers(ids, "the tax id", cells.place)
    # The Open Tree taxonomy leaves the root's parent empty, and keeps the fields after it.
    given = np.flatnonzero(~above.empty() | (cells.widths < 3))
    numbers = np.zeros(len(cells), dtype=np.int64)
    numbers[given] = whole_numbers(above.take(given), "the parent's tax id", cells.take(given).place)
    parents, labels = parent_rows(ids, above, cells.place), ids.strings()
    if (unknown := (parents < 0) & (numbers > 0)).any():
        row = int(unknown.argmax())
        raise InputError(
            f"{cells.place(row)}: the parent {above[row]} of tax id {labels[row]} is missing from the file"
        )
    parents[parents == np.arange(len(parents))] = -1
    return Parsed("ncbi", parents, labels, refuse_cycle=lambda: refuse_cycles(parents, labels.__getitem__, cells.place))
