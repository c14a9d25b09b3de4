"""Delimited text: decides whether its rows are edges, vertices or paths."""

import re
from dataclasses import replace

import numpy as np

from treepart.formats import headers, parents, paths, pytest_ids
from treepart.formats.cells import BLANKS, Cells
from treepart.formats.edge_rows import from_edge_rows
from treepart.formats.layout import Table, read_table, without_margins
from treepart.formats.model import Document, Parsed, shown
from treepart.formats.naming import plain_name
from treepart.formats.numerals import is_number
from treepart.formats.roles import choose_roles
from treepart.formats.sizes import is_size
from treepart.formats.texts import NOT_WHOLE
from treepart.formats.vertex_rows import from_rows, link_rows

_AMOUNTS = ("weight", "weights", "cost", "costs")
# As networkx writes an edge's attributes.
_DICTIONARY = re.compile(r"\{(?<=[\s,;]\{)(?:'[^\n{]*)?\}[ \t]*$", re.MULTILINE)
_ATTRIBUTE = re.compile(r"'([^']*)': (?:np\.\w+\()?([^,)}]*)")
_ARROW = re.compile(r"(?<=[^\s]) +(?:->|-->|--|=>|→) +(?=\S)|(?<=\w)(?:->|→)(?=\w+;?$)", re.MULTILINE)


def parse(document: Document) -> Parsed:
    return from_table(_table_of(document), document)


def from_table(table: Table, document: Document) -> Parsed:
    options, names = document.options, table.names
    unguided = options.id is None and options.parent is None and options.format != "edgelist"
    if unguided and (special := _without_id_column(table, document)) is not None:
        return special
    roles = choose_roles(table, options)
    table = without_margins(table, (roles.id, roles.parent), document.notes)
    own, above = names[roles.id], names[roles.parent]
    is_child, is_parent = headers.names_child(own), headers.names_parent(above)
    if table.has_header and (options.id is None or options.parent is None):
        said = "the ends of each edge are" if roles.ends and not is_child else "the parent and the id are"
        document.notes.append(f"{said} in the columns {shown(above)} and {shown(own)}")
    if options.format == "edgelist" or (roles.ends and not is_child and options.format != "table"):
        return from_edge_rows(table, roles, document, directed=False)
    ids = table.cells.column(roles.id)
    if is_child and options.format != "table" and len(ids.numbered()[1]) < len(ids):
        return from_edge_rows(table, roles, document, directed=True)
    links = link_rows(table, roles)
    # A list of children has no row for its root, even if that is called 0.
    zero = is_child and "0" in table.cells.column(roles.parent).take(np.flatnonzero(links.parents < 0)).strings()
    rootless = len(links.unknown) > 0 and (is_child or (is_parent and len(names) == 2 and not links.has_marked_root))
    if options.format != "table" and (rootless or (zero and "0" not in links.labels)):
        return from_edge_rows(table, roles, document, directed=True)
    return from_rows("table", table, roles, links, document.notes, outlets=not is_parent)


def _without_id_column(table: Table, document: Document) -> Parsed | None:
    """A column of paths or tests, or one of parents that goes by row numbers."""
    names, cells = table.names, table.cells
    above = headers.parent_columns(names) if table.has_header else []
    linked = bool(above) or (table.has_header and headers.end_columns(names) is not None)
    if not linked and (tests := pytest_ids.from_table(table, document.notes)) is not None:
        return tests
    if table.has_header and not linked:
        column = headers.path_column(names)
        return None if column is None else paths.from_table(table, column, document.notes)
    if not table.has_header and len(names) == 2:
        sample = cells.first_rows(100)
        for column in (0, 1):
            sized = all(len(row) == 2 and (is_number(row[1 - column]) or is_size(row[1 - column])) for row in sample)
            if sized and 2 * sum("/" in row[column] for row in sample) > len(sample):
                return paths.from_table(table, column, document.notes)
    if len(above) == 1 and headers.names_parent(names[above[0]]):
        return _by_row_numbers(table, above[0], document)
    return None


def _by_row_numbers(table: Table, above: int, document: Document) -> Parsed | None:
    """None unless the parents are numbers from -1, and no other column could hold the numbers that they name."""
    names, cells = table.names, table.cells
    values = cells.column(above).integers()
    others = [at for at, name in enumerate(names) if at != above and plain_name(name) not in _AMOUNTS]
    if values.min() != -1 or any((cells.column(at).integers() != NOT_WHOLE).any() for at in others):
        return None
    named = [at for at in others if headers.id_rank(names[at], names[above]) > 0]
    if others and (values.max() < 0 or any(is_number(cells.column(at)[0]) for at in named)):
        return None
    document.notes.append(f"the parents are in the column {shown(names[above])}, as row numbers from 0")
    labels = cells.column(named[0]).strings() if named else None
    parsed = parents.from_numbers(values, cells.place)
    return replace(parsed, labels=labels, vertex_columns=table.columns(besides=[above, *named[:1]]), positions=names)


def _table_of(document: Document) -> Table:
    head, text = document.head, document.text
    if head and all(_DICTIONARY.search(line[:2000]) for line in head[:20]):
        return _with_dictionaries(document)
    arrows = any(mark in "".join(head) for mark in (">", "--", "→"))
    if arrows and 2 * sum("," not in line and bool(_ARROW.search(line[:2000])) for line in head) > len(head):
        text = _ARROW.sub("\t", text.replace(";\n", "\n"))
    elif len(head) > 1 and all(re.fullmatch(r"\s*\([^()]*\),?\s*", line) for line in head):
        text = re.sub(r"^ *\(|\),? *$", "", text, flags=re.MULTILINE).replace("'", '"')
    return read_table(document if text is document.text else replace(document, text=text))


def _with_one_attribute(document: Document) -> Table | None:
    """A short cut for the usual case, in which each edge has a number under one and the same key."""
    first = re.fullmatch(r"\S+ \S+ (\{'([^']*)': )[0-9.e-]+\}", document.head[0])
    if first is None:
        return None
    text = document.text.replace(first[1], "").replace("}\n", "\n").removesuffix("}")
    if any(mark in text for mark in "{}'(,#"):
        return None
    cells = Cells.split(text)
    return Table(cells, ["source", "target", first[2]], True, BLANKS) if (cells.widths == 3).all() else None


def _with_dictionaries(document: Document) -> Table:
    if (table := _with_one_attribute(document)) is not None:
        return table
    table = read_table(replace(document, text=_DICTIONARY.sub("", document.text)))
    if "{'" not in document.text:
        return table
    lines = document.text.split("\n")
    found = [dict(_ATTRIBUTE.findall(lines[line - 1].partition("{")[2])) for line in table.cells.lines.tolist()]
    keys = list(dict.fromkeys(key for attributes in found for key in attributes))[:100]
    ends = zip(table.cells.column(0).strings(), table.cells.column(1).strings(), found, strict=True)
    cells = Cells.of_records([[tail, head, *(given.get(key, "") for key in keys)] for tail, head, given in ends])
    return Table(replace(cells, lines=table.cells.lines, unit="line"), ["source", "target", *keys], True)
