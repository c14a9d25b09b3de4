import brute
import numpy as np

from treepart.kernels import _shape
from treepart.solve.thinning import Thinner


def test_a_partition_of_the_thinned_instance_is_worth_the_same_in_the_whole():
    rng = np.random.default_rng(0)
    allowed = 0
    for seed in range(300):
        instance = brute.random_instance(rng, 40, 3)
        pins = np.full(instance.size, -1) if instance.pins is None else instance.pins
        groups = np.where(pins < 0, np.sort(rng.integers(0, instance.parts, instance.size)), pins).astype(np.int32)
        thinned, start, places = Thinner(instance).draw(groups, rng.choice([0.1, 1, 8]), seed)
        assert np.array_equal(start[places], groups)
        assert np.array_equal(_shape.preorder(thinned.parents)[0], np.arange(thinned.size))
        for trial in (start, rng.permutation(start)):
            assert thinned.cut(trial) == instance.cut(trial[places])
            assert thinned.allows(trial) == instance.allows(trial[places])
            allowed += thinned.allows(trial)
    assert allowed > 50


def test_equal_subtrees_are_sampled_and_rare_ones_kept():
    star_on_a_stalk = brute.instance_of([-1, 0, 1] + [2] * 5000, [0, 0], [5003, 5003])
    groups = np.zeros(5003, dtype=np.int32)
    thinned, _, places = Thinner(star_on_a_stalk).draw(groups, 20, 0)
    assert places[:3].tolist() == [0, 1, 2]
    assert 20 < thinned.size < 80
    assert np.array_equal(places, Thinner(star_on_a_stalk).draw(groups, 20, 0)[2])
