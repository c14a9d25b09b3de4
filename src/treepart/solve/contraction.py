"""Between the user's tree and the forest that the methods work on."""

from collections.abc import Mapping

import numpy as np

from treepart.arrays import Bools, Int32s, Int64s, totals_by
from treepart.kernels import _shape
from treepart.problem import Problem
from treepart.solve.instance import Instance
from treepart.tree import Tree
from treepart.units import is_implicit


class Contraction:
    """A tree in preorder and whole units, with the vertices that edges of infinite cost join made one block."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.parents: Int32s = tree._ordered_parents
        self.weights = _in_order(tree._weight_units.values, tree._order)
        self.costs = _in_order(tree._cost_units.values, tree._order)
        self._tops: Int32s = tree._order  # the highest vertex of each block
        self._blocks: Int32s | None = None  # the block at each place in the preorder, where they differ
        if tree._uncuttable is not None:
            starts = ~tree._uncuttable[tree._order]
            self._blocks, self.parents, self.weights = merge_pieces(self.parents, self.weights, starts)
            self._tops, self.costs = tree._order[starts], self.costs[starts]
        self.costs[self.parents < 0] = 0
        self.heaviest = 1 if tree._unit_weights and self._blocks is None else int(self.weights.max())

    def __len__(self) -> int:
        return len(self.parents)

    def instance(self, problem: Problem) -> Instance:
        low, high = problem.windows(self.tree._weight_units)
        pins = self.pins(problem.fixed)
        return Instance(self.parents, self.weights, self.costs, low, high, problem.required(), pins, problem.connected)

    def pins(self, fixed: Mapping[int, int]) -> Int32s | None:
        """The group of each block, or -1 where it is free."""
        if not fixed:
            return None
        pins = np.full(len(self), -1, dtype=np.int32)
        pins[self.blocks_of(list(fixed))] = list(fixed.values())
        return pins

    def blocks_of(self, vertices: list[int] | Int64s) -> Int32s:
        return self.expand(np.arange(len(self), dtype=np.int32))[vertices]

    def expand(self, groups: Int32s) -> Int32s:
        """From a group for each block to a group for each vertex, in the tree's own order."""
        assignment = np.empty(len(self.tree), dtype=np.int32)
        assignment[self.tree._order] = groups if self._blocks is None else groups[self._blocks]
        return assignment

    def contract(self, assignment: Int32s) -> Int32s:
        """From a group for each vertex to a group for each block, which is that of its highest vertex."""
        return assignment[self._tops]

    def name(self, block: int) -> str:
        """The block as a message shows it."""
        name = self.tree._name(int(self._tops[block]))
        others = 0 if self._blocks is None else int(np.count_nonzero(self._blocks == block)) - 1
        return f"{name} (with the {others:,} more that edges of infinite cost tie to it)" if others else name


def starts_at(size: int, tops: Int32s) -> Bools:
    """Whether each of `size` vertices is among `tops`."""
    starts = np.zeros(size, dtype=np.bool_)
    starts[tops] = True
    return starts


def merge_pieces(parents: Int32s, weights: Int64s, starts: Bools) -> tuple[Int32s, Int32s, Int64s]:
    """Make a vertex of each piece. Returns the piece of each old vertex, and the parents and weights of the pieces.

    `starts` marks the top vertex of each piece, and so every root.
    """
    pieces = _shape.number_pieces(parents, starts)
    above = parents[starts]
    return pieces, np.where(above < 0, -1, pieces[above]), totals_by(pieces, weights, len(above))


def _in_order(values: Int64s, order: Int32s) -> Int64s:
    return np.ones(len(order), dtype=np.int64) if is_implicit(values) else values.take(order)
