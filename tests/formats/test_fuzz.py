"""Damaged samples give a tree or an InputError, and nothing else. TREEPART_FUZZ_ROUNDS lengthens the run."""

import io
import os
import random
import re

import pytest
from samples import SAMPLES, reading

from treepart import InputError, Tree
from treepart.formats import READERS
from treepart.formats.partitions import read_partition
from treepart.formats.target_weights import read_target_weights

ROUNDS = int(os.environ.get("TREEPART_FUZZ_ROUNDS", "40"))
SPLINTERS = [
    *"()[]{}<>,;:|\"'#%\\/.-=& \t\n\0é²",
    *[
        "",
        "0",
        "-1",
        "1e999",
        "9" * 25,
        "nan",
        "inf",
        "null",
        "[]",
        "{}",
        "id",
        "parent",
        "weight",
        "path",
        "::",
        "\n\n",
    ],
]


def damaged(text, draw):
    parts = draw.choice([re.findall(r"(?s)\w+|.", text), text.splitlines(keepends=True)])
    for _ in range(draw.randint(1, 3)):
        at = draw.randrange(len(parts) + 1)
        new = draw.choice([[], [draw.choice(SPLINTERS)], [draw.choice(SPLINTERS)], [draw.choice(parts or [""])]])
        parts[at : at + draw.choice([0, 1, 1, 1, 3, len(parts)])] = new
    return "".join(parts)


def is_read(read, text, *arguments, **options):
    try:
        read(text, *arguments, **options)
    except InputError as error:
        assert len(str(error)) < 5000  # noqa: PT017
        return False
    except Exception as error:
        error.add_note(f"on {getattr(text, 'getvalue', lambda: text)()!r} with {options}")
        raise
    return True


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_trees(name):
    draw = random.Random(name)
    format, text = SAMPLES[name]
    choices = [{}, {}, {"format": format}, {"tree": "all"}, {"weight": 3}, {"weight": "length"}, {"id": 1, "parent": 2}]
    outcomes = {
        is_read(reading, damaged(text, draw), **draw.choice([*choices, {"format": draw.choice(list(READERS))}]))
        for _ in range(ROUNDS)
    }
    assert False in outcomes


def test_damaged_partitions_and_target_weights():
    draw = random.Random(0)
    tree = Tree.from_parents([-1, 0, 0], labels="abc")
    outcomes = set()
    for _ in range(ROUNDS):
        for text in ("0\n1\n1\n", "label,group\na,0\nb,1\nc,1\n"):
            outcomes.add(is_read(read_partition, io.StringIO(damaged(text, draw)), tree))
        outcomes.add(is_read(read_target_weights, io.StringIO(damaged("0 = .5\n1-2 = 0.1\n", draw)), 4))
    assert outcomes == {False, True}
