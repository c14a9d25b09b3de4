"""METIS, PACE, SWC, NCBI, DOT, GraphML, GML and JSON."""

import json

import networkx as nx
import pytest
from samples import by_label, outline, reading

from treepart import InputError
from treepart.formats import limits

GRAPHML = '<graphml><graph>\n<node id="a"/>\n{}</graph></graphml>'


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("", "4 2\n2\n1 4\n\n2\n", "1 2<1 3 4<2"),
        ("", "3 1\n\n3\n% last\n2\n", "1 2 3<2"),
        ("a.graph", "3 1\n2\n1", "1 2<1 3"),
        ("a.graph", "1 0\n", "1"),
        ("", "2 1\n2\n1\n", "1 2<1"),
        ("", "2 1 1\n2 5\n1 5\n", "1 2<1"),
        ("a.graph", "0 1\n1 2\n", "0 1<0 2<1"),
        ("", "p edge 3 1\ne 1 2\n", "1 2<1 3"),
        ("", "p sp 2 2\na 1 2 7\na 2 1 7\n", "1 2<1"),
        ("", "s td 1 1 1\nb 1 1\n", "1"),
        ("a.swc", "n,type,x,y,z,r,parent\n1,1,0,0,0,1,0\n2,3,0,0,1,1,1\n", "1 2<1"),
        ("", "2.0 3 0 0 1 1 1.0 # tip\n1.0 1 0 0 0 1 -1.0\n", "1 2<1"),
        ("", "graph { a:p:n -- b:q; c }", "a b<a c"),
        ("", '/* x */ strict DiGraph "t" { rankdir=LR // y\n a -> {b; c} [w=1][x] \n# z\n a -> b }', "a b<a c<a"),
        ("", "graph { subgraph cluster_1 { label=x; a -- b } b -- c, d }", "a b<a c<b d<b"),
        ("", 'digraph { "a\\"" + "b" -> <<i>c</i>> -> -1.5 }', '-1.5<<i>c</i> <i>c</i><a"b a"b'),
        ("", 'digraph { "node" -> "x\\\ny" [label=<<b>]</b>>] }', "node xy<node"),
        ("", "digraph { b -> a; c -> a }", "a b<a c<a"),
        ("", GRAPHML.format('<edge source="a" target="b"/><node id="b"><data key="k"><node/></data></node>'), "a b<a"),
        (
            "",
            GRAPHML.format('<node id="g"><graph><node id="b"/></graph></node><edge source="a" target="b"/>'),
            "a b<a g",
        ),
        ("", 'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]', "1 2<1"),
        ("", 'graph\n[ node [ id 1 label "&#233; ] #" graphics [ id 9 ] ] ]', "é ] #"),
        ("", '[{"name": "a", "children": [{"name": "b"}, "c"]}, {"name": "d"}]', "a b<a c<a d"),
        ("", '{"version": 2, "meta": {}, "tree": {"name": "a", "children": [{"name": "b"}]}}', "a b<a"),
        ("", '{"id": 1, "left": {"id": 2}, "right": null}', "1 2<1"),
        ("", '{"name": "a", "children": []}', "a"),
        ("", '{"name": "a", "children": ["b", "c"]}', "a b<a c<a"),
        ("", '{"name": "a", "children": {"b": {}, "c": {}}}', "a b<a c<a"),
        ("", '{"id": "a"}\n{"id": "b", "parentId": "a"}\n', "a b<a"),
        ("", '{"nodes": [{"id": "a", "parent": "#"}, {"id": "b", "parent": "a"}]}', "a b<a"),
        ("", '[{"id": 1, "children": [2]}, {"id": 2, "parent": 1}]', "1 2<1"),
        ("", '[{"source": "a", "target": "b"}]', "a b<a"),
        ("", '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}', "a b<a"),
        ("", '[["a", "b"], ["b", "c"]]', "a b<a c<b"),
        ("", "[null, 0, 0]", "0 1<0 2<0"),
        ("", '{"parents": [-1, 0]}', "0 1<0"),
        ("", '{"a": null, "b": "a"}', "a b<a"),
        ("", '{"a": ["b", "c"], "b": []}', "a b<a c<a"),
        ("", '{"a": {"b": {}, "c": 3}}', "a b<a c<a"),
        ("", '{"a": {"parent": null}, "b": {"parent": "a"}}', "a b<a"),
        ("", '{"ids": ["a", "b"], "parents": ["", "a"]}', "a b<a"),
        ("", '{"id": {"0": 5, "1": 6}, "parent": {"0": null, "1": 5.0}}', "5 6<5"),
        ("", '{"a/b": 3, "a/c": 4}', "a a/b<a a/c<a"),
        ("", '{"features": [{"properties": {"ID": 1, "DOWN": 2}}, {"properties": {"ID": 2, "DOWN": 0}}]}', "1<2 2"),
        ("", '[{"id": 1, "parent": null}, {"id": 2, "parent": {"id": 1}}]', "1 2<1"),
        ("", '[{"id": "a", "children": ["b", "c"]}, {"id": "b"}, {"id": "c"}]', "a b<a c<a"),
        ("", '{"nodes": [{"id": 1, "children": [2]}, {"id": 2}], "startTime": 0}', "1 2<1"),
        ("", '{"a": {"children": ["b"]}, "b": {"children": []}}', "a b<a"),
        ("", '{"name": "a", "parts": [{"name": "b", "parts": [{"name": "c"}]}]}', "a b<a c<b"),
        ("", '{"name": "a", "dependencies": {"b": {"dependencies": {"c": {}}}}}', "a b<a c<b"),
        ("", '[{"name": "a", "contents": [{"name": "b"}]}, {"type": "report", "directories": 1}]', "a b<a"),
        ("", '{"columns": ["id", "parent"], "data": [[1, null], [2, 1]]}', "1 2<1"),
        ("", '{"parents": [-1, 0], "weights": [5, 6], "labels": ["a", "b"]}', "a b<a"),
        ("", '{"a": {"b": {}}, "b": {"a": {}, "c": {}}, "c": {"b": {}}}', "a b<a c<b"),
        ("", "uid\t|\tparent_uid\t|\tname\t|\n5\t|\t\t|\tlife\t|\n6\t|\t5\t|\tx\t|\n", "5 6<5"),
        ("", 'graph [ node [ id 0 name "a" ] node [ id 1 name "b" ] edge [ source 0 target 1 ] ]', "a b<a"),
        (
            "",
            '<graphml><graph><node id="n0"><data><y:NodeLabel>a<y:LabelModel/></y:NodeLabel></data></node>'
            '<node id="n1"><data><y:NodeLabel>b</y:NodeLabel></data></node></graph></graphml>',
            "a b",
        ),
    ],
)
def test_graphs_as_programs_write_them(name, text, expected):
    assert outline(reading(text, name).tree) == expected


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.graph", "3 2\n2\n1 3\n\n", "line 3: vertex 2 lists 3 as a neighbour, but 3 does not"),
        ("a.graph", "2 1\n3\n1\n", "line 2: the neighbour 3 is out of range"),
        ("a.graph", "2 2\n2\n1\n", "promises 2 edges"),
        ("a.graph", "2 1\n2\n1\n1\n", "line 4.*only 2 vertices"),
        ("a.graph", "2 1 1\n2\n1\n", "line 2: a weight"),
        ("a.graph", "2 1 1\n2 4\n1 5\n", "line 3.*repeated with cost 5"),
        ("a.graph", "2 1\n2\nx\n", "line 3.*'x'"),
        ("a.graph", "2 1 7\n2\n1\n", "line 1: a METIS header"),
        ("a.graph", "99999999999 0\n", "promises 99,999,999,999 vertices"),
        ("", "p tw 3 2\n1 2\n", "promises 2 edges, but 1"),
        ("", "p tw 2 1\n1 3\n", "line 2: 3 is out of range"),
        ("", "p tw 99999999999 0\n", "far more"),
        ("", "s td 2 1 1\nb 1 1\nb 1 1\n1 2\n", "line 3: bag 1 is repeated"),
        ("a.swc", "1 1 0 0 0 1 -1\n2 1 0 0 0 1\n", "line 2 has 6 fields"),
        ("", "1 1 0 0 0 1 -1\n2 1 0 0 0 1 1\n3 1 0 0 0 1 7\n", "line 3: parent id 7 is missing"),
        ("", "1\t|\t1\t|\tno rank\t|\n2\t|\t5\t|\tgenus\t|\n", "line 2: the parent 5"),
        ("", "graph {\n a -- b\n", "line 2: the file ends"),
        ("", "graph {\n a -- ; }", "line 2: expected a name"),
        ("", 'graph {\n "a -- b }', "line 2: a quote"),
        ("", "graph { a-b -- c }", "double quotes"),
        ("", "graph { {a b} -- {c d} }", "cycle"),
        ("", "graph {" + "{" * 500, "nesting"),
        ("", GRAPHML.format('<node id="a"/>'), "line 3: the id 'a' is repeated"),
        ("", GRAPHML.format('<edge source="a" target="b"/>'), "line 3: the edge ends at 'b'"),
        ("", GRAPHML.format("<edge/>"), "line 3: this edge has no source"),
        ("", "graph [\n node [ id 1 ]\n", "line 1.*never closed"),
        ("", "graph [\n node [ id ] ]", "line 2: expected a key and a value"),
        ("", '{"name": "a",\n "children": [}', "line 2, column 15"),
        ("", '[{"id": 1}, {"id": 1, "parent": 1}]', "record 2: the id '1' is repeated"),
        ("", '{"a": null, "b": "a", "b": "c"}', "'b' is repeated"),
        ("", '{"colour": "red", "size": [1]}', "no tree was found.*'colour'"),
        ("", '{"name": "a", "children": [{"children": 3}]}', "'children' is '3'"),
        ("", "[]", "no tree"),
    ],
)
def test_faults_are_refused_with_line_and_cause(name, text, cause):
    with pytest.raises(InputError, match=cause):
        reading(text, name)


