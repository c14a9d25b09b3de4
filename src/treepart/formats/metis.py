"""METIS graphs: a header, then a line of neighbours for each vertex. An empty line is a vertex without any."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from treepart.arrays import Int64s, Numbers
from treepart.errors import InputError
from treepart.formats.cells import Cells, whole_numbers
from treepart.formats.linking import from_edges, numbered_labels
from treepart.formats.model import Document, Parsed, Place, shown


@dataclass(frozen=True)
class _Header:
    vertices: int
    edges: int
    sizes: int  # how many numbers of each kind begin a vertex's line
    weights: int
    step: int  # the numbers for each neighbour

    @property
    def lead(self) -> int:
        return self.sizes + self.weights


def parse(document: Document) -> Parsed:
    header, cells, vertex_of = _lines(document)
    texts, rows, positions = cells.flat()
    values = whole_numbers(texts, "an entry", lambda at: cells.place(int(rows[at])))
    _check_lines(header, cells, vertex_of)
    if (negative := values < 0).any():
        raise InputError(f"{cells.place(int(rows[negative.argmax()]))}: {values[negative.argmax()]} is negative")
    at = np.flatnonzero((positions >= header.lead) & ((positions - header.lead) % header.step == 0))
    tails, heads = vertex_of[rows[at]], values[at] - 1

    def place(arc: int) -> str:
        return cells.place(int(rows[at[arc]]))

    _check_arcs(header, tails, heads, place)
    costs = {"edge_weight": partial(np.take, values, at + 1)} if header.step == 2 else {}
    parsed = from_edges("metis", numbered_labels(header.vertices), tails, heads, place, {**costs})
    names = ["size"] * header.sizes + ["weight", *(f"weight{k + 1}" for k in range(1, header.weights))][
        : header.weights
    ]
    for position, name in enumerate(names):
        parsed.vertex_columns[name] = partial(np.compress, positions == position, values)
    if header.weights > 1:
        document.notes.append(f"of the {header.weights} weights of each vertex, only one is balanced")
    parsed.cost, parsed.counted = "edge_weight" if costs else None, "vertex weights"
    parsed.weight = "weight" if header.weights else "unit"
    return parsed


def fits(document: Document) -> bool:
    """Whether a file of whole numbers has the lines that a METIS header would promise, and not a table's."""
    try:
        header = _header(document.head[0].split(), "")
        vertices, even = header.vertices, len({len(line.split()) for line in document.head}) == 1
        if (even and not vertices / 2 <= header.edges < vertices) or vertices / 2 > document.text.count("\n") + 1:
            return False
        header, cells, vertex_of = _lines(document)
    except InputError:
        return False
    if len(cells) == 0 or vertex_of[-1] >= vertices:
        return False
    if cells.widths.min() < cells.widths.max():
        return 2 * len(cells) > vertices or cells.widths.sum() == 2 * header.step * header.edges
    complete = cells.widths.sum() == header.lead * vertices + 2 * header.step * header.edges
    return bool(complete and (cells.widths[0] != len(document.head[0].split()) or len(cells) == vertices))


def _lines(document: Document) -> tuple[_Header, Cells, Numbers]:
    """The header, the lines of vertices that are not empty, and the vertex of each."""
    cells = Cells.split(document.text.replace('"', "'"))
    is_comment = cells.column(0).start_with("%#")
    comment_lines, cells = cells.lines[is_comment], cells.take(~is_comment)
    if len(cells) == 0:
        raise InputError("there is no tree in the file: it holds only comments")
    header = _header(cells.row(0), cells.place(0))
    counted = cells.lines - np.searchsorted(comment_lines, cells.lines)
    vertex_of, body = counted[1:] - counted[0] - 1, cells.take(slice(1, None))
    if len(body) == header.vertices:  # no vertex is without a line, so empty lines are only spacing
        vertex_of = np.arange(len(body))
    lines_left = document.text.count("\n") + 1 - len(comment_lines) - int(counted[0])
    if header.vertices > lines_left + 1_000:  # editors drop empty lines at the end, but not so many
        raise InputError(f"{cells.place(0)} promises {header.vertices:,} vertices, but {lines_left:,} lines follow")
    return header, body, vertex_of


def _header(words: list[str], place: str) -> _Header:
    words = words[: next((at for at, word in enumerate(words) if word.startswith("%")), len(words))]
    code = words[2].zfill(3) if len(words) > 2 else "000"
    numeric = all(word.isascii() and word.isdecimal() and len(word) < 12 for word in words)
    if not (2 <= len(words) <= 4 and numeric and len(code) == 3 and set(code) <= {"0", "1"}):
        raise InputError(f"{place}: a METIS header is 'vertices edges [fmt [ncon]]', not {shown(' '.join(words))}")
    weights = max(int(words[3]), 1) if len(words) == 4 else 1
    return _Header(int(words[0]), int(words[1]), int(code[0]), weights * int(code[1]), 1 + int(code[2]))


def _check_lines(header: _Header, cells: Cells, vertex_of: Numbers) -> None:
    if (beyond := vertex_of >= header.vertices).any():
        raise InputError(f"{cells.place(int(beyond.argmax()))}: the header promises only {header.vertices:,} vertices")
    if header.lead and len(cells) < header.vertices:
        raise InputError(f"the header promises {header.vertices:,} vertices with weights, but {len(cells):,} follow")
    if (odd := (cells.widths < header.lead) | ((cells.widths - header.lead) % header.step != 0)).any():
        raise InputError(f"{cells.place(int(odd.argmax()))}: a weight that the header's fmt promises is missing")


def _check_arcs(header: _Header, tails: Numbers, heads: Int64s, place: Place) -> None:
    count = header.vertices
    if (outside := (heads < 0) | (heads >= count)).any():
        arc = int(outside.argmax())
        raise InputError(f"{place(arc)}: the neighbour {heads[arc] + 1} is out of range: vertices go from 1 to {count}")
    forward, backward = tails.astype(np.int64) * count + heads, heads * count + tails
    if not np.array_equal(np.sort(forward), np.sort(backward)) and (lone := ~np.isin(backward, forward)).any():
        arc = int(lone.argmax())
        tail, head = tails[arc] + 1, heads[arc] + 1
        raise InputError(f"{place(arc)}: vertex {tail} lists {head} as a neighbour, but {head} does not list {tail}")
    if len(tails) != 2 * header.edges and not (tails == heads).any():
        raise InputError(f"the header promises {header.edges:,} edges, but the lines list {len(tails) / 2:,.10g}")
