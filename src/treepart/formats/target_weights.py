"""METIS's target weights (-tpwgts): lines such as `0 = 0.3` or `1-3 = 0.1`. Other parts share what is left."""

import re
from fractions import Fraction

from treepart.errors import InputError
from treepart.formats import Source
from treepart.formats.model import Options, shown
from treepart.formats.source import faults_named, open_document
from treepart.problem import MAX_GROUPS

_LINE = re.compile(
    r"(?:(?P<first>[0-9]{1,9})(?:-(?P<last>[0-9]{1,9}))?(?::(?P<constraint>[0-9]{1,9})(?:-[0-9]+)?)?=)?"
    r"(?P<share>(?:[0-9]{1,30}[.,]?|[0-9]{0,30}[.,][0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?)"
)


def read_target_weights(source: Source, parts: int | None = None) -> list[Fraction]:
    """Each part's share of the total weight. The shares add up to 1. A line may also be a bare share."""
    with faults_named(source):
        shares = _shares(open_document(source, Options()).text, parts)
        count = max(shares) + 1 if parts is None else parts
        if count > MAX_GROUPS:
            raise InputError(f"{count:,} parts are over the limit of {MAX_GROUPS:,}")
        total, unnamed = sum(shares.values()), count - len(shares)
        if unnamed:
            if total >= 1:
                raise InputError(f"the weights add up to {float(total):g}, which leaves nothing for the other parts")
            return [shares.get(part, Fraction(1 - total, unnamed)) for part in range(count)]
        if parts is None and total < Fraction(99, 100):
            raise InputError(f"the weights add up to {float(total):g}; say with --parts how many parts share the rest")
        return [shares[part] / total for part in range(count)]


def _shares(text: str, parts: int | None) -> dict[int, Fraction]:
    shares: dict[int, Fraction] = {}
    for number, line in enumerate(text.split("\n"), 1):
        content = re.sub(r"\s*([-:=])\s*", r"\1", re.split("[%#]", line[:1000])[0].strip())
        if not content:
            continue
        match = _LINE.fullmatch(content)
        if match is None:
            raise InputError(f"line {number}: expected 'PART = WEIGHT' or 'FIRST-LAST = WEIGHT', not {shown(line)}")
        if int(match["constraint"] or 0) > 0:
            continue  # only a vertex's first weight is balanced
        first = int(match["first"] or len(shares))
        last, share = int(match["last"] or first), Fraction(match["share"].replace(",", "."))
        if not first <= last < min(parts or MAX_GROUPS, MAX_GROUPS):
            raise InputError(f"line {number}: the parts must run upwards from 0 to {(parts or MAX_GROUPS) - 1:,}")
        if share == 0:
            raise InputError(f"line {number}: a weight must be above 0")
        if (again := next((part for part in range(first, last + 1) if part in shares), None)) is not None:
            raise InputError(f"line {number}: part {again} has a weight already")
        shares.update(dict.fromkeys(range(first, last + 1), share))
    if not shares:
        raise InputError("the file gives no weights")
    return shares
