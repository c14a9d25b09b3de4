"""Finds the header and the data of a table, among titles, units and totals."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import zip_longest

import numpy as np

from treepart.errors import InputError
from treepart.formats.cells import BLANKS, Cells
from treepart.formats.dialect import delimiter_of, split_table
from treepart.formats.headers import key_names
from treepart.formats.model import Column, Document, shown
from treepart.formats.numerals import MISSING, is_number
from treepart.views import plural

_MOST_TITLES = 30
_SAMPLE = 2 * _MOST_TITLES
_TOTAL = re.compile(r"(grand |sub)?(totals?|totale|totaal|sum|summe|summa|suma|somme|gesamt|итого|合计|合計)\W*", re.I)


@dataclass(frozen=True)
class Table:
    cells: Cells  # the data rows
    names: list[str]  # one for each column; its position from 1 if it has no other
    has_header: bool
    delimiter: str = ","

    def columns(self, *, besides: Sequence[int]) -> dict[str, Column]:
        return {name: partial(self.cells.numbers, at, name) for at, name in enumerate(self.names) if at not in besides}


def read_table(document: Document) -> Table:
    delimiter = delimiter_of(document)
    cells = split_table(document, delimiter, _with_header_uncommented(document, delimiter))
    named = named_header(document, cells)
    cells = _without_hash_rows(cells, document, named)
    rows = cells.first_rows(_SAMPLE)
    if not rows:
        raise InputError("there is no tree in the file: it holds only comments or empty rows")
    if named is None and delimiter != BLANKS and _numbers_the_columns(rows):
        document.notes.append(f"{cells.place(0)} was taken for the numbers of the columns")
        cells, rows, index = cells.take(slice(1, None)), rows[1:], int(rows[0][0] == "")
        cells, rows = cells.without_left(index), [row[index:] for row in rows]
    header, first = (named, named + 1) if named is not None else _unnamed_header(cells, rows, delimiter)
    if titles := first - (header is not None):
        document.notes.append(f"{plural(titles, 'line')} of title above {cells.place(titles)} left out")
    if header is None:
        body = _without_left_margin(cells.take(slice(first, None)))
        return Table(body, _distinct([""] * min(int(body.widths.max()), 10_000)), False, delimiter)
    body = _without_repeats(cells.take(slice(first, None)), rows[header])
    if len(body) == 0:
        raise InputError(f"there is no tree in the file: no rows follow the header on {cells.place(header)}")
    return Table(body, _distinct(_fitted(rows[header], body, document, delimiter)), True, delimiter)


def named_header(document: Document, cells: Cells) -> int | None:
    """The row of well-known column names. In a tree whose vertices have such names, they come up again."""
    rows = cells.first_rows(_SAMPLE)
    width = _usual_width(rows)
    found = []
    for at, row in enumerate(rows[:_MOST_TITLES]):
        keys = set(key_names(row, document.options))
        if (
            keys
            and not any(map(is_number, row[:2]))
            and not _come_again(keys, [other for other in rows if other != row])
        ):
            found.append((len(row) >= width, -abs(len(row) - width), -at))
            if len(row) == width:
                break
    if not found:
        return None
    wide_enough, misfit, at = max(found)
    if at < 0 and not _look_like_titles(cells, rows, -at):
        return None
    return -at if (misfit == 0 or at == 0 or wide_enough) and not _is_sentence(rows[-at], width) else None


def _come_again(names: set[str], rows: list[list[str]]) -> bool:
    """Among v7 and v12, the names v1 and v2 are vertices too."""
    cells = {cell for row in rows for cell in row}
    stems = {name[:-1] for name in names if name[-1] in "012"}
    return not names.isdisjoint(cells) or any(
        cell.startswith(stem) and cell[len(stem) :].isdecimal() for stem in stems for cell in cells
    )


def without_margins(table: Table, keys: tuple[int, int], notes: list[str]) -> Table:
    """Drop rows of units below the header and of totals below the data. Neither joins any other row."""
    cells = table.cells
    if not table.has_header or len(cells) < 2:
        return table
    top = cells.row(0)
    rule = all(re.fullmatch(r"[-–—=:+ ]*|\(.*\)|\[.*\]", cell) for cell in top)
    named = any(cell.lower() not in MISSING for at, cell in enumerate(top) if at in keys)
    units = not any(map(is_number, top)) and (
        not named or any(_is_word(top, at) for at in _numeric_columns(cells.first_rows(_SAMPLE)[1:]))
    )
    is_called_na = keys[0] < len(top) and top[keys[0]].isalpha() and not named
    is_path = keys[0] == keys[1] < len(top) and bool(re.search(r"\w[/\\.]\w", top[keys[0]]))
    if (rule or (units and not is_called_na and not is_path)) and _stands_apart(cells, 0, keys):
        notes.append(f"{cells.place(0)} was taken for part of the header")
        cells = cells.take(slice(1, None))
    for _ in range(5):
        last = len(cells) - 1
        row = [cell for cell in cells.row(last) if cell]
        if last == 0 or not row:
            break
        set_off = len(row) == 1 and " " in row[0] and cells.lines[last] > cells.lines[last - 1] + 1
        footer = set_off or any(map(_TOTAL.fullmatch, row[:3])) or re.fullmatch(r"\(\d+ rows?( affected)?\)", row[0])
        if not (footer and _stands_apart(cells, last, keys, numbers_count=False)):
            break
        notes.append(f"{cells.place(last)} ({shown(row[0])}) was taken for a footer and left out")
        cells = cells.take(slice(last))
    return replace(table, cells=cells)


def _stands_apart(cells: Cells, row: int, keys: tuple[int, int], *, numbers_count: bool = True) -> bool:
    """Whether the row's key cells come up in no other row. A sum that equals an id need not count."""
    own = [cells.column(key)[row] for key in keys]
    sums = not numbers_count and any(map(_TOTAL.fullmatch, own)) and all(own)
    numbers = cells.column(keys[0]).joined(cells.column(keys[1])).numbered()[0].reshape(2, -1)
    others = np.delete(numbers, row, axis=1)
    numeric_ids = all(is_number(cells.column(keys[0])[at]) for at in range(1, min(len(cells) - 1, 20)))
    return all(
        cell.lower() in MISSING
        or (sums and numeric_ids and is_number(cell))
        or not (others == numbers[side, row]).any()
        for side, cell in enumerate(own)
    )


