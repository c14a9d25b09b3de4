"""Chooses the two columns of a table that give its shape, and refuses to guess where there is doubt."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.formats import headers
from treepart.formats.cells import BLANKS
from treepart.formats.layout import Table
from treepart.formats.linking import plain_ids
from treepart.formats.model import Options, listed, shown
from treepart.formats.naming import find_name
from treepart.formats.numerals import is_number
from treepart.kernels import _shape

_MOST_COMPARED = 12


@dataclass(frozen=True)
class Roles:
    id: int
    parent: int
    ends: bool = False  # the columns are merely the two ends of an edge, `parent` the first


def choose_roles(table: Table, options: Options) -> Roles:
    names = table.names
    if len(names) < 2:
        raise InputError(f"{table.cells.place(0)} has one cell, but a tree needs two columns: an id and its parent")
    own, above = _asked(table, options.id, "--id"), _asked(table, options.parent, "--parent")
    if own is not None and own == above:
        raise InputError(f"--id and --parent both name the column {shown(names[own])}")
    ends = headers.end_columns(names) if table.has_header else None
    if own is not None and above is not None:
        return Roles(own, above, ends is not None and {own, above} == set(ends))
    parents = [above] if above is not None else [at for at in headers.parent_columns(names) if at != own]
    if ends and own is None and above is None and not _linked_otherwise(table, parents, ends):
        return Roles(ends[1], ends[0], ends=True)
    if len(names) == 2 and (own is not None or len(parents) == 1):
        return Roles(own, 1 - own) if own is not None else Roles(1 - parents[0], parents[0])
    if parents:
        return _by_names(table, own, parents[:_MOST_COMPARED])
    if own is None and (len(names) == 2 or not table.has_header or table.delimiter == BLANKS):
        return Roles(0, 1) if options.format == "table" else Roles(2 if _has_relation(table) else 1, 0, ends=True)
    return _by_values(table, own)


def _asked(table: Table, wanted: str | int | None, flag: str) -> int | None:
    if wanted is None:
        return None
    name = find_name(wanted, table.names, table.names)
    if name is None:
        raise InputError(f"{flag}: there is no column {shown(str(wanted))}; the columns are {listed(table.names)}")
    return table.names.index(name)


def _linked_otherwise(table: Table, parents: list[int], ends: tuple[int, int]) -> bool:
    """Beside its parent, a row may have a pair of other things, such as end nodes or a start and an end time."""
    names = table.names
    ids = [at for at in range(len(names)) if at not in ends and at not in parents]
    # WRF-Hydro's "link, from, to" has only zeros under "from".
    unused = bool(ids) and not table.cells.column(ends[0]).integers().any()
    unused = unused and not (_is_distinct(table, ends[1]) and table.cells.column(ends[1]).integers().all())
    pairs = [(at, up) for up in parents if up not in ends or (unused and up == ends[1]) for at in ids]
    if any(headers.id_rank(names[at], names[up]) > 1 for at, up in pairs):
        return True
    return any(_is_distinct(table, at) and _makes_tree(table, at, up) for at, up in pairs[:_MOST_COMPARED])


def _has_relation(table: Table) -> bool:
    """As in Cytoscape's "a pp b": the middle word of each row is the same, and the third is a vertex."""
    if len(table.names) != 3 or table.has_header or len(table.cells) < 2 or is_number(table.cells.column(1)[0]):
        return False
    first, middle, last = (set(table.cells.take(slice(300)).column(at).strings()) for at in range(3))
    return len(middle) == 1 and ((bool(first & last) and not all(map(is_number, last))) or len(first) == 1)


def _by_names(table: Table, own: int | None, parents: list[int]) -> Roles:
    """The best named pair of columns among those whose values refer to each other."""
    names = table.names
    ids = [own] if own is not None else [at for at in range(len(names)) if at not in parents]
    ranks = {(at, up): headers.id_rank(names[at], names[up]) for up in parents for at in ids}
    pairs = sorted(ranks, key=lambda pair: -ranks[pair])
    named = [pair for pair in pairs if ranks[pair] > 0 or own is not None]
    if len(named) == 1 and len(parents) == 1 and (ranks[named[0]] > 1 or own is not None):
        pairs = named if own is not None or 2 * (_links(table, *named[0]) >= 0).sum() > len(table.cells) else pairs
    if len(pairs) == 1:
        return Roles(*pairs[0])
    links = {pair: _links(table, *pair) for pair in pairs[:_MOST_COMPARED]}
    found = {pair: int(np.count_nonzero(rows >= 0)) for pair, rows in links.items()}
    fitting = [pair for pair in links if 2 * found[pair] > max(found.values())]
    fitting = [pair for pair in fitting if pair in named or _is_distinct(table, pair[0])]
    if not fitting and named and len(parents) == 1:
        return Roles(*named[0])
    if not fitting:
        raise _doubt(
            table, "no column holds the ids that " + " or ".join(shown(names[up]) for up in parents) + " names"
        )
    best = fitting[0]
    for rival in fitting[1:]:
        if (rival[1] != best[1] or ranks[rival] == ranks[best]) and (links[rival] != links[best]).any():
            side = int(rival[1] != best[1])
            what = ("id", "parent")[side]
            raise _doubt(table, f"both {shown(names[best[side]])} and {shown(names[rival[side]])} could be the {what}")
    return Roles(*best)


def _by_values(table: Table, own: int | None) -> Roles:
    """The only pair of columns that makes one tree."""
    columns = range(min(len(table.names), _MOST_COMPARED))
    distinct = [at for at in columns if (own is None or at == own) and _is_distinct(table, at)]
    trees = [pair for pair in permutations(columns, 2) if pair[0] in distinct and _makes_tree(table, *pair)]
    if len(trees) != 1:
        raise _doubt(table, "it is not clear which columns hold the tree")
    return Roles(*trees[0])


def _makes_tree(table: Table, own: int, above: int) -> bool:
    rows = _links(table, own, above)
    outside = table.cells.column(above).take(np.flatnonzero(rows < 0))
    joined = 2 * len(outside) < len(rows) and len(outside.numbered()[1]) == 1
    return joined and _shape.preorder(rows)[2] < 0


def _links(table: Table, own: int, above: int) -> Int32s:
    """For each row, the first row whose cell in `own` equals its cell in `above`, or -1."""
    count = len(table.cells)
    both = plain_ids(table.cells.column(own).joined(table.cells.column(above)))
    numbers, firsts = both.numbered()
    rows = firsts[numbers[count:]]
    return np.where((rows < count) & (rows != np.arange(count)) & ~both.empty()[count:], rows, -1).astype(np.int32)


def _is_distinct(table: Table, column: int) -> bool:
    return len(table.cells.column(column).numbered()[1]) == len(table.cells)


def _doubt(table: Table, cause: str) -> InputError:
    return InputError(f"{cause}; name them with --id and --parent. The columns are {listed(table.names, 60)}")
