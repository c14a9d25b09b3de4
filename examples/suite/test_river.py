"""Half of a small test suite, for the recipe that splits one into shards."""

from pathlib import Path

import pytest

import treepart


@pytest.fixture(scope="module")
def river():
    return treepart.read(Path(__file__).parents[1] / "river.csv")


@pytest.mark.parametrize("parts", [2, 3, 4, 5])
def test_groups_are_equal(river, parts):
    assert treepart.partition(river, parts).sizes == [120 // parts] * parts
