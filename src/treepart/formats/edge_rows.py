"""Tables with a row for each edge."""

from dataclasses import replace

import numpy as np

from treepart.arrays import Bools, Int32s, Numbers
from treepart.errors import InputError
from treepart.formats.cells import BLANKS, Cells
from treepart.formats.headers import zero_is_no_reach
from treepart.formats.layout import Table
from treepart.formats.linking import from_edges, plain_ids
from treepart.formats.model import Document, Parsed, shown
from treepart.formats.naming import loosely
from treepart.formats.numerals import MISSING, is_number
from treepart.formats.roles import Roles
from treepart.formats.texts import NOT_WHOLE, Texts

_MOST_COMPARED = 100_000  # larger lists are not typed by hand


def from_edge_rows(table: Table, roles: Roles, document: Document, *, directed: bool) -> Parsed:
    """`directed` holds each row to its word that one column is the parent."""
    if not table.has_header:
        table = replace(table, cells=_without_counts(table.cells, document.notes))
        _refuse_ragged(table)
    cells = table.cells
    picks = np.column_stack([cells.column(roles.parent).picks, cells.column(roles.id).picks])
    ends = plain_ids(cells.texts.picking(picks.ravel()))
    numbers, firsts = ends.numbered()
    names = ends.take(firsts)
    pairs = numbers.reshape(-1, 2)
    absent = _absent_ends(pairs, names, document.notes)
    if zero_is_no_reach(table.names[roles.id]) and (zero := names.integers() == 0).any():
        document.notes.append("'0' was taken to mark a headwater or an outlet, not as a vertex")
        absent |= zero
    if absent.any():
        whole = ~(absent[pairs[:, 0]] | absent[pairs[:, 1]])
        _refuse_half_rows(table, roles, np.flatnonzero(~whole), document, directed)
        if not directed and absent[pairs[:, 1]].any() and not absent[pairs[:, 0]].any():
            pairs = pairs[:, ::-1]  # a row without a second cell is a root, so that column holds the parents
        pairs, table = pairs[whole], replace(table, cells=cells.take(whole))
    order = _vertex_order(names, absent)
    position = np.zeros(len(names), dtype=np.int32)
    position[order] = np.arange(len(order))
    labels, edges = names.take(order).strings(), position[pairs]
    columns = table.columns(besides=(roles.id, roles.parent))
    parsed = from_edges("edgelist", labels, edges[:, 0], edges[:, 1], table.cells.place, columns)
    if directed:
        _refuse_second_parents(edges, labels, table.cells)
    elif not table.has_header:
        _note_doubts(table, parsed, edges, document)
    if len(labels) <= _MOST_COMPARED and np.count_nonzero(parsed.parents < 0) > 1:
        _note_near_twins(labels, document.notes)
    return replace(parsed, positions=table.names)


def _without_counts(cells: Cells, notes: list[str]) -> Cells:
    """Programming contests begin with the numbers of vertices and edges."""
    count = len(cells)
    if count < 4 or cells.row(0) != [str(count), str(count - 1)] or cells.row(1)[0] == str(count - 1):
        return cells
    rest = cells.take(slice(1, None))
    if len(rest.column(0).joined(rest.column(1)).numbered()[1]) != count:
        return cells
    notes.append(f"{cells.place(0)} was taken for the numbers of vertices and edges")
    return rest


def _refuse_ragged(table: Table) -> None:
    """Without a header, extra cells in some rows could be neighbours, or halves of a name, as well as weights."""
    cells = table.cells
    widths = cells.widths[cells.widths > 1]
    if len(widths) == 0:
        return
    if (widths == widths[0]).all():
        if table.delimiter == BLANKS and widths[0] > 3 and not any(map(is_number, cells.row(len(cells) - 1))):
            raise InputError(f"{cells.place(len(cells) - 1)} has {widths[0]} words: this is not a list of edges")
        return
    usual = int(np.bincount(widths).argmax())
    wider = np.flatnonzero(cells.widths > widths.min())
    extra = cells.take(wider).column(int(widths.min()))
    if (cells.column(1).integers() == NOT_WHOLE).all() and all(map(is_number, extra.strings())):
        return  # named vertices, and a weight on some edges
    if table.delimiter != BLANKS and not extra.start_with("0123456789").any():
        return  # remarks on some edges
    row = int(((cells.widths != usual) & (cells.widths > 1)).argmax())
    raise InputError(
        f"{cells.place(row)} has {cells.widths[row]} cells where most rows have {usual}: an edge list has two "
        "vertices a line, and a name with the delimiter in it must be in double quotes"
    )


