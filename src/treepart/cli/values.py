"""The values that flags take, as types for argparse."""

import re
from argparse import ArgumentTypeError
from collections.abc import Callable
from decimal import Decimal
from typing import TypeVar

T = TypeVar("T")

_AMOUNT = re.compile(r"((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?)\s*(%|(?:[kmgt]i?)?b?)", re.IGNORECASE)


def count(text: str) -> int:
    if not text.strip().isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"expected a whole number of at least 1, not {text!r}")
    return int(text)


def number(text: str) -> int | float:
    """A number from 0, or inf."""
    return float("inf") if text.lower() == "inf" else _amount(text, "", "a number that is not negative")


def share(text: str) -> int | float:
    """0.03, or 3%."""
    return _amount(text, "%?", "a number that is not negative, such as 0.03 or 3%")


def size(text: str) -> int | float:
    """A weight, perhaps with a multiple: 4.7G is 4.7 * 10^9, and 4GiB is 4 * 2^30."""
    if text.lower() == "inf":
        return float("inf")
    return _amount(text, "[^%]*", "a number that is not negative, such as 500 or 4.7G")


def list_of(item: Callable[[str], T]) -> Callable[[str], list[T]]:
    def items(text: str) -> list[T]:
        return [item(part.strip()) for part in text.split(",")]

    return items


def _amount(text: str, units: str, expected: str) -> int | float:
    found = _AMOUNT.fullmatch(text.strip())
    if found is None or not re.fullmatch(units, found[2]):
        raise ArgumentTypeError(f"expected {expected}, not {text!r}")
    value, unit = Decimal(found[1]), found[2].lower().removesuffix("b")
    if unit == "%":
        value /= 100
    elif unit:
        value *= (1024 if unit.endswith("i") else 1000) ** ("kmgt".index(unit[0]) + 1)
    return int(value) if value == value.to_integral_value() else float(value)
