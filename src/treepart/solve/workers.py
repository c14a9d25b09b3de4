"""One hard instance on many workers: differently seeded searches, of which the best cut and bound are kept."""

import math
import time
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import suppress
from dataclasses import replace

from treepart.arrays import Int32s
from treepart.pool import LocalPool
from treepart.solve import strategy
from treepart.solve.search import Search

SEARCHES = 8  # at the least; not the number of workers, so that the answer does not depend on the executor
_SECONDS_TO_REPORT = 1.0  # how long past the deadline a worker's answer is waited for
_SECONDS_AFTER_CTRL_C = 0.7


def run(search: Search, effort: strategy.Effort, executor: Executor) -> None:
    """Improve `search` as `strategy.run` does, with the work done by `executor`."""
    start = search.groups
    strategy.run(search, "fast")  # an easy request never leaves this process, and a late worker loses nothing
    if search.over:
        return
    seconds = search.deadline - time.monotonic()
    seeds = [search.seed, *(search.next_seed() for _ in range(max(SEARCHES, search.threads) - 1))]
    tasks = [replace(search, seed=seed, threads=1, on_progress=None) for seed in seeds]
    pending = []
    try:
        for task in tasks:
            pending.append(executor.submit(_search, task, effort, start, seconds, time.time() + seconds))
        # Taking the answers in order keeps the result repeatable, but a proof may take any one search for ever.
        while pending and not search.settled:
            if not (done := _wait(pending if effort == "exact" else pending[:1], search.deadline)):
                break
            pending.remove(done)
            _merge(search, done.result())
        for future in pending:
            if future.done() and not search.settled:
                _merge(search, future.result())
    except KeyboardInterrupt:
        _call_off(tasks, pending)
        if isinstance(executor, LocalPool):
            executor.dismiss()
        running = [future for future in pending if not future.cancelled()]
        for future in wait(running, _SECONDS_AFTER_CTRL_C).done:
            if not future.cancelled() and future.exception() is None:
                _merge(search, future.result())
        raise
    finally:
        _call_off(tasks, pending)


def _call_off(tasks: list[Search], pending: list[Future[Search]]) -> None:
    for future in pending:
        future.cancel()
    for task in tasks:
        task.deadline = -math.inf  # ends the searches that run on threads of this process


def _search(search: Search, effort: strategy.Effort, start: Int32s | None, seconds: float, ends: float) -> Search:
    """Runs on a worker, whose monotonic clock is its own. The task may have waited in a queue until near `ends`."""
    search.deadline = time.monotonic() + min(seconds, ends - time.time())
    search.offer(start)
    if not search.over:
        with suppress(KeyboardInterrupt):  # the caller was interrupted too, and wants the best so far
            strategy.run(search, effort)
    return search


def _wait(futures: list[Future[Search]], deadline: float) -> Future[Search] | None:
    while time.monotonic() < deadline + _SECONDS_TO_REPORT:
        done = wait(futures, timeout=0.1, return_when=FIRST_COMPLETED).done  # short, so that Ctrl-C is felt
        if done:
            return next(future for future in futures if future in done)
    return None


def _merge(search: Search, other: Search) -> None:
    search.offer(other.groups)
    search.raise_bound(other.bound, other.certificate)
    if other.impossible is not None:
        search.rule_out(other.impossible)
