"""Matches the names of columns and vertices, however they are spelt."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,. '])[0-9]{3}(\1[0-9]{3})*")


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """The letters and digits of a name in lower case, so that "Parent ID" and "parent_id" are one."""
    return re.sub(r"[\W_]+", "", name.casefold())


def loosely(label: str) -> str:
    """A vertex's name without what retyping changes: letter case, spacing, Unicode form, and how digits are set."""
    label = " ".join(unicodedata.normalize("NFKC", label).casefold().split())
    label = re.sub("[,. ']", "", label) if _GROUPED.fullmatch(label) else label
    return label.lstrip("0") if label.isdecimal() else label


def find_name(wanted: str | int, names: Sequence[str], positions: Sequence[str] = ()) -> str | None:
    """The one of `names` that the user means, or the one of `positions` at a position counted from 1."""
    if isinstance(wanted, str):
        if wanted in names:
            return wanted
        if (plain := plain_name(wanted)) and (alike := [name for name in names if plain_name(name) == plain]):
            return alike[0]
        if not re.fullmatch(r"[0-9]{1,9}", wanted):
            return None
    return positions[int(wanted) - 1] if 1 <= int(wanted) <= len(positions) else None
