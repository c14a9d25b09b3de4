"""One call of `partition`: its settings, its search, and the result that the search amounts to."""

import math
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace

import numpy as np

from treepart.arrays import Int32s
from treepart.checker.recount import recount
from treepart.errors import VerificationError
from treepart.problem import Problem
from treepart.result import Progress, Result, Status
from treepart.solve import answer, obstacles, reasons, strategy, workers
from treepart.solve.contraction import Contraction
from treepart.solve.instance import Instance
from treepart.solve.request import Request
from treepart.solve.search import Search

_PACKED_IN_A_MOMENT = 1_000_000  # vertices; a larger fallback would keep the user waiting after Ctrl-C
_SMALL = 64  # vertices; up to here even a fast request gets its number of groups or its limits proved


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
    _fallback: Callable[[], Int32s | None] | None = field(default=None, init=False)

    def refuse(self, reason: str, problem: Problem) -> None:
        """End as infeasible, for a reason that the checker's own counting confirms."""
        self.refusal, self.problem, self.search = reason, problem, None

    def rule_out(self, reason: str, problem: Problem) -> None:
        """End as infeasible, on the word of a search."""
        self.problem, self.search = problem, Search(self.forest.instance(problem))
        self.search.rule_out(reason)

    def doubt_until_proved(self, doubt: str, *, bound: int) -> None:
        self.doubt, self.bound_despite_doubt = doubt, bound

    def pose(self, problem: Problem, *, quietly: bool = False) -> Search | None:
        """Start the search for `problem`, unless counting shows that it has no solution.

        A problem that a later one will replace is posed `quietly`, so that `progress` only ever sees improvements.
        """
        instance = self.forest.instance(problem)
        if reason := obstacles.find_obstacle(self.forest, self.request, problem, instance):
            self.refuse(reason, problem)
            return None
        max_cut = None if problem.max_cut is None else self.forest.tree._cost_units.at_most(problem.max_cut)
        report = None if quietly or self.progress is None else self._report
        search = Search(instance, self.seed, self.threads, self.deadline, max_cut, report)
        self.problem, self.search = problem, search
        search.offer(self.initial)
        return search

    def improve(self, fallback: Callable[[], Int32s | None] | None = None) -> None:
        """Run the methods. `fallback` makes a poor partition to start from, should they find none."""
        search, self._fallback = self.search, fallback
        assert search is not None

        def rescue() -> bool:
            return fallback is not None and search.groups is None and not search.settled and search.offer(fallback())

        try:
            if not search.settled:
                self._run(search)
        except KeyboardInterrupt:
            if search.instance.size <= _PACKED_IN_A_MOMENT:
                rescue()
            raise
        if rescue() and self.effort != "fast" and not search.over:
            self._run(search)

    def find_any(self, problem: Problem, instance: Instance) -> Search:
        """A side search that ends at any partition of `instance`, which is `problem` or a variant of it.

        It takes at most half of the time that is left.
        """
        deadline = (time.monotonic() + self.deadline) / 2
        costless = replace(instance, costs=np.zeros_like(instance.costs))
        search = Search(costless, self.seed, self.threads, deadline, max_cut=0)
        if reason := obstacles.find_obstacle(self.forest, self.request, problem, instance):
            search.rule_out(reason)
        else:
            strategy.run(search, "normal" if self.effort == "fast" and instance.size <= _SMALL else self.effort)
        return search

    def meets(self, problem: Problem, groups: Int32s) -> bool:
        """Whether `groups` keeps the limits and the pins of `problem`, on the weights as given."""
        try:
            recount(self.forest.tree, replace(problem, max_cut=None), self.forest.expand(groups))
        except VerificationError:
            return False
        return True

    def inside_rounding(self, loose: Instance) -> Instance:
        """The instance of `problem` with limits so tight that the rounding of weights hides no breach."""
        units = self.forest.tree._weight_units
        low, high = self.problem.windows(replace(units, total=units.total + units.shortfall, shortfall=0))
        high = np.maximum(high - units.shortfall, 0)
        weights = loose.weights
        if self.forest.heaviest > high.max():  # a vertex that weighs just the cap must still fit, and fill its group
            weights = np.minimum(weights, high.max())
            slight = self.forest.blocks_of(np.flatnonzero(self.forest.tree.weights))
            weights[slight] = np.maximum(weights[slight], 1)
        return replace(loose, weights=weights, low=low, high=np.minimum(high, weights.sum()))

    def out_of_time(self) -> bool:
        return time.monotonic() >= self.deadline

    def result(self, *, interrupted: bool = False) -> Result:
        tree, search = self.forest.tree, self.search
        if self.refusal is not None:
            return answer.without_partition(tree, self.problem, Status.INFEASIBLE, self.refusal, seconds=self._seconds)
        if search is not None and search.groups is not None and _within_max_cut(search):
            return self._checked(search, interrupted)
        if search is not None and search.impossible is not None:
            reason = reasons.nothing_fits(self.forest, self.request, search)
            certificate = {"kind": "search", **({"any_count": True} if self.request.parts is None else {})}
            return answer.without_partition(
                tree, self.problem, Status.INFEASIBLE, reason, certificate=certificate, seconds=self._seconds
            )
        if search is not None and search.max_cut is not None and self._bound(search) > search.max_cut:
            return self._no_partition(Status.INFEASIBLE, reasons.cut_too_low(tree, self.request, search))
        if interrupted:
            return self._no_partition(Status.UNKNOWN, "interrupted before a partition was found; let it run longer")
        timed = self.out_of_time() or (self.effort == "exact" and self.deadline < math.inf)
        return self._no_partition(Status.UNKNOWN, reasons.gave_up(tree, self.request, search, self.effort, timed))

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

    def _checked(self, search: Search, interrupted: bool) -> Result:
        """The result for the best partition that holds on the values as given. Only rounding can make one fail."""
        tree = self.forest.tree
        for groups in self._candidates(search, interrupted):
            try:
                return answer.with_partition(
                    tree,
                    self.problem,
                    self.forest.expand(groups),
                    bound=self._bound(search),
                    certificate=search.certificate,
                    seconds=self._seconds,
                    doubt=self.doubt,
                )
            except VerificationError:
                if not tree._weight_units.shortfall and not tree._cost_units.shortfall:
                    raise
        reason = "the partitions found miss a limit by no more than a rounding error; widen the limits a little"
        return self._no_partition(Status.UNKNOWN, reason)

    def _candidates(self, search: Search, interrupted: bool) -> Iterator[Int32s]:
        assert search.groups is not None
        yield search.groups
        others = [self.initial, self._fallback and self._fallback()]
        if not interrupted:
            others.append(self._search_inside_rounding(search))
        yield from sorted((groups for groups in others if groups is not None), key=search.instance.cut)

    def _search_inside_rounding(self, loose: Search) -> Int32s | None:
        narrow = self.inside_rounding(loose.instance)
        max_cut = None if loose.max_cut is None else max(loose.max_cut - self.forest.tree._cost_units.shortfall, 0)
        search = Search(narrow, self.seed, self.threads, self.deadline, max_cut)
        if not obstacles.find_obstacle(self.forest, self.request, self.problem, narrow):
            self._run(search)
        return search.groups

    def _no_partition(self, status: Status, reason: str) -> Result:
        search = self.search
        return answer.without_partition(
            self.forest.tree,
            self.problem,
            status,
            reason,
            bound=0 if search is None else self._bound(search),
            certificate=None if search is None else search.certificate,
            seconds=self._seconds,
        )


def _within_max_cut(search: Search) -> bool:
    return search.max_cut is None or (search.cut is not None and search.cut <= search.max_cut)
