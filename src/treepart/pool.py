"""Local worker processes that stop when they are no longer wanted."""

import _thread
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from multiprocessing.connection import wait
from typing import Any, Literal, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

# The state of a worker process.
_busy = False
_dismissed = False


class LocalPool(ProcessPoolExecutor):
    """Leaving its `with` block interrupts the tasks that still run, where the standard pool waits for them all."""

    def __init__(self, workers: int) -> None:
        self._listener, self._dismissal = multiprocessing.Pipe(duplex=False)
        super().__init__(workers, initializer=_start_worker, initargs=(self._listener,))
        self.submit(int)  # where workers are forked, fork them now, before the caller starts any thread

    def submit(self, task: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return super().submit(_interruptibly, task, *args, **kwargs)

    def dismiss(self) -> None:
        """Raise `KeyboardInterrupt` in the tasks that run, and in any that start later."""
        self._dismissal.send_bytes(b"stop")

    def __exit__(self, *_: object) -> Literal[False]:
        self.dismiss()
        self.shutdown(cancel_futures=True)
        self._dismissal.close()
        self._listener.close()
        return False


def _start_worker(listener: Any) -> None:
    signal.signal(signal.SIGINT, _on_interrupt)
    threading.Thread(target=_await_dismissal, args=(listener,), daemon=True).start()


def _await_dismissal(listener: Any) -> None:
    global _dismissed
    parent = multiprocessing.parent_process()
    assert parent is not None
    wait([listener, parent.sentinel])
    _dismissed = True
    _thread.interrupt_main()
    parent.join()
    os._exit(1)  # the parent was killed, and nothing else would end this process


def _on_interrupt(*_: object) -> None:
    """A terminal sends Ctrl-C to every process, but what it means is for the parent to say."""
    if _busy and _dismissed:
        raise KeyboardInterrupt


def _interruptibly(task: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
    global _busy
    try:
        _busy = True
        _on_interrupt()
        return task(*args, **kwargs)
    finally:
        _busy = False
