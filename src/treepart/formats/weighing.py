"""Chooses the weights and costs of a tree among the numbers in its file."""

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.formats.model import Column, Options, Parsed, listed, shown
from treepart.formats.naming import find_name, plain_name
from treepart.tree import Tree
from treepart.views import plural


def weigh(parsed: Parsed, options: Options, notes: list[str]) -> tuple[Tree, str, str | None]:
    """The tree, what its weights count, and the column that prices its edges."""
    weight, weights = _weights(parsed, options, notes)
    cost, costs = _costs(parsed, options, notes)
    try:
        tree = Tree(parsed.parents, weights, costs, parsed.labels)
    except InputError:
        if parsed.refuse_cycle is not None:
            parsed.refuse_cycle()
        raise
    if weights is None:
        return (tree.leaves_only(), "leaves", cost) if weight == "leaves" else (tree, "vertices", cost)
    return tree, (parsed.counted if weight == parsed.weight else None) or f"column {shown(weight)}", cost


def _weights(parsed: Parsed, options: Options, notes: list[str]) -> tuple[str, Numbers | None]:
    wanted = options.weight
    if wanted is None:
        wanted = parsed.weight or _called("weight", parsed.vertex_columns) or "unit"
    if str(wanted).lower() in ("unit", "leaves"):
        return str(wanted).lower(), None
    columns = parsed.edge_columns | parsed.vertex_columns
    name = _column_name(wanted, columns, parsed, "--weight takes 'unit', 'leaves'")
    values = _values(columns[name], "--weight unit" if options.weight is None else None)
    missing = np.isnan(values)
    if name not in parsed.vertex_columns:  # no edge leads from a root
        values, missing = np.where(parsed.parents < 0, 0, values), missing & (parsed.parents >= 0)
    if missing.all():
        if options.weight is None:
            return "unit", None
        raise InputError(f"the column {shown(name)} holds no numbers")
    if missing.any():
        notes.append(f"{shown(name)} is missing for {int(missing.sum()):,} of the vertices, which weigh 0")
    return name, np.where(missing, 0, values)


def _costs(parsed: Parsed, options: Options, notes: list[str]) -> tuple[str | None, Numbers | None]:
    columns = parsed.vertex_columns | parsed.edge_columns
    wanted = options.cost
    if wanted is None:
        wanted = parsed.cost or _called("cost", columns) or _called("weight", parsed.edge_columns)
        # The one column "weight" of an edge list cannot be meant for both.
        taken = options.weight is not None and find_name(options.weight, list(columns), parsed.positions)
        if wanted == taken and wanted not in parsed.vertex_columns:
            wanted = None
    if wanted is None or str(wanted).lower() == "unit":
        return None, None
    name = _column_name(wanted, columns, parsed, "--cost takes 'unit'")
    try:
        values = _values(columns[name], "--cost unit" if options.cost is None else None)
    except InputError as error:
        if options.cost is not None or not plain_name(name).startswith("weight"):
            raise
        # An edge's weight may be a correlation or the like, which was never meant as a price.
        notes.append(f"each edge costs 1, as the weights cannot serve: {str(error).rpartition('; ')[0]}")
        return None, None
    missing = np.isnan(values)
    if gaps := np.count_nonzero(missing & (parsed.parents >= 0)):
        notes.append(f"{shown(name)} is missing for {plural(int(gaps), 'edge')}, at a cost of 1 each")
    return name, np.where(missing, 1, values)


def _called(noun: str, columns: dict[str, Column]) -> str | None:
    return find_name(noun, list(columns)) or find_name(f"{noun}s", list(columns))


def _column_name(wanted: str | int, columns: dict[str, Column], parsed: Parsed, usage: str) -> str:
    name = find_name(wanted, list(columns), parsed.positions)
    if name is None or name not in columns:
        choices = f" or one of {listed(list(columns))}" if columns else ", and this file has no columns"
        raise InputError(f"there is no column {shown(str(wanted))}: {usage}{choices}")
    return name


def _values(column: Column, way_out: str | None) -> Numbers:
    try:
        return column()
    except InputError as error:
        raise InputError(f"{error}; {way_out} leaves it unread" if way_out else str(error)) from None
