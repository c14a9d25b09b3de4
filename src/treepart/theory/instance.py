"""An instance of Tree Partitioning (sections 1 and 2), in plain lists.

The algorithms carry over to three things that the paper leaves out, so an instance may have them: whole weights
on the vertices, several trees, and a range of sizes for a group.
"""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from treepart.arguments import whole
from treepart.errors import InputError
from treepart.tree import Tree


class RootedTree:
    """The tree T with its root r. A forest hangs from an extra root of weight 0, by edges that are free to cut."""

    def __init__(self, tree: Tree) -> None:
        _require_plain_edges(tree)
        self.n = len(tree)
        self.weight: list[int] = tree._weight_units.values.tolist()
        self.parent: list[int] = tree.parents.tolist()
        self.preorder: list[int] = tree._order.tolist()
        self.tops = [v for v in self.preorder if self.parent[v] < 0]  # the root of each tree
        self.cost = [int(parent >= 0) for parent in self.parent]  # of cutting the edge above each vertex
        self.edges = self.n - len(self.tops)
        if len(self.tops) > 1:
            self.parent = [self.n if parent < 0 else parent for parent in self.parent] + [-1]
            self.weight.append(0)
            self.cost.append(0)
            self.preorder.insert(0, self.n)
        self.root = self.preorder[0]
        self.children: list[list[int]] = [[] for _ in self.parent]
        for v in self.preorder[1:]:
            self.children[self.parent[v]].append(v)

    def spread(self, group_of_top: dict[int, int]) -> list[int]:
        """The group of every vertex, given the group of the topmost vertex of each component."""
        group = [0] * len(self.parent)
        for v in self.preorder:
            group[v] = group_of_top.get(v, group[self.parent[v]])
        return group[: self.n]

    def cut(self, assignment: Sequence[int]) -> int:
        """The number of edges between groups."""
        return sum(assignment[v] != assignment[self.parent[v]] for v in range(self.n) if self.cost[v])


class Groups:
    """The b groups, each with its least and greatest size. In the paper both are s_i."""

    def __init__(self, limits: Iterable[tuple[int, int]]) -> None:
        self.limits = list(limits)
        self.b = len(self.limits)
        self.highs = sorted(high for _, high in self.limits)
        self.largest = self.highs[-1]
        self._by_high = sorted(range(self.b), key=lambda group: self.limits[group][1])
        self._ranges = set(self.limits)
        self._least = min(self._ranges)[0]
        self.unfinished = lru_cache(maxsize=2**18 // self.b)(self._unfinished)
        self.can_finish = lru_cache(maxsize=2**18 // self.b)(self._can_finish)

    def can_total(self, total: int) -> bool:
        """Whether the sizes can add up to `total`."""
        lows = [low for low, _ in self.limits]
        return sum(lows) <= total <= sum(self.highs) and all(low <= high for low, high in self._ranges)

    def fit(self, fills: Sequence[int]) -> bool:
        """Whether a σ-representation overfills no group."""
        return all(map(int.__le__, fills, self.highs))

    def match(self, fills: Sequence[int]) -> list[int]:
        """For as many numbers of a σ-representation as can be, a group of its own that has that size; else -1.

        Giving each number in turn the fitting group with the lowest ceiling never spoils a later choice.
        """
        free, highs, matched = self._by_high.copy(), self.highs.copy(), []
        for fill in fills:
            roomy = range(bisect_left(highs, fill), len(free)) if fill >= self._least else ()
            place = next((place for place in roomy if self.limits[free[place]][0] <= fill), None)
            matched.append(-1 if place is None else free.pop(place))
            if place is not None:
                del highs[place]
        return matched

    def _unfinished(self, fills: tuple[int, ...]) -> int:
        """How many groups still need a component. At 0, `fills` is a solution's σ-representation."""
        return self.match(fills).count(-1)

    def _can_finish(self, fill: int, others: tuple[int, ...]) -> bool:
        """Whether `fill` and one of `others` add up to the size of a group."""
        return any(low <= fill + other <= high for other in others for low, high in self._ranges)


def cuts_for_count(tree: RootedTree, groups: Groups) -> int:
    """Each group that may not stay empty needs a component of its own. For one tree that is k ≥ b - 1."""
    return max(sum(low > 0 for low, _ in groups.limits) - len(tree.tops), 0)


def cuts_for_size(tree: RootedTree, groups: Groups) -> int:
    """The fewest cuts that leave no component too large for every group: keep small children first, leaves up."""
    cuts, open_size = 0, tree.weight.copy()
    for v in reversed(tree.preorder):
        for u in sorted(tree.children[v], key=open_size.__getitem__):
            if open_size[v] + open_size[u] <= groups.largest:
                open_size[v] += open_size[u]
            else:
                cuts += tree.cost[u]
    return cuts


def _require_plain_edges(tree: Tree) -> None:
    if not isinstance(tree, Tree):
        raise InputError(f"the tree must be a treepart.Tree, not {type(tree).__name__}")
    priced = (tree.costs != 1) & (tree.parents >= 0)
    if priced.any():
        vertex = int(priced.argmax())
        raise InputError(
            f"the paper counts cut edges, so each must cost 1, but the edge above {tree._name(vertex)} "
            f"costs {tree.costs[vertex]}"
        )


def whole_numbers(values: Any, what: str, least: int = 0) -> list[int]:
    """`values` as a list of ints, if there is at least one and none is below `least`."""
    numbers = listed(values, what)
    for i, value in enumerate(numbers):
        if type(value) is not int or value < least:
            numbers[i] = whole(value, f"{what}[{i}]", least)
    if not numbers:
        raise InputError(f"{what} must not be empty")
    return numbers


def listed(values: Any, what: str) -> list[Any]:
    """`values` as a list of plain Python objects."""
    values = values.tolist() if hasattr(values, "tolist") else values
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{what} must be a list, not {values!r}")
    return list(values)
