"""What people see: a line that is redrawn while work goes on, and aligned summaries."""

import argparse
import os
import shutil
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

_SECONDS_BETWEEN_DRAWS = 0.1
_SECONDS_BETWEEN_LOG_LINES = 2.0


def add_progress_argument(group: argparse._ArgumentGroup) -> None:
    group.add_argument(
        "--progress", action=argparse.BooleanOptionalAction, help="show progress (default: only on a terminal)"
    )


class StatusLine:
    """One line on standard error. In a pipe it is silent, unless it is `wanted`, when it logs a line now and then."""

    def __init__(self, wanted: bool | None = None) -> None:
        self._redraws = sys.stderr.isatty() and os.environ.get("TERM") != "dumb"
        self._on = self._redraws if wanted is None else wanted
        self._due = 0.0
        self._width = 0

    def show(self, text: str) -> None:
        if not self._on or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + (_SECONDS_BETWEEN_DRAWS if self._redraws else _SECONDS_BETWEEN_LOG_LINES)
        if self._redraws:
            text = text[: shutil.get_terminal_size().columns - 1]  # a wrapped line could not be redrawn
            print(f"\r{text:<{self._width}}", end="", file=sys.stderr, flush=True)
            self._width = len(text)
        else:
            print(text, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':<{self._width + 2}}\r", end="", file=sys.stderr, flush=True)  # with room for an echoed ^C
            self._width = 0

    @contextmanager
    def ticking(self, describe: Callable[[], str]) -> Iterator[None]:
        """Keep `describe()` and the elapsed time on show while the block runs, however rarely they change."""
        if not self._on:
            yield
            return
        started, finished = time.monotonic(), threading.Event()

        def tick() -> None:
            while not finished.wait(_SECONDS_BETWEEN_DRAWS):
                self.show(f"{time.monotonic() - started:5.1f} s  {describe()}")

        thread = threading.Thread(target=tick, daemon=True)
        thread.start()
        try:
            yield
        finally:
            finished.set()
            thread.join()
            self.clear()


def duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.3f} s" if seconds < 1 else f"{seconds:.1f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def printable(text: str) -> str:
    """A name from a file must not be able to move the cursor."""
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text)


def facts(rows: Iterable[tuple[str, str]]) -> str:
    return "\n".join(f"{name:<13}{printable(value)}" for name, value in rows)


def table(header: Sequence[str], rows: Sequence[Sequence[str]], align: str) -> str:
    """`align` has a < or a > for each column."""
    lines = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(line, align, widths, strict=True)).rstrip()
        for line in lines
    )
