"""Listings of paths, as find, du, tar, ls -l and git ls-tree print them."""

import codecs
import re
from functools import partial

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.formats.headers import path_column
from treepart.formats.hierarchy import Hierarchy, span_paths
from treepart.formats.layout import Table, read_table
from treepart.formats.model import Document, Parsed, Place, counting, shown
from treepart.formats.naming import find_name, plain_name
from treepart.units import MAX_TOTAL

_SIZE = r"[0-9]{1,19}(?:[.,][0-9]+)?(?: ?[KMGTPE]i?B?|[kB]B?)?"
_DATE = (
    r"(?:[0-9]{4}-[0-9-]{5}[ T][0-9:.]+(?: [-+][0-9]{4})?|\S+ +\S+ +(?:[0-9]+:[0-9:]+(?: [0-9]{4}(?= \S))?|[0-9]{4}))"
)
_FORMS = {
    "git ls-tree": re.compile(
        r"[0-7]{6} (?:blob|tree|commit) [0-9a-f]+(?: +(?:(?P<size>[0-9]{1,19})|-|BAD))?\s+(?P<path>.+)"
    ),
    "long": re.compile(
        rf" *(?:[0-9]+ +[0-9]+ +)?(?P<type>[-dlhbcpsD])[-rwxsStT]{{9}}\S?\s+(?:\S+\s+){{1,3}}?"
        rf"(?:(?P<size>{_SIZE})|[0-9]+, +[0-9]+) +{_DATE} (?P<path>.+)"
    ),
    "du": re.compile(rf" *(?P<size>{_SIZE})(?:\t| +)(?:[0-9-]{{10}} [0-9:]{{5}}\t)?(?P<path>.+)"),
}
_PLAIN = re.compile(r"(?P<path>.+)")
_COMPLAINT = re.compile(r"(?:du|find|tar|ls): ")
_ESCAPED_LETTER = re.compile(r"\\3[0-7]{2}\\2[0-7]{2}")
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

    found = span_paths([_path(match, form) for match in matches], place, keep_top=form == "git ls-tree")
    parsed = _parsed(found, document.notes)
    if form and any(match["size"] for match in matches):
        texts = [match["size"] or "0" for match in matches]
        if form == "long":  # a directory's own size says nothing of the data in it
            texts = [text if match["type"] == "-" else "0" for text, match in zip(texts, matches, strict=True)]
        parsed.vertex_columns["size"] = partial(_sizes, found, texts, place, document.notes, form == "du")
        in_bytes = form != "du" or not all(map(str.isdecimal, texts))
        parsed.weight, parsed.counted = "size", "bytes" if in_bytes else "listed sizes"
    return parsed


def from_table(table: Table, column: int, notes: list[str]) -> Parsed:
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
    if table.has_header:
        notes.append(f"the paths are in the column {shown(table.names[column])}")
    return parsed


def form_of(document: Document) -> str | None:
    """The program whose listing this is, or None for bare paths."""
    head = [line[:5000] for line in document.head if not _COMPLAINT.match(line)]
    for name, pattern in _FORMS.items():
        matches = [match for line in head if (match := pattern.fullmatch(line))]
        if len(matches) > (0.5 * len(head) if name != "du" else max(0.5 * len(head), len(head) * 0.9 - 3)):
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
    if "\\" in path and (form in ("git ls-tree", "long") or _ESCAPED_LETTER.search(path) or (quoted and "/" in path)):
        raw = re.sub(rb'\\(?:[0-3][0-7]{2}|[\\" abtnvfr])', _unescaped, path.encode("utf-8", "replace"))
        return raw.decode("utf-8", "replace")
    return path


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return b" " if escape[0] == b"\\ " else codecs.decode(escape[0], "unicode_escape").encode("latin-1")


def _parsed(found: Hierarchy, notes: list[str]) -> Parsed:
    if repeats := len(found.vertices) - np.count_nonzero(np.bincount(found.vertices)):
        notes.append(f"{counting(int(repeats), 'path')} listed again, and counted once")
    return Parsed("paths", found.parents, found.labels, "paths")


def _sizes(found: Hierarchy, texts: list[str], place: Place, notes: list[str], may_be_totals: bool) -> Numbers:
    amounts = [int(text) if text.isdecimal() else _in_bytes(text) for text in texts]
    if max(amounts) > MAX_TOTAL:
        raise InputError(f"{place(amounts.index(max(amounts)))}: the size overflows the limit of 2^62")
    sizes = found.spread(np.array(amounts, dtype=np.int64))
    own = _less_children(found, sizes.tolist()) if may_be_totals else None
    if own is None:
        return sizes
    notes.append("each directory's size was taken as a total, as du prints it, and its children's taken off")
    return np.array(own, dtype=np.int64)


def _less_children(found: Hierarchy, totals: list[int]) -> list[int] | None:
    """What each entry holds by itself, or None if the sizes are not totals."""
    listed, parents = set(found.vertices.tolist()), found.parents.tolist()
    beneath, entries = [0] * len(totals), [0] * len(totals)
    for vertex in range(len(totals) - 1, 0, -1):
        beneath[parents[vertex]] += totals[vertex] if vertex in listed else beneath[vertex]
        entries[parents[vertex]] += 1 if vertex in listed else entries[vertex]
    directories = [vertex for vertex in listed if beneath[vertex]]
    # du rounds each size up, by a block or, with -h, by up to a tenth.
    if not directories or any(8 * (totals[vertex] + entries[vertex]) < 7 * beneath[vertex] for vertex in directories):
        return None
    return [max(total - below, 0) for total, below in zip(totals, beneath, strict=True)]


def _in_bytes(text: str) -> int:
    number = text.rstrip("kKMGTPEiB ")
    unit = text[len(number) :].strip()
    base = 1000 if len(unit) == 2 and unit[1] == "B" else 1024  # kB and MB are decimal; K, M and MiB are not
    power: int = base ** "BKMGTPE".index(unit[:1].upper() or "B")
    return round(float(number.replace(",", ".")) * power)
