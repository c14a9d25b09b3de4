import numpy as np
from twins import packing as twin

from treepart.kernels import _packing


def test_best_fit_equals_its_twin():
    rng = np.random.default_rng(0)
    for _ in range(300):
        cap = int(rng.choice([0, 5, 100, 2**62]))
        items, rooms = rng.integers(0, cap + 1, rng.integers(30)), rng.integers(0, cap + 1, rng.integers(3))
        assert _packing.best_fit(items, rooms, cap).tolist() == twin.best_fit(items.tolist(), rooms.tolist(), cap)


def test_pack_greedily_equals_its_twin():
    rng = np.random.default_rng(1)
    for _ in range(300):
        most = rng.choice([1, 4, 2**56])
        items, targets = rng.integers(0, most, rng.integers(30)), rng.integers(-most, 4 * most, rng.integers(1, 6))
        assert _packing.pack_greedily(items, targets).tolist() == twin.pack_greedily(items.tolist(), targets.tolist())
