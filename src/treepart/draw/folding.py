"""Folding a tree of any size into an outline that fits on a page and keeps its cut edges.

The outline keeps the cut edges, the forks between them and the forks of heavy subtrees. Everything else has the
colour of the nearest kept vertex above it, and is folded into one wedge there.
"""

from dataclasses import dataclass, field

import numpy as np

from treepart.arrays import Bools, Floats, Int32s, Int64s
from treepart.kernels import _shape
from treepart.tree import Tree

MIXED = -1  # in place of a group, for a node that several are folded into

_MOST_LEAVES_UNFOLDED = 200
_MOST_VERTICES_UNFOLDED = 1000
_HEAVY = 1 / 60  # the share of the tree from which a subtree shows its own forks
_MOST_CUTS_SHOWN = 1500


@dataclass(eq=False)
class Node:
    """A vertex of the outline, or a wedge of folded vertices."""

    group: int
    vertex: int | None  # None for a wedge
    share: float  # of the tree's weight, for what is folded into this node
    cuts: int  # the cut edges that the line to its parent stands for
    children: list["Node"] = field(default_factory=list)


@dataclass(frozen=True)
class Outline:
    roots: list[Node]
    folded: bool
    cuts_hidden: int  # inside wedges of several groups


def outline(tree: Tree, assignment: Int32s) -> Outline:
    """Fold `tree` unless it is small. Takes linear time."""
    forest = _Forest(tree, assignment)
    if len(tree) <= _MOST_VERTICES_UNFOLDED and forest.is_leaf.sum() <= _MOST_LEAVES_UNFOLDED:
        return Outline(forest.nodes(np.ones_like(forest.starts))[0].children, False, 0)
    # Cut siblings of one colour merge, so a wide star may fit although it has very many cuts.
    shown = forest.starts
    if forest.merged_starts() > _MOST_CUTS_SHOWN:
        shown = forest.heaviest_starts(_MOST_CUTS_SHOWN)
    kept = forest.kept(shown)
    hidden = forest.starts & ~kept & (forest.parents > 0)
    nodes = forest.nodes(kept)
    for node in nodes:
        _merge_tips(node)
    return Outline(nodes[0].children, True, int(hidden.sum()))


class _Forest:
    """The tree in preorder, below one more vertex, number 0, that joins its roots."""

    def __init__(self, tree: Tree, assignment: Int32s) -> None:
        self.vertices = np.insert(tree._order, 0, -1)
        self.parents = np.insert(tree._ordered_parents + 1, 0, -1)
        self.groups = np.insert(assignment[tree._order], 0, MIXED)
        self.is_leaf = np.insert(tree._is_leaf()[tree._order], 0, False)
        self.starts: Bools = self.groups != self.groups[self.parents]  # roots, and the lower ends of cut edges
        self.starts[0] = False
        weights = tree.weights[tree._order].astype(np.float64)
        shares = weights / (weights.sum() or 1) + 0.1 / len(tree)  # weightless parts get some room too
        self.shares: Floats = np.insert(shares / shares.sum(), 0, 0)
        before = np.insert(np.cumsum(self.shares), 0, 0)
        ends = np.arange(len(self.parents)) + self._below(np.ones_like(self.starts))
        self.subtree_shares: Floats = before[ends] - before[:-1]

    def merged_starts(self) -> int:
        """How many starts are left once siblings of one group, with no cut below them, count as one."""
        lowest = self.starts & (self._below(self.starts) == 1)
        pairs = self.parents[lowest].astype(np.int64) << 32 | self.groups[lowest]
        return len(np.unique(pairs)) + int((self.starts & ~lowest).sum())

    def heaviest_starts(self, count: int) -> Bools:
        starts = np.flatnonzero(self.starts)
        chosen = np.zeros_like(self.starts)
        chosen[starts[np.argsort(-self.subtree_shares[starts], kind="stable")[:count]]] = True
        return chosen

    def kept(self, shown: Bools) -> Bools:
        """The vertices of the outline that shows these starts."""
        steps = (self.subtree_shares / _HEAVY).astype(np.int64)
        spanned = (self._below(shown) > 0) | (steps > 0)
        forks = np.bincount(self.parents[1:][spanned[1:]], minlength=len(shown)) != 1
        kept: Bools = shown | (spanned & (forks | (steps != steps[self.parents])))
        kept[self.parents[shown]] = kept[0] = True
        return kept

    def nodes(self, kept: Bools) -> list[Node]:
        """A node for each kept vertex, linked to its children, with a wedge for whatever hangs from it."""
        owners = _shape.number_pieces(self.parents, kept)
        count = int(kept.sum())
        has_wedge = np.bincount(owners, self.is_leaf & ~kept) > 0
        hidden = self.starts & ~kept
        mixed = np.bincount(owners, hidden) > 0
        hides_cuts_on_a_line = np.bincount(owners, hidden & (self._below(kept) > 0)) > 0
        groups = np.where(hides_cuts_on_a_line, MIXED, self.groups[kept])
        above = owners[self.parents[kept]]
        is_fork = np.bincount(above[1:], minlength=count) > 0
        is_fork[0] = True
        cuts = (self.starts & (self.parents > 0))[kept]
        shares = np.bincount(owners, self.shares)
        columns = (self.vertices[kept], groups, shares, cuts, above, has_wedge, mixed, is_fork)
        nodes: list[Node] = []
        for vertex, group, share, cut, parent, wedge, mix, fork in zip(*(c.tolist() for c in columns), strict=True):
            node = Node(group, vertex, share, int(cut))
            if wedge and (fork or mix):
                node.children.append(Node(MIXED if mix else group, None, share, 0))
            elif wedge:
                node.vertex = None
            if nodes:
                nodes[parent].children.append(node)
            nodes.append(node)
        return nodes

    def _below(self, marked: Bools) -> Int64s:
        return _shape.subtree_totals(self.parents, marked.astype(np.int64))


def _merge_tips(node: Node) -> None:
    """Join the childless children of one group, and put the parent's own group first."""
    if len(node.children) <= 2:
        node.children.sort(key=lambda child: (child.group != node.group, bool(child.children)))
        return
    tips: dict[int, Node] = {}
    for child in node.children:
        if not child.children and (tip := tips.setdefault(child.group, child)) is not child:
            tip.vertex, tip.share, tip.cuts = None, tip.share + child.share, tip.cuts + child.cuts
    node.children = [*tips.values(), *(child for child in node.children if child.children)]
    node.children.sort(key=lambda child: (child.group != node.group, child.group))
