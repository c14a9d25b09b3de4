"""Checks on single arguments, which the solver, the batches and the paper's algorithms share."""

import math
import operator
import os
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

import numpy as np

from treepart.errors import InputError
from treepart.units import exactly

GREATEST_AMOUNT = 10**100  # far beyond any total, yet no limit made from it overflows a float


def whole(value: Any, name: str, least: int | None = None) -> int:
    """`value` as an int, if it is a whole number no less than `least`."""
    if isinstance(value, bool | np.bool_) or not isinstance(value, int | np.integer):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    if least is not None and value < least:
        raise InputError(f"{name} must be at least {least}, not {value}")
    return operator.index(value)


def amount(value: Any, name: str) -> Fraction:
    """The number that `value` stands for, if it is finite and not negative."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise InputError(f"{name} must be a number, not {value!r}")
    if isinstance(value, Rational):
        number = Fraction(int(value.numerator), int(value.denominator))
    elif math.isfinite(value):
        number = exactly(float(str(value)))  # through text, so that a float32 too means the decimal it prints as
    else:
        raise InputError(f"{name} must be a finite number, not {value}")
    if number < 0:
        raise InputError(f"{name} must not be negative, but is {value}")
    if number > GREATEST_AMOUNT:
        raise InputError(f"{name} is too large: it must be at most 1e100")
    return number


def seconds_allowed(time_limit: Any) -> float:
    """Infinite without a limit."""
    return math.inf if time_limit is None or time_limit == math.inf else float(amount(time_limit, "time_limit"))


def check_executor(executor: Any) -> None:
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}")


def available_cores() -> int:
    """The default for `threads` and `workers`."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
