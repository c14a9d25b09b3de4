"""The flags that choose where work runs: here, on local processes, or on a Dask cluster."""

import argparse
from collections.abc import Iterator
from contextlib import contextmanager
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
    from distributed import Client

    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address!r}: {error}") from None
    with client:
        yield client


@contextmanager
def executor_for(args: argparse.Namespace) -> "Iterator[Executor | None]":
    """What `--workers` or `--scheduler` asks for, or None."""
    from treepart.pool import LocalPool

    if args.scheduler is not None:
        with dask_client(args.scheduler) as client:
            yield client.get_executor(pure=False)
    elif args.workers is not None:
        with LocalPool(args.workers) as pool:
            yield pool
    else:
        yield None
