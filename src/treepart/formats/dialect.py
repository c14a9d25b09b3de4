"""Finds how a table is delimited, and splits it into cells without its comments."""

import re
from collections import Counter
from dataclasses import replace

from treepart.formats.cells import BLANKS, Cells, without_comments
from treepart.formats.model import Document
from treepart.formats.numerals import is_number

_DELIMITERS = ("\t", ";", "|", ",", BLANKS)  # where several fit, the first is least likely to be part of a cell
_QUOTED = re.compile(r'"[^"]*"')
_EXCEL_HINT = re.compile(r'\s*"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)


def delimiter_of(document: Document) -> str:
    if (hint := _EXCEL_HINT.match(document.text)) and hint[1] in _DELIMITERS:
        return hint[1]
    lines = [line[:20_000] for line in document.head[:60]]
    # A spreadsheet pads its rows with delimiters, so a line that has one counts even if a single cell is filled.
    bare = [(_QUOTED.sub("x", line) if '"' in line else line).strip(" ") for line in lines]
    sample = "".join(bare)
    present = [mark for mark in _DELIMITERS if mark in sample]
    if present in ([], [BLANKS]) or (len(present) == 1 and all(present[0] in line for line in bare)):
        return present[0] if present else BLANKS
    shares = {mark: _fit(bare, mark) for mark in _DELIMITERS[:-1]}
    best = max(shares, key=lambda mark: shares[mark] >= max(shares.values()) - 0.1)
    words = [line.split() for line in bare]
    spaced = max(Counter(len(row) for row in words if len(row) > 1).values(), default=0) / max(len(words), 1)
    if shares[best] == 0 or (shares[best] < 0.5 and spaced > shares[best]):
        return BLANKS
    if best == "\t" and any(_all_numbers(cell.split()) for line in bare[-20:] for cell in line.split("\t")[:2]):
        return BLANKS  # tabs and spaces, mixed
    if best == "\t" and shares[best] < spaced and any("\t" not in line and " " in line for line in bare[1:]):
        return BLANKS
    if best != "," or spaced < 0.6 or len(words[-1]) <= 2:
        return best
    with_comma = (word for row in words[len(words) // 2 :] for word in row if "," in word)
    return BLANKS if all(is_number(word) and word[-1] != "," for word in with_comma) else best


def split_table(document: Document, delimiter: str, text: str | None = None) -> Cells:
    """The cells of the document, or of `text` in its place. A row such as "#1,#2" may be data, and is kept."""
    text = document.text if text is None else text
    if hint := _EXCEL_HINT.match(text):
        text = "\n" * hint[0].count("\n") + text[hint.end() :]
    if delimiter == "|" and "+--" in text[:10_000]:  # the box that MySQL and Spark draw
        text = re.sub(r"(?m)^(\+[-+]+\+|[0-9]+ rows? in set.*)$", "", text)
    if delimiter == BLANKS:
        text = without_comments(text, inline=True)
    elif "#" in text or "%" in text:
        mark = re.escape(delimiter)
        text = re.sub(rf"\n[ \t]*+[#%](?:[#%]*+ .*|[^{mark}\n]*+(?![^\n]))", "\n", "\n" + text)[1:]
    cells = Cells.split(text, delimiter)
    commas = delimiter == ";" and any(re.search(r"(^|;)[-\d. ]+,\d+(;|$)", line[:2000]) for line in document.head)
    return replace(cells, decimal_comma=commas or (None if delimiter == ";" else False))


def _fit(lines: list[str], mark: str) -> float:
    """The share of lines that have the mark, less a little if their counts differ."""
    counts = Counter(line.count(mark) for line in lines if mark in line)
    return (3 * counts.total() + max(counts.values(), default=0)) / (4 * max(len(lines), 1))


def _all_numbers(words: list[str]) -> bool:
    return len(words) > 1 and all(map(is_number, words)) and not is_number(" ".join(words))
