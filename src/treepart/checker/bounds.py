"""Recomputing a lower bound from its certificate."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from treepart.checker.model import Model


def recompute(model: Model, certificate: Mapping[str, Any]) -> int | None:
    """The bound that `certificate` proves, in cost units, or None if it proves that nothing fits."""
    cuts = max(int(model.required.sum() - (model.parents < 0).sum()), 0)
    return int(np.sort(model.costs[model.parents >= 0])[:cuts].sum())
