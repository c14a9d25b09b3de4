"""The verifier that puts Tree Partitioning in W[1] (section 4, Theorem 2).

After a linear pass over the tree, checking k guessed edges takes a number of steps that depends on k alone.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from treepart.theory.budget import Budget
from treepart.theory.instance import Groups, RootedTree
from treepart.theory.representations import Sigma, additions, subtractions


class Verifier:
    """The preprocessed instance. A certificate names each cut edge by its lower end."""

    def __init__(self, tree: RootedTree, groups: Groups, budget: Budget) -> None:
        self.tops = tree.tops
        self.size = tree.weight.copy()  # of the subtree of each vertex
        below = [1] * len(tree.parent)
        for v in reversed(tree.preorder[1:]):
            self.size[tree.parent[v]] += self.size[v]
            below[tree.parent[v]] += below[v]
        # The time stamps d and f of a depth-first search, whose clock ticks at each discovery and each finish.
        self.d, self.f = [0] * len(below), [0] * len(below)
        for v in tree.preorder:
            clock = self.d[v]
            for u in tree.children[v]:
                self.d[u] = clock + 1
                clock += 2 * below[u]
            self.f[v] = clock + 1
        self.groups = groups
        self._pack = lru_cache(maxsize=2**18 // groups.b)(lambda sizes: pack(sizes, groups, budget))

    def verify(self, certificate: Iterable[int]) -> dict[int, int] | None:
        """The group of each component, by its topmost vertex; or None if these cuts are not a solution."""
        size = self.component_sizes(certificate)
        tops = sorted(size, key=size.__getitem__, reverse=True)
        if size[tops[0]] > self.groups.largest:
            return None
        packing = self._pack(tuple(size[u] for u in tops))
        return None if packing is None else dict(zip(tops, packing, strict=True))

    def component_sizes(self, certificate: Iterable[int]) -> dict[int, int]:
        """The size of each component: its top's subtree, less the whole subtrees of its Hasse children."""
        size = {}
        for u, above in self.hasse_diagram(certificate).items():
            size[u] = self.size[u]
            if above is not None:
                size[above] -= self.size[u]
        return size

    def hasse_diagram(self, certificate: Iterable[int]) -> dict[int, int | None]:
        """The root and the certificate's vertices, from the top down, each with its nearest ancestor among them."""
        diagram: dict[int, int | None] = {}
        ancestors: list[int] = []
        for u in sorted([*self.tops, *certificate], key=self.d.__getitem__):
            while ancestors and not self.is_below(u, ancestors[-1]):
                ancestors.pop()
            diagram[u] = ancestors[-1] if ancestors else None
            ancestors.append(u)
        return diagram

    def is_below(self, u: int, v: int) -> bool:
        """Whether u is a proper descendant of v."""
        return self.d[v] < self.d[u] and self.f[u] < self.f[v]


def pack(sizes: Sequence[int], groups: Groups, budget: Budget) -> list[int] | None:
    """A group for each component, such that every group gets its size; or None if there is no such assignment.

    The paper tries all b^(k+1) assignments. This search does too, but follows only one of those that have filled
    the groups alike. It is quickest with the largest components first.
    """
    start = (0,) * groups.b
    came_from: dict[tuple[int, Sigma], Sigma] = {}
    pending = [(0, start)]
    while pending:
        placed, X = pending.pop()
        if groups.unfinished(X) > len(sizes) - placed:
            continue
        if placed == len(sizes):
            return _retrace(sizes, X, groups.match(X), came_from)
        for Y in additions(X, sizes[placed]):
            if (placed + 1, Y) not in came_from and groups.fit(Y):
                came_from[placed + 1, Y] = X
                pending.append((placed + 1, Y))
        budget.check_memory(len(came_from), groups.b)
        budget.check_time()
    return None


def _retrace(sizes: Sequence[int], X: Sigma, names: list[int], came_from: dict[tuple[int, Sigma], Sigma]) -> list[int]:
    """Take the components out again, last first. `names` are the real groups behind the numbers of X."""
    fill = dict(zip(names, X, strict=True))
    packing = []
    for placed in range(len(sizes), 0, -1):
        size, earlier = sizes[placed - 1], came_from[placed, X]
        number = next(number for number, smaller in subtractions(X, size) if smaller == earlier)
        group = next(group for group in names if fill[group] == number)
        fill[group] -= size
        packing.append(group)
        X = earlier
    return packing[::-1]
