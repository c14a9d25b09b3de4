"""Newick, NEXUS and phyloXML."""

import dendropy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import SAMPLES, reading

from treepart import InputError
from treepart.formats import limits


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("a;", ["a"]),
        ("(,);", ["", "", ""]),
        ("(a,b)", ["", "a", "b"]),
        ("(a b,c_d)95/100:0.1;", ["95/100", "a b", "c_d"]),
        ("('a,b':1,'it''s',\"c d\");", ["", "a,b", "it's", "c d"]),
        ("(witches'-broom,B'a2);", ["", "witches'-broom", "B'a2"]),
        ("('O'Hara',b);", ["", "O'Hara", "b"]),
        ("('N. azollae' 0708:1,'a'_x,'b');", ["", "'N. azollae' 0708", "'a'_x", "b"]),
        ("#NEXUS\nbegin data; matrix 'a[' AC; end; begin trees; tree t = [&R] (a,b); end;", ["", "a", "b"]),
        ("(Gink\ngo:1.2\n5,b);", ["", "Ginkgo", "b"]),
        ("[a [nested] (remark)] (a[&x={1,2}]:[&r=1]1[90],b:-1E-3);", ["", "a", "b"]),
        ("(a:1:90:0.5,b:,c:1 #1,d:2{3});", ["", "a", "b", "c", "d"]),
        ("  2 1\n(a,b);", ["", "a", "b"]),
        ("# made today\n(a,b);\n-1234.5\n", ["", "a", "b"]),
        ("gene7 = (a,b);", ["", "a", "b"]),
        ("gene7\t(a,b);\ngene8\t(c,d);\n", ["", "a", "b"]),
        ("[12](a,b);", ["", "a", "b"]),
        ("(a:0,5,b:1,25);", ["", "a", "b"]),
        ("(a:nan,b:-inf,c:NA):Infinity;", ["", "a", "b", "c"]),
        ("(a:{0,0.5:1,0.5},b:{0,1.0});", ["", "a", "b"]),
        (" 2 1\n\n(a,b);\n\n//end of file\n", ["", "a", "b"]),
        ('{"tree": "(a:1{0},b:2{1});", "placements": [{"p": [], "n": ["x"]}]}', ["", "a", "b"]),
        ("(1:5,2,3);", ["", "1", "2", "3"]),
        ("((a,b),c)\n((a,c),b)\n", ["", "", "a", "b", "c"]),
    ],
)
def test_newick_as_programs_write_it(text, labels):
    assert list(reading(text).tree.labels) == labels


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("((a,b),\nc;", "line 2, column 2: a closing parenthesis is missing"),
        ("((a,b),c\n", "line 1.*closing parenthesis is missing"),
        ("(a,b));", "no opening one"),
        ("(a,b),c;", "outside all parentheses"),
        ("((a,b)(c,d));", "comma is missing"),
        ("(a,b)(c,d);", "comma is missing"),
        ("('a' 'b');", "comma is missing"),
        ("(a:1 b:2);", "branch length is not a number"),
        ("(a:1.2.3,b);", "branch length is not a number"),
        ("(a:nancy,b);", "branch length is not a number"),
        ("((a,(b)#H1),(#H1,c));", "'#H1' has two parents"),
        ("(a:1e,b);", "branch length is not a number"),
        ("(a,\n'b);", "line 2.*quote is never closed"),
        ("(a[,b);", "comment.*never closed"),
        ("(a,b);\n(c,", "line 2"),
        ("#NEXUS\nbegin data; end;", "no tree"),
        ("#NEXUS\nbegin trees;\ntree t;", "line 3: a TREE command"),
        ("#NEXUS\nbegin trees;\ntree t = ((a,b);\nend;", "line 3.*parenthesis"),
        ("#NEXUS\nbegin trees; [never", "line 2: a comment"),
        ("#NEXUS\nbegin trees; translate 1 a 2 b; tree t = (1,2);", "comma is missing"),
        ("<phyloxml><phylogeny>\n<clade></phylogeny></phyloxml>", "line 2.*mismatched tag"),
        ("<phyloxml/>", "no tree"),
        (
            '<!DOCTYPE x [\n<!ENTITY a "b">]><phyloxml><clade><name>&a;</name></clade></phyloxml>',
            "line 2.*never expanded",
        ),
        ('<!DOCTYPE x SYSTEM "x.dtd"><phyloxml><clade><name>&a;</name></clade></phyloxml>', "never expanded"),
    ],
)
def test_faults_are_refused_with_line_and_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        reading(text)


