"""One call of `partition`: its settings, its search, and the result that the search amounts to."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

import numpy as np

from treepart.arrays import Int32s
from treepart.errors import VerificationError
from treepart.problem import Problem
from treepart.result import Progress, Result, Status
from treepart.solve import answer, obstacles, strategy, workers
from treepart.solve.contraction import Contraction
from treepart.solve.instance import Instance
from treepart.solve.request import Request
from treepart.solve.search import Search
from treepart.units import MAX_TOTAL


@dataclass(eq=False)
class Job:
    """A planner calls `pose` or `refuse`, then `improve` or fills in the search. `result` works at any moment."""

    forest: Contraction
    request: Request
    effort: strategy.Effort = "normal"
    started: float = field(default_factory=time.monotonic)
    deadline: float = math.inf
    initial: Int32s | None = None  # a group for each block
    seed: int = 0
    threads: int = 1
    progress: Callable[[Progress], object] | None = None
    executor: Executor | None = None

    problem: Problem = field(default=Problem(()), init=False)
    search: Search | None = field(default=None, init=False)
    refusal: str | None = field(default=None, init=False)  # a reason that counting proves
    # Set where the number of groups or their limits were to be optimised first, and that is not proved. The
    # bound of the search then says nothing about the partitions that might be better in that respect.
    doubt: str | None = field(default=None, init=False)
    bound_despite_doubt: int = field(default=0, init=False)

    def refuse(self, reason: str, problem: Problem) -> None:
        self.refusal, self.problem, self.search = reason, problem, None

    def pose(self, problem: Problem) -> Search | None:
        """Start the search for `problem`, unless counting shows that it has no solution."""
        instance = self.forest.instance(problem)
        reason = obstacles.conflicting_pins(self.forest, self.request.fixed)
        if reason := reason or obstacles.find_obstacle(self.forest, self.request, problem, instance):
            self.refuse(reason, problem)
            return None
        max_cut = None if problem.max_cut is None else self.forest.tree._cost_units.at_most(problem.max_cut)
        search = Search(instance, self.seed, self.threads, self.deadline, max_cut, self.progress and self._report)
        self.problem, self.search = problem, search
        search.offer(self.initial)
        return search

    def improve(self, fallback: Callable[[], Int32s | None] | None = None) -> None:
        """Run the methods. `fallback` makes a poor partition to start from, should they find none."""
        search = self.search
        assert search is not None
        try:
            if not search.settled:
                self._run(search)
        finally:
            rescued = fallback and search.groups is None and not search.settled and search.offer(fallback())
        if rescued and self.effort != "fast" and not search.over:
            self._run(search)

    def find_any(self, instance: Instance) -> Search:
        """A side search that ends at the first partition of `instance`, or at a proof that there is none."""
        search = Search(instance, self.seed, self.threads, self.deadline, max_cut=MAX_TOTAL)
        strategy.run(search, self.effort)
        return search

    def out_of_time(self) -> bool:
        return time.monotonic() >= self.deadline

    def result(self, *, interrupted: bool = False) -> Result:
        tree, search = self.forest.tree, self.search
        if self.refusal is not None:
            return answer.without_partition(tree, self.problem, Status.INFEASIBLE, self.refusal, seconds=self._seconds)
        if search is None:
            reason = "interrupted before a partition was found" if interrupted else self._why_unknown(None)
            return answer.without_partition(tree, self.problem, Status.UNKNOWN, reason, seconds=self._seconds)
        try:
            if found := self._partition(search, search):
                return found
        except VerificationError:
            if not tree._weight_units.shortfall and not tree._cost_units.shortfall:
                raise
            if not interrupted and (found := self._partition(self._search_inside_rounding(search), search)):
                return found
            reason = "the partitions found miss a limit by no more than a rounding error; widen the limits a little"
            return self._no_partition(search, Status.UNKNOWN, reason)
        if search.settled and (self.doubt is None or search.impossible is not None):
            return self._no_partition(search, Status.INFEASIBLE, self._why_infeasible(search))
        reason = "interrupted before a partition was found" if interrupted else self._why_unknown(search)
        return self._no_partition(search, Status.UNKNOWN, reason)

    @property
    def _seconds(self) -> float:
        return time.monotonic() - self.started

    def _run(self, search: Search) -> None:
        if self.executor is None:
            strategy.run(search, self.effort)
        else:
            workers.run(search, self.effort, self.executor)

    def _bound(self, search: Search) -> int:
        return search.bound if self.doubt is None else min(search.bound, self.bound_despite_doubt)

    def _report(self, search: Search) -> None:
        assert self.progress is not None
        costs = self.forest.tree._cost_units
        cut = None if search.cut is None else costs.number(search.cut)
        self.progress(Progress(cut, costs.number(self._bound(search), toward=-math.inf), self._seconds))

    def _partition(self, finder: Search, prover: Search) -> Result | None:
        if finder.groups is None or finder.cut is None or (finder.max_cut is not None and finder.cut > finder.max_cut):
            return None
        return answer.with_partition(
            self.forest.tree,
            self.problem,
            self.forest.expand(finder.groups),
            bound=self._bound(prover),
            certificate=prover.certificate,
            seconds=self._seconds,
            doubt=self.doubt,
        )

    def _search_inside_rounding(self, loose: Search) -> Search:
        """Search again with limits so tight that the rounding of weights and costs cannot hide a breach."""
        weights, costs, wide = self.forest.tree._weight_units, self.forest.tree._cost_units, loose.instance
        exact = replace(weights, total=weights.total + weights.shortfall, shortfall=0)
        low, high = self.problem.windows(exact)
        narrow = replace(wide, low=low, high=np.maximum(high - weights.shortfall, 0))
        max_cut = None if loose.max_cut is None else loose.max_cut - costs.shortfall
        search = Search(narrow, self.seed, self.threads, self.deadline, max_cut)
        if (high >= weights.shortfall)[wide.required].all() and (max_cut is None or max_cut >= 0):
            search.offer(self.initial)
            if not obstacles.find_obstacle(self.forest, self.request, self.problem, narrow):
                self._run(search)
        return search

    def _no_partition(self, search: Search, status: Status, reason: str) -> Result:
        bound, certificate = self._bound(search), search.certificate
        if search.impossible is not None:
            bound, certificate = 0, {"kind": "search"}
        return answer.without_partition(
            self.forest.tree, self.problem, status, reason, bound=bound, certificate=certificate, seconds=self._seconds
        )

    def _best_cut(self, search: Search | None) -> str | None:
        if search is None or search.cut is None:
            return None
        costs = self.forest.tree._cost_units
        return f"{costs.number(search.cut + costs.shortfall, toward=math.inf):,}"

    def _why_infeasible(self, search: Search) -> str:
        if search.impossible is not None:
            return search.impossible if ";" in search.impossible else f"{search.impossible}; {self._relaxations()}"
        bound = self.forest.tree._cost_units.number(search.bound, toward=-math.inf)
        best = self._best_cut(search)
        remedy = f"max_cut {best} can be met" if best else f"raise max_cut to at least {bound:,}"
        return f"every partition cuts at least {bound:,}, over max_cut {self.request.max_cut:,}; {remedy}"

    def _why_unknown(self, search: Search | None) -> str:
        more = "raise time_limit" if self.out_of_time() or self.effort == "exact" else 'try effort="exact"'
        if best := self._best_cut(search):
            return (
                f"the least cut found is {best}, over max_cut {self.request.max_cut:,}, "
                f"but a lower one is not ruled out; {more}, or raise max_cut to {best}"
            )
        return f"no partition within the limits was found, and none is ruled out; {more}, or {self._relaxations()}"

    def _relaxations(self) -> str:
        request = self.request
        widen = "widen the limits with imbalance"
        if request.sizes is not None:
            widen = "use fractions with an imbalance instead of sizes"
        elif request.max_size is not None or request.min_size is not None:
            options = (("raise max_size", request.max_size), ("lower min_size", request.min_size))
            widen = " or ".join(advice for advice, limit in options if limit is not None)
        elif request.imbalance is not None:
            widen = "raise imbalance"
        return widen + ", or fix fewer vertices" * bool(request.fixed) + ", or drop connected" * request.connected
