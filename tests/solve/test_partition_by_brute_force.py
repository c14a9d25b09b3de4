"""Random mixes of every option, through the public interface, against every assignment."""

import json
import os
from collections import Counter
from itertools import product

import numpy as np
import pytest
from requests_by_hand import best_answer, exact, random_options, random_tree

import treepart

EXACT_REQUESTS = int(os.environ.get("TREEPART_EXACT_REQUESTS", 150))


def check_request(seed, effort):
    rng = np.random.default_rng(seed)
    given = random_tree(rng, most=int(rng.choice([5, 6])))
    options = random_options(rng, given)
    tree = treepart.Tree.from_parents(**given)
    result = treepart.partition(tree, **options, effort=effort, seed=seed)
    context = f"{seed}: {given} {options} gave {result}"
    report = treepart.verify(tree, result)
    least, valid = best_answer(given, options, result.limits)
    solvable = least is not None and least <= exact(options.get("max_cut", least))
    if least is not None:
        assert exact(result.lower_bound) <= least, context
        assert not report.infeasibility_checked or not solvable, context
    if result.assignment is None:
        assert ";" in result.reason, context
        assert (result.status == "infeasible" and not solvable) or (result.status, effort) == ("unknown", "fast"), (
            context
        )
        return
    assert solvable, context
    assert tuple(result.assignment.tolist()) in valid, context
    assert (result.status == "optimal") == (result.cut == result.lower_bound), context
    if effort != "fast" and "max_cut" not in options:
        assert (result.status, exact(result.cut)) == ("optimal", least), context
    again = treepart.partition(tree, **options, effort="fast", initial=result)
    assert again.cut <= result.cut, context


@pytest.mark.parametrize(
    ("effort", "seeds"),
    [("fast", range(100)), ("normal", range(250, 400)), ("exact", range(400, 400 + EXACT_REQUESTS))],
)
def test_mixed_options_agree_with_brute_force(effort, seeds):
    for seed in seeds:
        check_request(seed, effort)


def test_rounded_values_never_give_a_false_answer():
    rng = np.random.default_rng(0)
    awkward = [1 / 3, 2 / 3, 0.1 * 3, 0.7, 1e-30, 0, 1, 1000 / 3]
    statuses = Counter()
    for _ in range(80):
        parents, weights, costs = [-1, *rng.integers(range(1, 5)).tolist()], *rng.choice(awkward, (2, 5)).tolist()
        low, high = sorted(sum(weight for weight in weights if rng.random() < share) for share in (0.15, 0.7))
        cuts = {}
        for groups in product((0, 1), repeat=5):
            sizes = [sum(exact(weights[v]) for v in range(5) if groups[v] == group) for group in (0, 1)]
            if len(set(groups)) == 2 and exact(low) <= min(sizes) and max(sizes) <= exact(high):
                cuts[groups] = sum(exact(costs[v]) for v in range(1, 5) if groups[v] != groups[parents[v]])
        tree = treepart.Tree.from_parents(parents, weights, costs)
        result = treepart.partition(tree, 2, min_size=low, max_size=high)
        treepart.verify(tree, result)
        statuses[result.status, bool(cuts)] += 1
        if result.assignment is not None:
            assert result.cut == float(cuts[tuple(result.assignment.tolist())])
            assert result.lower_bound <= min(cuts.values()) + 1e-14 * sum(costs)
    assert statuses["infeasible", True] == 0
    assert statuses["unknown", True] < statuses["optimal", True] / 5


def test_recorded_cases(corpus):
    for line in (corpus / "cases.jsonl").read_text().splitlines():
        case = json.loads(line)
        tree = treepart.Tree.from_parents(case["parents"], case.get("weights"), case.get("costs"))
        result = treepart.partition(tree, **case["options"])
        assert (result.status, result.cut) == (case["status"], case["cut"]), case["name"]
        treepart.verify(tree, result)
