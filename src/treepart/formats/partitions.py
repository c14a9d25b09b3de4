"""Partitions made by any tool: a group on each line, as METIS writes them, or rows of a label and a group."""

import re
from collections import defaultdict

import numpy as np

from treepart.arrays import Int32s, Numbers
from treepart.errors import InputError
from treepart.formats import Source
from treepart.formats.cells import Cells
from treepart.formats.dialect import delimiter_of, split_table
from treepart.formats.linking import plain_ids
from treepart.formats.model import Options, shown
from treepart.formats.naming import plain_name
from treepart.formats.numerals import is_number
from treepart.formats.source import faults_named, open_document
from treepart.formats.texts import Texts
from treepart.tree import Tree

_GROUP = re.compile(r"(group|part|partition|cluster|block|community|membership|shard|assignment)(id|no|number)?")
_GUARDED = re.compile(r"'+\s*[=+\-@]")  # a quote keeps a spreadsheet from running a label as a formula
_LABEL = re.compile(r"(label|name|id|vertex|node|taxon|leaf|path|sequence)(id|name)?")


def read_partition(source: Source, tree: Tree, parts: int | None = None) -> Int32s:
    """The group of each vertex, from 0. Groups that have names are numbered as they first appear.

    Groups that the file numbers from 1 move down by one, unless `parts` leaves room for an empty group 0.
    """
    with faults_named(source):
        document = open_document(source, Options())
        cells = split_table(document, delimiter_of(document))
        if len(cells) == 0:
            raise InputError("the file holds only comments")
        cells, label, group = _columns(cells, len(tree))
        groups = cells.column(group)
        if (empty := groups.empty()).any():
            raise InputError(f"{cells.place(int(empty.argmax()))}: the group is missing")
        numbers = _numbered(plain_ids(groups), cells, max(len(tree), parts or 0), parts)
        if label is not None:
            return numbers[_rows_of_vertices(cells, label, tree)]
        if len(cells) != len(tree):
            raise InputError(f"it gives the groups of {len(cells):,} vertices, but the tree has {len(tree):,}")
        return numbers


def _columns(cells: Cells, count: int) -> tuple[Cells, int | None, int]:
    """The rows of data, the column of labels if there is one, and that of the groups."""
    for row in range(min(len(cells) - 1, 10)):
        names = [plain_name(name) for name in cells.row(row)]
        group = next((at for at, name in enumerate(names) if _GROUP.fullmatch(name)), None)
        if group is not None and (group > 0 or len(names) > 1 or is_number(cells.row(row + 1)[0])):
            others = [at for at in range(len(names)) if at != group]
            others.sort(key=lambda at: (names[at] != "label", not _LABEL.fullmatch(names[at])))
            return cells.take(slice(row + 1, None)), next(iter(others), None), group
    first = cells.row(0)
    if len(cells) == count + 1:
        counts = first == [str(count)] and cells.widths[1] > 1  # as Scotch begins a mapping
        if counts or (not is_number(first[-1]) and is_number(cells.row(1)[-1])):
            cells = cells.take(slice(1, None))
    if (wide := cells.widths > 2).any():
        raise InputError(f"{cells.place(int(wide.argmax()))}: expected a group, or a label and a group")
    return (cells, None, 0) if cells.widths.max() == 1 else (cells, 0, 1)


def _numbered(groups: Texts, cells: Cells, most: int, parts: int | None) -> Int32s:
    values = groups.integers()
    if values.min() >= 0:
        first = int(values.min() > 0 and (parts is None or values.max() >= parts))
        if values.max() - first < most:
            return (values - first).astype(np.int32)
    numbers, firsts = groups.numbered()
    names = groups.take(firsts).strings()
    numeric = 2 * np.count_nonzero(values >= 0) > len(values)
    for name, row in zip(names, firsts.tolist(), strict=True):
        if (numeric or is_number(name)) and not name.isdecimal():
            raise InputError(f"{cells.place(row)}: the group is {shown(name)}, which is not a whole number from 0")
    return numbers


def _rows_of_vertices(cells: Cells, column: int, tree: Tree) -> Numbers:
    """Vertices that share a label, or have none, take their rows in order."""
    given = cells.column(column).strings()
    labels = [_as_cell(label) for label in (range(len(tree)) if tree.labels is None else tree.labels)]
    if given == labels:
        return np.arange(len(tree))
    if len(given) == len(tree) and set(given) != set(labels):
        numbers = cells.column(column).integers()
        for first in (0, 1):  # vertices by number
            if np.array_equal(np.sort(numbers), np.arange(first, len(tree) + first)):
                return np.argsort(numbers)
    waiting: dict[str, list[int]] = defaultdict(list)
    for vertex in reversed(range(len(labels))):
        waiting[labels[vertex]].append(vertex)
    rows = np.full(len(tree), -1)
    for row, label in enumerate(given):
        if _GUARDED.match(label) and waiting.get(label[1:].strip()):
            label = label[1:].strip()
        if not waiting.get(label):
            fault = "is listed too often" if label in waiting else "is not in the tree"
            raise InputError(f"{cells.place(row)}: the vertex {shown(label)} {fault}")
        rows[waiting[label].pop()] = row
    if (missing := rows < 0).any():
        name = tree._name(int(missing.argmax()))
        raise InputError(f"it gives no group to {int(missing.sum()):,} of the {len(tree):,} vertices, such as {name}")
    return rows


def _as_cell(label: object) -> str:
    return "" if label is None else str(label).replace("\r\n", "\n").replace("\r", "\n").strip(" \t\n")
