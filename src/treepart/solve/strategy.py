"""What runs when."""

from typing import Literal, TypeAlias

import numpy as np

from treepart.kernels import _shape
from treepart.solve.search import Search

Effort: TypeAlias = Literal["fast", "normal", "exact"]


def run(search: Search, effort: Effort) -> None:
    """Improve `search` until it is settled, or the effort or the time is spent."""
    instance = search.instance
    order = np.argsort(-instance.weights, kind="stable")
    groups = np.empty(instance.size, dtype=np.int32)
    groups[order] = _shape.pack_greedily(instance.weights[order], instance.high)
    search.offer(groups)
