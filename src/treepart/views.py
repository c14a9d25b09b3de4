"""A partition as people look at it: by label, by group, as a table and in words."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from html import escape
from typing import Any

import numpy as np

from treepart.arrays import Bools, Int32s
from treepart.errors import InputError
from treepart.extras import require
from treepart.problem import Limit
from treepart.tree import Tree
from treepart.units import Number

_MOST_HTML_ROWS = 20


def names(tree: Tree) -> Sequence[Hashable]:
    """The label of each vertex, or its number where the tree has no labels."""
    return range(len(tree)) if tree.labels is None else tree.labels


def is_named(label: Hashable) -> bool:
    if isinstance(label, float):  # NaN is pandas's missing name
        return not math.isnan(label)
    return label is not None and label != ""


def is_cut(tree: Tree, assignment: Int32s) -> Bools:
    """Whether the edge from each vertex to its parent is cut."""
    cut: Bools = (tree.parents >= 0) & (assignment != assignment[tree.parents])
    return cut


def members(tree: Tree, assignment: Int32s, count: int, wanted: Bools | None = None) -> list[list[Hashable]]:
    """The names in each of `count` groups, of all vertices or of those `wanted`."""
    labels = names(tree)
    vertices = np.arange(len(tree)) if wanted is None else np.flatnonzero(wanted)
    groups: list[list[Hashable]] = [[] for _ in range(count)]
    for vertex, group in zip(vertices.tolist(), assignment[vertices].tolist(), strict=True):
        if is_named(labels[vertex]):
            groups[group].append(labels[vertex])
    return groups


def by_label(tree: Tree, assignment: Int32s, leaves_only: bool) -> dict[Hashable, int]:
    labels = names(tree)
    uses = Counter(labels)
    found: dict[Hashable, int] = {}
    rows = zip(labels, assignment.tolist(), tree._is_leaf().tolist(), tree.weights.tolist(), strict=True)
    for label, group, leaf, weight in rows:
        if not is_named(label) or (not leaf and (leaves_only or (weight == 0 and uses[label] > 1))):
            continue
        if found.setdefault(label, group) != group:
            raise InputError(
                f"the label {label!r} is repeated, in groups {found[label]} and {group}; "
                "use groups(), to_dataframe() or assignment instead"
            )
    return found


def dataframe(tree: Tree, assignment: Int32s) -> Any:
    require("pandas", "pandas", "a DataFrame")
    import pandas

    columns = {
        "label": list(names(tree)),
        "parent": tree.parents,
        "weight": tree.weights,
        "group": assignment,
        "cut": is_cut(tree, assignment),
    }
    return pandas.DataFrame(columns).rename_axis("vertex")


def figure(value: Number) -> str:
    """A number for a person to read."""
    return f"{value:,}" if isinstance(value, int) else f"{value:,.12g}"


def span(low: Number, high: Number) -> str:
    return figure(low) if low == high else f"{figure(low)} to {figure(high)}"


def plural(count: int, noun: str, nouns: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else nouns or noun + 's'}"


def describe_groups(sizes: Sequence[Number]) -> str:
    return f"{plural(len(sizes), 'group')} of {span(min(sizes), max(sizes))}"


def html(headline: str, sizes: Sequence[Number], limits: Sequence[Limit]) -> str:
    """The view of a result in a notebook."""
    title = f"<p><b>{escape(headline)}</b></p>"
    if not sizes:
        return title
    heaviest = max(sizes) or 1
    rows = [
        f"<tr><td>{group}</td><td>{figure(size)}</td><td>{span(*limit)}</td>"
        f'<td><div style="background:#0072b2;height:0.8em;width:{10 * size / heaviest:.2f}em"></div></td></tr>'
        for group, (size, limit) in enumerate(zip(sizes[:_MOST_HTML_ROWS], limits, strict=False))
    ]
    if len(sizes) > _MOST_HTML_ROWS:
        rows.append(f'<tr><td colspan="4">{describe_groups(sizes)} in all</td></tr>')
    head = "<tr><th>group</th><th>weight</th><th>limits</th><th></th></tr>"
    return f"{title}<table><thead>{head}</thead><tbody>{''.join(rows)}</tbody></table>"
