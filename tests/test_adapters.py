import io

import dendropy
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from Bio import Phylo
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster.hierarchy import linkage

from treepart import InputError, Tree
from treepart.shapes import random_parents


def priced_edges(tree):
    names = tree.labels or range(len(tree))
    return {frozenset((names[v], names[p])): tree.costs[v] for v, p in enumerate(tree.parents) if p >= 0}


@given(st.integers(2, 40), st.integers(0, 1000), st.sampled_from([int, str, lambda v: 7 * v + 3]), st.booleans())
def test_edges_survive_any_order_direction_and_repeats(count, seed, name, as_array):
    random = np.random.default_rng(seed)
    parents = random_parents("uniform", count, seed)
    rows = [(name(v), name(int(p)), v) for v, p in enumerate(parents) if p >= 0]
    rows += [rows[i] for i in random.integers(len(rows), size=seed % 5)]
    rows = [(b, a, cost) if random.random() < 0.5 else (a, b, cost) for a, b, cost in rows]
    rows = [rows[i] for i in random.permutation(len(rows))]
    pairs = [row[:2] for row in rows]
    tree = Tree.from_edges(np.array(pairs), costs=[row[2] for row in rows]) if as_array else Tree.from_edges(rows)
    assert len(tree) == count
    assert priced_edges(tree) == {frozenset((a, b)): cost for a, b, cost in rows}
    assert tree.labels == Tree.from_edges(pairs).labels


def test_numbers_from_zero_are_the_vertices():
    tree = Tree.from_edges([(2, 0), (2, 1)], weights=[5, 6, 7])
    assert (tree.labels, tree.parents.tolist(), tree.weights.tolist()) == (None, [2, 2, -1], [5, 6, 7])


def test_direction_is_kept_either_way_unless_a_root_is_named():
    assert Tree.from_edges([("a", "r"), ("b", "r")]).parents.tolist() == [1, -1, 1]
    assert Tree.from_edges([("r", "a"), ("r", "b")]).parents.tolist() == [-1, 0, 0]
    assert Tree.from_edges([("r", "a"), ("r", "b")], root="b").parents.tolist() == [2, 0, -1]


def test_vertices_give_the_order_and_add_lone_ones():
    tree = Tree.from_edges([("a", "b")], {"a": 1, "b": 2, "c": 3}, vertices="cba")
    assert (tree.labels, tree.parents.tolist(), tree.weights.tolist()) == (("c", "b", "a"), [-1, 2, -1], [3, 2, 1])
    assert len(Tree.from_edges([], costs=[], vertices=["alone"])) == 1


def test_dataframe_with_a_missing_parent():
    frame = pd.DataFrame({"ID": [10, 20, 30], "Parent": [None, 10, 10], "flow": [None, 2.5, 4]})
    tree = Tree.from_edges(frame, pd.Series({30: 3, 20: 2, 10: 1}), "flow")
    assert repr(tree.labels) == "(10, 20, 30)"
    assert tree.weights.tolist() == [1, 2, 3]
    assert priced_edges(tree) == {frozenset((10, 20)): 2.5, frozenset((10, 30)): 4}


def test_doubtful_columns_are_listed():
    frame = pd.DataFrame({"x": [0, 0], "y": [1, 2], "z": [3, 4]})
    with pytest.raises(InputError, match=r"\['x', 'y', 'z'\]"):
        Tree.from_edges(frame)
    assert Tree.from_edges(frame, columns=("x", "y")).parents.tolist() == [-1, 0, 0]


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        (["ab", "bc"], {}, "edge 0 is 'ab'"),
        ([("a", "b"), ("b", "c"), ("c", "a")], {}, "edge 2 closes a cycle.*'c' - 'b' - 'a' - 'c'"),
        ([(0, 1), (1, 1)], {}, "cycle.*1 - 1"),
        ([(v, (v + 1) % 99) for v in range(99)], {}, r"87 - \.\.\. - 98$"),
        ([(0, 1, 2), (1, 0, 3)], {}, "repeated with cost 3, but edge 0 gives it cost 2"),
        ([(0, 1, "x")], {}, "cost of edge 0 is 'x'"),
        ([(0, 1, -1)], {}, "negative"),
        ([(0, 1), (1, 2, 3)], {}, "edge 1 has 3 items"),
        ([], {}, "empty"),
        (5, {}, "pairs of vertices"),
        ([([0], 1)], {}, "hashable"),
        ([(0, 1)], {"costs": [1, 2]}, "each of the 1 edges, not 2"),
        ([(0, 1)], {"root": 7}, "root 7"),
        ([(0, 1)], {"vertices": [0]}, "vertex 1, which is not in"),
        ([(0, 1)], {"vertices": [0, 1, 0]}, "vertex 0 is repeated"),
        ([("a", "b")], {"weights": {"a": 1}}, "no weight for vertex 'b'"),
    ],
)
def test_bad_edges(edges, options, message):
    with pytest.raises(InputError, match=message):
        Tree.from_edges(edges, **options)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_networkx(kind):
    graph = kind()
    graph.add_nodes_from([((0, 1), {"w": 2}), ("b", {"w": 3}), ("alone", {"w": 4})])
    graph.add_edge((0, 1), "b", flow=9, weight=5)
    tree = Tree.from_networkx(graph, "w", "flow")
    assert (tree.labels, tree.weights.tolist()) == (((0, 1), "b", "alone"), [2, 3, 4])
    assert list(priced_edges(tree).values()) == [9]
    assert list(priced_edges(Tree.from_networkx(graph)).values()) == [1]
    with pytest.raises(InputError, match=r"no attribute 'size'; it has \['w'\]"):
        Tree.from_networkx(graph, "size")


