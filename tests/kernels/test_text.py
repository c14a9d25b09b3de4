"""The text kernels agree with their twins, on malformed text too."""

import random
from itertools import pairwise

import numpy as np
import pytest
from twins import text as twin

from treepart.formats.texts import Texts
from treepart.kernels import _text


@pytest.mark.parametrize("delimiter", ", \t")
def test_split_cells(delimiter):
    draw = random.Random(1)
    for _ in range(3000):
        text = "".join(draw.choices('aé,, \t\n""', k=draw.randrange(12)))
        pool, offsets, starts, lines, unclosed = _text.split_cells(text.encode(), ord(delimiter))
        rows = [_text.to_strings(pool, offsets, np.arange(a, b, dtype=np.int32)) for a, b in pairwise(starts)]
        found = (None, None, unclosed) if unclosed else (rows, lines.tolist(), 0)
        assert found == twin.split_cells(text, delimiter), text


def test_numbering_and_integers():
    draw = random.Random(2)
    strings = ["".join(draw.choices("019-é", k=draw.randrange(4))) for _ in range(500)] + ["9" * 18, "9" * 19]
    texts = Texts.of(strings)
    assert texts.strings() == strings
    assert tuple(part.tolist() for part in texts.numbered()) == twin.number_texts(strings)
    assert texts.integers().tolist() == twin.to_integers(strings)
    with pytest.raises(IndexError):
        texts.picking(np.array([len(strings)])).strings()


def test_decimals_are_rounded_as_python_rounds_them():
    draw = random.Random(4)
    strings = ["".join(draw.choices("0123456789" * 3 + "..-", k=draw.randrange(18))) for _ in range(3000)]
    assert np.array_equal(Texts.of(strings).decimals(), twin.to_decimals(strings), equal_nan=True)


def test_scan_newick():
    draw = random.Random(3)
    pieces = [*"(),:;[]'\"aé1.e-#{} \n", ":NaN", ":-inf", ":{0,1}", "(a,b)", ":1.5e-3", "[c]", "'q'"]
    sound = 0
    for _ in range(5000):
        parts = draw.choice([[], [*"((a:1,'b c')d:2,e);"]])
        for _ in range(draw.randrange(1, 5)):
            parts.insert(draw.randrange(len(parts) + 1), draw.choice(pieces))
        text = "".join(parts)
        pool, offsets, parents, own, _, fault = _text.scan_newick(text.encode(), 0, 100, 100)
        if fault:
            with pytest.raises(twin.Malformed):
                twin.scan_newick(text)
            continue
        labels, lengths = (_text.to_strings(pool, offsets, own + side) for side in (0, 1))
        assert list(zip(parents.tolist(), labels, lengths, strict=True)) == twin.scan_newick(text), text
        sound += 1
    assert sound > 1000
