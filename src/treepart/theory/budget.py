"""Limits that turn a run which is too large into a clear error."""

import math
import time
from dataclasses import dataclass, field

MAX_ENTRIES = 2_000_000
MAX_CERTIFICATES = 20_000_000
_GROUPS_PER_ENTRY = 32  # a list of so many numbers takes as much memory as the rest of an entry


class LimitError(RuntimeError):
    """An algorithm of the paper reached its limit on tables, certificates or time before it had the answer."""


@dataclass
class Budget:
    """What one run may use, what it has used, and how far that got it."""

    max_entries: int = MAX_ENTRIES
    max_certificates: int = MAX_CERTIFICATES
    time_limit: float = math.inf

    largest_table: int = field(default=0, init=False)
    certificates: int = field(default=0, init=False)
    refuted: int = field(default=-1, init=False)  # no solution has so few cuts
    _start: float = field(default_factory=time.monotonic, init=False)

    def check_time(self) -> None:
        if time.monotonic() - self._start > self.time_limit:
            raise LimitError(f"the time limit of {self.time_limit:g} s ended before the algorithm did")

    def check_memory(self, entries: int, groups: int) -> None:
        """Stop unless there is room for so many table entries, each with a list of `groups` numbers."""
        most = self.max_entries // math.ceil(groups / _GROUPS_PER_ENTRY)
        if entries > most:
            raise LimitError(f"the tables passed their limit of {most:,} entries")

    def count_certificate(self) -> None:
        self.certificates += 1
        if self.certificates > self.max_certificates:
            raise LimitError(f"the limit of {self.max_certificates:,} certificates was reached")
        self.check_time()
