"""SWC neuron morphologies: id, type, x, y, z, radius and parent on each line."""

import re
from functools import partial

import numpy as np

from treepart.arrays import Int32s, Numbers
from treepart.errors import InputError
from treepart.formats.cells import Cells, whole_numbers
from treepart.formats.dialect import delimiter_of, split_table
from treepart.formats.linking import parent_rows, plain_ids, refuse_cycles
from treepart.formats.model import Document, Parsed
from treepart.views import plural

_FIELDS = ("id", "type", "x", "y", "z", "radius", "parent")


def parse(document: Document) -> Parsed:
    cells = split_table(document, delimiter_of(document), re.sub(r"#.*", "", document.text))
    titles = cells.count_titles(30)
    if titles == len(cells):
        raise InputError("there is no tree in the file: it has no sample points")
    if titles:
        document.notes.append(f"{plural(titles, 'line')} of title above {cells.place(titles)} left out")
    cells = cells.take(slice(titles, None))
    usual = max(int(np.bincount(cells.widths).argmax()), len(_FIELDS))
    if (odd := (cells.widths < len(_FIELDS)) | ((cells.widths > usual) & (usual == len(_FIELDS)))).any():
        row = int(odd.argmax())
        raise InputError(f"{cells.place(row)} has {cells.widths[row]} fields, but SWC has 7: {', '.join(_FIELDS)}")
    whole_numbers(cells.column(0), "the id", cells.place)
    above = whole_numbers(cells.column(6), "the parent", cells.place)
    both = plain_ids(cells.column(0).joined(cells.column(6)))
    ids = both.take(slice(len(cells)))
    parents, labels = parent_rows(ids, both.take(slice(len(cells), None)), cells.place), ids.strings()
    # Some programs mark the root with 0, but beside a root marked -1 a parent 0 is a point that has gone.
    if (unknown := (parents < 0) & (above >= (0 if above.min() < 0 else 1))).any():
        row = int(unknown.argmax())
        raise InputError(f"{cells.place(row)}: parent id {above[row]} is missing: no line has that id")
    parents[parents == np.arange(len(parents))] = -1
    refuse_cycles(parents, labels.__getitem__, cells.place)
    parsed = Parsed("swc", parents, labels, positions=_FIELDS)
    parsed.vertex_columns["radius"] = partial(cells.numbers, 5, "radius")
    parsed.edge_columns["length"] = partial(_lengths, cells, parents)
    return parsed


def fits(rows: list[list[float]]) -> bool:
    """Whether the seventh number of each row could name an earlier or later row."""
    if not all(len(row) >= len(_FIELDS) and all(row[at].is_integer() for at in (0, 1, 6)) for row in rows):
        return False
    ids, parents = {row[0] for row in rows}, {row[6] for row in rows}
    return 2 * len(parents & (ids | {-1})) > len(parents) and (-1 in parents or 4 * len(parents) > len(rows) > 8)


def _lengths(cells: Cells, parents: Int32s) -> Numbers:
    """The distance from each point to its parent, to six decimal places."""
    points = np.column_stack([cells.numbers(at, _FIELDS[at], signed=True) for at in (2, 3, 4)]).astype(float)
    with np.errstate(all="ignore"):
        lengths: Numbers = np.round(np.linalg.norm(points - points[parents], axis=1), 6)
    return lengths
