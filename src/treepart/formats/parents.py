"""Parent lists: the parent of vertex 0, then that of vertex 1, and so on, with -1 at a root."""

import re

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.formats.cells import Cells, whole_numbers, without_comments
from treepart.formats.linking import numbered_labels, refuse_cycles
from treepart.formats.model import Document, Parsed, Place
from treepart.formats.numerals import MISSING
from treepart.formats.texts import NOT_WHOLE


def parse(document: Document) -> Parsed:
    return from_numbers(*_numbers(document))


def parse_from_one(document: Document) -> Parsed:
    """As MATLAB and Fortran have it: vertices count from 1, and 0 marks a root."""
    values, place = _numbers(document)
    return from_numbers(np.where(values == -1, 0, values), place, first=1)


def from_numbers(values: Numbers, place: Place, first: int = 0) -> Parsed:
    last = len(values) - 1 + first
    from_one = first == 0 and values.min() == 0 and values.max() <= len(values)
    hint = "; if vertices count from 1 and 0 marks a root, use --format parents1" if from_one else ""
    if (outside := (values < first - 1) | (values > last)).any():
        at = int(outside.argmax())
        raise InputError(
            f"{place(at)}: the parent of vertex {at + first} is {values[at]}, which is out of range: "
            f"it must be {first - 1} (a root) or a vertex from {first} to {last}{hint}"
        )
    parents = (values - first).astype(np.int32)
    refuse_cycles(parents, lambda vertex: str(vertex + first), place, hint)
    labels = numbered_labels(last) if first else None
    return Parsed("parents1" if first else "parents", parents, labels)


def _numbers(document: Document) -> tuple[Numbers, Place]:
    text = without_comments(document.text, inline=True)
    if len(document.head) == 1:
        text = text.replace(",", " ").replace(";", " ")
    elif "," in text or ";" in text:
        text = re.sub(r"[,;][,; \t]*+$", "", text, flags=re.MULTILINE)
    cells = Cells.split(text)
    titles = cells.count_titles(10, besides=MISSING)
    if titles == len(cells):
        raise InputError("there is no tree in the file: it holds no parents")
    if titles:
        document.notes.append(f"the text above {cells.place(titles)} was taken for a title")
    cells = cells.take(slice(titles, None))
    if len(cells) > 1 and (wide := cells.widths > 1).any():
        raise InputError(f"{cells.place(int(wide.argmax()))}: a parent list has one number a line, but here are more")
    texts, rows, _ = cells.flat()

    def place(index: int) -> str:
        return cells.place(int(rows[index]))

    values = np.full(len(texts), -1, dtype=np.int64)
    odd = np.flatnonzero(texts.integers() == NOT_WHOLE)
    given = np.ones(len(texts), dtype=bool)
    given[odd] = [text.lower() not in MISSING for text in texts.take(odd).strings()]
    where = np.flatnonzero(given)
    values[where] = whole_numbers(texts.take(where), "the parent", lambda index: place(int(where[index])))
    return values, place
