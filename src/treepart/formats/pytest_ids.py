"""pytest node ids, from --collect-only, -v or --durations=0, or with a duration before or after each."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.formats.hierarchy import directory_of, span
from treepart.formats.layout import Table, without_margins
from treepart.formats.model import Document, Parsed, Place
from treepart.formats.naming import plain_name
from treepart.formats.numerals import to_numbers
from treepart.views import plural

_SECONDS = r"[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?"
_TIMED_PHASE = re.compile(rf"^ *(?P<time>{_SECONDS})s +(?:call|setup|teardown) +(?P<id>\S.*::.*\S)", re.MULTILINE)
_ID = r"(?P<id>[^\s:,;\"][^:\n\t,;\"]*+(?::[\\/][^:\n]*+)?::[^\s\[,;\"]++(?:\[.*\])?)"
_LISTED = re.compile(
    rf"(?:(?P<before>{_SECONDS})s?(?:\s+|[,;]\s*))?\"?{_ID}\"?"
    rf"(?:(?:\s*[,;]\s*|\s+)\"?(?P<after>{_SECONDS})s?\"?)?[,;\s]*"
)
_DURATION = re.compile(r"^(total|test)?(duration|(run)?time(s|sec|seconds)?$|sec|elapsed|weight)")
_OUTCOME = r"(?:PASSED|FAILED|SKIPPED|XFAIL|XPASS|ERROR|RERUN)\b"
_VERBOSE = re.compile(rf"^\[gw[0-9]+\] (?:\[.{{4}}\] )?{_OUTCOME} |(?: <- \S+)? {_OUTCOME}.*")
# Colours, and the time that a CI service puts before each line of its log.
_DECORATION = re.compile(r"\x1b\[[0-9;]*m|^[0-9]{4}-[0-9-]{5}T[0-9:.]+Z ", re.MULTILINE)
_REPORT = re.compile(r"= test session starts =|[0-9] tests? collected\b|[0-9]s (?:call|setup|teardown) +\S.*::")
_NODE = re.compile(
    r"^( *)<(Dir|Package|\w*Module|\w*Class|\w*TestCase|\w*Function|\w*Item|\w*Textfile) (.+)> *$", re.MULTILINE
)


def is_report(document: Document) -> bool:
    """Whether pytest itself printed this."""
    ends = document.text[:200_000] + "\n" + document.text[-10_000:]
    counts = re.fullmatch(r"\S+\.py: [0-9]+", document.head[0][:1000])  # from --collect-only -qq
    return bool(counts or (("::" in ends or " test" in ends) and _REPORT.search(ends)))


def parse(document: Document) -> Parsed:
    document = replace(document, text=_DECORATION.sub("", document.text))
    phases = list(_TIMED_PHASE.finditer(document.text))
    if phases:
        if hidden := re.search(r"\((\d+) durations < \S+ hidden", document.text):
            document.notes.append(f"pytest hid {hidden[1]} short durations, so tests may be missing; run it with -vv")
        if re.search(r"slowest \d+ (test )?durations", document.text):
            document.notes.append("pytest listed only the slowest tests; --durations=0 lists them all")

        def place(entry: int) -> str:
            return document.line_at(phases[entry].start())

        seconds = to_numbers([phase["time"].replace(",", ".") for phase in phases], "the duration", place)
        return from_ids([phase["id"] for phase in phases], seconds, place)
    return _from_outline(document) if _NODE.search(document.text) else _from_list(document)


def from_ids(ids: Sequence[str], seconds: Numbers | None, place: Place) -> Parsed:
    """The times of a repeated id, such as those of its set-up and its call, add up."""
    found = span(ids, _container_of, place)
    parsed = Parsed("pytest", found.parents, found.labels, "tests", weight="leaves")
    if seconds is not None and seconds.any():
        totals = np.round(found.spread(np.minimum(seconds, 1e30), add=True), 6)
        parsed.vertex_columns["duration"] = totals.copy
        parsed.weight, parsed.counted = "duration", "seconds"
    return parsed


def from_table(table: Table, notes: list[str]) -> Parsed | None:
    """None unless exactly one column holds node ids."""
    rows = [row[:50] for row in table.cells.first_rows(10)]
    columns = sorted({at for row in rows for at, cell in enumerate(row) if ".py::" in cell})
    if len(columns) != 1:
        return None
    table = without_margins(table, (columns[0], columns[0]), notes)
    cells = table.cells
    others = table.columns(besides=columns)
    timed = [name for name in others if _DURATION.search(plain_name(name)) or not table.has_header]
    seconds = others[timed[0]]() if timed else None
    if seconds is not None and (missing := np.isnan(seconds)).any():
        notes.append(f"the duration is missing for {plural(int(missing.sum()), 'test')}, and counts as 0")
        seconds = np.where(missing, 0, seconds)
    if (empty := cells.column(columns[0]).empty()).any():
        raise InputError(f"{cells.place(int(empty.argmax()))}: the test's node id is missing")
    return from_ids(cells.column(columns[0]).strings(), seconds, cells.place)


def _from_outline(document: Document) -> Parsed:
    """The indented nodes that --collect-only prints without -q."""
    nodes = list(_NODE.finditer(document.text))
    # Since pytest 8 the first node is the root directory, which is no part of an id.
    if nodes[0][2] == "Dir" or re.search(rf"(?m)^rootdir: .*[/\\]{re.escape(nodes[0][3])}$", document.text):
        del nodes[0]
    ids: list[str] = []
    above: list[tuple[int, str]] = []  # the indent of each open node, and how its children's ids begin
    for indent, kind, name in (node.groups() for node in nodes):
        while above and above[-1][0] >= len(indent):
            above.pop()
        ids.append(above[-1][1] + name if above else name)
        above.append((len(indent), ids[-1] + ("/" if kind in ("Dir", "Package") else "::")))
    return from_ids(ids, None, lambda entry: document.line_at(nodes[entry].start()))


def _from_list(document: Document) -> Parsed:
    ids: list[str] = []
    times, lines = [], []
    for number, line in enumerate(document.text.split("\n"), 1):
        if re.match(r"=+ .* =+$", line) and (ids or re.search("FAILURES|ERRORS|summary", line)):
            break  # warnings and failures follow, and name tests again
        if "::" not in line or line[0] == "#":
            continue
        match = _LISTED.fullmatch(_VERBOSE.sub("", line.strip())) if len(line) < 40_000 else None
        if match is None:
            raise InputError(f"line {number}: expected a test's node id, with or without a duration")
        ids.append(match["id"])
        times.append((match["before"] or match["after"] or "").replace(",", "."))
        lines.append(number)
    if not ids:
        raise InputError("there is no list of tests here; run pytest with --collect-only -q, or --durations=0 -vv")
    if any(times) and not all(times):
        raise InputError(f"line {lines[times.index('')]}: this test has no duration, but others have")

    def place(entry: int) -> str:
        return f"line {lines[entry]}"

    return from_ids(ids, to_numbers(times, "the duration", place) if any(times) else None, place)


def _container_of(name: str) -> str:
    """A case lies in its function, that in its class or module, and that in its directory."""
    module, mark, rest = name.partition("::")
    if not mark:
        return directory_of(name)
    if "[" in rest:
        return name[: name.index("[", len(module))]
    return name.rpartition("::")[0]