def _with_header_uncommented(document: Document, delimiter: str) -> str:
    """NumPy and others write the header as the last comment before the data."""
    text = document.text
    comments = re.match(r"\s*+(?:[#%].*\n\s*+)*[#%]+(.*)\n(?=\s*+[^#%])", text[:100_000])
    if not comments or not document.head:
        return text
    rows = Cells.split(f"{comments[1]}\n{document.head[0]}", delimiter, partial=True)
    if len(rows) < 2 or not key_names(rows.row(0), document.options) or key_names(rows.row(1), document.options):
        return text
    if rows.widths[0] < rows.widths[1] or (delimiter == BLANKS and rows.widths[0] > rows.widths[1]):
        return text
    return text[: text.rfind("\n", 0, comments.start(1)) + 1] + text[comments.start(1) :]


def _without_hash_rows(cells: Cells, document: Document, header: int | None) -> Cells:
    """Among names below a header, or where other cells begin so too, a row that begins with # is data."""
    if "#" not in document.text and "%" not in document.text:
        return cells
    marked, notes = cells.column(0).start_with("#%"), document.notes
    if header is not None:
        marked[: header + 1] = False
    if not marked.any():
        return cells
    others = cells.take(~marked).take(slice(0 if header is None else header + 1, None))
    numbered = len(others) > 0 and (others.column(0).integers() >= 0).all()
    rows = plural(int(marked.sum()), "row")
    if (header is not None and not numbered) or others.column(1).start_with("#%").any():
        notes.append(f"{rows} beginning with # or % read as data; a comment has a space after the mark")
        return cells
    notes.append(f"{rows} beginning with # or % left out as comments")
    return cells.take(~marked)


