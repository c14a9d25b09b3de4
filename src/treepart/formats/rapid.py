"""RAPID's connectivity table: reach, downstream reach, the number of reaches upstream, and those reaches."""

from dataclasses import replace

from treepart.errors import InputError
from treepart.formats.layout import read_table
from treepart.formats.model import Document, Parsed
from treepart.formats.roles import Roles
from treepart.formats.vertex_rows import from_rows, link_rows


def parse(document: Document) -> Parsed:
    table, roles = read_table(document), Roles(id=0, parent=1)
    if (short := table.cells.widths < 2).any():
        raise InputError(f"{table.cells.place(int(short.argmax()))}: the downstream reach is missing")
    parsed = from_rows("rapid", table, roles, link_rows(table, roles), document.notes, outlets=True)
    return replace(parsed, vertex_columns={}, positions=())


def fits(rows: list[list[float]]) -> bool:
    """Whether each row lists as many reaches upstream as it says."""
    agree = sum(len(row) > 3 and row[2] == sum(reach > 0 for reach in row[3:]) for row in rows)
    if agree <= 0.9 * len(rows):
        return False
    # An edge with a weight of 1 and a time would agree too.
    counts, below = {row[2] for row in rows if len(row) > 3}, {row[0]: row[1] for row in rows if len(row) > 3}
    confirmed = sum(len(row) > 3 and below.get(row[3]) == row[0] for row in rows)
    return len(counts) > 1 or (counts == {0} and len(rows) >= 90) or 2 * confirmed > len(rows)
