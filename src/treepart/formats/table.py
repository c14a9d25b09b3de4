"""Edge lists."""

from treepart.formats.cells import BLANKS, Cells, without_comments
from treepart.formats.linking import from_edges
from treepart.formats.model import Document, Parsed


def parse_edges(document: Document) -> Parsed:
    cells = Cells.split(without_comments(document.text), "," if "," in document.head[0] else BLANKS)
    if cells.row(0)[:2] in (["from", "to"], ["parent", "child"]):
        cells = cells.take(slice(1, None))
    ends = cells.column(0).joined(cells.column(1))
    numbers, firsts = ends.numbered()
    return from_edges(
        "edgelist", ends.take(firsts).strings(), numbers[: len(cells)], numbers[len(cells) :], cells.place
    )
