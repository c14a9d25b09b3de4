"""Tables with a row for each vertex, which names its parent or the reach downstream."""

import re
from dataclasses import dataclass
from functools import partial

import numpy as np

from treepart.arrays import Int32s, Numbers
from treepart.errors import InputError
from treepart.formats.layout import Table
from treepart.formats.linking import parent_rows, plain_ids, refuse_cycles
from treepart.formats.model import Parsed, shown
from treepart.formats.naming import loosely
from treepart.formats.numerals import MISSING
from treepart.formats.roles import Roles
from treepart.views import plural

_NO_PARENT = re.compile(r"0+|-[0-9]+|#|\.|false|[0-]{36}")


@dataclass(frozen=True)
class Links:
    labels: list[str]
    parents: Int32s
    unknown: Numbers  # the rows whose parent has no row, and is no usual mark of a root
    respelt: int  # how many parents were found under another spelling

    @property
    def has_marked_root(self) -> bool:
        return int(np.count_nonzero(self.parents < 0)) > len(self.unknown)


def link_rows(table: Table, roles: Roles) -> Links:
    cells, count = table.cells, len(table.cells)
    both = plain_ids(cells.column(roles.id).joined(cells.column(roles.parent)))
    ids, above = both.take(slice(count)), both.take(slice(count, None))
    parents, labels = parent_rows(ids, above, cells.place), ids.strings()
    open_rows = np.flatnonzero(parents < 0)
    wanted = dict(zip(open_rows.tolist(), above.take(open_rows).strings(), strict=True))
    wanted = {row: name for row, name in wanted.items() if not _marks_root(name)}
    found = _by_loose_spelling(labels, wanted) if wanted else {}
    parents[list(found)] = list(found.values())
    parents[parents == np.arange(count)] = -1
    return Links(labels, parents, np.array([row for row in wanted if row not in found], dtype=np.int64), len(found))


def _marks_root(parent: str) -> bool:
    return parent.lower() in MISSING or bool(_NO_PARENT.fullmatch(parent.lower()))


def from_rows(format: str, table: Table, roles: Roles, links: Links, notes: list[str], *, outlets: bool) -> Parsed:
    """With `outlets`, a parent that has no row is where a river leaves the map. Otherwise it may be a slip."""
    cells, labels = table.cells, links.labels
    if len(links.unknown):
        row = int(links.unknown[0])
        parent = shown(cells.column(roles.parent)[row])
        if links.has_marked_root and not outlets:
            raise InputError(f"{cells.place(row)}: the parent {parent} of {shown(labels[row])} has no row")
        notes.append(
            f"{plural(len(links.unknown), 'row')} leading to an id without a row (such as {parent}, "
            f"{cells.place(row)}) taken as {'a root' if len(links.unknown) == 1 else 'roots'}"
        )
    if links.respelt:
        notes.append(f"{plural(links.respelt, 'parent')} matched an id only in another letter case or spelling")
    refuse = partial(refuse_cycles, links.parents, lambda vertex: shown(labels[vertex]), cells.place)
    columns = table.columns(besides=(roles.id, roles.parent))
    return Parsed(format, links.parents, labels, vertex_columns=columns, positions=table.names, refuse_cycle=refuse)


def _by_loose_spelling(labels: list[str], wanted: dict[int, str]) -> dict[int, int]:
    rows: dict[str, int] = {}
    for row, label in enumerate(labels):
        key = loosely(label)
        rows[key] = -1 if key in rows else row
    found = {row: rows.get(loosely(name), -1) for row, name in wanted.items()}
    return {row: parent for row, parent in found.items() if parent >= 0}
