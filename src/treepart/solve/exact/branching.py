"""Branch and bound on the groups of the vertices. It is complete for every request, and quick on small ones."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from treepart.arrays import Int32s
from treepart.kernels import _exact, _shape
from treepart.solve.instance import Instance
from treepart.solve.proofs import budget_of, refute, tightened
from treepart.solve.search import Search

_FIRST_WORK = 2_000_000
_MOST_CELLS = 1 << 25  # of four bytes each
_WORK_PER_CELL = 200  # pricing fills the tables some dozens of times


@dataclass(frozen=True)
class Rules:
    """The ways in which the search saves work. Its answer depends on none of them."""

    tables: bool = True  # bound each group by the cheapest way to finish it
    prices: bool = True  # make the groups pay for their vertices in those tables
    symmetry: bool = True  # try one of several groups that are in the same state
    memo: bool = True  # leave a state that was met before at no greater cost
    weight: bool = True  # leave a state whose groups cannot take the weight that is left
    packing: bool = True  # first ask whether the weights fit the groups at all
    by_group: bool = True  # take turns with the search that picks whole groups
    by_edge: bool = True  # and with the one that lists cuts and then packs their pieces
    deepening: bool = True  # try small budgets first


_ALL_RULES = Rules()


def branch(search: Search, work: float, rules: Rules = _ALL_RULES) -> None:
    """Search until `search` is over or about `work` nanoseconds of counted work are spent. `work` may be infinite.

    The search starts afresh with four times the work, and finer tables, until one attempt is enough.
    """
    attempt = _FIRST_WORK
    while work > 0 and not search.over:
        allowed = int(work if work < 2 * attempt else attempt)
        if rules.packing and search.groups is None and not search.instance.connected and search.instance.costs.any():
            _pack(search, allowed // 2, rules)
        if not search.over:
            _Attempt(search, allowed, rules).run()
        work -= allowed
        attempt *= 4


def _pack(search: Search, work: int, rules: Rules) -> None:
    """Look for any partition, ignoring the edges, which lets the heaviest vertices go first."""
    instance = search.instance
    loose = dataclasses.replace(
        instance, parents=np.full_like(instance.parents, -1), costs=np.zeros_like(instance.costs)
    )
    packing = Search(loose, deadline=search.deadline)
    _Attempt(packing, work, rules).run()
    search.offer(packing.groups)
    if packing.impossible is not None:
        search.rule_out(packing.impossible)


def _visiting_order(instance: Instance) -> tuple[Int32s, Int32s]:
    """A preorder, and the parents in it: heavy subtrees first, but last one that has most of its parent's vertices.

    Then at most log2(n) vertices wait for a child at any time.
    """
    parents = instance.parents
    sizes = _shape.subtree_totals(parents, np.ones(instance.size, dtype=np.int64))
    is_most = (parents >= 0) & (2 * sizes > sizes[parents])
    ranked = np.lexsort((-instance.costs, -_shape.subtree_totals(parents, instance.weights), is_most)).astype(np.int32)
    rank = np.full(instance.size + 1, -1, dtype=np.int32)  # the spare entry serves the roots' -1
    rank[ranked] = np.arange(instance.size)
    order, ordered_parents, _ = _shape.preorder(rank[parents[ranked]])
    return ranked[order], ordered_parents


class _Attempt:
    """One set of tables, and the searches that a given amount of work pays for."""

    def __init__(self, search: Search, work: int, rules: Rules) -> None:
        self.search, self.work, self.rules = search, work, rules
        self.order, self.parents = _visiting_order(search.instance)
        self.unit = search.instance.cost_unit  # the kernel counts costs in this unit

    def run(self) -> None:
        search = self.search
        instance = tightened(search.instance)
        if instance is None:
            refute(search, int(search.instance.costs.sum()))
            return
        first_budget = self._budget()
        brancher = self._brancher(instance, first_budget)
        priced = brancher.price(self.work // 2 if self.rules.prices else 0, search.out_of_time)
        if priced is None:
            return
        least, spent = priced
        self.work -= spent
        self._refute(min(least - 1, first_budget))
        self._deepen(brancher)

    def _brancher(self, instance: Instance, budget: int) -> _exact.Brancher:
        order, rules = self.order, self.rules
        return _exact.Brancher(
            self.parents,
            instance.weights[order],
            instance.costs[order] // self.unit,
            instance.low,
            instance.high,
            instance.required,
            np.empty(0, dtype=np.int32) if instance.pins is None else instance.pins[order],
            instance.connected,
            budget,
            min(self.work // _WORK_PER_CELL, _MOST_CELLS) if rules.tables else 0,
            rules.symmetry,
            rules.memo,
            rules.weight,
        )

    def _deepen(self, brancher: _exact.Brancher) -> None:
        """Refute ever larger budgets, in steps that grow until each costs a few times the one before."""
        search = self.search
        methods = (
            [brancher.by_group] * self.rules.by_group + [brancher.by_edge] * self.rules.by_edge + [brancher.by_vertex]
        )
        step, last_spent = 1 + search.bound // self.unit // 128, 0
        while methods and self.work > 0 and not search.over:
            budget = self._budget()
            if self.rules.deepening:
                budget = min(budget, -(-search.bound // self.unit) + step - 1)
            groups, finished, spent = methods[0](budget, self.work // len(methods), search.out_of_time)
            self.work -= spent + 10_000
            if groups is not None:
                budget = self._offer(groups) - 1
            if finished:
                self._refute(budget)
                step, last_spent = 2 * step if spent < 2 * last_spent + 20_000 else step, spent
            else:
                del methods[0]

    def _budget(self) -> int:
        return budget_of(self.search) // self.unit

    def _offer(self, groups: Int32s) -> int:
        """Pass on a partition of the kernel's, and return its cut."""
        placed = np.empty_like(groups)
        placed[self.order] = groups
        self.search.offer(placed)
        return self.search.instance.cut(placed) // self.unit

    def _refute(self, budget: int) -> None:
        refute(self.search, (budget + 1) * self.unit - 1)
