"""The flags that choose where work runs: here, on local processes, or on a Dask cluster."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Any

from treepart.cli import values
from treepart.errors import InputError
from treepart.extras import require

if TYPE_CHECKING:
    from concurrent.futures import Executor

_SECONDS_TO_CONNECT = 10


def add_cluster_arguments(group: argparse._ArgumentGroup, purpose: str) -> None:
    choice = group.add_mutually_exclusive_group()
    choice.add_argument("--workers", metavar="N", type=values.count, help=f"local processes {purpose}")
    choice.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler instead, such as tcp://host:8786")


@contextmanager
def dask_client(address: str) -> Iterator[Any]:
    require("distributed", "dask", "--scheduler")
    import logging
    from concurrent.futures import CancelledError

    distributed = import_module("distributed")  # its annotations are too sparse to check against

    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it logs a traceback for what is reported below
    try:
        client = distributed.Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        if not client.nthreads():
            print(f"treepart: waiting for workers to join the scheduler at {address}", file=sys.stderr)
        try:
            yield client
        except distributed.KilledWorker:
            raise OSError("the Dask workers that took this task died, perhaps for lack of memory") from None
        except Exception as error:
            if client.status == "running" and not isinstance(error, CancelledError):
                raise
            raise OSError(f"the Dask scheduler at {address} went away, or cancelled the work") from None


@contextmanager
def executor_for(args: argparse.Namespace) -> "Iterator[Executor | None]":
    """What `--workers` or `--scheduler` asks for, or None."""
    from concurrent.futures import BrokenExecutor

    from treepart.pool import LocalPool

    if args.scheduler is not None:
        with dask_client(args.scheduler) as client:
            yield client.get_executor(pure=False)
    elif args.workers is not None:
        with LocalPool(args.workers) as pool:
            try:
                yield pool
            except BrokenExecutor:
                raise OSError("a worker process died, perhaps for lack of memory; try fewer --workers") from None
    else:
        yield None
