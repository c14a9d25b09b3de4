"""A smaller instance for regrouping, with most edges merged away.

Regrouping needs subtrees of many different weights, but only a few of each. Nearly all subtrees are light and
alike, so a sample of those serves as well, and every step is many times quicker.
"""

from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s, totals_by
from treepart.kernels import _shape
from treepart.solve.instance import Instance


class Thinner:
    """Draws thinned instances that keep about `per_group` subtrees of each weight for each group."""

    def __init__(self, instance: Instance, per_group: float) -> None:
        self._instance = instance
        below = _shape.subtree_totals(instance.parents, instance.weights)
        classes = below // max(instance.total // instance.size, 1)
        self._chances = per_group * instance.parts / np.bincount(classes)[classes]
        if instance.costs.any():  # cheap edges are the likelier to be cut
            self._chances *= (instance.costs.mean() / np.maximum(instance.costs, 0.5)) ** 2
        self.size = float(np.minimum(self._chances, 1).sum())  # that a draw can be expected to have

    def draw(self, groups: Int32s, seed: int) -> tuple[Instance, Int32s, Int32s]:
        """An instance that keeps the cut edges of `groups`, the groups in it, and the place there of each vertex."""
        instance = self._instance
        kept = np.random.default_rng(seed).random(instance.size) < self._chances
        kept |= instance.cut_edges(groups) | (instance.parents < 0)
        places, tops = _shape.number_pieces(instance.parents, kept), np.flatnonzero(kept)
        above = instance.parents[tops]
        pins = None
        if instance.pins is not None:
            pins = np.full(len(tops), -1, dtype=np.int32)
            np.maximum.at(pins, places, instance.pins)
        parents = np.where(above < 0, above, places[above])
        weights = totals_by(places, instance.weights, len(tops))
        return (
            replace(instance, parents=parents, weights=weights, costs=instance.costs[tops], pins=pins),
            groups[tops],
            places,
        )
