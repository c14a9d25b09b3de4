import dataclasses
import math

import brute
import numpy as np
import pytest

from treepart.solve.exact.branching import Rules, branch
from treepart.solve.search import Search

NAMES = [field.name for field in dataclasses.fields(Rules)]
NO_RULES = Rules(**dict.fromkeys(NAMES, False))
RULE_SETS = [Rules(), NO_RULES, *(Rules(**{name: False}) for name in NAMES)]


def solved(instance, rules=RULE_SETS[0], **options):
    search = Search(instance, **options)
    branch(search, math.inf, rules)
    assert search.settled
    return search


def assert_optimum(search, optimum):
    assert search.cut == optimum
    assert search.impossible if optimum is None else search.bound == optimum and not search.impossible


@pytest.mark.parametrize("connected", [False, True])
def test_equals_brute_force_under_any_rules(connected):
    rng = np.random.default_rng(connected)
    for index in range(1000):
        instance = brute.random_instance(rng, 7, connected=connected)
        optimum = brute.optimum(instance)
        mixed = Rules(*(rng.random(len(NAMES)) < 0.5).tolist())
        for rules in (Rules(), RULE_SETS[1 + index % (len(RULE_SETS) - 1)], mixed):
            assert_optimum(solved(instance, rules), optimum)
