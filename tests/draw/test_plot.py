from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest

from treepart import InputError, Tree, partition, plot
from treepart.colours import group_colours
from treepart.draw.folding import MIXED, outline
from treepart.draw.layout import lay_out
from treepart.shapes import SHAPES, random_parents
from treepart.views import is_cut


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("vertices", "parts"), [(1, 1), (41, 3), (5001, 1), (5001, 12), (20_001, 9000)])
def test_an_outline_is_small_and_accounts_for_every_cut(shape, vertices, parts):
    tree = Tree.from_parents(random_parents(shape, vertices, 1))
    assignment = np.empty(len(tree), dtype=np.int32)
    assignment[tree._order] = np.arange(len(tree)) * parts // len(tree)
    folded = outline(tree, assignment)
    places = lay_out(folded)
    assert len(places) < 10_000
    assert sum(place.node.cuts for place in places) + folded.cuts_hidden == is_cut(tree, assignment).sum()
    for place in places:
        assert 0 <= place.x <= 1
        assert 0 <= place.y <= 1
        if place.node.vertex is not None and place.node.group != MIXED:
            assert place.node.group == assignment[place.node.vertex]
        if place.parent is not None and MIXED not in (place.node.group, place.parent.node.group):
            assert place.x > place.parent.x
            assert (place.node.cuts > 0) == (place.node.group != place.parent.node.group)


@pytest.mark.parametrize("shape", SHAPES)
def test_neighbouring_groups_differ_in_colour(shape):
    tree = Tree.from_parents(random_parents(shape, 2001, 2))
    result = partition(tree, 60, effort="fast")
    colours = np.array(group_colours(tree, result.assignment, 60))[result.assignment[result.cut_edges]]
    assert (colours[:, 0] != colours[:, 1]).all()


def test_labels_stay_text_in_svg(tmp_path):
    labels = ["<script>", r"$\frac{a$", "a&b", "水", "bell\a"]
    tree = Tree.from_parents([-1, 0, 0, 0, 0], labels=labels)
    plot(tree, partition(tree, 2), tmp_path / "tree.svg", title="$x$")
    texts = {text.text for text in ElementTree.parse(tmp_path / "tree.svg").findall(".//{*}text")}
    assert texts >= {*labels[:4], "$x$: optimal, cut 2, lower bound 2"}


@pytest.mark.parametrize(("name", "signature"), [("tree.PNG", b"\x89PNG"), ("tree.pdf", b"%PDF")])
def test_file_types(tmp_path, name, signature):
    tree = Tree.from_parents(random_parents("files", 3000, 0))
    plot(tree, partition(tree, 40, effort="fast"), tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(signature)


@pytest.mark.parametrize("weight", [0, 0.25, 2**61])
def test_a_figure_for_pyplot(weight):
    matplotlib.use("agg")
    from matplotlib import pyplot

    tree = Tree.from_parents([-1], weights=[weight])
    figure = plot(tree, partition(tree, 1))
    figure.draw_without_rendering()
    assert pyplot.gcf() is figure
    pyplot.close(figure)


def test_nothing_to_draw():
    tree = Tree.from_parents([-1, 0])
    with pytest.raises(InputError, match="holds no partition"):
        plot(tree, partition(tree, 3))
    with pytest.raises(InputError, match="tree of 2 vertices"):
        plot(Tree.from_parents([-1]), partition(tree, 2))
    with pytest.raises(InputError, match="not Result and Tree"):
        plot(partition(tree, 2), tree)
