"""`Executor.map` for an endless input: in order, a few items ahead, and in chunks where the items are quick."""

import time
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from treepart.arguments import available_cores
from treepart.pool import LocalPool

Item = TypeVar("Item")
Value = TypeVar("Value")

_SECONDS_A_CHUNK = 0.1  # long beside the cost of a task on a cluster
_MOST_IN_A_CHUNK = 32
_MOST_AHEAD = 128  # for each worker: how many items may wait behind a slow one
_WORKERS_IF_UNKNOWN = 16
_MOST_RESENDS = 3


def map_in_order(
    task: Callable[[Item], Value], items: Iterable[Item], executor: Any = None, workers: int | None = None
) -> Generator[tuple[Item, Value | Exception], None, None]:
    """Each item with what `task` returned or raised for it.

    `executor` is an `Executor` or a Dask client. Without one, `workers` local processes do the work.
    """
    place: AbstractContextManager[Executor]
    if executor is None:
        workers = workers or available_cores()
        if workers == 1:
            yield from ((item, _attempt(task, item)) for item in items)
            return
        place = LocalPool(workers)
    elif hasattr(executor, "get_executor"):
        workers = workers or max(sum(executor.nthreads().values()), _WORKERS_IF_UNKNOWN)  # more may join
        place = nullcontext(executor.get_executor(pure=False))
    else:
        workers = workers or getattr(executor, "_max_workers", _WORKERS_IF_UNKNOWN)
        place = nullcontext(executor)
    with place as chosen:
        yield from _streamed(task, iter(items), chosen, workers or 1)


def _streamed(
    task: Callable[[Item], Value], items: Iterator[Item], executor: Executor, workers: int
) -> Iterator[tuple[Item, Value | Exception]]:
    queue: deque[tuple[list[Item], Future[tuple[list[Value | Exception], float]]]] = deque()
    running: set[Future[Any]] = set()
    size, ahead, resends = 1, 0, 0
    fault: Exception | None = None
    try:
        while True:
            while fault is None and len(running) < 3 * workers and ahead < _MOST_AHEAD * workers:
                chunk: list[Item] = []
                try:
                    chunk.extend(islice(items, size))
                except Exception as error:  # the items before it still get their turn
                    fault = error
                if not chunk:
                    break
                queue.append((chunk, _submit(executor, task, chunk)))
                running.add(queue[-1][1])
                ahead += len(chunk)
            if not queue:
                break
            # A short wait, so that Ctrl-C is felt on every platform.
            running = wait(running, 0 if queue[0][1].done() else 0.2, FIRST_COMPLETED).not_done
            if not queue[0][1].done():
                continue
            if _is_lost(queue[0][1]) and resends < _MOST_RESENDS:
                queue[0] = (queue[0][0], _submit(executor, task, queue[0][0]))
                running.add(queue[0][1])
                resends += 1
            else:
                (chunk, future), resends = queue.popleft(), 0
                values, seconds = _outcome(future, len(chunk))
                ahead -= len(chunk)
                running.discard(future)  # `wait` overlooks a future that was cancelled in the queue
                size = max(1, min(int(_SECONDS_A_CHUNK * len(chunk) / (seconds + 1e-9)), 2 * size, _MOST_IN_A_CHUNK))
                yield from zip(chunk, values, strict=True)
    finally:
        for _, future in queue:
            future.cancel()
    if fault is not None:
        raise fault


def _submit(executor: Executor, task: Callable[[Item], Value], chunk: list[Item]) -> Future[Any]:
    try:
        # Inside a partial, the items are hidden from Dask, which would look through them for futures.
        return executor.submit(partial(_run_chunk, task, chunk))
    except BrokenExecutor as error:  # reported in its turn, after the results that came in time
        failed: Future[Any] = Future()
        failed.set_exception(error)
        return failed


def _is_lost(future: Future[Any]) -> bool:
    """Dask's executor fails with a ValueError if a worker dies just as it hands in. No task raises one to here."""
    return not future.cancelled() and isinstance(future.exception(), ValueError)


def _outcome(
    future: Future[tuple[list[Value | Exception], float]], count: int
) -> tuple[list[Value | Exception], float]:
    try:
        return future.result()
    except Exception as error:  # the chunk could not be sent, or its worker died
        return [error] * count, _SECONDS_A_CHUNK * count


def _run_chunk(task: Callable[[Item], Value], chunk: list[Item]) -> tuple[list[Value | Exception], float]:
    started = time.monotonic()
    return [_attempt(task, item) for item in chunk], time.monotonic() - started


def _attempt(task: Callable[[Item], Value], item: Item) -> Value | Exception:
    try:
        return task(item)
    except Exception as error:
        return error
