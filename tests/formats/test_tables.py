"""Edge lists, tables with a row for each vertex, and parent lists."""

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import by_label, outline, reading

from treepart import InputError


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b\n", "a b<a"),
        ("0 1\n", "0 1<0"),
        ("1 0\n2 0\n3 2\n", "0 1<0 2<0 3<2"),
        ("a b\nb a\nb c\nc b\n", "a b<a c<b"),
        ("1 2\n2\t3\n3  4 # last\n", "1 2<1 3<2 4<3"),
        ("root 1\n1 2\n1 3\n", "1<root 2<1 3<1 root"),
        ("a b\nc d\ne f\n", "a b<a c d<c e f<e"),
        ("a b\n\nb c\n", "a b<a c<b"),
        ("a pp b\nb pp c\n", "a b<a c<b"),
        ("1 2 1 1700000000\n2 3 1 1700000001\n", "1 2<1 3<2"),
        ("link,from,to\n1,0,3\n2,0,3\n3,0,0\n", "1<3 2<3 3"),
        ("link,to,km\n-,-,-\n1,0,3\n", "1"),
        ("a b 2\na c\n", "a b<a c<a"),
        ('"New York" Boston\nBoston "Salem, MA"\n', "Boston<New York New York Salem, MA<Boston"),
        ("New York,Boston\nNew York,Cape Cod\n", "Boston<New York Cape Cod<New York New York"),
        ("New York\tBoston, MA\nNew York\tSalem, MA\n", "Boston, MA<New York New York Salem, MA<New York"),
        ("a -> b\nb -> c\n", "a b<a c<b"),
        ("(0, 1)\n(1, 2)\n", "0 1<0 2<1"),
        ("0 1 {}\n1 2 {}\n", "0 1<0 2<1"),
        ("0.000e+00 1.000e+00\n1.000e+00 2.000e+00\n", "0 1<0 2<1"),
        ("1 1.1\n1 1.10\n1 1.0\n", "1 1.0<1 1.10<1 1.1<1"),
        ("007 7\n7 8\n", "007 7<007 8<7"),
        ("3\n1 2\n1 3\n", "1 2<1 3<1"),
        ("4 3\n0 1\n0 2\n2 3\n", "0 1<0 2<0 3<2"),
        ("4 3\n3 2\n2 1\n1 0\n", "0<1 1<2 2<3 3<4 4"),
        ("0 -1\n1 0\n2 1\n", "0 1<0 2<1"),
        ("a,\nb,a\nc,\n", "a b<a c"),
        ("NA,US\nWorld,NA\n", "NA<World US<NA World"),
        ("a,#2\n#2,#3\n", "#2<a #3<#2 a"),
        ("id,parent\n1,\n#2,1\n3,1\n", "1 3<1"),
        ("a,b\n#b,x\nb,c\n", "a b<a c<b"),
        ("# FromNodeId\tToNodeId\n0\t1\n", "0 1<0"),
        ("# child parent\nb a\nc b\n", "a b<a c<b"),
        ("% sym unweighted\n1 2\n", "1 2<1"),
        ("src/a src/b\nsrc/b lib/c\n", "lib/c<src/b src/a src/b<src/a"),
        ("root,parent\nparent,child\n", "child<parent parent<root root"),
        ("left,right\n1,2\n2,3\n", "1 2<1 3<2"),
        ("u v\nv w\n", "u v<u w<v"),
        ("node1,node2\na,b\n", "a b<a"),
        ("id,from_bus,to_bus\n1,a,b\n2,b,c\n", "a b<a c<b"),
        ("child,parent\nb,a\nc,b\n", "a b<a c<b"),
        ("child,parent\n1,0\n2,1\n", "0 1<0 2<1"),
        ("parent,child\n,a\na,b\n", "a b<a"),
        ("parent,child\na,b\nb,a\n", None),
        ("name,parent\nb,a\nc,a\n", "a b<a c<a"),
        ("id,parent\n1,0\n2,1\n", "1 2<1"),
        ("id,parent\n0,-1\n1,0\n", "0 1<0"),
        ("id,parent\n1,1\n2,1\n", "1 2<1"),
        ("id,parent\na\nb,a\n", "a b<a"),
        ("id,parent\na,\n", "a"),
        ("id,parent\n1,NULL\n2,1.0\n", "1 2<1"),
        ("id,parent\nNA,\nUS,NA\n", "NA US<NA"),
        ("id,parent\n#a,\n#b,#a\n", "#a #b<#a"),
        ("id,parent\nEurope,\nSpain,europe\n", "Europe Spain<Europe"),
        ("id,parent\nTotal,\nx,Total\n", "Total x<Total"),
        ("id,parent\nx,\nTotal,x\n", "Total<x x"),
        ("id,name,parent\n1,a,\n2,b,a\n3,c,a\n", "a b<a c<a"),
        ("id,name,parent_id,parent_name\n1,a,,\n2,b,1,a\n", "1 2<1"),
        ("PID PPID CMD\n1 0 init\n7 1 sh\n", "1 7<1"),
        ("Employee ID;Name;Manager ID\n7;Ann;\n8;Bo;7\n", "7 8<7"),
        ("HYRIV_ID,NEXT_DOWN,MAIN_RIV\n11,12,12\n12,0,12\n", "11<12 12"),
        ("LINKNO,DSLINKNO,USLINKNO1,USLINKNO2\n0,1,-1,-1\n1,-1,0,-1\n", "0<1 1"),
        ("COMID,FromNode,ToNode,toCOMID\n5,90,91,6\n6,91,92,77\n", "5<6 6"),
        ("reach,downstream\n1,3\n2,3\n", "1 2"),
        ('"id","parent"\n"1",7,NA\n"2",8,7\n', "7 8<7"),
        (" id | parent\n----+-------\n  1 |\n  2 |      1\n(2 rows)\n", "1 2<1"),
        ("| id | parent |\n|---|---|\n| a | |\n| b | a |\n", "a b<a"),
        ("kode,over,areal\nA,,3.5\nB,A,1.5\nC,A,2.5\n", "A B<A C<A"),
        ("parent,weight\n-1,5\n0,6\n", "0 1<0"),
        ("-1\n", "0"),
        ("-1 0 0 1\n", "0 1<0 2<0 3<1"),
        ("-1,0,1", "0 1<0 2<1"),
        ("parent\n1\n-1\n", "0<1 1"),
        ("-1.0\n0.0\n", "0 1<0"),
        ("FROMCOMID,TOCOMID\n0,11\n0,12\n11,13\n12,13\n13,0\n", "11<13 12<13 13"),
        ("from_node,to_node,HydroID,NextDownID\n1,2,101,102\n2,3,102,-1\n", "101<102 102"),
        ("stream,next_stream,strahler\n1,2,1\n2,-1,1\n", "1<2 2"),
        ("huc12,name,tohuc\n0101,a,0102\n0102,b,OCEAN\n0103,c,CLOSED BASIN\n", "0101<0102 0102 0103"),
        ("span,parent,start,end\n1,,0,10\n2,1,1,4\n3,1,5,9\n", "1 2<1 3<1"),
        ("name,bus0,bus1\nl1,a,b\nl2,b,c\n", "a b<a c<b"),
        ("Branch,Sending Bus,Receiving Bus\n1,1,2\n2,2,3\n", "1 2<1 3<2"),
        ("id,us_node_id,ds_node_id\nC1,a,c\nC2,b,c\n", "a<c b<c c"),
        ("von;nach\nA;B\nA;C\n", "A B<A C<A"),
        ("hijo,padre\nB,A\nC,A\n", "A B<A C<A"),
        (",0,1\n0,5,6\n1,5,7\n", "5 6<5 7<5"),
        ("0,1\na,b\na,c\n", "a b<a c<a"),
        (",,\n,a,b\n,a,c\n", "a b<a c<a"),
        ("name,parent\na,-1\nb,0\nc,1\n", "a b<a c<b"),
        ("reach\tto\n20001\t20,002\n20002\t0\n", "20001<20002 20002"),
        ("v1 v2\nv3 v4\n", "v1 v2<v1 v3 v4<v3"),
        ("1,0,1,2\n2,1,1,3\n3,2,1,4\n", "1 2<1 3<2"),
        ("link,from,to\n1,0,2\n2,0,0\n", "1<2 2"),
        ("   id  parent\n0   7     NaN\n1   8     7.0\n", "7 8<7"),
        ("a->b\na->c\n", "a b<a c<a"),
        ("PID PPID CMD\n1 0 init splash\n7 1 sh -c x\n", "1 7<1"),
        ("+--+---+\n|id|pid|\n+--+---+\n| 1|NULL|\n| 2| 1|\n+--+---+\n2 rows in set (0.00 sec)\n", "1 2<1"),
    ],
)
def test_tables_as_people_write_them(text, expected):
    if expected is None:
        with pytest.raises(InputError, match="cycle"):
            reading(text)
    else:
        assert outline(reading(text).tree) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a b\nb c\nc a\n", "line 3 closes a cycle.*'c' - 'b' - 'a' - 'c'"),
        ("1 2\n2 3\n3 1\n", "line 3 closes a cycle"),
        ("a b\nb b\n", "line 2 closes a cycle"),
        ("1 2\n3\n2 4\n", "line 2: an edge needs two"),
        ("a,b\nb,c\nc\n", "line 3: an edge needs two"),
        ("from,to\na,b\nb\n", "line 3: an edge needs two"),
        ("0 1 2 3\n1 4\n2 5\n", "line 1 has 4 cells"),
        ("a b\nb New York\nb c\n", "line 2 has 3 cells"),
        ('a,b\n"b,c\nc,d\n', "line 2: a quote"),
        ("id,parent\n", "no rows"),
        ("id,parent\n1,\n2,1\n2,1\n", "line 4: the id '2' is repeated.*line 3"),
        ("id,parent\n1,\n2,9\n", "line 3: the parent '9' of '2' has no row"),
        ("id,parent\n1,\n,1\n", "line 3: the id is missing"),
        ("id,parent\n1,2\n2,1\n", "cycle.*'1' -> '2' -> '1'"),
        ("child,parent\nb,a\nb,c\n", "line 3: the vertex 'b' is repeated"),
        ("id,parent,weight\n1,,2\n2,1,2,5\n", "line 3 has 4 cells, but the header has 3"),
        ("id,parent,weight\n1,,2\n2,1,heavy\n", "line 3: 'weight' is 'heavy'.*--weight unit"),
        ("id,parent,weight\n1,,2\n2,1,-3\n", "line 3.*negative"),
        ('id,parent,weight\n1,,2\n2,1,"1,234"\n', "line 3.*decimals or thousands"),
        ("id;parent;weight\n1;;15\n2;1;1.250\n", "line 3.*decimals or thousands"),
        ("id;parent;weight\n1;;2.5\n2;1;1,5\n", "line 3.*decimal point"),
        ("from,to,cost\na,b,1\nb,a,2\n", "line 3.*repeated with cost 2"),
        ("id,mother,father\n1,,\n2,,\n3,1,2\n", "'mother' and 'father'.*--id and --parent.*'id', 'mother', 'father'"),
        ("foo,bar,baz\n1,7,3\n2,8,9\n", "not clear.*'foo', 'bar', 'baz'"),
        ("-1\n0\n5\n", "line 3: the parent of vertex 2 is 5, which is out of range"),
        ("-1\n0\n-2\n", "line 3.*out of range"),
        ("2\n0\n1\n", "cycle.*0 -> 2 -> 1 -> 0.*parents1"),
        ("-1\n0\nx\n1\n", "line 3: the parent is 'x'"),
        ("-1\n0.5\n", "line 2.*not a whole number"),
        ("-1\n0\n0 1\n1\n2\n", "line 3.*one number a line"),
        ("a b\nb a\nb c\nc b\nc a\na c\n", "line 5 closes a cycle"),
        ("Kingdom,Phylum,Class\nk,p,a\nk,p,b\nk,q,c\n", "not clear.*'Kingdom', 'Phylum', 'Class'"),
        ("0,1,1\n1,0,0\n1,0,0\n", "square matrix"),
        ("0 1 0.5 2\n2 3 0.7 2\n4 5 1.5 4\n", "linkage matrix"),
        ("a: b c\nb: d\n", "adjacency list"),
    ],
)
def test_faults_are_refused_with_line_and_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        reading(text)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.234,5", "2"], [1234.5, 2]),
        (["1,234.5", "2"], [1234.5, 2]),
        (["1\u00a0234,5", "1,234"], [1234.5, 1.234]),
        (["1'234.5", "1e3"], [1234.5, 1000]),
        (["1,234,567", "1,234"], [1234567, 1234]),
        (["$1,200.50", "3 €"], [1200.5, 3]),
        (["n/a", "0.1"], [0, 0.1]),
        ([str(2**60 + 1), "1"], [2**60 + 1, 1]),
    ],
)
def test_numbers_in_other_spellings(cells, expected):
    assert reading(f"id\tparent\tweight\na\t\t{cells[0]}\nb\ta\t{cells[1]}\n").tree.weights.tolist() == expected


