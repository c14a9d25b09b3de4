"""What `treepart batch` prints: its progress bar and its closing summary."""

import json
import time
from collections import Counter
from pathlib import Path

from treepart.cli.batch_jobs import Row
from treepart.cli.exits import Exit, exit_for
from treepart.cli.terminal import duration, facts, table
from treepart.views import figure

_STATUSES = ("optimal", "feasible", "infeasible", "unknown", "error")
_MOST_ROWS_SHOWN = 20
_BAR_WIDTH = 24


class Tally:
    """Totals by status, and the rows themselves while they are few."""

    def __init__(self, expected: int | None) -> None:
        self._expected = expected
        self._started = time.monotonic()
        self._counts: Counter[str] = Counter()
        self._cuts: dict[str, float] = dict.fromkeys(_STATUSES[:2], 0)
        self._bounds = dict(self._cuts)
        self._skipped = 0
        self._first_rows: list[Row] = []

    def add(self, row: Row, skipped: bool) -> None:
        self._counts[row.status] += 1
        self._skipped += skipped
        if row.cut is not None and row.lower_bound is not None:
            self._cuts[row.status] += row.cut
            self._bounds[row.status] += row.lower_bound
        if len(self._first_rows) < _MOST_ROWS_SHOWN:
            self._first_rows.append(row)

    def exit_code(self) -> int:
        if self._counts["error"]:
            return Exit.BAD_INPUT
        return min((exit_for(status) for status in ("infeasible", "unknown") if self._counts[status]), default=Exit.OK)

    def progress(self) -> str:
        done, seconds = self._counts.total(), time.monotonic() - self._started
        bad = f", {self._counts['error']:,} bad" * bool(self._counts["error"])
        if self._expected is None:
            return f"{done:,} done{bad} in {duration(seconds)}"
        bar = "#" * (_BAR_WIDTH * done // self._expected)
        worked = done - self._skipped
        left = f", {duration(seconds / worked * (self._expected - done))} left" if worked else ""
        return f"[{bar:-<{_BAR_WIDTH}}] {done:,}/{self._expected:,}{bad}{left}"

    def as_json(self, summary: Path) -> str:
        counts = {status: self._counts[status] for status in _STATUSES}
        totals = {"cut": sum(self._cuts.values()), "lower_bound": sum(self._bounds.values())}
        fields = {"trees": self._counts.total(), "skipped": self._skipped, **counts, **totals, "summary": str(summary)}
        return json.dumps(fields, indent=2)

    def as_text(self, summary: Path) -> str:
        def figures(*values: float | None) -> list[str]:
            return ["" if value is None else figure(value) for value in values]

        if self._counts.total() <= _MOST_ROWS_SHOWN:
            rows = [[r.file, r.status, *figures(r.vertices, r.cut, r.lower_bound)] for r in self._first_rows]
            shown = table(("file", "status", "vertices", "cut", "lower bound"), rows, "<<>>>")
        else:
            found = [status for status in _STATUSES if self._counts[status]]
            rows = [[s, *figures(self._counts[s], self._cuts.get(s), self._bounds.get(s))] for s in found]
            shown = table(("status", "trees", "total cut", "total bound"), rows, "<>>>")
        skipped = f", of which {self._skipped:,} were finished before and skipped" * bool(self._skipped)
        closing_rows = [
            ("trees", f"{self._counts.total():,}{skipped}"),
            ("time", duration(time.monotonic() - self._started)),
            ("wrote", str(summary)),
        ]
        return f"{shown}\n\n{facts(closing_rows)}"
