"""One small tree of our own, written in each format that is read, and helpers to read text back."""

import io
import json

from treepart.formats.loading import load
from treepart.formats.model import Options

PARENTS = [-1, 0, 1, 1, 0, 4, 4, 6]
NAMES = ["Rhône", "Saône", "Doubs", "Ognon", "Isère", "Drac", "Arc", "Arvan"]
EDGES = [(NAMES[parent], NAMES[child]) for child, parent in enumerate(PARENTS) if parent >= 0]
_NUMBERED = [(parent + 1, child + 1) for child, parent in enumerate(PARENTS) if parent >= 0]
_ROWS = [(vertex + 1, parent + 1, NAMES[vertex]) for vertex, parent in enumerate(PARENTS)]


def _children(vertex):
    return [child for child, parent in enumerate(PARENTS) if parent == vertex]


def _path(vertex):
    return NAMES[vertex] if PARENTS[vertex] < 0 else f"{_path(PARENTS[vertex])}/{NAMES[vertex]}"


def _nested(vertex):
    children = {"children": [_nested(child) for child in _children(vertex)]} if _children(vertex) else {"value": 2}
    return {"name": NAMES[vertex], **children}


def _clade(vertex):
    inner = "".join(map(_clade, _children(vertex)))
    return f"<clade>\n<name>{NAMES[vertex]}</name><branch_length>0.5</branch_length>\n{inner}</clade>\n"


def _lines(lines):
    return "".join(f"{line}\n" for line in lines)


def _neighbours(vertex):
    return " ".join(str(other + 1) for other in [PARENTS[vertex], *_children(vertex)] if other >= 0)


def _upstream(vertex):
    return ",".join(map(str, [len(_children(vertex)), *[101 + up for up in _children(vertex)], 0, 0][:3]))


_NEWICK = "((Doubs:1.5,Ognon:2)Saône:1,\n(Drac:0.25,(Arvan:1e-2)Arc:3)Isère:1)Rhône;\n"
_VERTICES = range(len(PARENTS))