def test_only_columns_called_weight_or_cost_count_unasked():
    text = "id,parent,Area km2,cost\na,,5,\nb,a,7,inf\n"
    assert reading(text).tree.weights.tolist() == [1, 1]
    assert reading(text).tree.costs[1] == float("inf")
    assert reading(text, cost="unit").tree.costs[1] == 1
    assert reading(text, weight="leaves").tree.weights.tolist() == [0, 1]
    for name in ("area_km2", 3, "3"):
        found = reading(text, weight=name)
        assert (found.tree.weights.tolist(), found.counted) == ([5, 7], "column 'Area km2'")


def test_the_numbers_of_an_edge_go_to_its_child():
    text = "source,target,weight\nb,a,5\nc,a,7\n"
    tree = reading(text).tree
    assert (by_label(tree, tree.costs)["c"], tree.weights.tolist()) == (7, [1, 1, 1])
    tree = reading(text, weight="weight").tree
    assert (by_label(tree, tree.weights), tree.costs.tolist()) == ({"a": 0, "b": 5, "c": 7}, [1, 1, 1])
    assert "--cost 3" in reading("a b 4\n").notes[0]
    assert reading("a b 4\n", cost=3).tree.costs[1] == 4


def test_options_name_the_columns():
    text = "x,y,z\n5,1,\n6,2,1\n7,3,9\n"
    assert outline(reading(text, id="Y", parent=3).tree) == "1 2<1 3"
    assert outline(reading(text, id="y", parent="z", format="edgelist").tree) == "1 2<1 3<9 9"
    assert outline(reading("1 1\n2 1\n", format="table").tree) == "1 2<1"
    with pytest.raises(InputError, match="no column 'w'; the columns are 'x', 'y', 'z'"):
        reading(text, id="y", parent="w")


