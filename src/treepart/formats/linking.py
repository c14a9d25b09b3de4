"""From ids and the edges or parents that name them, to a forest."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from treepart.arrays import Int32s, Numbers
from treepart.edges import root_edges, show_cycle
from treepart.errors import InputError
from treepart.formats.model import Column, Parsed, Place, shown
from treepart.formats.numerals import MISSING
from treepart.formats.texts import NOT_WHOLE, Texts
from treepart.kernels import _shape

# 12.0, 12,00 or 1.2e+01; but not 12.000, which may be twelve thousand, or 12e3, which may be a name.
_WHOLE_AS_FLOAT = re.compile(r"-?[0-9]{1,15}[.,](0|00|0{4,})|-?[0-9](\.[0-9]+)?[eE]\+(0?[0-9]|1[0-4])")


def from_edges(
    format: str,
    labels: Sequence[str],
    tails: Numbers,
    heads: Numbers,
    place: Place,
    columns: Mapping[str, Column] | None = None,
) -> Parsed:
    """The forest with these edges between numbered vertices. `columns` give a number for each edge."""
    if not labels:
        raise InputError("there is no tree in the file: it has no vertices")
    rooted = partial(root_edges, len(labels), tails, heads, label=lambda vertex: shown(labels[vertex]), place=place)

    def by_child(column: Column) -> Numbers:
        values = rooted(column())[1]
        return np.zeros(len(labels)) if values is None else values

    edge_columns: dict[str, Column] = {name: partial(by_child, column) for name, column in (columns or {}).items()}
    return Parsed(format, rooted()[0], labels, edge_columns=edge_columns)


def parent_rows(ids: Texts, parents: Texts, place: Place) -> Int32s:
    """For each row the row of its parent, or -1 if no row has that id. Ids must be there, and differ."""
    if (empty := ids.empty()).any():
        raise InputError(f"{place(int(empty.argmax()))}: the id is missing")
    numbers, firsts = ids.joined(parents).numbered()
    if (repeated := numbers[: len(ids)] != np.arange(len(ids))).any():
        row = int(repeated.argmax())
        first = place(int(firsts[numbers[row]]))
        raise InputError(f"{place(row)}: the id {shown(ids[row])} is repeated; it first stands on {first}")
    rows = numbers[len(ids) :]
    return np.where(rows < len(ids), rows, -1).astype(np.int32)


def refuse_cycles(parents: Int32s, label: Callable[[int], str], place: Place, hint: str = "") -> None:
    start = _shape.preorder(parents)[2]
    if start < 0:
        return
    cycle = [start]
    while len(cycle) < 100 and parents[cycle[-1]] != start:
        cycle.append(int(parents[cycle[-1]]))
    path = show_cycle(cycle, label, " -> ")
    raise InputError(f"{place(start)}: the parents form a cycle, so this is not a tree: {path}{hint}")


def plain_ids(ids: Texts) -> Texts:
    """Write 12.0 as 12 if all ids are whole: a column with a gap comes out of pandas or a spreadsheet as floats."""
    others = np.flatnonzero((ids.integers() == NOT_WHOLE) & ~ids.empty())
    for some in (others[:20], others):
        odd = ids.take(some).strings()
        if not odd or not all(_WHOLE_AS_FLOAT.fullmatch(text) or text.lower() in MISSING for text in odd):
            return ids
    values = {text: float(text.replace(",", ".")) for text in odd if text.lower() not in MISSING}
    if not values or not all(value.is_integer() for value in values.values()):
        return ids
    return Texts.of(str(int(values[text])) if text in values else text for text in ids.strings())


def numbered_labels(count: int) -> list[str]:
    """The names of vertices that a file counts from 1."""
    return list(map(str, range(1, count + 1)))
