"""The rows of a summary for a person."""

from collections.abc import Sequence

from treepart.formats.model import Reading, shown
from treepart.result import Result, Status
from treepart.units import Number
from treepart.views import describe_groups, figure, plural, span

Rows = list[tuple[str, str]]

_MOST_SIZES_SHOWN = 12


def tree_rows(reading: Reading) -> Rows:
    tree = reading.tree
    roots = int((tree.parents < 0).sum())
    forest = f" in {roots:,} trees" if roots > 1 else ""
    total = figure(tree._total_weight)
    rows = [
        ("tree", f"{reading.name} ({reading.format}): {plural(len(tree), 'vertex', 'vertices')}{forest}"),
        ("weight", f"{total} in all, counting {reading.counted}"),
    ]
    if reading.costed:
        rows.append(("cost", f"column {shown(reading.costed)}"))
    return rows + [("note", note) for note in reading.notes]


def result_rows(result: Result) -> Rows:
    rows = [("status", str(result.status))]
    if result.cut is not None and result.sizes is not None and result.cut_edges is not None:
        edges = len(result.cut_edges)
        rows.append(("cut", figure(result.cut) + ("" if edges == result.cut else f" ({plural(edges, 'edge')})")))
        rows.append(("lower bound", figure(result.lower_bound) + _gap(result.cut, result.lower_bound)))
        rows += _size_rows(result.sizes)
        if len(set(result.limits)) == 1:
            rows.append(("limits", span(*result.limits[0])))
        elif len(result.limits) <= _MOST_SIZES_SHOWN:
            rows.append(("limits", " | ".join(span(*limit) for limit in result.limits)))
    elif result.status == Status.UNKNOWN:
        rows.append(("lower bound", figure(result.lower_bound)))
    return rows + ([("reason", result.reason)] if result.reason else [])


def _size_rows(sizes: Sequence[Number]) -> Rows:
    rows = [("groups", describe_groups(sizes))]
    if len(sizes) <= _MOST_SIZES_SHOWN and len(set(sizes)) > 1:
        rows.append(("sizes", " | ".join(map(figure, sizes))))
    return rows


def _gap(cut: Number, bound: Number) -> str:
    return "" if bound >= cut else f" (a gap of {100 * (cut - bound) / cut:.3g}% of the cut)"
