"""DOT and GraphML: the whole tree, with a group and a colour on each vertex and the cut edges marked."""

import re
from collections.abc import Iterator
from html import escape

from treepart.colours import is_dark
from treepart.formats.write.model import Split
from treepart.units import Number
from treepart.views import is_cut

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_AN_ID = re.compile('[\x00-\x1f"\\\\\ud800-\udfff\ufffe\uffff]')


def dot_lines(split: Split) -> Iterator[str]:
    labels, colours = split.labels(), split.colours()
    ids = [f'"{name}"' for name in _ids(labels)]
    paints = [f'fillcolor="{colour}", fontcolor={"white" if is_dark(colour) else "black"}' for colour in colours]
    yield "digraph treepart {\n  node [style=filled];\n"
    for name, label, group, weight in zip(ids, labels, split.assignment.tolist(), _weights(split), strict=True):
        weighed = "" if weight is None else f', weight="{weight}"'
        yield f'  {name} [label="{_dot_text(label)}", group={group}{weighed}, {paints[group]}];\n'
    for parent, child, cut, cost in _edges(split):
        priced = "" if cost is None else f', cost="{cost}"'
        yield f"  {ids[parent]} -> {ids[child]} [cut={'true, style=dashed, penwidth=2' if cut else 'false'}{priced}];\n"
    yield "}\n"


def graphml_lines(split: Split) -> Iterator[str]:
    labels, colours, tree = split.labels(), split.colours(), split.tree
    ids = [escape(name) for name in _ids(labels)]
    keys = [
        ("node", "label", "string"),
        ("node", "group", "int"),
        ("node", "color", "string"),
        ("edge", "cut", "boolean"),
    ]
    if not tree._unit_weights:
        keys.append(("node", "weight", "double" if tree.weights.dtype.kind == "f" else "long"))
    if split.reading.costed:
        keys.append(("edge", "cost", "double" if tree.costs.dtype.kind == "f" else "long"))
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for owner, name, kind in keys:
        yield f'  <key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n'
    yield '  <graph edgedefault="directed">\n'
    for name, label, group, weight in zip(ids, labels, split.assignment.tolist(), _weights(split), strict=True):
        text = escape(_NOT_IN_XML.sub("\ufffd", label)).replace("\r", "&#13;")
        yield f'    <node id="{name}">{_data(label=text, group=group, color=colours[group], weight=weight)}</node>\n'
    for parent, child, cut, cost in _edges(split):
        data = _data(cut=str(cut).lower(), cost=cost)
        yield f'    <edge source="{ids[parent]}" target="{ids[child]}">{data}</edge>\n'
    yield "  </graph>\n</graphml>\n"


def _ids(labels: list[str]) -> list[str]:
    """The labels, so that the file joins with the user's own data; or numbers, if the labels cannot serve."""
    if all(labels) and len(set(labels)) == len(labels) and not _NOT_IN_AN_ID.search("".join(labels)):
        return labels
    return [str(vertex) for vertex in range(len(labels))]


def _weights(split: Split) -> list[Number] | list[None]:
    return [None] * len(split.tree) if split.tree._unit_weights else split.tree.weights.tolist()


def _edges(split: Split) -> Iterator[tuple[int, int, bool, Number | None]]:
    """The parent, the child, whether the edge is cut, and its cost if the file gave one."""
    tree = split.tree
    costs = tree.costs.tolist() if split.reading.costed else [None] * len(tree)
    edges = zip(tree.parents.tolist(), range(len(tree)), is_cut(tree, split.assignment).tolist(), costs, strict=True)
    return (edge for edge in edges if edge[0] >= 0)


def _dot_text(label: str) -> str:
    """Graphviz reads backslashes and character entities in a label as commands."""
    text = re.sub(r"&(?=#?\w+;)", "&amp;", _NOT_IN_XML.sub("\ufffd", label))
    return text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")


def _data(**values: object) -> str:
    return "".join(f'<data key="{key}">{value}</data>' for key, value in values.items() if value is not None)
