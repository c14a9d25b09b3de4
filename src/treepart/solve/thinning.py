"""A smaller instance, with most edges merged away.

Bisection needs subtrees of many different weights, but only a few of each. Nearly all subtrees are light and
alike, so a sample of those serves as well, and every step is many times quicker.
"""

from dataclasses import replace

import numpy as np

from treepart.arrays import Int32s
from treepart.kernels import _shape
from treepart.solve.contraction import merge_pieces
from treepart.solve.instance import Instance

_MOST_CLASSES = 2**19


class Thinner:
    """Draws thinned copies of one instance."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        classes = _shape.subtree_totals(instance.parents, instance.weights)
        if (mean := instance.total // instance.size) > 1:
            classes //= mean
        np.minimum(classes, _MOST_CLASSES, out=classes)
        counts = np.maximum(np.bincount(classes), 1)
        counts[_MOST_CLASSES:] = 1  # subtrees so heavy are taken to be rare
        self._chances = (instance.parts / counts)[classes]
        del classes
        if instance.costs.any():  # cheap edges are the likelier to be cut
            cheapness = np.maximum(instance.costs, 0.5)
            self._chances *= np.square(np.divide(instance.costs.mean(), cheapness, out=cheapness), out=cheapness)

    def draw(self, groups: Int32s, samples: float, seed: int) -> tuple[Instance, Int32s, Int32s]:
        """An instance with the cut edges of `groups`, and about `samples` subtrees of each weight for each group.

        Also gives `groups` in it, and the place there of each vertex.
        """
        instance = self._instance
        kept = np.random.default_rng(seed).random(instance.size) / samples < self._chances
        kept |= instance.cut_edges(groups) | (instance.parents < 0)
        places, parents, weights = merge_pieces(instance.parents, instance.weights, kept)
        tops, pins = np.flatnonzero(kept), None
        if instance.pins is not None:
            pins = np.full(len(tops), -1, dtype=np.int32)
            np.maximum.at(pins, places, instance.pins)
        thinned = replace(instance, parents=parents, weights=weights, costs=instance.costs[tops], pins=pins)
        return thinned, groups[tops], places
