"""The lines of a listing, in the forms that find, du, ls, tar, unzip, rsync, git and checksum programs print."""

import codecs
import re
from typing import NamedTuple

from treepart.errors import InputError
from treepart.formats.model import Document, shown
from treepart.formats.sizes import SIZE
from treepart.views import plural

_STAMP = r"[0-9]{2,4}[-/][0-9A-Za-z]{2,3}[-/][0-9]{2,4}[ T][0-9][0-9:.]++(?:Z| [-+][0-9]{4})?"
_DATE = rf"(?:{_STAMP}|\S++ ++\S++ ++(?:[0-9]++:[0-9:]++(?: [0-9]{{4}}(?= \S))?|[0-9]{{4}}))"
_MODE = r"(?P<type>[-dlhbcpsD?])[-rwxsStTa]{6,9}\S?"
# Where several fit, the first counts.
_FORMS = {
    name: re.compile(pattern)
    for name, pattern in {
        "git": r"[0-7]{6} (?:(?:blob|tree|commit) [0-9a-f]++(?: ++(?:(?P<size>[0-9]{1,19})|-|BAD))?"
        r"|[0-9a-f]{7,} [0-3])\s+(?P<path>.+)",
        "zipinfo": rf"{_MODE} ++[0-9.]++ \w++ ++(?P<size>[0-9]++) (?:\S++ ++){{2,3}}{_STAMP} (?P<path>.+)",
        "long": rf" *+(?:[0-9]++ ++[0-9]++ ++)?{_MODE}\s++(?:\S++\s++){{0,3}}"
        rf"(?:(?P<size>{SIZE})|[0-9]++, ++[0-9]++) ++{_DATE} (?P<path>.+)",
        "unzip": rf" *+(?P<size>[0-9]++) ++\S++ ++[0-9]++ ++-?[0-9]++% {_STAMP} [0-9a-f]{{8}}  (?P<path>.+)",
        "checksums": r"[0-9a-f]{32,128} [ *](?P<path>.+)",
        "typed": r"(?P<type>[fdlbcps])[ \t](?P<size>[0-9]{1,19})[ \t](?P<path>[^0-9].*)",
        "tree": rf"\[ *+(?P<size>{SIZE})\]  (?P<path>.+)",
        "du": rf" *+(?:{_STAMP} ++)?(?P<size>{SIZE})[\t ]++(?:{_STAMP}\s++)?(?P<path>.+)",
        "size last": r"(?=[^/]*+/)(?P<path>.*\S) (?P<size>0|[1-9][0-9]{0,18})",
    }.items()
}
_PLAIN = re.compile(r"(?P<path>.+)")
_COLUMNS = re.compile(r" *+[^/\\]{1,200}?\S {3}")
_COMPLAINT = re.compile(r"(?:du|find|tar|ls): ")
# The headings, rules and totals that these programs print around their entries.
_FRAME = re.compile(
    r"Archive:  .*|Zip file size: .*| *Length +(Date|Method) .*|-{4,} [- ]*| *([0-9]+%? +){0,3}[0-9]+ files?(, .*)?"
    r"|.*\b[0-9]+ director(y|ies)(, [0-9]+ files?)?|total [0-9.,]+[KMGT]?| *(Total (Objects|Size)|TOTAL): .*"
)
_ESCAPED_LETTER = re.compile(r"\\3[0-7]{2}\\2[0-7]{2}")


class Entry(NamedTuple):
    path: str
    size: str  # empty if none is listed
    line: int


def first_lines(document: Document) -> list[str]:
    """The first lines that should each hold an entry."""
    return [line[:5000] for line in document.head if not _COMPLAINT.match(line) and not _is_frame(line)]


def form_of(head: list[str]) -> str | None:
    """The form of these lines, or None for bare paths."""
    for name, pattern in _FORMS.items():
        matches = [match for line in head if (match := pattern.fullmatch(line))]
        loose = name in ("typed", "du", "size last")
        if len(matches) <= max(0.5 * len(head), 0.9 * len(head) - 5 if loose else 0):
            continue
        if name == "size last" and len({match["path"] for match in matches}) < len(head):  # as in "Chapter 2"
            continue
        if name == "typed" and not any("/" in line for line in head):
            continue
        # A directory called "2024 reports" is not a size and a path.
        same = loose and len({match["size"] for match in matches}) == 1 and not any("\t" in line for line in head)
        return None if same and len(matches) > 2 else name
    return None


def entries(document: Document, form: str | None) -> list[Entry]:
    pattern = _FORMS[form] if form else _PLAIN
    padded = [line for line in document.head if _COLUMNS.match(line)] if form is None else []
    if 2 * len(padded) > len(document.head):
        raise InputError(f"the columns of this listing are not known, as in {shown(padded[0])}; list it with find")
    found: list[Entry] = []
    skipped = []
    lines = document.text.split("\n")
    for number, line in enumerate(lines, 1):
        if not line or line.isspace() or (line[0] == "#" and (line[1:2] in "# " or not (found or "/" in line))):
            continue
        if (number < 10 or number > len(lines) - 10) and (form or "director" in line) and _is_frame(line):
            continue
        match = None if _COMPLAINT.match(line) else pattern.fullmatch(line)
        if match and not found and " " in line and "/" not in line and not form:  # a title, if an empty line follows
            match = match if "".join(lines[number : number + 1]).strip() or number >= len(lines) - 1 else None
        if match:
            found.append(_entry(match, form, number))
        elif not found or _COMPLAINT.match(line):
            skipped.append(number)
        else:
            raise InputError(f"line {number} is not in the form of the lines before it: {shown(line)}")
    summed = form == "du" and len(found) > 1 and found[-1].path == "total"
    if summed and not any(entry.path.startswith("total/") for entry in found):
        del found[-1]
    if skipped:
        document.notes.append(f"{plural(len(skipped), 'line')} without a path left out, from line {skipped[0]}")
    return [entry for entry in found if entry.path != ".."] if form == "long" else found


def _is_frame(line: str) -> bool:
    return len(line) < 300 and ("/" not in line or line.startswith("Archive:  ")) and bool(_FRAME.fullmatch(line))


def _entry(match: re.Match[str], form: str | None, line: int) -> Entry:
    parts = match.groupdict()
    path, size, kind = parts["path"].rstrip(" \t"), parts.get("size") or "", parts.get("type", "-")
    if form == "long" and kind in "lh":
        path = path.partition(" -> " if kind == "l" else " link to ")[0]
    quoted = len(path) > 2 and path[0] == path[-1] == '"'
    path = path[1:-1] if quoted else path
    # git and tar write unusual bytes as C does. Backslashes that part a Windows path stay.
    if "\\" in path and (form in ("git", "long") or _ESCAPED_LETTER.search(path) or (quoted and "/" in path)):
        raw = re.sub(rb'\\(?:[0-3][0-7]{2}|[\\" abtnvfr])', _unescaped, path.encode("utf-8", "replace"))
        path = raw.decode("utf-8", "replace")
    return Entry(path, size if kind in "-f?" else "0", line)  # a directory's own size says nothing of its data


def _unescaped(escape: re.Match[bytes]) -> bytes:
    return b" " if escape[0] == b"\\ " else codecs.decode(escape[0], "unicode_escape").encode("latin-1")