def test_guesses_are_stated():
    assert "'b' and 'B'" in reading("a b\nB c\n").notes[0]
    assert "each edge costs 1" in reading("from,to,weight\na,b,-0.5\n").notes[1]
    assert "'to' and 'link'" in reading("link,to\n1,2\n2,0\n").notes[0]
    assert "header" in reading("oben,unten\na,b\na,c\nc,d\n").notes[0]


def test_one_name_among_floats_keeps_every_spelling():
    text = "".join(f"1.0 {vertex}.0\n" for vertex in range(2, 15))
    assert reading(text).tree.labels[:2] == ("1", "2")
    assert reading(text + "1.0 x.0\n").tree.labels[:2] == ("1.0", "2.0")


def test_numbered_vertices_keep_their_order():
    assert reading("2 0\n2 1\n").tree.parents.tolist() == [2, 2, -1]
    assert reading("3 1\n3 2\n").tree.labels == ("1", "2", "3")
    assert reading("2\n0\n2\n", format="parents1").tree.parents.tolist() == [1, -1, 1]


def test_networkx_edge_attributes():
    graph = nx.Graph([(0, 1, {"weight": 2.5, "kind": "a, b"}), (1, 2, {}), (1, 3, {"weight": 4})])
    assert reading("\n".join(nx.generate_edgelist(graph))).tree.costs.tolist()[1:] == [2.5, 1, 4]
    graph = nx.Graph([(0, 1, {"weight": 2.5}), (1, 2, {"weight": 4})])
    assert reading("\n".join(nx.generate_edgelist(graph))).tree.costs.tolist()[1:] == [2.5, 4]


@settings(max_examples=40)
@given(
    st.lists(
        st.text("ab ,;\"'\té#|0/", min_size=1, max_size=4).map(str.strip).filter(bool),
        min_size=1,
        max_size=8,
        unique=True,
    ),
    st.sampled_from(",;\t"),
    st.randoms(),
)
def test_what_pandas_writes_comes_back(names, delimiter, random):
    parents = [-1, *(random.randrange(vertex) for vertex in range(1, len(names)))]
    frame = pd.DataFrame({"id": names, "parent": [names[up] if up >= 0 else None for up in parents]})
    tree = reading(frame.to_csv(sep=delimiter, index=False)).tree
    assert (tree.parents.tolist(), list(tree.labels)) == (parents, names)
