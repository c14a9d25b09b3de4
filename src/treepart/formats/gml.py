"""GML: nested lists of keys and values, in which a graph holds nodes and edges."""

import html
import re

from treepart.errors import InputError
from treepart.formats import limits
from treepart.formats.graphs import Graph, from_graphs
from treepart.formats.model import Document, Parsed, shown

# A closing bracket, or a key with its value, or else whatever is in the way.
_STEP = re.compile(
    r"""(?:\s++|\#.*+)*+(?:(?P<close>\])|(?P<key>[^\W\d][\w.-]*+)(?:\s++|\#.*+)*+"""
    r"""(?:(?P<open>\[)|"(?P<string>(?:[^"\\]++|\\"(?![ \t]*(?:\]|$))|\\)*+)"|(?P<word>[^\s\[\]"]++))"""
    r"|(?P<stray>\S+)|\Z)",
    re.MULTILINE,
)


def parse(document: Document) -> Parsed:
    graphs: list[Graph] = []
    path: list[str] = []
    attributes: dict[str, str] = {}
    starts: list[int] = []
    for step in _STEP.finditer(document.text):
        kind = step.lastgroup
        if kind == "open":
            path.append(step["key"].lower())
            starts.append(step.start("key"))
            if len(path) > limits.MAX_NESTING:
                raise InputError(
                    f"{document.line_at(starts[-1])}: the nesting is over the limit of {limits.MAX_NESTING:,}"
                )
            if len(path) == 1 and path[0] == "graph":
                graphs.append(Graph())
            elif len(path) == 2:
                attributes = {}
        elif kind in ("string", "word") and len(path) == 2:
            key = step["key"].lower() if step["key"].lower() in ("id", "label", "source", "target") else step["key"]
            attributes[key] = html.unescape(step[kind]) if "&" in step[kind] and ";" in step[kind] else step[kind]
        elif kind == "close" and path:
            name, start = path.pop(), starts.pop()
            if len(path) == 1 and path[0] == "graph" and name in ("node", "edge"):
                _add(graphs[-1], name, attributes, start, document)
            elif name in ("node", "edge") and len(path) == 2 and path[1] in ("node", "edge"):
                raise InputError(f"{document.line_at(start)}: a ']' is missing before this {name}")
        elif kind in ("close", "stray"):
            raise InputError(
                f"{document.line_at(step.start(kind))}: expected a key and a value, not {shown(step[kind])}"
            )
    if path:
        raise InputError(f"{document.line_at(starts[-1])}: the '[' after {shown(path[-1])} is never closed")
    return from_graphs("gml", graphs, document, document.line_at)


def _add(graph: Graph, kind: str, attributes: dict[str, str], start: int, document: Document) -> None:
    try:
        if kind == "node":
            graph.add_vertex(attributes.pop("id"), start, document.line_at, attributes)
        else:
            graph.add_edge(attributes.pop("source"), attributes.pop("target"), start, attributes)
    except KeyError as error:
        raise InputError(f"{document.line_at(start)}: this {kind} has no {error.args[0]}") from None
