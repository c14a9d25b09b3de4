"""Using a second core without changing the answer."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from queue import SimpleQueue
from typing import TypeVar

Item = TypeVar("Item")


@contextmanager
def ahead(produce: Callable[[Callable[[], bool]], Iterator[Item]], threads: int) -> Iterator[Iterator[Item]]:
    """The items of `produce(is_unwanted)`, which a spare thread starts on at once, if there is one.

    The items must not depend on anything that changes meanwhile. Then the reader sees the same either way.
    """
    unwanted = threading.Event()
    if threads < 2:
        yield produce(unwanted.is_set)
        return
    ready: SimpleQueue[tuple[Item] | None] = SimpleQueue()

    def fill() -> None:
        try:
            for item in produce(unwanted.is_set):
                ready.put((item,))
        finally:
            ready.put(None)

    with ThreadPoolExecutor(1) as pool:
        filling = pool.submit(fill)
        try:
            yield (item for (item,) in iter(ready.get, None))
        finally:
            unwanted.set()
        filling.result()
