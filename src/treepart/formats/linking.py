"""From ids and the edges or parents that name them, to a forest."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from treepart.arrays import Int32s, Numbers
from treepart.edges import root_edges, show_parent_cycle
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

    parents = _as_directed(len(labels), tails, heads)
    if parents is None:
        parents = _as_symmetric(len(labels), tails, heads)
    if parents is None:
        parents = rooted()[0]

    def by_child(column: Column) -> Numbers:
        given = column()
        values = np.ones(len(labels), dtype=given.dtype)
        if len(given):
            children = np.where(parents[heads] == tails, heads, tails)
            values[children] = given
            if not np.array_equal(values[children], given, equal_nan=True):
                rooted(given)  # refuses two listings of an edge that disagree; a gap in one is no fault
                values[children[~np.isnan(given)]] = given[~np.isnan(given)]
        return values

    edge_columns: dict[str, Column] = {name: partial(by_child, column) for name, column in (columns or {}).items()}
    return Parsed(format, parents, labels, edge_columns=edge_columns, refuse_cycle=rooted)


def _as_directed(count: int, tails: Numbers, heads: Numbers) -> Int32s | None:
    """The parents, if no vertex has two. That spares a search, and `Tree` will still find any cycle."""
    for above, below in ((tails, heads), (heads, tails)) if 0 < len(tails) < count else ():
        parents = np.full(count, -1, dtype=np.int32)
        parents[below] = above
        if np.count_nonzero(parents >= 0) == len(below):
            return None if (parents[above] == below).any() else parents  # an edge listed both ways
    return None


def _as_symmetric(count: int, tails: Numbers, heads: Numbers) -> Int32s | None:
    """The parents, if the edges of a forest are each listed both ways. That spares a search for repeats."""
    rising = tails < heads
    if 2 * np.count_nonzero(rising) != len(tails):
        return None
    lows, highs = tails[rising].astype(np.int32), heads[rising].astype(np.int32)
    forward, backward = lows.astype(np.int64) * count + highs, heads[~rising].astype(np.int64) * count + tails[~rising]
    if not np.array_equal(np.sort(forward), np.sort(backward)):
        return None
    parents, _, closing = _shape.root_edges(count, lows, highs, np.zeros(0, dtype=np.int32))
    return parents if closing < 0 else None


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
    path = show_parent_cycle(parents, start, label)
    raise InputError(f"{place(start)}: the parents form a cycle, so this is not a tree: {path}{hint}")


def plain_ids(ids: Texts) -> Texts:
    """Write 12.0 as 12 if all ids are whole: a column with a gap comes out of pandas or a spreadsheet as floats."""
    if _as_floats(ids.take(slice(20))) is None:  # names show in the first few
        return ids
    if not (ids.take(ids.integers() == NOT_WHOLE).lengths() > 2).any():
        return ids
    trimmed = ids.without_suffix(b".0")  # the usual spelling needs no Python strings
    if all(text.lower() in MISSING for text in trimmed.take(trimmed.integers() == NOT_WHOLE).strings()):
        return trimmed
    wholes = _as_floats(ids)
    return Texts.of(wholes.get(text, text) for text in ids.strings()) if wholes else ids


def _as_floats(ids: Texts) -> dict[str, str] | None:
    """The plain spelling of each id that is written as a float, or None if any id is no whole number."""
    wholes = {}
    for text in dict.fromkeys(ids.take(ids.integers() == NOT_WHOLE).strings()):
        if text.lower() not in MISSING:
            if not (_WHOLE_AS_FLOAT.fullmatch(text) and (value := float(text.replace(",", "."))).is_integer()):
                return None
            wholes[text] = str(int(value))
    return wholes


def numbered_labels(count: int) -> list[str]:
    """The names of vertices that a file counts from 1."""
    return list(map(str, range(1, count + 1)))
