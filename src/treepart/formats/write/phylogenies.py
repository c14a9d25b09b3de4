"""Newick with a group on each node, and a colour strip for iTOL."""

import math
import re
from collections.abc import Iterator
from itertools import compress

from treepart.formats.write.model import Split

_NEEDS_QUOTES = re.compile(r"""[\s()\[\]{}'":;,=\\]""")
_MOST_IN_LEGEND = 40


def newick_text(split: Split) -> Iterator[str]:
    """The comment stands before the branch length, where FigTree, DendroPy and treeio take it for the node's."""
    return _nested(split, "{0}[&group={2}]{1}")


def nhx_text(split: Split) -> Iterator[str]:
    return _nested(split, "{0}{1}[&&NHX:group={2}]")


def _nested(split: Split, template: str) -> Iterator[str]:
    """Each tree of the forest on a line. `template` takes a node's label, its branch length and its group."""
    tree, groups, labels = split.tree, split.assignment.tolist(), split.labels()
    known = split.reading.branch_lengths()
    lengths = [math.nan] * len(tree) if known is None else known.tolist()

    def node(vertex: int) -> str:
        length = "" if math.isnan(lengths[vertex]) else f":{lengths[vertex]!r}".removesuffix(".0")
        return template.format(_quoted(labels[vertex]), length, groups[vertex])

    order, parents = tree._order.tolist(), [*tree.parents[tree._order].tolist(), -1]
    unclosed: list[int] = []
    for place, vertex in enumerate(order):
        next_parent = parents[place + 1]
        if next_parent == vertex:
            unclosed.append(vertex)
            yield "("
            continue
        yield node(vertex)
        while unclosed and unclosed[-1] != next_parent:
            yield ")" + node(unclosed.pop())
        yield "," if unclosed else ";\n"


def _quoted(label: str) -> str:
    if not _NEEDS_QUOTES.search(label):
        return label
    return "'" + _on_one_line(label).replace("'", "''") + "'"


def _on_one_line(label: str) -> str:
    return re.sub(r"[\t\r\n]", " ", label)


def itol_lines(split: Split) -> Iterator[str]:
    colours = split.colours()
    yield "DATASET_COLORSTRIP\nSEPARATOR TAB\n"
    yield f"DATASET_LABEL\ttreepart groups\nCOLOR\t{colours[0]}\nCOLOR_BRANCHES\t1\n"
    if len(colours) <= _MOST_IN_LEGEND:
        yield "LEGEND_TITLE\tGroup\n"
        yield "\t".join(["LEGEND_SHAPES", *"1" * len(colours)]) + "\n"
        yield "\t".join(["LEGEND_COLORS", *colours]) + "\n"
        yield "\t".join(["LEGEND_LABELS", *(f"group {group}" for group in range(len(colours)))]) + "\n"
    yield "DATA\n"
    rows = zip(split.labels(), split.assignment.tolist(), strict=True)
    for label, group in compress(rows, split.wanted("leaves").tolist()):
        if label:
            yield f"{_on_one_line(label)}\t{colours[group]}\tgroup {group}\n"
