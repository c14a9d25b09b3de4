"""The DOT language of Graphviz. Vertices go by their ids; ports, clusters and styles do not change the tree."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from treepart.errors import InputError
from treepart.formats import limits
from treepart.formats.graphs import Graph, from_graphs
from treepart.formats.model import Document, Parsed, shown

FILLER = r"(?:\s++|//.*+|\#.*+|/\*(?s:.*?)\*/)*+"
_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    rf"""{FILLER}(?:(?P<mark>->|--|[{{}}\[\];,=:+<])|"(?P<quoted>(?:[^"\\]++|\\(?s:.))*+)\""""
    rf"|(?P<word>[{_LETTER}][0-9{_LETTER}]*+|-?[0-9.][0-9.{_LETTER}]*+(?:(?<=[0-9][eE])[-+][0-9]++)?)|(?P<stray>\S)|\Z)"
)
_ANGLE = re.compile(r"[<>]")
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NAME, _END = "name", "end"


@dataclass
class _Scope:
    """The default attributes of a graph or subgraph, and the vertices that it mentions."""

    node: dict[str, str] = field(default_factory=dict)
    edge: dict[str, str] = field(default_factory=dict)
    members: dict[str, None] = field(default_factory=dict)
    depth: int = 0


def parse(document: Document) -> Parsed:
    return from_graphs("dot", _Parser(document).graphs(), document, document.line_at)


def _tokens(document: Document) -> Iterator[tuple[str, str, int]]:
    """The kind, text and position of each token. The kind of a mark or a keyword is itself."""
    text, position = document.text, 0
    while (match := _TOKEN.match(text, position)) and (kind := match.lastgroup):
        value, start, position = match[kind], match.start(kind), match.end()
        if kind == "word":
            yield value.lower() if value.lower() in _KEYWORDS else _NAME, value, start
        elif kind == "quoted":
            yield _NAME, re.sub(r"(?s)\\(.)", _unescaped, value) if "\\" in value else value, start
        elif value == "<":
            position = _end_of_html(document, start)
            yield _NAME, text[start + 1 : position - 1], start
        elif kind == "mark":
            yield value, value, start
        else:
            unclosed = "quote" if value == '"' else "comment" if text.startswith("/*", start) else None
            cause = f"a {unclosed} is never closed" if unclosed else f"a name with {value!r} must be in double quotes"
            raise InputError(f"{document.line_at(start)}: {cause}")
    while True:
        yield _END, "", len(text.rstrip())


def _unescaped(escape: re.Match[str]) -> str:
    return {'"': '"', "\n": ""}.get(escape[1], escape[0])


def _end_of_html(document: Document, start: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(document.text, start):
        depth += 1 if angle[0] == "<" else -1
        if depth == 0:
            return angle.end()
    raise InputError(f"{document.line_at(start)}: an HTML label is never closed")


class _Parser:
    def __init__(self, document: Document) -> None:
        self._document, self._tokens = document, _tokens(document)
        self._kind, self._text, self._position = next(self._tokens)
        self._graph = Graph()
        self._subgraphs: dict[str, dict[str, None]] = {}

    def graphs(self) -> list[Graph]:
        graphs = []
        while self._kind != _END:
            self._accept("strict")
            if not self._accept("digraph"):
                self._expect("graph", "'graph' or 'digraph'")
            if self._kind == _NAME:
                self._name()
            self._graph, self._subgraphs = Graph(), {}
            self._block(_Scope())
            graphs.append(self._graph)
            self._accept(";")
        return graphs

    def _block(self, scope: _Scope) -> None:
        self._expect("{", "'{'")
        while not self._accept("}"):
            if not (self._accept(";") or self._accept(",")):
                self._statement(scope)

    def _statement(self, scope: _Scope) -> None:
        if (kind := self._kind) in ("graph", "node", "edge"):
            self._accept(kind)
            {"node": scope.node, "edge": scope.edge, "graph": {}}[kind].update(self._attributes())
            return
        first = None
        if kind == _NAME:
            position, first = self._position, self._name()
            if self._accept("="):
                self._name()
                return
            ends = [self._vertices(scope, first, position)]
        else:
            ends = [self._end(scope)]
        positions = []
        while self._kind in ("->", "--"):
            positions.append(self._position)
            self._accept(self._kind)
            ends.append(self._end(scope))
        attributes = self._attributes()
        for tails, heads, position in zip(ends, ends[1:], positions, strict=False):
            self._join(tails, heads, position, scope.edge | attributes)
        if first is not None and not positions:
            for name in ends[0]:
                self._graph.vertices.update(self._graph.numbers[name], attributes)

    def _join(self, tails: list[str], heads: list[str], position: int, attributes: dict[str, str]) -> None:
        if len(tails) > 1 and len(heads) > 1:  # already a cycle, which a few of the edges will show
            tails, heads = tails[:3], heads[:3]
        for tail in tails:
            for head in heads:
                self._graph.add_edge(tail, head, position, attributes)

    def _end(self, scope: _Scope) -> list[str]:
        """The vertices at one end of an edge."""
        position = self._position
        if self._kind not in ("subgraph", "{"):
            return self._vertices(scope, self._name(), position)
        if scope.depth >= limits.MAX_DOT_NESTING:
            place = self._document.line_at(position)
            raise InputError(f"{place}: the nesting is deeper than the limit of {limits.MAX_DOT_NESTING}")
        inner = _Scope(dict(scope.node), dict(scope.edge), depth=scope.depth + 1)
        if self._accept("subgraph") and self._kind == _NAME:
            inner.members = self._subgraphs.setdefault(self._name(), {})
        if self._kind == "{" or not inner.members:
            self._block(inner)
        scope.members.update(inner.members)
        return list(inner.members)

    def _vertices(self, scope: _Scope, name: str, position: int) -> list[str]:
        """A vertex whose name was just read, with its port, and any more that follow after commas."""
        names = [name]
        while self._kind in (":", ","):
            if self._accept(":"):
                self._name()
            elif self._accept(",") and self._kind == _NAME:
                names.append(self._name())
        for name in names:
            scope.members[name] = None
            if name not in self._graph.numbers:
                self._graph.add_vertex(name, position, self._document.line_at, scope.node)
        return list(dict.fromkeys(names))

    def _attributes(self) -> dict[str, str]:
        attributes = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                attributes[key] = self._name() if self._accept("=") else "true"
                if not self._accept(","):
                    self._accept(";")
        return attributes

    def _name(self) -> str:
        parts = [self._expect(_NAME, "a name")]
        while self._accept("+"):
            parts.append(self._expect(_NAME, "a quoted string"))
        return "".join(parts)

    def _accept(self, kind: str) -> bool:
        if self._kind != kind:
            return False
        self._kind, self._text, self._position = next(self._tokens)
        return True

    def _expect(self, kind: str, wanted: str) -> str:
        text = self._text
        if not self._accept(kind):
            cause = (
                "the file ends before the graph is closed"
                if self._kind == _END
                else f"expected {wanted}, not {shown(text)}"
            )
            raise InputError(f"{self._document.line_at(self._position)}: {cause}")
        return text
