"""Partitions made by other tools, and METIS's target weights."""

import io
from fractions import Fraction

import pytest

from treepart import InputError, Tree
from treepart.formats.partitions import read_partition
from treepart.formats.target_weights import read_target_weights

TREE = Tree.from_parents([-1, 0, 0, 1], labels=["", "", "=a", "b, c"])


@pytest.mark.parametrize(
    "text",
    [
        "0\n1\n0\n1\n",
        "1\n2\n1\n2",
        "group\n0.0\n1.0\n0.0\n1.0\n",
        "train\ntest\ntrain\ntest\n",
        "4\n4\t1\n1\t0\n2\t1\n3\t0\n",
        'label,group\n,0\n,1\n\'=a,0\n"b, c",1\n',
        "Cluster;Name\n1;b, c\n0;\n1;\n0;=a\n",
        "vertex\tlabel\tgroup\n0\t\t0\n1\t\t1\n2\t=a\t0\n3\tb, c\t1\n",
    ],
)
def test_partitions_as_tools_write_them(text):
    assert read_partition(io.StringIO(text), TREE).tolist() == [0, 1, 0, 1]


def test_group_zero_may_be_empty_if_the_count_says_so():
    assert read_partition(io.StringIO("1\n2\n1\n2\n"), TREE, parts=3).tolist() == [1, 2, 1, 2]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0\n1\n", "groups of 2 vertices, but the tree has 4"),
        ("0\n1\n-1\n0\n", "line 3: the group is '-1'"),
        ("0\n1\nx\n0\n", "line 3: the group is 'x'"),
        ("label,group\nd,0\n", "line 2: the vertex 'd' is not in the tree"),
        ("label,group\n=a,0\n=a,1\n", "line 3.*too often"),
        ("label,group\n=a,0\n", "no group to 3 of the 4"),
        ("label,group\n=a,\n", "line 2: the group is missing"),
    ],
)
def test_a_partition_of_another_tree_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_partition(io.StringIO(text), TREE)


@pytest.mark.parametrize(
    ("text", "parts", "tenths"),
    [
        ("0 = .8\n1 = 0.2\n", None, [8, 2]),
        ("% ours\n1-2=0.1\n", 4, [4, 1, 1, 4]),
        ("0:0 = 0,6\n0:1 = 0.5\n", 2, [6, 4]),
        ("3\n2\n", None, [6, 4]),
    ],
)
def test_target_weights(text, parts, tenths):
    assert read_target_weights(io.StringIO(text), parts) == [Fraction(tenth, 10) for tenth in tenths]


@pytest.mark.parametrize(
    ("text", "parts", "cause"),
    [
        ("0 = x\n", 2, "line 1: expected"),
        ("0 = .5\n2 = .5\n", 2, "line 2.*from 0 to 1"),
        ("0 = .5\n0 = .2\n", 2, "line 2: part 0 has a weight already"),
        ("0 = 1\n", 2, "leaves nothing"),
        ("0 = .5\n", None, "--parts"),
    ],
)
def test_bad_target_weights_are_refused(text, parts, cause):
    with pytest.raises(InputError, match=cause):
        read_target_weights(io.StringIO(text), parts)
