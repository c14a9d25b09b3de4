"""JSON with a list of nodes, and their links or neighbours, as networkx, d3 and Cytoscape write it."""

from typing import Any

from treepart.errors import InputError
from treepart.formats import headers
from treepart.formats.graphs import Graph, from_graphs
from treepart.formats.json_nested import fields, member, text_of
from treepart.formats.model import Document, Parsed


def is_graph(value: dict[str, Any]) -> bool:
    parts = member(value, "nodes", "vertices"), member(value, "links", "edges", "adjacency")
    return all(isinstance(part, list) for part in parts)


def from_graph(value: dict[str, Any], document: Document) -> Parsed:
    graph = Graph()
    for at, node in enumerate(member(value, "nodes", "vertices")):
        attributes = fields(node) if isinstance(node, dict) else {"id": text_of(node)}
        name = member(attributes, "id", "key", "name", "label")
        graph.add_vertex(str(at) if name is None else name, at, _place, attributes)
    names = list(graph.numbers)
    for at, link in enumerate(_links(value, names), 1):
        pair = dict(zip(("source", "target"), map(text_of, link), strict=False)) if isinstance(link, list) else {}
        attributes = fields(link) if isinstance(link, dict) else pair
        keys = list(attributes)
        if (ends := headers.end_columns(keys)) is None:
            raise InputError(f"link {at} has no source and target")
        graph.add_edge(attributes.pop(keys[ends[0]]), attributes.pop(keys[ends[1]]), -at, attributes)
    named = {*graph.tails, *graph.heads}
    if named.isdisjoint(names) and named <= set(map(str, range(len(names)))):  # links by position, as in d3
        graph.tails, graph.heads = ([names[int(end)] for end in side] for side in (graph.tails, graph.heads))
    return from_graphs("json", [graph], document, _place)


def _links(value: dict[str, Any], names: list[str]) -> list[Any]:
    if isinstance(links := member(value, "links", "edges"), list):
        return links
    rows = member(value, "adjacency")
    if len(rows) != len(names) or not all(isinstance(row, list) for row in rows):
        raise InputError("'adjacency' must hold a list of neighbours for each node")
    return [
        {"source": name, "target": end.get("id")} | end if isinstance(end, dict) else [name, end]
        for name, row in zip(names, rows, strict=True)
        for end in row
    ]


def _place(position: int) -> str:
    return f"node {position + 1}" if position >= 0 else f"link {-position}"
