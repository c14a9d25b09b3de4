"""Columns of text that stay in one buffer, so that a million cells need not become a million Python strings."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from treepart.arrays import Bools, Floats, Int32s, Int64s, Numbers
from treepart.kernels import _text

NOT_WHOLE = np.iinfo(np.int64).min


@dataclass(frozen=True, eq=False)
class Texts:
    """The texts of a pool that `picks` selects. Text i of the pool lies between `offsets[i]` and the next."""

    pool: NDArray[np.uint8]
    offsets: Int32s
    picks: Int32s

    @classmethod
    def of(cls, strings: Iterable[str]) -> Self:
        pieces = [string.encode("utf-8", "replace") for string in strings]
        offsets = np.cumsum([0, *map(len, pieces)], dtype=np.int32)
        return cls(np.frombuffer(b"".join(pieces), np.uint8), offsets, np.arange(len(pieces), dtype=np.int32))

    def __len__(self) -> int:
        return len(self.picks)

    def __getitem__(self, index: int) -> str:
        return self.take(np.array([index])).strings()[0]

    def take(self, which: Numbers | slice) -> Self:
        return self.picking(self.picks[which])

    def picking(self, picks: Numbers) -> Self:
        """Other texts of the same pool."""
        return type(self)(self.pool, self.offsets, np.ascontiguousarray(picks, dtype=np.int32))

    def joined(self, other: "Texts") -> "Texts":
        if other.offsets is self.offsets:
            return self.picking(np.concatenate([self.picks, other.picks]))
        return Texts.of(self.strings() + other.strings())

    def without_suffix(self, suffix: bytes) -> Self:
        starts, ends = self.offsets.take(self.picks), self.offsets[1:].take(self.picks)
        has_it = ends - starts > len(suffix)
        for back, byte in enumerate(reversed(suffix), 1):
            has_it &= self.pool.take(ends - back, mode="clip") == byte
        offsets = np.column_stack([starts, ends - len(suffix) * has_it]).astype(np.int32).ravel()
        return type(self)(self.pool, offsets, np.arange(0, len(offsets), 2, dtype=np.int32))

    def strings(self) -> list[str]:
        return _text.to_strings(self.pool, self.offsets, self.picks)

    def integers(self) -> Int64s:
        """Each text as a whole number, or NOT_WHOLE."""
        return _text.to_integers(self.pool, self.offsets, self.picks)

    def decimals(self) -> Floats:
        """Each text as a number such as 12.5, or NaN if it is spelt in any other way."""
        return _text.to_decimals(self.pool, self.offsets, self.picks)

    def numbered(self) -> tuple[Int32s, Int32s]:
        """A number for each text, shared by equal ones and counted as they appear, and where each first appears."""
        return _text.number_texts(self.pool, self.offsets, self.picks)

    def lengths(self) -> Int32s:
        """In bytes."""
        return self.offsets[1:].take(self.picks) - self.offsets.take(self.picks)

    def empty(self) -> Bools:
        return self.lengths() < 1

    def start_with(self, letters: str) -> Bools:
        """Whether each text starts with one of some ASCII letters."""
        if len(self.pool) == 0:
            return np.zeros(len(self), dtype=bool)
        wanted = np.zeros(256, dtype=bool)
        wanted[list(letters.encode())] = True
        return wanted[self.pool.take(self.offsets.take(self.picks), mode="clip")] & ~self.empty()
