"""One step of a dive: draw cuts with the odds that the prices give, and settle the pieces that most of them share."""

import numpy as np

from treepart.arrays import Floats, Int32s, Int64s, totals_by
from treepart.kernels import _prices, _shape
from treepart.solve.prices.ascent import Ascent
from treepart.solve.prices.remainder import Remainder

_DRAWS = 16
_MOST_LOSS = 0.1  # in typical costs; a piece that no group takes at a lesser loss must wait
_TIGHT_FIT = 0.03  # in typical costs; what it is worth that a piece fills its group
_PRICE_SCALE = 2**16
_WORK_PER_PIECE = 60_000


class Settling:
    """The drawn pieces of one remainder. No two that are settled share a vertex."""

    def __init__(self, remainder: Remainder, ascent: Ascent, grain: int, unit: float, seed: int) -> None:
        self._remainder, self._grain, self._seed = remainder, grain, seed
        instance = remainder.instance
        self._tops, above = ascent.draw(_DRAWS, seed)
        below = _shape.subtree_totals(instance.parents, instance.weights)[self._tops]
        self._weights = below - totals_by(above, below, len(below) + 1)[:-1]  # the spare entry serves the roots' -1
        self._is_tree = (above < 0) & (self._weights == below)
        self._spans = _shape.subtree_totals(instance.parents, np.ones(instance.size, dtype=np.int64))
        by_above = np.argsort(above, kind="stable")
        self._children = self._tops[by_above]
        self._first_child = np.searchsorted(above[by_above], np.arange(len(above) + 1))
        self._prices = np.rint(np.clip(ascent.point.tilted / unit, -(2**14), 2**14) * _PRICE_SCALE).astype(np.int64)
        self._fillings = _RangeMaxima(_prices.dearest_fillings(self._prices))
        self._taken = np.zeros(instance.size, dtype=bool)
        self.spent = 500_000 + 100 * instance.size + 300 * len(above)

    def settle(self, share: float) -> bool:
        """Settle `share` of a cut's pieces, or up to three times as many that every draw has. Says if any could be."""
        sizes = self._weights // self._grain
        keys = self._tops.astype(np.int64) * (sizes.max(initial=0) + 1) + sizes
        _, pieces, counts = np.unique(keys, return_index=True, return_counts=True)
        order = np.argsort(np.random.default_rng(self._seed).random(len(counts)) - counts)
        # A small piece is only cut loose, since it can fill a gap in any group later.
        is_small = 2 * self._weights[pieces] <= self._remainder.rooms.max()
        order = order[~(is_small & self._is_tree[pieces])[order]]
        wanted, settled = max(share * np.count_nonzero(~self._is_tree) // _DRAWS, 1), 0
        for piece, count, small in zip(pieces[order], counts[order], is_small[order], strict=True):
            if settled >= (3 * wanted if count == _DRAWS else wanted):
                break
            settled += self._cut_loose(piece) if small else self._place(piece, settled == 0)
        if settled:
            return True
        wanted = max(share * len(keys) // _DRAWS, 1)
        for piece in pieces[np.argsort(-sizes[pieces] * counts, kind="stable")]:
            if (settled := settled + self._place(piece, settled == 0)) >= wanted:
                break
        return settled > 0

    def _cut_loose(self, piece: int) -> bool:
        if (vertices := self._free_vertices(piece)) is None:
            return False
        self._remainder.part(np.append(self._children_of(piece), self._tops[piece]))
        self._taken[vertices] = True
        return True

    def _place(self, piece: int, at_any_loss: bool) -> bool:
        if (vertices := self._free_vertices(piece)) is None:
            return False
        weight = int(self._weights[piece])
        groups = np.flatnonzero(self._remainder.rooms >= weight)
        if not len(groups):
            return False
        gains = self._gains(weight, self._remainder.needs[groups], self._remainder.rooms[groups])
        self.spent += _WORK_PER_PIECE + 50 * len(groups)
        if gains.max() < -_MOST_LOSS and not at_any_loss:
            return False
        self._remainder.place(vertices, weight, int(groups[gains.argmax()]))
        self._taken[vertices] = True
        return True

    def _gains(self, weight: int, needs: Int64s, rooms: Int64s) -> Floats:
        """For each group, its dearest filling with a piece of this weight, less its dearest filling of all."""
        grain, largest = self._grain, len(self._prices) - 1
        high = np.minimum(np.array([rooms - weight, rooms]) // grain, largest)
        beside, without = self._fillings.between(np.clip(np.array([needs - weight, needs]) // grain, 0, high), high)
        price = self._prices[min((weight + grain // 2) // grain, largest)]
        gains: Floats = (price + beside - without) / _PRICE_SCALE + _TIGHT_FIT * weight / np.maximum(rooms, 1)
        return gains

    def _children_of(self, piece: int) -> Int32s:
        return self._children[self._first_child[piece] : self._first_child[piece + 1]]

    def _free_vertices(self, piece: int) -> Int32s | None:
        """The vertices of a piece, or None if another has taken any."""
        top = self._tops[piece]
        if self._taken[top]:
            return None
        inside = np.ones(self._spans[top], dtype=bool)
        children = self._children_of(piece)
        for start, span in zip((children - top).tolist(), self._spans[children].tolist(), strict=True):
            inside[start : start + span] = False
        vertices = (top + np.flatnonzero(inside)).astype(np.int32)
        self.spent += _WORK_PER_PIECE // 4 + len(inside) + 500 * len(children)
        return None if self._taken[vertices].any() else vertices


class _RangeMaxima:
    """Row k holds the greatest of the 2^k values from each place on."""

    def __init__(self, values: Int64s) -> None:
        self._rows = np.tile(values, (len(values).bit_length(), 1))
        for level in range(1, len(self._rows)):
            half = 1 << (level - 1)
            self._rows[level, :-half] = np.maximum(self._rows[level - 1, :-half], self._rows[level - 1, half:])

    def between(self, first: Int64s, last: Int64s) -> Int64s:
        level = np.frexp(last - first + 1)[1] - 1
        greatest: Int64s = np.maximum(self._rows[level, first], self._rows[level, last + 1 - (1 << level)])
        return greatest
