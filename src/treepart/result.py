"""The answer to a request."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from treepart import saved, views
from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.problem import Limit, Problem
from treepart.tree import Tree
from treepart.units import Number


class Status(StrEnum):
    """How a request ended."""

    OPTIMAL = "optimal"  # a partition, and a proof that none cuts less
    FEASIBLE = "feasible"  # a partition, with a gap between its cut and the bound
    INFEASIBLE = "infeasible"  # a proof that no partition meets the request
    UNKNOWN = "unknown"  # neither a partition nor a proof


class Progress(NamedTuple):
    """What `partition` tells its `progress` callback each time the cut or the bound improves."""

    cut: Number | None
    lower_bound: Number
    seconds: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A partition with its cut and a lower bound, or the reason why there is none.

    Attributes
    ----------
    status
        "optimal", "feasible", "infeasible" (proved) or "unknown" (gave up).
    assignment
        The group of each vertex, in the tree's own order. None without a partition.
    cut
        The total cost of the edges between groups. None without a partition.
    lower_bound
        No partition that meets the request cuts less.
    cut_edges
        One row `(vertex, parent)` for each edge between groups. None without a partition.
    sizes
        The weight of each group. None without a partition.
    limits
        The `(low, high)` that the request set for the weight of each group.
    reason
        For "infeasible" and "unknown": why, and what to relax. For "feasible" it is mostly None, and otherwise says
        what is left unproved, such as that fewer groups will not do.
    certificate
        The evidence for `lower_bound`.
    seconds
        How long the request took.
    """

    status: Status
    assignment: Int32s | None
    cut: Number | None
    lower_bound: Number
    cut_edges: Int32s | None
    sizes: list[Number] | None
    limits: list[Limit]
    reason: str | None
    certificate: Mapping[str, Any]
    seconds: float
    # The rest of the request, as in `Problem`, and the tree that it was made for.
    _connected: bool = False
    _fixed: Mapping[int, int] = field(default_factory=dict)
    _may_be_empty: tuple[int, ...] = ()
    _max_cut: Number | None = None
    _vertices: int
    _tree: Tree | None = None  # a loaded result has none,
    _saved_fingerprint: str = ""  # but this instead

    @property
    def _fingerprint(self) -> str:
        return self._saved_fingerprint if self._tree is None else self._tree._fingerprint

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON, gzipped if `path` ends in .gz. The file is written whole or left as it was."""
        saved.save(self, path)

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "Result":
        """Read a result that `save` wrote.

        Raises
        ------
        InputError
            If the file is missing or is not a saved result.
        """
        return Result._of_saved(saved.load(path))

    @staticmethod
    def _of_saved(fields: dict[str, Any]) -> "Result":
        return Result(status=Status(fields.pop("status")), **fields)

    def by_label(self, tree: Tree | None = None, *, leaves_only: bool = False) -> dict[Hashable, int]:
        """The group of each named vertex, by its label, or by its number where the tree has no labels.

        Only a loaded result needs `tree`. A label that is repeated on inner vertices of no weight, such as a
        phylogeny's support value, names none of them.

        Raises
        ------
        InputError
            If there is no partition, or if one label stands for vertices in different groups.
        """
        return views.by_label(*self._partition_of(tree), leaves_only)

    def groups(self, tree: Tree | None = None, *, leaves_only: bool = False) -> list[list[Hashable]]:
        """The labels in each group, in the tree's order, or the vertex numbers where the tree has no labels.

        Vertices without a name are left out. Only a loaded result needs `tree`.
        """
        tree, assignment = self._partition_of(tree)
        return views.members(tree, assignment, len(self.limits), tree._is_leaf() if leaves_only else None)

    def to_dataframe(self, tree: Tree | None = None) -> Any:
        """A pandas DataFrame with a row for each vertex: `label`, `parent`, `weight`, `group` and `cut`.

        `cut` says whether the edge to the parent is cut. Only a loaded result needs `tree`.
        """
        return views.dataframe(*self._partition_of(tree))

    def _partition_of(self, tree: Tree | None) -> tuple[Tree, Int32s]:
        """The tree that this result was made for, and the assignment; an error if either is lacking."""
        if self.assignment is None:
            raise InputError(f"the result holds no partition: it is {self.status} ({self.reason})")
        tree = self._tree if tree is None else tree
        if tree is None:
            raise InputError("a saved result does not hold its tree: pass the tree as the first argument")
        if not isinstance(tree, Tree):
            raise InputError(f"expected a treepart.Tree, not {type(tree).__name__}")
        if len(tree) != len(self.assignment):
            raise InputError(f"the result is for a tree of {len(self.assignment):,} vertices, not {len(tree):,}")
        if tree is not self._tree and tree._fingerprint != self._fingerprint:
            raise InputError("the result was made for another tree: its edges, weights or costs differ")
        return tree, self.assignment

    @property
    def _problem(self) -> Problem:
        return Problem(self.limits, self._connected, self._fixed, self._may_be_empty, self._max_cut)

    def _headline(self) -> str:
        if self.cut is None:
            return f"{self.status}: {self.reason}"
        return f"{self.status}, cut {views.figure(self.cut)}, lower bound {views.figure(self.lower_bound)}"

    def __repr__(self) -> str:
        groups = f", {views.describe_groups(self.sizes)}" if self.sizes else ""
        return f"<Result: {self._headline()}{groups}>"

    def _repr_html_(self) -> str:
        return views.html(self._headline(), self.sizes or [], self.limits)