def test_metis_weights_and_costs():
    text = "3 2 111 2\n9 1 4 2 5\n9 2 5 1 5 3 6\n9 3 6 2 6\n"
    tree = reading(text).tree
    assert (tree.weights.tolist(), tree.costs.tolist()[1:]) == ([1, 2, 3], [5, 6])
    assert reading(text, weight="weight2").tree.weights.tolist() == [4, 5, 6]


def test_swc_cable_length_can_be_the_weight():
    assert reading("1 1 0 0 0 1 -1\n2 3 -3 4 0 1 1\n", weight="length").tree.weights.tolist() == [0, 5]


def test_defaults_of_attributes_apply():
    tree = reading("graph { a; node [weight=2]; edge [cost=3]; a -- b; b -- c [cost=4]; a [weight=5] }").tree
    assert (tree.weights.tolist(), tree.costs.tolist()[1:]) == ([5, 2, 2], [3, 4])
    key = '<graphml><key id="w" for="node" attr.name="weight"><default>3</default></key>'
    text = GRAPHML.format('<node id="b"><data key="w">4</data></node>').replace("<graphml>", key)
    assert reading(text).tree.weights.tolist() == [3, 4]


@pytest.mark.parametrize(
    "write",
    [
        lambda graph: "\n".join(nx.generate_graphml(graph)),
        lambda graph: "\n".join(nx.generate_gml(graph)),
        lambda graph: nx.nx_pydot.to_pydot(graph).to_string(),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
        lambda graph: json.dumps(nx.adjacency_data(graph)),
        lambda graph: json.dumps(nx.cytoscape_data(graph)),
    ],
)
def test_what_networkx_writes_comes_back(write):
    graph = nx.DiGraph()
    graph.add_nodes_from([("a b", {"weight": 2}), ("é<&", {"weight": 3}), ("c", {"weight": 0.5}), ("d", {"weight": 1})])
    graph.add_edges_from([("a b", "é<&", {"weight": 7}), ("é<&", "c", {"weight": 1.5})])
    tree = reading(write(graph)).tree
    assert outline(tree) == "a b c<é<& d é<&<a b"
    assert by_label(tree, tree.weights) == dict(graph.nodes(data="weight"))
    assert tree.costs.tolist()[1:3] == [7, 1.5]


def test_several_graphs():
    assert outline(reading("graph { a } graph { b -- a }", tree=2).tree) == "a<b b"
    assert outline(reading("graph { a } graph { b -- a }", tree="all").tree) == "a a<b b"


def test_nested_json_may_be_deep_up_to_the_limit(monkeypatch):
    text = '{"size": 2, "tags": [], "children": [' * 3000 + "{}" + "]}" * 3000
    tree = reading(text, weight="size").tree
    assert (tree.parents.tolist(), tree.weights.sum()) == (list(range(-1, 3000)), 6000)
    with pytest.raises(InputError, match="malformed"):
        reading(text[:-1] + "]")
    monkeypatch.setattr(limits, "MAX_NESTING", 100)
    with pytest.raises(InputError, match="nesting is deeper"):
        reading('{"children": [' * 100_000)