def _unnamed_header(cells: Cells, rows: list[list[str]], delimiter: str) -> tuple[int | None, int]:
    """The header, if the shape of the rows shows one, and the first row of data."""
    width = _usual_width(rows)
    if len(rows[0]) == width > 1 and all(map(is_number, rows[0])):
        return None, 0
    if delimiter != BLANKS and len(rows) > 2 and len(rows[0]) == width > 2 and _begins_with_new_words(cells, rows):
        return 0, 1
    numeric = _numeric_columns(rows[len(rows) // 2 :]) if len(rows) > 1 else []
    first = 0
    while first < min(_MOST_TITLES, len(rows) - 1):
        row = rows[first]
        if any(".py::" in cell for cell in row):
            break
        words = [at for at in numeric if _is_word(row, at)]
        set_off = first < 5 and cells.lines[first + 1] > cells.lines[first] + 1 and len(row) != width
        misfit = len(row) == 1 or (len(row) != width and (delimiter == BLANKS or set_off))
        named = not any(map(is_number, row)) and any(at > 1 for at in words)
        counts = len(row) == 1 and row[0].isdecimal() and first == 0 and int(row[0][:12]) - len(cells) in (0, -1)
        numbers = all(map(is_number, row))
        if not (named or counts or ((misfit or words) and not numbers and _is_title(cells, first, numeric))):
            break
        first += 1
    above = rows[first - 1] if first else []
    is_header = len(above) > 1 and not any(map(is_number, above))
    return first - 1 if is_header and (
        len(above) == width or (delimiter != BLANKS and len(above) > width)
    ) else None, first


def _numbers_the_columns(rows: list[list[str]]) -> bool:
    """pandas heads unnamed columns with 0, 1 and so on, after the empty heading of its index."""
    top, below = rows[0], rows[1:]
    if len(top) > 2 and top == ["", *map(str, range(len(top) - 1))]:
        return bool(below) and all(len(row) > 1 and row[0] == str(at) for at, row in enumerate(below))
    numbered = len(top) > 1 and len(below) > 1 and top == list(map(str, range(len(top))))
    return numbered and not any(is_number(cell) for row in below for cell in row[:2])


def _begins_with_new_words(cells: Cells, rows: list[list[str]]) -> bool:
    if not all(rows[0]) or re.search(r"[0-9]", "".join(rows[0])):
        return False
    return set(rows[0]).isdisjoint(cell for row in rows[1:] for cell in row) and _stands_apart(cells, 0, (0, 1))


def _without_left_margin(cells: Cells) -> Cells:
    """A sheet whose table begins in column B or later is saved with empty cells before each row."""
    while cells.column(0).take(slice(1)).empty().all() and cells.column(0).empty().all() and cells.widths.max() > 2:
        cells = cells.without_left(1)
    return cells


def _is_title(cells: Cells, row: int, numeric: list[int]) -> bool:
    own = cells.row(row)
    if numeric[:2] == [0, 1] and not is_number(own[0]) and 2 * sum(map(is_number, own)) < len(own) > 2:
        return True  # such as "Tree 1 of the survey"
    return _stands_apart(cells, row, (0, 1))


def _look_like_titles(cells: Cells, rows: list[list[str]], header: int) -> bool:
    """Whether the rows above a header are no data: their first cells do not come up below it."""
    below = {cell for row in rows[header + 1 :] for cell in row[:2] if cell}
    words = {cell for row in rows[:header] if len(row) > 1 for cell in row[:2] if not is_number(cell)}
    return not words & below and (header < len(cells) - 1 or header <= 1)


def _is_sentence(row: list[str], width: int) -> bool:
    return len(row) > width + 1 and any(word in row for word in ("of", "the", "for", "and", "in"))


def _usual_width(rows: list[list[str]]) -> int:
    widths = Counter(len(row) for row in rows[len(rows) // 2 :])
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _numeric_columns(rows: list[list[str]]) -> list[int]:
    columns = zip_longest(*(row[:20] for row in rows), fillvalue="")
    given = [[cell for cell in column if cell.lower() not in MISSING] for column in columns]
    return [at for at, cells in enumerate(given) if cells and sum(map(is_number, cells)) >= 0.75 * len(cells)]


def _is_word(row: list[str], at: int) -> bool:
    return at < len(row) and row[at].lower() not in MISSING and not is_number(row[at])


def _without_repeats(cells: Cells, header: list[str]) -> Cells:
    """Files that were joined end to end repeat their header."""
    again = np.flatnonzero(cells.widths == len(header))
    for at, name in enumerate(header[:3]):
        texts = cells.take(again).column(at)
        alike = np.flatnonzero(texts.lengths() == len(name.encode()))
        if name[:1].isascii() and name:
            alike = alike[texts.take(alike).start_with(name[0])]
        again = again[alike[np.array([text == name for text in texts.take(alike).strings()], dtype=bool)]]
    return cells.take(np.delete(np.arange(len(cells)), again)) if len(again) else cells


def _fitted(header: list[str], body: Cells, document: Document, delimiter: str) -> list[str]:
    wide = body.widths > len(header)
    if not wide.any() or (delimiter == BLANKS and header[-1] in ("CMD", "COMMAND")):  # ps prints arguments last
        return header
    most = int(body.widths.max())
    numbered = f'"\n"1"{delimiter}' in document.text[:10_000]
    printed = delimiter == BLANKS and document.head[0][0] == " " and body.column(0)[0] == "0" and wide.all()
    if (numbered or printed) and most == len(header) + 1 and 2 * wide.sum() > len(body):
        return ["", *header]  # R writes row names without a heading, and pandas prints its index so
    if any(line.rstrip(" ").endswith(header[-1] + delimiter * (most - len(header))) for line in document.head[:40]):
        return header + [""] * (most - len(header))
    row = int(wide.argmax())
    raise InputError(
        f"{body.place(row)} has {body.widths[row]} cells, but the header has {len(header)}; "
        "a cell that holds the delimiter, such as a number with a decimal comma, must be in double quotes"
    )


def _distinct(header: list[str]) -> list[str]:
    names: dict[str, None] = {}
    for position, name in enumerate(header, 1):
        name = name or str(position)
        while name in names:
            name += f" ({position})"
        names[name] = None
    return list(names)
