"""The options of `partition`, checked and in one form."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from treepart.arguments import GREATEST_AMOUNT, amount, whole
from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.problem import MAX_GROUPS
from treepart.result import Result
from treepart.tree import Tree
from treepart.units import Number, Units, exact_sum, exactly, plain

_FRACTIONS_MAY_MISS_ONE_BY = Fraction(1, 100)


@dataclass(frozen=True, eq=False)
class Request:
    """What is asked for. `parts` is None only where the number of groups is part of the answer."""

    parts: int | None
    sizes: list[Number] | None
    fractions: list[Fraction] | None  # they add up to 1
    imbalance: Fraction | None
    max_size: Number | None
    min_size: Number | None
    connected: bool
    balance: str | None  # set where the limits are part of the answer
    fixed: dict[int, int]  # by vertex number
    max_cut: Number | None


def checked_request(
    tree: Tree,
    parts: Any = None,
    *,
    sizes: Any = None,
    fractions: Any = None,
    imbalance: Any = None,
    max_size: Any = None,
    min_size: Any = None,
    connected: Any = False,
    balance: Any = None,
    fixed: Any = None,
    max_cut: Any = None,
) -> Request:
    """Check the options that say what a partition must be like. Raises `InputError` for the first fault."""
    if not isinstance(tree, Tree):
        raise InputError(
            f"the tree must be a treepart.Tree, not {type(tree).__name__}; "
            "build one with treepart.read or a Tree.from_... method"
        )
    if not isinstance(connected, bool | np.bool_):
        raise InputError(f"connected must be True or False, not {connected!r}")
    connected = bool(connected)
    if sizes is not None and (fractions is not None or imbalance is not None):
        raise InputError("sizes are exact, so they go with neither fractions nor imbalance; use fractions for slack")
    sizes = None if sizes is None else _sizes(tree, sizes)
    fractions = None if fractions is None else _fractions(fractions)
    parts = _parts(parts, sizes or fractions)
    imbalance = None if imbalance is None else amount(imbalance, "imbalance")
    min_size = None if min_size is None else plain(amount(min_size, "min_size"))
    max_size = _ceiling(max_size, "max_size", max(_whole_above(tree._weight_units), min_size or 0))
    if min_size is not None and max_size is not None and min_size > max_size:
        raise InputError(f"min_size {min_size} is greater than max_size {max_size}")
    if parts is None:
        _check_free_count(imbalance, max_size, min_size, connected)
    shares = sizes or fractions
    if balance is not None:
        _check_balance(balance, connected and parts is not None and shares is None)
    elif connected and shares is None and imbalance is None and max_size is None and min_size is None:
        balance = "min-max"
    pins = {} if fixed is None else _pins(tree, fixed, parts)
    max_cut = _ceiling(max_cut, "max_cut", _whole_above(tree._cost_units))
    return Request(parts, sizes, fractions, imbalance, max_size, min_size, connected, balance, pins, max_cut)


def checked_initial(tree: Tree, initial: Any, parts: int | None) -> Int32s | None:
    """The assignment to start from. It need not meet the limits."""
    if isinstance(initial, Result):
        if initial._vertices != len(tree):
            raise InputError(f"initial is a result for a tree of {initial._vertices:,} vertices, not {len(tree):,}")
        initial = initial.assignment
    if initial is None:
        return None
    try:
        groups = np.asarray(initial)
    except ValueError:
        groups = np.empty(0)
    if groups.shape != (len(tree),) or groups.dtype.kind not in "iub":
        raise InputError(f"initial must be a Result, or a whole group number for each of the {len(tree):,} vertices")
    count = parts or len(tree)
    if groups.min() < 0 or groups.max() >= count:
        vertex = int(((groups < 0) | (groups >= count)).argmax())
        raise InputError(f"initial puts {tree._name(vertex)} in group {groups[vertex]}, not one of 0 to {count - 1}")
    return groups.astype(np.int32)


def _whole_above(units: Units) -> int:
    return -(-(units.total + units.shortfall) // units.scale)


def _ceiling(value: Any, name: str, everything: Number) -> Number | None:
    """An upper limit, where infinity, or the greatest float, stands for `everything`."""
    if value is None:
        return None
    return (
        everything
        if isinstance(value, float | np.floating) and float(value) > GREATEST_AMOUNT
        else plain(amount(value, name))
    )


def _listed(values: Any, name: str) -> list[Any]:
    if (
        isinstance(values, str | bytes | Mapping | set)
        or not isinstance(values, Iterable)
        or not getattr(values, "ndim", 1)
    ):
        raise InputError(f"{name} must be a list with one number for each group, not {values!r}")
    if hasattr(values, "__len__"):
        check_group_count(len(values))  # type: ignore[arg-type]
    listed = list(values)
    if not listed:
        raise InputError(f"{name} is empty; it needs one number for each group")
    return listed


def _sizes(tree: Tree, given: Any) -> list[Number]:
    sizes = [
        int(size) if type(size) in (int, np.int64) and size >= 0 else plain(amount(size, f"sizes[{group}]"))
        for group, size in enumerate(_listed(given, "sizes"))
    ]
    weights = tree._weight_units
    total = exact_sum(tree.weights) if weights.shortfall else Fraction(weights.total, weights.scale)
    asked = sum(size if isinstance(size, int) else exactly(size) for size in sizes)
    if asked != total:
        hint = "; sizes must be exact, so use fractions" * (abs(asked - total) < total / 10**6)
        raise InputError(f"sizes sum to {plain(asked)}, but the total weight of the tree is {plain(total)}{hint}")
    return sizes


def _fractions(given: Any) -> list[Fraction]:
    fractions = [amount(share, f"fractions[{group}]") for group, share in enumerate(_listed(given, "fractions"))]
    total = sum(fractions, Fraction(0))
    if abs(total - 1) > _FRACTIONS_MAY_MISS_ONE_BY:
        raise InputError(f"fractions must sum to 1, not {plain(total)}")
    if total != 1:
        fractions = [share / total for share in fractions]
    return fractions


def _parts(parts: Any, shares: list[Any] | None) -> int | None:
    if parts is None:
        return None if shares is None else len(shares)
    count = whole(parts, "parts", 1)
    check_group_count(count)
    if shares is not None and count != len(shares):
        raise InputError(f"parts is {count}, but sizes or fractions are given for {len(shares)} groups")
    return count


def check_group_count(count: int) -> None:
    if count > MAX_GROUPS:
        raise InputError(f"{count:,} groups are over the limit of {MAX_GROUPS:,}")


def _check_free_count(imbalance: Any, max_size: Any, min_size: Any, connected: bool) -> None:
    if imbalance is not None:
        raise InputError("imbalance needs parts or fractions to be measured from")
    if max_size is None and min_size is None:
        raise InputError("say how to split the tree: give parts, sizes, fractions or max_size")
    if max_size is None and not connected:
        raise InputError("min_size alone needs connected=True; otherwise give parts or max_size as well")


def _check_balance(balance: Any, applies: bool) -> None:
    if not isinstance(balance, str) or balance not in ("min-max", "max-min"):
        raise InputError(f'balance must be "min-max" or "max-min", not {balance!r}')
    if not applies:
        raise InputError("balance needs connected=True and parts, and goes with neither sizes nor fractions")


def _pins(tree: Tree, fixed: Any, parts: int | None) -> dict[int, int]:
    if not hasattr(fixed, "items"):
        raise InputError(f"fixed must be a dict from vertices to groups, not {type(fixed).__name__}")
    fixed = dict(fixed.items())
    vertices = _numbered(fixed, len(tree)) if tree.labels is None else _labelled(fixed, tree.labels)
    pins: dict[int, int] = {}
    for vertex, given in zip(vertices, fixed.values(), strict=True):
        group = whole(given, f"the fixed group of {tree._name(vertex)}", 0)
        if parts is not None and group >= parts:
            raise InputError(f"{tree._name(vertex)} is fixed to group {group}, but the groups are 0 to {parts - 1}")
        check_group_count(group + 1)
        if pins.setdefault(vertex, group) != group:
            raise InputError(f"{tree._name(vertex)} is fixed twice, to groups {pins[vertex]} and {group}")
    return pins


def _numbered(names: Iterable[Any], count: int) -> list[int]:
    vertices = []
    for name in names:
        vertex = int(name) if isinstance(name, str) and name.isdecimal() and len(name) < 20 else name
        if isinstance(vertex, bool) or not isinstance(vertex, int | np.integer) or not 0 <= vertex < count:
            raise InputError(f"fixed names {name!r}, but the tree has no labels and its vertices are 0 to {count - 1}")
        vertices.append(int(vertex))
    return vertices


def _labelled(names: Mapping[Hashable, Any], labels: Iterable[Hashable]) -> list[int]:
    found: dict[Hashable, int] = {}
    for vertex, label in enumerate(labels):
        if isinstance(label, Hashable) and label in names and found.setdefault(label, vertex) != vertex:
            raise InputError(f"fixed names {label!r}, which is ambiguous: vertices {found[label]} and {vertex} have it")
    for name in names:
        if name not in found:
            alike = next((label for label in labels if str(label).lower() == str(name).lower()), None)
            hint = "" if alike is None else f"; did you mean {alike!r}?"
            raise InputError(f"fixed names {name!r}, but no vertex has that label{hint}")
    return [found[name] for name in names]