@pytest.mark.parametrize("graph", [nx.cycle_graph(4), nx.MultiGraph([(0, 1), (0, 1)])])
def test_networkx_cycles(graph):
    with pytest.raises(InputError, match="cycle"):
        Tree.from_networkx(graph)


@pytest.mark.parametrize("form", [np.array, scipy.sparse.csr_array, scipy.sparse.bsr_matrix, scipy.sparse.triu])
def test_scipy(form):
    matrix = form(np.array([[1, 4, 0, 0], [4, 0, 2, 0], [0, 2, 0, 0], [0, 0, 0, 0]]))
    assert priced_edges(Tree.from_scipy(matrix)) == {frozenset((0, 1)): 1, frozenset((1, 2)): 1}
    tree = Tree.from_scipy(matrix, entries_as_costs=True, labels="abcd")
    assert priced_edges(tree) == {frozenset("ab"): 4, frozenset("bc"): 2}


def test_bad_matrices():
    with pytest.raises(InputError, match="square"):
        Tree.from_scipy(np.ones((2, 3)))
    with pytest.raises(InputError, match=r"entry \(1, 2\) closes a cycle"):
        Tree.from_scipy(np.ones((3, 3)))
    with pytest.raises(InputError, match="empty"):
        Tree.from_scipy(np.ones((0, 0)))


def test_linkage():
    tree = Tree.from_linkage(linkage([[0], [10], [1]]), labels="abc")
    assert tree.parents.tolist() == [3, 4, 3, 4, -1]
    assert (tree.weights.tolist(), tree.labels) == ([1, 1, 1, 0, 0], ("a", "b", "c", None, None))
    for bad, message in [([[0, 5, 1, 2]], "row 0"), ([[0, 1], [0, 3]], "cluster 0 more than once"), ([1], "shape")]:
        with pytest.raises(InputError, match=message):
            Tree.from_linkage(bad)


def test_phylogenies():
    text = "((a:1,b:2)inner:3,c:4);"
    for tree in (
        Tree.from_dendropy(dendropy.Tree.get(data=text, schema="newick")),
        Tree.from_biopython(Phylo.read(io.StringIO(text), "newick")),
    ):
        assert tree.labels == (None, "inner", "a", "b", "c")
        assert (tree.parents.tolist(), tree.weights.tolist()) == ([-1, 0, 1, 1, 0], [0, 0, 1, 1, 1])


@pytest.mark.parametrize("build", [Tree.from_dendropy, Tree.from_biopython, Tree.from_networkx, Tree.from_scipy])
def test_the_wrong_kind_of_object(build):
    with pytest.raises(InputError):
        build("(a,b);")


@pytest.mark.parametrize("kind", ["int64", "float64", "Int64"])
def test_a_parent_of_minus_one_marks_a_root(kind):
    frame = pd.DataFrame({"id": [7, 8, 9], "parent": [-1, 7, -1]}, dtype=kind)
    tree = Tree.from_edges(frame)
    assert (tree.labels, tree.parents.tolist()) == ((7, 8, 9), [-1, 0, -1])
    frame.loc[2] = [-1, 8]
    assert Tree.from_edges(frame.iloc[1:]).labels == (7, 8, -1)


def test_weights_that_would_be_misread_are_refused():
    with pytest.raises(InputError, match="several weights for vertex 'a'"):
        Tree.from_edges([("a", "b")], pd.Series([1, 2, 3], index=list("aba")))
    with pytest.raises(InputError, match="are durations"):
        Tree.from_parents([-1, 0], pd.to_timedelta([1, 2], unit="s"))
