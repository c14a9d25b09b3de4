"""Rows of cells, split from delimited text."""

import re
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Self

import numpy as np

from treepart.arrays import Int32s, Int64s, Numbers
from treepart.errors import InputError
from treepart.formats.decoding import to_utf8
from treepart.formats.model import Place, shown
from treepart.formats.numerals import is_number, to_numbers
from treepart.formats.texts import NOT_WHOLE, Texts
from treepart.kernels import _text

BLANKS = " "  # as a delimiter: any run of spaces and tabs


@dataclass(frozen=True, eq=False)
class Cells:
    """Row r has `widths[r]` cells, from text `starts[r]` on.

    Text 0 is empty, and stands for any cell that a row lacks.
    Rows that were split from text are never empty, and never end in an empty cell.
    """

    texts: Texts
    starts: Int32s
    widths: Int32s
    lines: Int32s
    decimal_comma: bool | None = False  # as for `to_numbers`
    unit: str = "line"

    @classmethod
    def split(cls, text: str, delimiter: str = BLANKS, *, partial: bool = False) -> Self:
        """`partial` allows text that stops inside a quoted cell."""
        pool, offsets, starts, lines, unclosed = _text.split_cells(to_utf8(text), ord(delimiter))
        if unclosed and not partial:
            raise InputError(f"line {unclosed}: a quote opens here and never closes")
        return cls(Texts(pool, offsets, starts[:0]), starts[:-1], np.diff(starts), lines)

    @classmethod
    def of_records(cls, rows: Sequence[Sequence[str]]) -> Self:
        widths = np.array([len(row) for row in rows], dtype=np.int32)
        starts = np.cumsum(widths, dtype=np.int32) - widths + 1
        texts = Texts.of(["", *(cell for row in rows for cell in row)])
        return cls(texts, starts, widths, np.arange(1, len(rows) + 1, dtype=np.int32), unit="record")

    def __len__(self) -> int:
        return len(self.starts)

    def take(self, rows: Numbers | slice) -> Self:
        return replace(self, starts=self.starts[rows], widths=self.widths[rows], lines=self.lines[rows])

    def without_left(self, columns: Numbers | int) -> Self:
        return replace(self, starts=self.starts + columns, widths=self.widths - columns)

    def row(self, row: int) -> list[str]:
        return self.texts.picking(self.starts[row] + np.arange(self.widths[row])).strings()

    def first_rows(self, count: int) -> list[list[str]]:
        top = self.take(slice(count))
        cells = iter(top.flat()[0].strings())
        return [list(islice(cells, width)) for width in top.widths.tolist()]

    def count_titles(self, most: int, besides: Container[str] = ()) -> int:
        """How many rows stand above the first that begins with a number, or in lower case with one of `besides`."""
        firsts = self.take(slice(most)).column(0).strings()
        return next((at for at, cell in enumerate(firsts) if is_number(cell) or cell.lower() in besides), len(firsts))

    def column(self, index: int) -> Texts:
        return self.texts.picking(np.where(index < self.widths, self.starts + index, 0))

    def flat(self) -> tuple[Texts, Numbers, Numbers]:
        """Every cell, with its row and its position in that row."""
        rows = np.repeat(np.arange(len(self)), self.widths)
        positions = np.arange(len(rows)) - (np.cumsum(self.widths) - self.widths)[rows]
        return self.texts.picking(self.starts[rows] + positions), rows, positions

    def place(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def numbers(self, index: int, name: str, *, signed: bool = False) -> Numbers:
        """A column as numbers, NaN where one is missing."""
        texts = self.column(index)
        if ((values := texts.integers()) >= 0).all():
            return values
        if self.decimal_comma is False and not np.isnan(decimals := texts.decimals()).any():
            return decimals
        return to_numbers(texts.strings(), shown(name), self.place, decimal_comma=self.decimal_comma, signed=signed)


def whole_numbers(texts: Texts, what: str, place: Place) -> Int64s:
    """Texts that must be whole numbers, which programs may have saved as 3.0 or 3.000e+00."""
    values = texts.integers()
    others = np.flatnonzero(values == NOT_WHOLE)
    for index, text in zip(others.tolist(), texts.take(others).strings(), strict=True):
        try:
            value = float("nan" if "_" in text else text.replace(",", ".").replace("\u2212", "-"))
        except ValueError:
            value = float("nan")
        if not (value.is_integer() and abs(value) <= 2**53):
            fault = "is missing" if not text else f"is {shown(text)}, which is not a whole number of up to 18 digits"
            raise InputError(f"{place(index)}: {what} {fault}")
        values[index] = value
    return values


def without_comments(text: str, marks: str = "#%", *, inline: bool = False) -> str:
    """Empty the lines that begin with a mark. `inline` also drops a `#` that stands alone, and what follows it."""
    if any(mark in text for mark in marks):
        text = re.sub(rf"\n[ \t]*+[{marks}].*", "\n", "\n" + text)[1:]
    if inline and "#" in text:
        text = re.sub(r'#(?<=[ \t]#)(?![^\s#])[^"\n]*+$', "", text, flags=re.MULTILINE)
    return text
