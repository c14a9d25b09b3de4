"""Trees from the paths in a listing, or in a column of a table."""

import re
from functools import partial

import numpy as np

from treepart.errors import InputError
from treepart.formats import listings
from treepart.formats.headers import path_column
from treepart.formats.hierarchy import Hierarchy, span_paths
from treepart.formats.layout import Table, read_table, without_margins
from treepart.formats.model import Document, Parsed, shown
from treepart.formats.naming import find_name, plain_name
from treepart.formats.sizes import is_size, own_sizes, to_sizes
from treepart.views import plural

_WHOLE = re.compile(r"[0-9]*|[1-9][0-9]{0,2}(,[0-9]{3})+")
_SIZE_NAMES = ("size", "bytes", "filesize", "sizebytes", "length", "weight")


def parse(document: Document) -> Parsed:
    if (
        document.head
        and document.head[0] != "file"
        and path_column(re.split(r"[,;\t]", document.head[0][:2000])) is not None
    ):
        table = read_table(document)
        if table.has_header and (column := path_column(table.names)) is not None:
            return from_table(table, column, document.notes)
    form = listings.form_of(listings.first_lines(document))
    entries = listings.entries(document, form)

    def place(entry: int) -> str:
        return f"line {entries[entry].line}"

    found = span_paths([entry.path for entry in entries], place, keep_top=form == "git")
    parsed = _parsed(found, document.notes)
    if any(texts := [entry.size for entry in entries]):
        totals = form in ("du", "tree", "size last")
        spread = partial(own_sizes, found, notes=document.notes) if totals else found.spread
        parsed.vertex_columns["size"] = lambda: spread(to_sizes(texts, place))
        in_bytes = not totals or not all(map(str.isdecimal, texts))
        parsed.weight, parsed.counted = "size", "bytes" if in_bytes else "listed sizes"
    return parsed


def from_table(table: Table, column: int, notes: list[str]) -> Parsed:
    table = without_margins(table, (column, column), notes)
    cells = table.cells
    if (empty := cells.column(column).empty()).any():
        raise InputError(f"{cells.place(int(empty.argmax()))}: the path is missing")
    found = span_paths(cells.column(column).strings(), cells.place)
    parsed = _parsed(found, notes)
    for name, values in table.columns(besides=[column]).items():
        parsed.vertex_columns[name] = partial(lambda values: found.spread(values()), values)
    others = list(parsed.vertex_columns)
    sized = [name for name in others if plain_name(name) in _SIZE_NAMES or not table.has_header]
    parsed.weight, parsed.positions = find_name("weight", sized) or next(iter(sized), "unit"), table.names
    if parsed.weight != "unit":
        texts = cells.column(table.names.index(parsed.weight)).strings()
        texts = ["" if text == "-1" else text for text in texts]  # rclone's size of a directory
        with_units = any(is_size(text) and text[-1].isalpha() for text in texts[:100])
        if plain_name(parsed.weight) != "weight" and (with_units or all(map(_WHOLE.fullmatch, texts))):
            parsed.vertex_columns[parsed.weight] = lambda: own_sizes(found, to_sizes(texts, cells.place), notes)
    if table.has_header:
        notes.append(f"the paths are in the column {shown(table.names[column])}")
    return parsed


def _parsed(found: Hierarchy, notes: list[str]) -> Parsed:
    if repeats := len(found.vertices) - np.count_nonzero(np.bincount(found.vertices)):
        notes.append(f"{plural(int(repeats), 'path')} listed again, and counted once")
    return Parsed("paths", found.parents, found.labels, "paths")
