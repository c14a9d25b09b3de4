"""The questions that the paper asks (section 1), put to either of its algorithms."""

from collections.abc import Sequence
from typing import Literal, TypedDict, Unpack, get_args

import numpy as np

from treepart.arguments import whole
from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.theory.budget import MAX_CERTIFICATES, MAX_ENTRIES, Budget
from treepart.theory.enumeration import enumeration
from treepart.theory.instance import Groups, RootedTree, cuts_for_count, cuts_for_size, whole_numbers
from treepart.theory.paths import is_path_instance, split_path
from treepart.theory.speed_ups import SpeedUps
from treepart.theory.subexponential import subexponential
from treepart.tree import Tree

Method = Literal["sigma", "enumerate"]


class _Options(TypedDict, total=False):
    speed_ups: SpeedUps
    max_entries: int
    max_certificates: int


def decide(
    tree: Tree, sizes: Sequence[int], max_cut: int, method: Method = "sigma", **options: Unpack[_Options]
) -> Int32s | None:
    """Decide Tree Partitioning: can at most `max_cut` cuts give groups of exactly these sizes?

    Parameters
    ----------
    tree
        A tree or forest whose edges cost 1. If it has weights, they must be whole, and sizes count them.
    sizes
        The size of each group. Zeros are allowed. If they do not add up to the tree's size, the answer is no.
    max_cut
        The paper's k.
    method
        "sigma" is the 2^O(√n) algorithm. "enumerate" verifies every set of k edges, in time f(k)·n^k.
    speed_ups
        A `SpeedUps`. All are on by default.
    max_entries
        The limit on the entries of all tables together: 2,000,000 by default.
    max_certificates
        The limit on the sets of edges that "enumerate" tries: 20,000,000 by default.

    Returns
    -------
    The group of each vertex for yes, and None for no. Both answers are exact.

    Raises
    ------
    InputError
        If the input is malformed.
    LimitError
        If a limit is reached before the answer.

    Examples
    --------
    >>> star = Tree.from_parents([-1, 0, 0, 0])
    >>> decide(star, [2, 2], 1) is None, decide(star, [2, 2], 2) is None
    (True, False)
    """
    return _answer(tree, sizes, whole(max_cut, "max_cut", least=0), method, **options)


def least_cut(
    tree: Tree, sizes: Sequence[int], method: Method = "sigma", **options: Unpack[_Options]
) -> tuple[int, Int32s] | None:
    """The fewest cuts that give groups of exactly these sizes, and the group of each vertex.

    The parameters are those of `decide`. The answer is None if no number of cuts gives these sizes.

    Examples
    --------
    >>> least_cut(Tree.from_parents([-1, 0, 0, 0]), [2, 2])[0]
    2
    """
    assignment = _answer(tree, sizes, None, method, **options)
    return None if assignment is None else (RootedTree(tree).cut(assignment.tolist()), assignment)


def balanced_sizes(vertices: int, parts: int, *, differ_by_one: bool = False) -> list[int]:
    """The sizes that make `decide` and `least_cut` solve Balanced Tree Partitioning.

    If `parts` does not divide `vertices`, equal sizes fall short of the tree, and the answer is no, as in the
    paper. `differ_by_one` gives the variant of its first footnote, in which they always add up.

    Examples
    --------
    >>> balanced_sizes(10, 4, differ_by_one=True)
    [3, 3, 2, 2]
    """
    parts = whole(parts, "parts", least=1)
    size, left_over = divmod(whole(vertices, "vertices", least=0), parts)
    return [size + (differ_by_one and group < left_over) for group in range(parts)]


def solve(
    tree: RootedTree, groups: Groups, max_cut: int | None, method: str, speed_ups: SpeedUps, budget: Budget
) -> list[int] | None:
    """An assignment with at most `max_cut` cuts, or without a `max_cut` one with the fewest; else None."""
    if method not in get_args(Method):
        raise InputError(f"method must be 'sigma' or 'enumerate', not {method!r}")
    fewest = max(cuts_for_count(tree, groups), cuts_for_size(tree, groups) if speed_ups.look_ahead else 0)
    k = tree.edges if max_cut is None else min(max_cut, tree.edges)
    if k < fewest or not groups.can_total(sum(tree.weight)):
        return None
    if speed_ups.paths and is_path_instance(tree, groups):
        return split_path(tree, groups)
    if method == "sigma":
        return subexponential(tree, groups, fewest, k, speed_ups, budget)
    if max_cut is not None:
        return enumeration(tree, groups, [k], budget)
    # If the weights cannot be packed with every edge cut, there is no need to try fewer.
    return enumeration(tree, groups, [k], budget) and enumeration(tree, groups, range(fewest, k + 1), budget)


def _answer(
    tree: Tree,
    sizes: Sequence[int],
    max_cut: int | None,
    method: str,
    *,
    speed_ups: SpeedUps = SpeedUps(),  # noqa: B008 (it is frozen)
    max_entries: int = MAX_ENTRIES,
    max_certificates: int = MAX_CERTIFICATES,
) -> Int32s | None:
    rooted = RootedTree(tree)
    if tree._weight_units.scale != 1 or tree._weight_units.shortfall:
        raise InputError("the paper counts vertices, so weights must be whole numbers; scale them up")
    if not isinstance(speed_ups, SpeedUps):
        raise InputError(f"speed_ups must be a treepart.theory.SpeedUps, not {speed_ups!r}")
    groups = Groups((size, size) for size in whole_numbers(sizes, "sizes"))
    budget = Budget(whole(max_entries, "max_entries", least=0), whole(max_certificates, "max_certificates", least=0))
    assignment = solve(rooted, groups, max_cut, method, speed_ups, budget)
    return None if assignment is None else np.array(assignment, dtype=np.int32)
