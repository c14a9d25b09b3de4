"""What is left of an instance once some vertices have their groups and some edges are known to be cut."""

import numpy as np

from treepart.arrays import Int32s, totals_by
from treepart.kernels import _shape
from treepart.solve.instance import Instance, narrowed


class Remainder:
    """Decisions take effect on `instance` at the next `shrink`. Until then they use its vertex numbers."""

    def __init__(self, whole: Instance, kept: Int32s) -> None:
        """`kept` has the groups that are settled from the start, and -1 elsewhere."""
        self.groups = kept.copy()  # of the whole
        self.instance = whole
        self.cut = 0  # of the edges that are no longer in `instance`
        placed = kept >= 0
        loads = totals_by(kept[placed], whole.weights[placed], whole.parts)
        low, _ = narrowed(whole.least_weights(), whole.high, whole.total)
        self.needs, self.rooms = low - loads, whole.high - loads
        self._vertices = np.arange(whole.size, dtype=np.int32)
        self._parted = np.zeros(whole.size, dtype=bool)
        self.shrink()

    def place(self, vertices: Int32s, weight: int, group: int) -> None:
        self.groups[self._vertices[vertices]] = group
        self.needs[group] -= weight
        self.rooms[group] -= weight

    def part(self, vertices: Int32s) -> None:
        """Cut the edges above `vertices`."""
        self._parted[vertices] = True

    def shrink(self) -> None:
        old, groups = self.instance, self.groups[self._vertices]
        parted = self._parted | old.cut_edges(groups)
        self.cut += int(old.costs[parted].sum())
        left = np.flatnonzero(groups < 0)
        numbers = np.cumsum(groups < 0, dtype=np.int32) - 1
        order, parents, _ = _shape.preorder(np.where(parted | (old.parents < 0), -1, numbers[old.parents])[left])
        left = left[order]
        weights, costs = old.weights[left], np.where(parents < 0, 0, old.costs[left])
        high = np.minimum(self.rooms, weights.sum())
        self.instance = Instance(
            parents, weights, costs, np.clip(self.needs, 0, high), high, np.zeros_like(old.required)
        )
        self._vertices, self._parted = self._vertices[left], np.zeros(len(left), dtype=bool)

    def completed(self, groups: Int32s) -> Int32s:
        """The groups of the whole, given those of `instance`."""
        self.groups[self._vertices] = groups
        return self.groups
