"""Half of a small test suite, for the recipe that splits one into shards."""

from pathlib import Path

import pytest

import treepart


@pytest.fixture(scope="module")
def mammals():
    return treepart.read(Path(__file__).parents[1] / "mammals.nwk")


@pytest.mark.parametrize("cap", [4, 8, 16])
def test_subsets_fit(mammals, cap):
    assert max(treepart.partition(mammals, max_size=cap, connected=True).sizes) <= cap


def test_a_pin_holds(mammals):
    assert treepart.partition(mammals, 2, fixed={"human": 1}).by_label()["human"] == 1
