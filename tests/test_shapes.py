import numpy as np
import pytest

from treepart import InputError
from treepart.shapes import SHAPES, random_parents


def children(parents):
    return np.bincount(parents[parents >= 0], minlength=len(parents))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("vertices", [1, 2, 3, 4, 11, 100, 1001])
def test_parents_come_before_their_children(shape, vertices):
    parents = random_parents(shape, vertices)
    assert len(parents) == vertices
    assert ((parents >= -1) & (parents < np.arange(vertices))).all()
    assert shape == "forest" or (parents < 0).sum() == 1


@pytest.mark.parametrize("shape", ["binary", "uniform", "caterpillar", "files", "forest"])
def test_the_seed_decides_the_tree(shape):
    assert (random_parents(shape, 500, 1) == random_parents(shape, 500, 1)).all()
    assert (random_parents(shape, 500, 1) != random_parents(shape, 500, 2)).any()


def test_each_shape_looks_like_its_name():
    counts = {shape: children(random_parents(shape, 20_001)) for shape in SHAPES}
    assert set(counts["binary"]) == {0, 2}
    assert counts["star"][0] == 20_000
    assert counts["path"].max() == 1
    assert not counts["caterpillar"][10_001:].any()
    assert (counts["uniform"] == 0).mean() == pytest.approx(1 / np.e, abs=0.01)
    assert np.count_nonzero(counts["files"]) == pytest.approx(400, abs=5)
    assert counts["files"].max() > 2000
    assert (random_parents("forest", 20_001) < 0).sum() == pytest.approx(1000, abs=50)


@pytest.mark.parametrize(
    ("arguments", "message"), [(("ring", 5), "no shape"), (("path", 0), "from 1 to"), (("path", 5, -1), "seed")]
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        random_parents(*arguments)
