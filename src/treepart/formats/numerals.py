"""Numbers as people write them: with a decimal point or comma, and with or without grouped digits."""

import re
from collections.abc import Sequence

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.formats.model import Place, shown

MISSING = frozenset(["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "nil", "\\n", "-", "–", "—"])

_FULL_WIDTH = {0x2212: "-", **{0xFEE0 + ord(letter): letter for letter in "0123456789.,+-"}}
_TWO_MEANINGS = "could mark decimals or thousands; save the numbers with a decimal point and without grouping"
_SPACERS = " '\u2019\u00a0\u202f\u2009"


def _numeral(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group}{_SPACERS}][0-9]{{3}})+)"
    return re.compile(rf"[-+]?(?:(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:e[-+]?[0-9]+)?|inf(?:inity)?)")


_WITH_POINT, _WITH_COMMA = _numeral(".", ","), _numeral(",", ".")


def is_number(text: str) -> bool:
    if text.isascii() and text.isdecimal():
        return True
    text = _narrow(text)
    return bool(_WITH_POINT.fullmatch(text) or _WITH_COMMA.fullmatch(text))


def _narrow(text: str) -> str:
    return text.lower() if text.isascii() else text.lower().translate(_FULL_WIDTH)


def to_numbers(
    texts: Sequence[str], what: str, place: Place, *, decimal_comma: bool | None = False, signed: bool = False
) -> Numbers:
    """Numbers from their texts, NaN where one is missing.

    `decimal_comma` settles what "1,234" and "1.234" mean. It is None if the file may be European but does not show it.
    """
    if decimal_comma is None and (index := _perhaps_thousands(texts)) is not None:
        raise InputError(f"{place(index)}: {what} is {shown(texts[index])}, where the point {_TWO_MEANINGS}")
    values = None if decimal_comma else _plain_numbers(texts)
    if values is None:
        values = _plain_numbers(_respelt(texts, what, place, bool(decimal_comma)))
        assert values is not None
    if not signed and (negative := values < 0).any():
        index = int(negative.argmax())
        raise InputError(f"{place(index)}: {what} is {texts[index]}, which is negative")
    return values


def _perhaps_thousands(texts: Sequence[str]) -> int | None:
    """Where 1.250 stands among numbers such as 15: no program prints decimals so."""
    if not all(re.fullmatch(r"[0-9]{0,3}|[1-9][0-9]{0,2}\.[0-9]{3}", text) for text in texts):
        return None
    padded = next((index for index, text in enumerate(texts) if "." in text and text.endswith("0")), None)
    return padded if any(text.strip("0") and "." not in text for text in texts) else None


def _plain_numbers(texts: Sequence[str]) -> Numbers | None:
    if "_" in "".join(texts):  # Python would take 1_2 for twelve
        return None
    try:
        return np.fromiter(map(int, texts), np.int64, len(texts))
    except (ValueError, OverflowError):
        try:
            return np.fromiter(
                map(float, [text or "nan" for text in texts] if "" in texts else texts), float, len(texts)
            )
        except ValueError:
            return None


def _respelt(texts: Sequence[str], what: str, place: Place, decimal_comma: bool) -> list[str]:
    """The texts as Python spells numbers. One convention must fit them all."""
    lowered = [_narrow(text.strip(" \t\n\u00a0\u202f$€£¥")) for text in texts]
    given = [text for text in dict.fromkeys(lowered) if text not in MISSING]
    not_point = next((text for text in given if not _WITH_POINT.fullmatch(text)), None)
    not_comma = next((text for text in given if not _WITH_COMMA.fullmatch(text)), None)
    if not_point is not None and not_comma is not None:
        bad = next((text for text in given if not is_number(text)), None)
        index = lowered.index(bad or not_point)
        cause = "which is not a number" if bad else f"but {shown(not_comma)} has a decimal point"
        raise InputError(f"{place(index)}: {what} is {shown(texts[index])}, {cause}")
    doubtful = next((text for text in given if "," in text), None)
    if not_point is None and not_comma is None and doubtful and not decimal_comma:
        raise InputError(
            f"{place(lowered.index(doubtful))}: {what} is {shown(doubtful)}, where the comma {_TWO_MEANINGS}"
        )
    comma = not_point is not None or (not_comma is None and decimal_comma)
    table = str.maketrans(",", ".", "." + _SPACERS) if comma else str.maketrans("", "", "," + _SPACERS)
    return ["" if text in MISSING else text.translate(table) for text in lowered]
