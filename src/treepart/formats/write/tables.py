"""CSV, TSV, the saved result and the METIS partition file."""

import re
from collections.abc import Iterable, Iterator
from itertools import compress

from treepart import saved
from treepart.formats.write.model import Split

# Apostrophes count too, so that taking one off again always gives the label back.
_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]|^[ #]| $')  # many spreadsheets split at a semicolon too


def cell(text: str) -> str:
    """`text` as a field that no spreadsheet runs as a formula."""
    if _FORMULA.match(text) and not _NUMBER.fullmatch(text):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def row(values: Iterable[object], separator: str = ",") -> str:
    return separator.join("" if value is None else cell(str(value)) for value in values) + "\n"


def csv_lines(split: Split, separator: str = ",") -> Iterator[str]:
    yield row(("label", "group"), separator)
    rows = zip(split.labels(), split.assignment.tolist(), strict=True)
    for label, group in compress(rows, split.wanted("all").tolist()):
        yield f"{cell(label)}{separator}{group}\n"


def tsv_lines(split: Split) -> Iterator[str]:
    return csv_lines(split, "\t")


def json_lines(split: Split) -> Iterator[str]:
    yield saved.to_json(split.result)


def metis_lines(split: Split) -> Iterator[str]:
    return (f"{group}\n" for group in split.assignment.tolist())