def _absent_ends(pairs: Int32s, names: Texts, notes: list[str]) -> Bools:
    """Which names stand for no vertex: the empty one, and a lone -1, NA or the like that keeps to one column."""
    absent, short = names.empty(), np.flatnonzero(names.lengths() <= 4)
    short = short[names.take(short).start_with("-nN#<\\")]
    for number, label in zip(short.tolist(), names.take(short).strings(), strict=True):
        is_mark = label.lower() in MISSING or (label == "-1" and names.start_with("-").sum() == 1)
        if is_mark and not (pairs == number).any(axis=0).all():
            notes.append(f"{shown(label)} was taken to mark a root, not as a vertex")
            absent[number] = True
    return absent


def _refuse_half_rows(table: Table, roles: Roles, rows: Numbers, document: Document, directed: bool) -> None:
    """A row with an empty cell declares a vertex. One that just stops may have been cut short."""
    cells = table.cells
    short = rows[cells.widths[rows] <= max(roles.id, roles.parent)]
    if len(short) == 0 or cells.unit != "line" or (directed and roles.id < roles.parent):
        return
    lines = document.text.split("\n")
    for row in short.tolist():
        if table.delimiter == BLANKS or not lines[cells.lines[row] - 1].rstrip(' "').endswith(table.delimiter):
            raise InputError(
                f"{cells.place(row)}: an edge needs two vertices, but here is only {shown(cells.row(row)[0])}"
            )


def _vertex_order(names: Texts, absent: Bools) -> Numbers:
    """Vertices that the file numbers from 0 or 1 without gaps keep that order. Others go by first mention."""
    kept = np.flatnonzero(~absent)
    values = names.integers()[kept]
    if len(kept) == 0 or values.min() not in (0, 1) or values.max() - values.min() != len(kept) - 1:
        return kept
    order = np.full(len(kept), -1)
    order[values - values.min()] = kept
    return order if order.min() >= 0 else kept


def _refuse_second_parents(edges: Int32s, labels: list[str], cells: Cells) -> None:
    if len(edges) == 0 or np.bincount(edges[:, 1]).max() < 2:
        return
    listed = set(map(tuple, edges.tolist()))
    parents: dict[int, int] = {}
    for row, (parent, child) in enumerate(edges.tolist()):
        if (child, parent) not in listed and parents.setdefault(child, parent) != parent:
            raise InputError(
                f"{cells.place(row)}: the vertex {shown(labels[child])} is repeated with a second parent, "
                f"{shown(labels[parent])}; --format edgelist reads the rows as edges without direction"
            )


def _note_near_twins(labels: list[str], notes: list[str]) -> None:
    """Two spellings of one name would break a tree into a forest."""
    seen: dict[str, str] = {}
    for label in labels:
        if (twin := seen.setdefault(loosely(label), label)) != label:
            notes.append(f"{shown(twin)} and {shown(label)} were read as two vertices, though spelt nearly alike")
            return


def _note_doubts(table: Table, parsed: Parsed, edges: Int32s, document: Document) -> None:
    options = document.options
    if len(edges) and is_number(table.cells.column(2)[0]) and options.cost is None and options.weight is None:
        document.notes.append("column 3 has no name and was not used; --cost 3 or --weight 3 would use it")
    lone_pair = len(edges) > 2 and np.count_nonzero(parsed.parents < 0) == 2 and not np.isin(edges[1:], edges[0]).any()
    if lone_pair and not any(map(is_number, table.cells.row(0))):
        document.notes.append(
            f"{table.cells.place(0)} was read as an edge that joins nothing else; "
            "if it is a header, name its columns with --id and --parent"
        )
