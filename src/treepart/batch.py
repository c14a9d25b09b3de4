"""Many trees, one request."""

import inspect
import os
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, Literal, TypeAlias, overload

from treepart.arguments import check_executor, whole
from treepart.errors import InputError
from treepart.formats import read
from treepart.mapping import map_in_order
from treepart.result import Result
from treepart.solve.partition import partition
from treepart.tree import Tree

Item: TypeAlias = Tree | str | os.PathLike[str]


@overload
def partition_many(
    trees: Iterator[Item], parts: int | None = None, *, return_exceptions: Literal[False] = False, **options: Any
) -> Iterator[Result]: ...


@overload
def partition_many(
    trees: Iterator[Item], parts: int | None = None, *, return_exceptions: bool, **options: Any
) -> Iterator[Result | Exception]: ...


@overload
def partition_many(
    trees: Iterable[Item], parts: int | None = None, *, return_exceptions: Literal[False] = False, **options: Any
) -> list[Result]: ...


@overload
def partition_many(
    trees: Iterable[Item], parts: int | None = None, *, return_exceptions: bool, **options: Any
) -> list[Result | Exception]: ...


def partition_many(
    trees: Iterable[Item],
    parts: int | None = None,
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    return_exceptions: bool = False,
    **options: Any,
) -> Iterable[Result | Exception]:
    """Partition each tree, in parallel, and give the results in order. Each equals that of `partition`.

    A list of trees, or any other collection, gives a list. An iterator gives an iterator, which takes the trees
    only a little ahead of the results, so a generator of any length will do.

    Parameters
    ----------
    trees
        Trees, or paths, which the workers read with `treepart.read`.
    parts, **options
        As for `partition`, but for `progress`. `threads` is 1 by default.
    executor
        Any `concurrent.futures.Executor`, or a Dask client. It is left open. The default is local processes.
    workers
        How many local processes to use; the default is one for each core, and 1 stays in this process. With an
        `executor`, how many workers it has, if that is over 16 and it is not from the standard library.
    return_exceptions
        Give the exception of a tree that fails in place of its result, and go on. By default it is raised.

    Examples
    --------
    >>> paths = [Tree.from_parents(range(-1, length)) for length in (3, 5)]
    >>> [result.sizes for result in partition_many(paths, 2, workers=1)]
    [[2, 2], [3, 3]]
    """
    if isinstance(trees, Mapping):
        raise InputError("trees must be a list or iterator of trees or paths; for a dict of them, pass its values()")
    if isinstance(trees, str | bytes) or not isinstance(trees, Iterable):
        raise InputError(f"trees must be a list or iterator of trees or paths, not one {type(trees).__name__}")
    check_executor(executor)
    if options.get("progress") is not None:
        raise InputError("progress cannot be reported from workers; count the results as they arrive instead")
    options = {name: list(value) if isinstance(value, Iterator) else value for name, value in options.items()}
    options |= {"parts": parts, "threads": options.get("threads") or 1}
    inspect.signature(partition).bind(None, **options)  # a misspelt option fails now, not once for each tree
    workers = None if workers is None else whole(workers, "workers", 1)
    results = _results(trees, options, executor, workers, return_exceptions)
    return results if isinstance(trees, Iterator) else list(results)


def _results(
    trees: Iterable[Item],
    options: dict[str, Any],
    executor: Executor | None,
    workers: int | None,
    return_exceptions: bool,
) -> Iterator[Result | Exception]:
    with closing(map_in_order(partial(_solve, options), trees, executor, workers)) as outcomes:
        for index, (tree, outcome) in enumerate(outcomes):
            if isinstance(outcome, Result):
                yield replace(outcome, _tree=tree) if isinstance(tree, Tree) else outcome
            elif return_exceptions:
                yield outcome
            else:
                outcome.add_note(f"raised for the tree at index {index} of the batch")
                raise outcome


def _solve(options: dict[str, Any], tree: Item) -> Result:
    if isinstance(tree, str | os.PathLike):
        return partition(read(tree), **options)
    return replace(partition(tree, **options), _tree=None)  # the caller has the tree, so it need not travel back
