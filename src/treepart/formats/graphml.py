"""GraphML. The nodes of a nested graph, as in a group of yEd, join the graph around it."""

from treepart.errors import InputError
from treepart.formats.graphs import Graph, Items, at_line, from_graphs
from treepart.formats.markup import Walker
from treepart.formats.model import Document, Parsed


class _Graphs(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.graphs: list[Graph] = []
        self._names: dict[str, str] = {}  # of each key
        self._key: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._open: list[tuple[Items, int]] = []
        self._data_key = ""
        self._in_data = 0  # a data element may hold any XML

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        if name == "data" or self._in_data:
            if self.path[-1:] == ["nodelabel"]:  # yEd follows the text with elements that place it
                self._label(self.text)
            self._data_key = self._data_key if self._in_data else attributes.get("key", "")
            self._in_data += 1
        elif name == "key":
            self._key = attributes
            self._names[attributes.get("id", "")] = attributes.get("attr.name") or attributes.get("id", "")
        elif name == "graph" and not self._open:
            vertices, edges = Items(defaults=self._defaults["node"]), Items(defaults=self._defaults["edge"])
            self.graphs.append(Graph(vertices=vertices, edges=edges))
        elif name == "hyperedge":
            raise InputError(f"line {self.line}: a tree has no hyperedges")
        elif name in ("node", "edge"):
            self._open.append(self._added(name, attributes))

    def closed(self, name: str, text: str) -> None:
        if self._in_data:
            self._in_data -= 1
            if name == "nodelabel":
                self._label(text)
            if not self._in_data and text and self._open and self.path[-1] != "graph":
                items, item = self._open[-1]
                items.update(item, {self._names.get(self._data_key, self._data_key): text})
        elif name == "default" and text:
            for kind, defaults in self._defaults.items():
                if self._key.get("for", "all") in (kind, "all"):
                    defaults[self._names.get(self._key.get("id", ""), "")] = text
        elif name in ("node", "edge"):
            self._open.pop()

    def _label(self, text: str) -> None:
        if text and self._open:
            items, item = self._open[-1]
            items.attributes.setdefault("label", {}).setdefault(item, text)

    def _added(self, name: str, attributes: dict[str, str]) -> tuple[Items, int]:
        if not self.graphs:
            raise InputError(f"line {self.line}: this {name} stands outside any graph")
        graph = self.graphs[-1]
        try:
            if name == "node":
                return graph.vertices, graph.add_vertex(attributes["id"], self.line, at_line, {})
            return graph.edges, graph.add_edge(attributes["source"], attributes["target"], self.line, {})
        except KeyError as error:
            raise InputError(f"line {self.line}: this {name} has no {error.args[0]}") from None


def parse(document: Document) -> Parsed:
    found = _Graphs()
    found.walk(document.text)
    return from_graphs("graphml", found.graphs, document, at_line)