@pytest.mark.parametrize("name", ["a.nwk", "a.nex", "a.xml"])
def test_a_phylogeny_counts_leaves_and_ignores_lengths(name):
    found = reading(SAMPLES[name][1])
    assert (found.kind, found.counted) == ("phylogeny", "leaves")
    assert found.tree.labels == ("Rhône", "Saône", "Doubs", "Ognon", "Isère", "Drac", "Arc", "Arvan")
    assert found.tree.weights.tolist() == [0, 0, 1, 1, 0, 1, 0, 1]
    assert (found.tree.costs == 1).all()
    assert reading(SAMPLES[name][1], weight="unit").tree.weights.sum() == 8


def test_lengths_are_kept_and_can_be_asked_for():
    np.testing.assert_array_equal(reading("(a:0,5,b:-1,25,c);").branch_lengths(), [np.nan, 0.5, -1.25, np.nan])
    assert reading("(a:0.5,b:2):7;", cost="length").tree.costs.tolist()[1:] == [0.5, 2]
    assert reading("(a:0.5,b:2):7;", weight="length").tree.weights.tolist() == [0, 0.5, 2]


@pytest.mark.parametrize(
    "text",
    [
        "(a,b);\n(c,(d,e));\n",
        "#nexus\nbegin trees; tree * 'x=1' = (a,b); end; begin trees; utree y [&lnP=-1] = [&U] (c,(d,e)); end;",
        "<phyloxml><phylogeny><clade><clade/><clade/></clade></phylogeny><phylogeny/>"
        "<phylogeny><clade><clade/><clade><clade/><clade/></clade></clade></phylogeny></phyloxml>",
    ],
)
def test_several_trees(text):
    assert len(reading(text).tree) == 3
    assert "first of 2 trees" in reading(text).notes[0]
    assert reading(text, tree=2).tree.parents.tolist() == [-1, 0, 0, 2, 2]
    assert reading(text, tree="all").tree.parents.tolist() == [-1, 0, 0, -1, 3, 3, 5, 5]
    with pytest.raises(InputError, match="no tree 3: the file holds 2"):
        reading(text, tree=3)


def test_nexus_numbers_name_taxa_only_at_leaves():
    text = "#NEXUS\n[begin trees; tree no = (x,y);]\nbegin taxa; taxlabels a 'b c' d; end;\n"
    assert reading(text + "begin trees; tree t = ((1,2)3,3); end;").tree.labels == ("", "3", "a", "b c", "d")


def test_depth_is_no_problem_up_to_the_limit(monkeypatch):
    depth = 20_000
    newick, xml = "(" * depth + ")" * depth, f"<phyloxml>{'<clade>' * depth}{'</clade>' * depth}</phyloxml>"
    assert (len(reading(newick).tree), len(reading(xml).tree)) == (depth + 1, depth)
    monkeypatch.setattr(limits, "MAX_NEWICK_NESTING", 100)
    monkeypatch.setattr(limits, "MAX_NESTING", 100)
    for text in (newick, xml):
        with pytest.raises(InputError, match="nesting is deeper"):
            reading(text)


@settings(max_examples=40)
@given(st.lists(st.text("ab '(),:;[]é_", min_size=1, max_size=5), min_size=2, max_size=8, unique=True), st.randoms())
def test_what_dendropy_writes_comes_back(names, random):
    tree = dendropy.Tree()
    nodes = [tree.seed_node]
    for _ in names:
        nodes.append(random.choice(nodes).new_child(edge_length=random.random()))
    for leaf, name in zip(tree.leaf_nodes(), names, strict=False):
        leaf.taxon = tree.taxon_namespace.new_taxon(name)
    order = list(tree.preorder_node_iter())
    for schema in ("newick", "nexus"):
        found = reading(tree.as_string(schema, preserve_spaces=True))
        assert found.tree.parents.tolist() == [-1, *(order.index(node.parent_node) for node in order[1:])]
        assert list(found.tree.labels) == [node.taxon.label if node.taxon else "" for node in order]
        assert found.branch_lengths().tolist()[1:] == [node.edge_length for node in order[1:]]
