"""Cut and bound over several group counts and imbalances."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from treepart.result import Result, Status
from treepart.solve.partition import partition
from treepart.tree import Tree
from treepart.units import Number


class Run(NamedTuple):
    """One request of a sweep. The fields are the columns of its table."""

    parts: int
    imbalance: Number
    status: str
    cut: Number | None
    lower_bound: Number | None
    cap: Number | None
    heaviest: Number | None
    seconds: float
    # Proved to cut no more than any partition with imbalance 0, as Feldmann and Foschini's scheme guarantees.
    beats_balanced: bool


def sweep(tree: Tree, counts: Iterable[int], imbalances: Iterable[Number], **options: Any) -> Iterator[Run]:
    """For each count, imbalance 0 and then the others in rising order. More slack never cuts more."""
    slacks = sorted({0, *imbalances})
    for parts in counts:
        balanced = tighter = partition(tree, parts, imbalance=0, **options)
        yield _run(parts, 0, balanced, balanced.seconds, beats_balanced=False)
        for slack in slacks[1:]:
            result = partition(tree, parts, imbalance=slack, **options)
            seconds = result.seconds
            if tighter.cut is not None and (result.cut is None or result.cut > tighter.cut):
                result = partition(tree, parts, imbalance=slack, initial=tighter, **options)
                seconds += result.seconds
            comparable = result.cut is not None and balanced.status != Status.INFEASIBLE
            beats = comparable and (result.cut or 0) <= balanced.lower_bound
            yield _run(parts, slack, result, seconds, beats_balanced=beats)
            tighter = result


def percent(imbalance: Number) -> str:
    return f"{100 * imbalance:g}%"


def _run(parts: int, imbalance: Number, result: Result, seconds: float, *, beats_balanced: bool) -> Run:
    bound = None if result.status == Status.INFEASIBLE else result.lower_bound
    cap = result.limits[0][1] if result.limits else None
    heaviest = max(result.sizes) if result.sizes else None
    return Run(
        parts, imbalance, str(result.status), result.cut, bound, cap, heaviest, round(seconds, 6), beats_balanced
    )
