import networkx as nx
import numpy as np
import pytest
from brute import instance_of, optimum, preorder_forest, random_instance

import treepart
from treepart.shapes import random_parents
from treepart.solve import connected
from treepart.solve.connected import tables, tolls
from treepart.solve.search import Search


def solved(instance, effort="normal"):
    search = Search(instance)
    connected.run(search, effort)
    return search


@pytest.fixture
def narrow(monkeypatch):
    """Makes small trees take the paths that are there for lists that explode."""

    def make_narrow():
        for module in (tables, tolls):
            monkeypatch.setattr(module, "WIDTHS", (2, 3))

    return make_narrow


def test_small_instances_are_settled_without_the_complete_search():
    rng = np.random.default_rng(0)
    for _ in range(600):
        instance = random_instance(rng, most_vertices=7, connected=True)
        search = solved(instance)
        assert search.settled
        assert search.cut == optimum(instance)


def middling_instance(rng):
    size, parts = int(rng.integers(10, 50)), int(rng.integers(2, 9))
    weights = rng.integers(0, rng.choice([3, 1000]), size)
    share = int(weights.sum()) // parts
    high = np.full(parts, share * rng.choice([1.4, 2, 100])) * (
        rng.choice([1, 1.3], parts) if rng.random() < 0.2 else 1
    )
    low = np.full(parts, share * rng.choice([0, 0, 0.3, 0.6]))
    pins = np.where(rng.random(size) < 0.06, rng.integers(0, parts, size), -1) if rng.random() < 0.3 else None
    costs = rng.integers(0, 1000, size) * rng.choice([1, 2**45]) if rng.random() < 0.8 else None
    return instance_of(preorder_forest(rng, size, 0.02), low, high, weights, costs, None, pins, connected=True)


def test_thinned_lists_never_overstate(narrow):
    rng = np.random.default_rng(1)
    truths = [solved(middling_instance(rng)) for _ in range(400)]
    narrow()
    gaps = 0
    for truth in truths:
        search = solved(truth.instance)
        assert truth.settled
        if truth.cut is None:
            assert search.cut is None
        else:
            assert search.impossible is None
            assert search.bound <= truth.cut <= (truth.cut if search.cut is None else search.cut)
            gaps += not search.settled
    assert gaps > 10


def test_thinned_lists_never_overstate_with_a_free_number_of_groups(narrow):
    rng = np.random.default_rng(2)
    requests = []
    for _ in range(200):
        instance = middling_instance(rng)
        tree = treepart.Tree.from_parents(instance.parents, instance.weights, instance.costs)
        options = {"connected": True, "min_size": int(instance.low[0]), "max_size": int(instance.high[0]) + 1}
        if instance.pins is not None:
            options["fixed"] = {vertex: group for vertex, group in enumerate(instance.pins.tolist()) if group >= 0}
        requests.append((tree, options, treepart.partition(tree, **options)))
    narrow()
    for tree, options, truth in requests:
        result = treepart.partition(tree, **options)
        treepart.verify(tree, result)
        assert truth.status in ("optimal", "infeasible")
        if truth.cut is not None:
            assert result.status != "infeasible"
            assert result.lower_bound <= truth.cut <= (truth.cut if result.cut is None else result.cut)


def test_least_cut_under_a_cap_agrees_with_lukes():
    rng = np.random.default_rng(3)
    for _ in range(40):
        size = int(rng.integers(2, 16))
        parents, weights, costs = preorder_forest(rng, size, 0), rng.integers(1, 5, size), rng.integers(1, 20, size)
        cap = int(rng.integers(4, 14))
        graph = nx.DiGraph()
        graph.add_nodes_from((vertex, {"w": int(weights[vertex])}) for vertex in range(size))
        graph.add_edges_from((int(parents[vertex]), vertex, {"c": int(costs[vertex])}) for vertex in range(1, size))
        parts = nx.community.lukes_partitioning(graph, cap, node_weight="w", edge_weight="c")
        cut = sum(costs[vertex] for part in parts for vertex in part if vertex and parents[vertex] not in part)
        result = treepart.partition(treepart.Tree.from_parents(parents, weights, costs), max_size=cap, connected=True)
        assert (result.status, result.cut) == ("optimal", cut)


def test_the_size_of_the_numbers_changes_nothing():
    rng = np.random.default_rng(4)
    parents, weights, costs = random_parents("binary", 2000), rng.integers(1, 100, 2000), rng.integers(1, 100, 2000)
    for options in ({"max_size": 3000}, {"min_size": 3000}, {"parts": 30, "min_size": 1500, "max_size": 6000}):
        small = treepart.partition(treepart.Tree.from_parents(parents, weights, costs), **options, connected=True)
        scaled = {name: value << 40 if "size" in name else value for name, value in options.items()}
        large = treepart.partition(
            treepart.Tree.from_parents(parents, weights << 40, costs << 40), **scaled, connected=True
        )
        assert (small.status, large.status, large.cut) == ("optimal", "optimal", small.cut << 40)


def test_a_wide_star_with_costs_gets_a_close_bound_in_one_pass():
    rng = np.random.default_rng(5)
    tree = treepart.Tree.from_parents(
        random_parents("star", 5000), rng.integers(1, 10**9, 5000), rng.integers(1, 10**9, 5000)
    )
    result = treepart.partition(tree, max_size=int(tree.weights.sum()) // 2, connected=True, effort="fast")
    assert result.cut <= 1.01 * result.lower_bound


def test_a_long_path_is_balanced_both_ways():
    tree = treepart.Tree.from_parents(np.arange(-1, 200_002))
    assert max(treepart.partition(tree, 1000, connected=True).sizes) == 201
    assert min(treepart.partition(tree, 1000, connected=True, balance="max-min").sizes) == 200


def test_more_kinds_of_group_than_the_tables_count_are_fitted_greedily():
    sizes = list(range(1, 61))
    result = treepart.partition(treepart.Tree.from_parents(np.arange(-1, sum(sizes) - 1)), sizes=sizes, connected=True)
    assert (result.status, result.sizes) == ("optimal", sizes)


def test_an_edge_that_is_free_to_cut_is_not_cut_for_nothing():
    tree = treepart.Tree.from_parents(np.arange(-1, 8), costs=[0, 0, 5, 0, 0, 5, 0, 0, 0])
    result = treepart.partition(tree, max_size=4, connected=True)
    assert (result.cut, len(result.sizes)) == (0, 3)
