"""PACE graphs (.gr) and tree decompositions (.td), and the DIMACS graphs that they descend from."""

from functools import partial

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.formats.cells import Cells, whole_numbers
from treepart.formats.linking import from_edges, numbered_labels
from treepart.formats.model import Document, Parsed, shown

_MOST_UNMENTIONED = 10_000_000  # vertices that only the header knows of


def parse(document: Document) -> Parsed:
    cells = Cells.split(document.text.replace('"', "'"))
    cells = cells.take(~cells.column(0).start_with("cC#%"))
    if len(cells) == 0:
        raise InputError("there is no tree in the file: it holds only comments")
    header, place, body = [word.lower() for word in cells.row(0)], cells.place(0), cells.take(slice(1, None))
    is_decomposition = header[:2] == ["s", "td"]
    if not ((is_decomposition or header[0] == "p") and len(header) >= 4):
        raise InputError(f"{place}: expected 'p tw VERTICES EDGES' or 's td BAGS ...', not {shown(' '.join(header))}")
    count, promised = whole_numbers(cells.texts.picking(cells.starts[0] + np.arange(2, 4)), "a count", lambda _: place)
    if not 0 <= count <= 2 * len(body) + _MOST_UNMENTIONED:
        raise InputError(f"{place} promises {count:,} vertices, far more than the file could hold")
    is_bag = body.column(0).start_with("bB") & is_decomposition
    edges = body.take(~is_bag)
    edges = edges.without_left(edges.column(0).start_with("eEaA").astype(np.int32))
    if (odd := (edges.widths < 2) | (edges.widths > (2 if is_decomposition else 3))).any():
        raise InputError(f"{edges.place(int(odd.argmax()))}: an edge is two vertex numbers")
    tails, heads = (_vertices(edges, side, int(count)) for side in (0, 1))
    sizes = _bag_sizes(body.take(is_bag), int(count), place) if is_decomposition else None
    columns = {"length": partial(edges.numbers, 2, "length")} if (edges.widths > 2).any() else {}
    parsed = from_edges("pace", numbered_labels(int(count)), tails, heads, edges.place, {**columns})
    if sizes is not None:
        parsed.vertex_columns["size"] = sizes.copy
        if (roots := np.count_nonzero(parsed.parents < 0)) > 1:
            document.notes.append(f"the bags form {roots:,} trees, where a tree decomposition has one")
    elif promised not in (len(edges), np.count_nonzero(parsed.parents >= 0)):
        raise InputError(f"{place} promises {promised:,} edges, but {len(edges):,} follow")
    return parsed


def _vertices(cells: Cells, column: int, count: int) -> Numbers:
    numbers = whole_numbers(cells.column(column), "a vertex", cells.place)
    if (outside := (numbers < 1) | (numbers > count)).any():
        row = int(outside.argmax())
        raise InputError(f"{cells.place(row)}: {numbers[row]} is out of range: the header allows 1 to {count}")
    return numbers - 1


def _bag_sizes(bags: Cells, count: int, header_place: str) -> Numbers:
    numbers = _vertices(bags, 1, count)
    firsts = np.unique(numbers, return_index=True)[1]
    if len(firsts) < len(bags):
        row = int(np.setdiff1d(np.arange(len(bags)), firsts)[0])
        raise InputError(f"{bags.place(row)}: bag {numbers[row] + 1} is repeated")
    if len(bags) < count:
        raise InputError(f"{header_place} promises {count:,} bags, but {len(bags):,} follow")
    return bags.widths[firsts].astype(np.int64) - 2
