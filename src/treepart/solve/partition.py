"""The public entry to the solver."""

import time
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from typing import Any, Literal, get_args

from numpy.typing import ArrayLike

from treepart.arguments import available_cores, check_executor, seconds_allowed, whole
from treepart.errors import InputError
from treepart.result import Progress, Result
from treepart.solve import plans
from treepart.solve.contraction import Contraction
from treepart.solve.job import Job
from treepart.solve.request import checked_initial, checked_request
from treepart.solve.strategy import Effort
from treepart.tree import Tree

_EFFORTS = get_args(Effort)


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during `partition`. `result` holds the best partition and bound found until then."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


def partition(
    tree: Tree,
    parts: int | None = None,
    *,
    sizes: ArrayLike | None = None,
    fractions: ArrayLike | None = None,
    imbalance: float | None = None,
    max_size: float | None = None,
    min_size: float | None = None,
    connected: bool = False,
    balance: Literal["min-max", "max-min"] | None = None,
    fixed: Mapping[Any, int] | None = None,
    max_cut: float | None = None,
    effort: Effort = "normal",
    time_limit: float | None = None,
    initial: Result | ArrayLike | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    executor: Executor | None = None,
) -> Result:
    """Split a tree or forest into groups of given weights, so that the edges between groups cost least.

    Parameters
    ----------
    tree
        What to split.
    parts
        The number of groups. Alone, it makes them as even as the weights readily allow.
    sizes
        The exact weight of each group. They must sum to the weight of the tree.
    fractions
        Each group's share of the weight. They must sum to 1.
    imbalance
        How far a group may weigh above its share: 0.03 is 3%. There is then no lower limit.
    max_size, min_size
        Limits on the weight of every group, both included. `max_size` alone asks for the fewest groups.
    connected
        Make each group one piece. With `parts` alone the largest group is made least; with `max_size` alone the
        cut is; `min_size` alone asks for the most groups.
    balance
        With `connected` and `parts`: "min-max" makes the largest group least, "max-min" the smallest largest.
    fixed
        The group that a vertex must be in, by label, or by number if the tree has no labels.
    max_cut
        Stop at any partition that cuts no more than this, or at a proof that none exists.
    effort
        "fast" is one pass. "normal" adds search and a bound, and stops by counted work. "exact" goes on until it
        has a proof or `time_limit` ends.
    time_limit
        Seconds after which the best partition so far is returned.
    initial
        A result or an assignment to start from. If it meets the request, the answer cuts no more than it does.
    seed
        One input, seed and version give one answer, on any number of threads, unless `time_limit` ends the run.
    threads
        The most threads to use. The default is every available core.
    progress
        Called with a `Progress` of cut, lower bound and seconds whenever the cut or the bound improves.
    executor
        Any `concurrent.futures.Executor`. It runs 8 differently seeded searches, or `threads` of them if that is
        more, so the answer can then depend on `threads`. The best cut and bound are kept.

    Returns
    -------
    Result
        A request without a solution gives the status "infeasible" and a reason, not an exception.

    Raises
    ------
    InputError
        If an option is malformed, or two contradict each other.
    Interrupted
        On Ctrl-C. It is a `KeyboardInterrupt` whose `result` is the best so far.

    Examples
    --------
    >>> result = partition(Tree.from_parents([-1, 0, 1, 2]), 2)
    >>> result.cut, result.sizes, str(result.status)
    (1, [2, 2], 'optimal')
    """
    started = time.monotonic()
    request = checked_request(
        tree,
        parts,
        sizes=sizes,
        fractions=fractions,
        imbalance=imbalance,
        max_size=max_size,
        min_size=min_size,
        connected=connected,
        balance=balance,
        fixed=fixed,
        max_cut=max_cut,
    )
    _check_means(effort, progress, executor)
    seconds = seconds_allowed(time_limit)
    start = checked_initial(tree, initial, request.parts)
    seed, threads = whole(seed, "seed"), available_cores() if threads is None else whole(threads, "threads", 1)
    forest = Contraction(tree)
    start = None if start is None else forest.contract(start)
    job = Job(forest, request, effort, started, started + seconds, start, seed, threads, progress, executor)
    try:
        plans.carry_out(job)
        return job.result()
    except KeyboardInterrupt:
        raise Interrupted(job.result(interrupted=True)) from None


def _check_means(effort: Any, progress: Any, executor: Any) -> None:
    if not isinstance(effort, str) or effort not in _EFFORTS:
        raise InputError(f'effort must be "fast", "normal" or "exact", not {effort!r}')
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function of one argument, not {progress!r}")
    check_executor(executor)
