"""The answer to a request."""

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from treepart import saved
from treepart.arrays import Int32s
from treepart.problem import Limit, Problem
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
        For "infeasible" and "unknown": why, and what to relax.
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
    _fingerprint: str
    _labels: Sequence[Hashable] | None = None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result as JSON. The file is either written whole or left as it was."""
        saved.save(self, path)

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "Result":
        """Read a result that `save` wrote.

        Raises
        ------
        InputError
            If the file is missing or is not a saved result.
        """
        fields = saved.load(path)
        return Result(status=Status(fields.pop("status")), **fields)

    @property
    def _problem(self) -> Problem:
        return Problem(self.limits, self._connected, self._fixed, self._may_be_empty, self._max_cut)

    def __repr__(self) -> str:
        if self.sizes is None:
            return f"<Result: {self.status}: {self.reason}>"
        return (
            f"<Result: {self.status}, cut {self.cut:,}, lower bound {self.lower_bound:,}, "
            f"{len(self.sizes):,} groups of {min(self.sizes):,} to {max(self.sizes):,}>"
        )
