"""Graphs with named vertices and attributes, as DOT, GraphML, GML and node-link JSON describe them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.formats.linking import from_edges
from treepart.formats.model import Column, Document, Parsed, Place, shown
from treepart.formats.numerals import to_numbers


@dataclass
class Items:
    """The vertices or the edges of a graph: where each stands in the file, and its attributes by name."""

    positions: list[int] = field(default_factory=list)
    attributes: dict[str, dict[int, str]] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)

    def add(self, position: int, attributes: Mapping[str, str]) -> int:
        self.positions.append(position)
        self.update(len(self.positions) - 1, attributes)
        return len(self.positions) - 1

    def update(self, item: int, attributes: Mapping[str, str]) -> None:
        for name, value in attributes.items():
            self.attributes.setdefault(name, {})[item] = value

    def texts(self, name: str) -> list[str]:
        given, default = self.attributes.get(name, {}), self.defaults.get(name, "")
        return [given.get(item, default) for item in range(len(self.positions))]


@dataclass
class Graph:
    numbers: dict[str, int] = field(default_factory=dict)
    tails: list[str] = field(default_factory=list)
    heads: list[str] = field(default_factory=list)
    vertices: Items = field(default_factory=Items)
    edges: Items = field(default_factory=Items)

    def add_vertex(self, name: str, position: int, place: Place, attributes: Mapping[str, str]) -> int:
        if name in self.numbers:
            first = place(self.vertices.positions[self.numbers[name]])
            raise InputError(f"{place(position)}: the id {shown(name)} is repeated; it first stands on {first}")
        vertex = self.numbers[name] = self.vertices.add(position, attributes)
        return vertex

    def add_edge(self, tail: str, head: str, position: int, attributes: Mapping[str, str]) -> int:
        self.tails.append(tail)
        self.heads.append(head)
        return self.edges.add(position, attributes)


def at_line(line: int) -> str:
    return f"line {line}"


def from_graphs(format: str, graphs: Sequence[Graph], document: Document, place: Place) -> Parsed:
    """The chosen graphs as one forest."""
    chosen = graphs[document.choose_trees(len(graphs))]
    labels: list[str] = []
    tails: list[int] = []
    heads: list[int] = []
    for graph in chosen:
        for ends, names in ((tails, graph.tails), (heads, graph.heads)):
            ends += [len(labels) + vertex for vertex in _numbered(graph, names, place)]
        labels += _labels(graph, format)
    edge_place, edge_columns = _columns([graph.edges for graph in chosen], place)
    parsed = from_edges(format, labels, np.array(tails), np.array(heads), edge_place, edge_columns)
    parsed.vertex_columns, parsed.tree_count = _columns([graph.vertices for graph in chosen], place)[1], len(graphs)
    return parsed


def _labels(graph: Graph, format: str) -> list[str]:
    """Ids that a program made up, as in GML or yEd's n0 and n1, give way to names that tell all vertices apart."""
    ids = list(graph.numbers)
    if format == "gml" or (format == "graphml" and all(re.fullmatch(r"n[0-9]+(::n[0-9]+)*", name) for name in ids)):
        for attribute in ("label", "name"):
            given = graph.vertices.texts(attribute)
            if all(given) and len(set(given)) == len(given):
                return given
    return ids


def _numbered(graph: Graph, names: list[str], place: Place) -> list[int]:
    try:
        return [graph.numbers[name] for name in names]
    except KeyError as error:
        where = place(graph.edges.positions[names.index(error.args[0])])
        raise InputError(f"{where}: the edge ends at {shown(error.args[0])}, which is not the id of any node") from None


def _columns(parts: Sequence[Items], place: Place) -> tuple[Callable[[int], str], dict[str, Column]]:
    positions = [position for part in parts for position in part.positions]

    def item_place(item: int) -> str:
        return place(positions[item])

    def values(name: str) -> Numbers:
        return to_numbers([text for part in parts for text in part.texts(name)], shown(name), item_place)

    return item_place, {name: partial(values, name) for part in parts for name in (*part.attributes, *part.defaults)}
