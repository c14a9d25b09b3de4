"""Listings of paths, as find, du, tar, unzip, rsync and git print them."""

import codecs
import re
from functools import partial

import numpy as np

from treepart.errors import InputError
from treepart.formats.headers import path_column
from treepart.formats.hierarchy import Hierarchy, span_paths
from treepart.formats.layout import Table, read_table, without_margins
from treepart.formats.model import Document, Parsed, counting, shown
from treepart.formats.naming import find_name, plain_name
from treepart.formats.sizes import SIZE, is_size, own_sizes, to_sizes

_STAMP = r"[0-9]{2,4}[-/][0-9]{2}[-/][0-9]{2,4}[ T][0-9][0-9:.]++(?: [-+][0-9]{4})?"
_DATE = rf"(?:{_STAMP}|\S++ ++\S++ ++(?:[0-9]++:[0-9:]++(?: [0-9]{{4}}(?= \S))?|[0-9]{{4}}))"
_FORMS = {
    "git": re.compile(
        r"[0-7]{6} (?:(?:blob|tree|commit) [0-9a-f]++(?: ++(?:(?P<size>[0-9]{1,19})|-|BAD))?|[0-9a-f]{7,} [0-3])"
        r"\s+(?P<path>.+)"
    ),
    "long": re.compile(
        rf" *+(?:[0-9]++ ++[0-9]++ ++)?(?P<type>[-dlhbcpsD])[-rwxsStT]{{9}}\S?\s++(?:\S++\s++){{0,3}}"
        rf"(?:(?P<size>{SIZE})|[0-9]++, ++[0-9]++) ++{_DATE} (?P<path>.+)"
    ),
    "du": re.compile(rf" *+(?:{_STAMP} ++)?(?P<size>{SIZE})[\t ]++(?:{_STAMP}\s++)?(?P<path>.+)"),
}
_PLAIN = re.compile(r"(?P<path>.+)")
_COMPLAINT = re.compile(r"(?:du|find|tar|ls): ")
_ESCAPED_LETTER = re.compile(r"\\3[0-7]{2}\\2[0-7]{2}")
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
    form = form_of(document)
    matches, lines = _entries(document, _FORMS[form] if form else _PLAIN, form)

    def place(entry: int) -> str:
        return f"line {lines[entry]}"

    found = span_paths([_path(match, form) for match in matches], place, keep_top=form == "git")
    parsed = _parsed(found, document.notes)
    if form and any(match["size"] for match in matches):
        texts = [match["size"] or "0" for match in matches]
        if form == "long":  # a directory's own size says nothing of the data in it
            texts = [text if match["type"] == "-" else "0" for text, match in zip(texts, matches, strict=True)]
        spread = partial(own_sizes, found, notes=document.notes) if form == "du" else found.spread
        parsed.vertex_columns["size"] = lambda: spread(to_sizes(texts, place))
        in_bytes = form != "du" or not all(map(str.isdecimal, texts))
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
        with_units = any(is_size(text) and text[-1].isalpha() for text in texts[:100])
        if plain_name(parsed.weight) != "weight" and (with_units or all(map(_WHOLE.fullmatch, texts))):
            parsed.vertex_columns[parsed.weight] = lambda: own_sizes(found, to_sizes(texts, cells.place), notes)
    if table.has_header:
        notes.append(f"the paths are in the column {shown(table.names[column])}")
    return parsed


def form_of(document: Document) -> str | None:
    """The program whose listing this is, or None for bare paths."""
    head = [line[:5000] for line in document.head if not _COMPLAINT.match(line)]
    for name, pattern in _FORMS.items():
        matches = [match for line in head if (match := pattern.fullmatch(line))]
        if len(matches) > (0.5 * len(head) if name != "du" else max(0.5 * len(head), len(head) * 0.9 - 5)):
            # A directory called "2024 reports" is not a size and a path.
            same = len({match["size"] for match in matches}) == 1 and not any("\t" in match[0] for match in matches)
            return None if name == "du" and same and len(matches) > 2 else name
    return None


def _entries(document: Document, pattern: re.Pattern[str], form: str | None) -> tuple[list[re.Match[str]], list[int]]:
    matches: list[re.Match[str]] = []
    numbers, skipped = [], []
    lines = document.text.split("\n")
    for number, line in enumerate(lines, 1):
        if not line or line.isspace() or (line[0] == "#" and (line[1:2] in "# " or not (matches or "/" in line))):
            continue
        if form and matches and line.lstrip().startswith("-----") and not pattern.fullmatch(line):
            break  # unzip -l rules off its totals
        match = None if _COMPLAINT.match(line) else pattern.fullmatch(line)
        if match and not matches and " " in line and "/" not in line and not form:
            match = match if "".join(lines[number : number + 1]).strip() or number >= len(lines) - 1 else None
        if match:
            matches.append(match)
            numbers.append(number)
        elif not matches or _COMPLAINT.match(line):
            skipped.append(number)
        else:
            raise InputError(f"line {number} is not in the form of the lines before it: {shown(line)}")
    summed = form == "du" and len(matches) > 1 and matches[-1]["path"] == "total"
    if summed and not any(match["path"].startswith("total/") for match in matches):
        del matches[-1], numbers[-1]
    if skipped:
        document.notes.append(f"{counting(len(skipped), 'line')} without a path left out, from line {skipped[0]}")
    return matches, numbers


def _path(match: re.Match[str], form: str | None) -> str:
    path = match["path"].rstrip(" \t")
    if form == "long" and match["type"] in "lh":
        path = path.partition(" -> " if match["type"] == "l" else " link to ")[0]
    quoted = len(path) > 2 and path[0] == path[-1] == '"'
    path = path[1:-1] if quoted else path
    # git and tar write unusual bytes as C does. Backslashes that part a Windows path stay.
    if "\\" in path and (form in ("git", "long") or _ESCAPED_LETTER.search(path) or (quoted and "/" in path)):
        raw = re.sub(rb'\\(?:[0-3][0-7]{2}|[\\" abtnvfr])', _unescaped, path.encode("utf-8", "replace"))
        return raw.decode("utf-8", "replace")
    return path


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return b" " if escape[0] == b"\\ " else codecs.decode(escape[0], "unicode_escape").encode("latin-1")


def _parsed(found: Hierarchy, notes: list[str]) -> Parsed:
    if repeats := len(found.vertices) - np.count_nonzero(np.bincount(found.vertices)):
        notes.append(f"{counting(int(repeats), 'path')} listed again, and counted once")
    return Parsed("paths", found.parents, found.labels, "paths")
