"""The tables Γ_v, Γ⁻ and Γ⁺ of the subexponential algorithm (section 5.2)."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from typing import NamedTuple, TypeAlias

from treepart.theory.budget import Budget
from treepart.theory.instance import Groups, RootedTree
from treepart.theory.realizability import check_realizability
from treepart.theory.representations import Sigma, additions, diamond, sigma_representations, subtractions
from treepart.theory.speed_ups import SpeedUps


class Entry(NamedTuple):
    """A true entry Γ(k, X, s): k cuts leave v in an open component of size s, and the others fill the groups to X."""

    k: int
    X: Sigma
    s: int
    source: "Source | None" = None  # None in Γ_0


class Source(NamedTuple):
    """The witness of an entry of Γ_i: the two entries that it was made from."""

    before: Entry  # of Γ_{i-1}
    below: Entry  # of the table of the child
    child: int
    cut: bool  # whether the edge to the child was cut


Table: TypeAlias = list[Entry]  # the true entries only, by ascending k


class Tables:
    """One pass from the leaves to the root, for solutions with at most `max_cut` cuts."""

    def __init__(self, tree: RootedTree, groups: Groups, max_cut: int, speed_ups: SpeedUps, budget: Budget) -> None:
        self.tree, self.groups, self.speed_ups, self.budget = tree, groups, speed_ups, budget
        self.cap = max_cut if speed_ups.cap else tree.edges
        self.ceiling = groups.largest if speed_ups.fit else sum(tree.weight)
        self.entries = 0  # in all tables so far: a later entry's witness can keep any of them in memory
        self.realizable = lru_cache(maxsize=2**18 // groups.b)(check_realizability)

    def gamma_root(self) -> Table:
        """Γ_r, by way of Γ_v for every vertex v."""
        gamma: dict[int, Table] = {}
        for v in reversed(self.tree.preorder):
            table = self.union([Entry(0, (0,) * self.groups.b, self.tree.weight[v])])  # Γ_0: v alone
            for u in self.tree.children[v]:
                below = gamma.pop(u)
                table = self.union(chain(self.gamma_minus(table, below, u), self.gamma_plus(table, below, u)))
            if not table:
                return []
            gamma[v] = table
        return gamma[self.tree.root]

    def gamma_minus(self, previous: Table, gamma_u: Table, u: int) -> Iterator[Entry]:
        """Γ⁻: the edge vu is cut, so the open component of u closes and joins a group."""
        cost = self.tree.cost[u]
        if self.speed_ups.generate:
            # Closing the component before ◊ rather than after gives the same lists from far fewer pairs.
            closings = self.union(
                Entry(below.k + cost, Y, 0, Source(below, below, u, cut=True))
                for below in gamma_u
                for Y in additions(below.X, below.s)
            )
            for before, closed in self.pairs(previous, closings, 0):
                assert closed.source is not None
                source = Source(before, closed.source.below, u, cut=True)
                for X in diamond(closed.X, before.X, self.ceiling, self.budget):
                    yield Entry(before.k + closed.k, X, before.s, source)
            return
        for before, below in self.pairs(previous, gamma_u, cost):
            for X in self.candidates(sum(before.X) + sum(below.X) + below.s):
                if any(self.realizable(smaller, below.X, before.X) for _, smaller in subtractions(X, below.s)):
                    yield Entry(before.k + below.k + cost, X, before.s, Source(before, below, u, cut=True))

    def gamma_plus(self, previous: Table, gamma_u: Table, u: int) -> Iterator[Entry]:
        """Γ⁺: the edge vu is kept, so the open components of v and u become one."""
        for before, below in self.pairs(previous, gamma_u, 0):
            s, Y, Z = before.s + below.s, below.X, before.X
            if s > self.ceiling:
                continue
            sums: Iterable[Sigma]
            if self.speed_ups.generate:
                sums = diamond(Y, Z, self.ceiling, self.budget)
            else:
                sums = (X for X in self.candidates(sum(Y) + sum(Z)) if self.realizable(X, Y, Z))
            source = Source(before, below, u, cut=False)
            for X in sums:
                yield Entry(before.k + below.k, X, s, source)

    def pairs(self, previous: Table, gamma_u: Table, cost: int) -> Iterator[tuple[Entry, Entry]]:
        """Each entry of one table with each of the other, as far as their cuts and `cost` stay within the cap."""
        for before in previous:
            for below in gamma_u:
                k = before.k + below.k + cost
                if k > self.cap:
                    break
                needed = 0 if cost else self.must_be_finished(k)  # with a cost, a component is still to be placed
                if needed <= 0 or needed <= sum(self.groups.can_finish(y, before.X) for y in below.X):
                    yield before, below
            self.budget.check_time()

    def candidates(self, total: int) -> Iterator[Sigma]:
        """The σ-representations to test. Those of another total cannot be realizable."""
        for X in sigma_representations(total, self.groups.b):
            self.budget.check_time()
            yield X

    def union(self, entries: Iterable[Entry]) -> Table:
        """One table of `entries`. Each keeps one witness, however many pairs make it true."""
        table: dict[tuple[Sigma, int, int], Entry] = {}
        for entry in entries:
            key = entry.X, entry.s, 0 if self.speed_ups.least else entry.k
            known = table.get(key)
            if (known is None or entry.k < known.k) and self.is_useful(entry):
                table[key] = entry
                self.budget.check_memory(self.entries + len(table), self.groups.b)
        self.entries += len(table)
        self.budget.largest_table = max(self.budget.largest_table, len(table))
        return sorted(table.values(), key=lambda entry: entry.k)

    def is_useful(self, entry: Entry) -> bool:
        """Whether the speed-ups leave room for `entry` to be part of a solution."""
        if entry.k > self.cap or entry.s > self.ceiling or (self.speed_ups.fit and not self.groups.fit(entry.X)):
            return False
        needed = self.must_be_finished(entry.k)
        return needed <= 0 or needed <= self.groups.b - self.groups.unfinished(entry.X)

    def must_be_finished(self, k: int) -> int:
        """How many groups must have their size after k cuts, if the components still to come are to do for the rest."""
        if not (self.speed_ups.cap and self.speed_ups.look_ahead):
            return 0
        return self.groups.b - (self.cap - k + len(self.tree.tops))
