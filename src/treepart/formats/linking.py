"""From ids and the edges or parents that name them, to a forest."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from treepart.arrays import Int32s, Numbers
from treepart.edges import root_edges, show_cycle
from treepart.errors import InputError
from treepart.formats.model import Column, Parsed, Place, shown
from treepart.formats.texts import Texts
from treepart.kernels import _shape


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
