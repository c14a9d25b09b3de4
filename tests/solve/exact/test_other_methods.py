"""Branch and bound settles small requests before the methods for large ones get a turn, so here it is taken away."""

import os

import brute
import numpy as np

from treepart.solve import strategy
from treepart.solve.exact import branch
from treepart.solve.search import Search

INSTANCES = int(os.environ.get("TREEPART_EXACT_REQUESTS", 800)) // 10


def test_the_other_methods_never_contradict_branch_and_bound(monkeypatch):
    monkeypatch.setattr(strategy, "branch", lambda *_: None)
    monkeypatch.setattr(strategy, "_allowance", lambda _: 2e7)
    settled = 0
    for seed in range(INSTANCES):
        instance = brute.random_instance(np.random.default_rng(seed), 30, 5, connected=seed % 4 == 0)
        others, branched = Search(instance, seed), Search(instance)
        strategy.run(others, "normal")
        branch(branched, 5e7)
        for proof, find in [(others, branched), (branched, others)]:
            assert find.cut is None or (proof.impossible is None and proof.bound <= find.cut), seed
        settled += others.settled and branched.settled
    assert settled > INSTANCES / 2