# File name: (format, text).
SAMPLES = {
    "a.nwk": ("newick", _NEWICK),
    "a.nex": (
        "nexus",
        "#NEXUS\nbegin trees;\ntranslate 1 Doubs,\n2 'Drac';\ntree one = [&R] "
        + _NEWICK.replace("Doubs", "1").replace("Drac", "2")
        + "end;\n",
    ),
    "a.xml": (
        "phyloxml",
        f'<?xml version="1.0" encoding="UTF-8"?>\n<phyloxml><phylogeny>\n{_clade(0)}</phylogeny></phyloxml>\n',
    ),
    "a.swc": ("swc", "# a neuron\n" + _lines(f"{v} 3 {v}.5 0.0 -1.5 0.25 {up or -1}" for v, up, _ in _ROWS)),
    "a.graph": ("metis", "% a graph\n8 7\n" + _lines(map(_neighbours, _VERTICES))),
    "a.gr": ("pace", "c a graph\np tw 8 7\n" + _lines(f"{a} {b}" for a, b in _NUMBERED)),
    "a.td": (
        "pace",
        "s td 8 2 9\n" + _lines([*(f"b {v} {v} 9" for v, _, _ in _ROWS), *(f"{a} {b}" for a, b in _NUMBERED)]),
    ),
    "a.dot": ("dot", "digraph rivers {\n" + _lines(f'  {a} -> "{b}" [color=blue];' for a, b in EDGES) + "}\n"),
    "a.graphml": (
        "graphml",
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n<graph edgedefault="undirected">\n'
        + _lines(f'<node id="{name}"/>' for name in NAMES)
        + _lines(f'<edge source="{a}" target="{b}"/>' for a, b in EDGES)
        + "</graph></graphml>\n",
    ),
    "a.gml": (
        "gml",
        'Creator "us"\ngraph [\n'
        + _lines(f'  node [ id {v} label "{name}" ]' for v, _, name in _ROWS)
        + _lines(f"  edge [\n source {a}\n target {b}\n ]" for a, b in _NUMBERED)
        + "]\n",
    ),
    "names.edgelist": ("edgelist", _lines(f"{a} {b}" for a, b in EDGES)),
    "numbers.txt": ("edgelist", _lines(f"{a}\t{b}\t1.5" for a, b in _NUMBERED)),
    "edges.csv": ("edgelist", "from,to,cost\n" + _lines(f"{a},{b},{len(b)}.5" for a, b in EDGES)),
    "rows.csv": (
        "table",
        "id,parent,name,weight\n" + _lines(f"{v},{up or ''},{name},{400 * v}.25" for v, up, name in _ROWS),
    ),
    "river.csv": ("table", "link,to,Length\n" + _lines(f"{100 + v},{100 + up},{v}.5" for v, up, _ in _ROWS)),
    "connect.csv": ("rapid", _lines(f"{100 + v},{up and 100 + up},{_upstream(v - 1)}" for v, up, _ in _ROWS)),
    "parents.txt": ("parents", _lines(PARENTS)),
    "nodes.dmp": ("ncbi", _lines(f"{v}\t|\t{up or 1}\t|\tno rank\t|\t\t|" for v, up, _ in _ROWS)),
    "find.txt": ("paths", _lines(map(_path, _VERTICES))),
    "du.txt": ("paths", _lines(f"{[32, 12, 4, 4, 16, 4, 8, 4][v]}.0K\t{_path(v)}" for v in reversed(_VERTICES))),
    "tar.txt": (
        "paths",
        _lines(
            f"{'d' if _children(v) else '-'}rwxr-xr-x me/us {100 * v:7} 2024-05-01 12:30 {_path(v)}" for v in _VERTICES
        ),
    ),
    "files.lstree": (
        "paths",
        _lines(f"100644 blob {'ab' * 20} {v:7}\t{_path(v)[6:]}" for v in _VERTICES if not _children(v)),
    ),
    "nested.json": ("json", json.dumps(_nested(0), indent=1, ensure_ascii=False)),
    "flat.json": (
        "json",
        json.dumps([{"id": v, "name": name, "parent": up or None} for v, up, name in _ROWS], indent=1),
    ),
    "links.json": (
        "json",
        json.dumps(
            {"nodes": [{"id": name} for name in NAMES], "links": [{"source": a, "target": b} for a, b in EDGES]}
        ),
    ),
    "children.json": ("json", json.dumps([{"id": v, "children": _children(v)} for v in _VERTICES])),
    "networkx.edgelist": ("edgelist", _lines(f"{a} {b} {{'weight': {b}.5}}" for a, b in _NUMBERED)),
    "collected.txt": (
        "pytest",
        "<Dir top>\n <Dir t>\n  <Module a.py>\n   <Function x>\n   <Function y>\n  <Module b.py>\n   <Function z>\n"
        "   <Class Suite>\n    <Function w>\n\n4 tests collected in 0.1s\n",
    ),
    "durations.txt": (
        "pytest",
        "==== slowest durations ====\n0.50s call     t/test_a.py::test_é\n0.25s call     t/test_a.py::test_b\n"
        "0.25s setup    t/test_b.py::test_c\n1.00s call     t/test_b.py::Suite::test_d\n",
    ),
}


def reading(content, name="", **options):
    """Read text or bytes as if from a file of that name."""
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name or "input"
    return load(stream, Options(**options))


def shape(parents, vertex=-1):
    """The forest as nested tuples that do not depend on how its vertices are numbered."""
    return tuple(sorted(shape(parents, child) for child, parent in enumerate(parents) if parent == vertex))


def outline(tree):
    """Each vertex as `label<parent's label`, sorted."""
    labels = tree.labels or [str(vertex) for vertex in range(len(tree))]
    return " ".join(
        sorted(label + ("" if up < 0 else f"<{labels[up]}") for label, up in zip(labels, tree.parents, strict=True))
    )


def by_label(tree, values):
    return dict(zip(tree.labels, values.tolist(), strict=True))
