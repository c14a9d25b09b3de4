import numpy as np
from brute import preorder_forest
from twins import shape as twin

from treepart.kernels import _shape


def forests():
    rng = np.random.default_rng(0)
    for _ in range(300):
        yield rng, preorder_forest(rng, int(rng.integers(1, 25)), rng.choice([0, 0.2]))


def renamed(rng, parents):
    names = np.append(rng.permutation(len(parents)), -1).astype(np.int32)
    shuffled = np.empty_like(parents)
    shuffled[names[:-1]] = names[parents]
    return shuffled


def test_preorder_equals_its_twin():
    for rng, ordered in forests():
        parents = renamed(rng, ordered)
        order, places, on_cycle = _shape.preorder(parents)
        assert (order.tolist(), places.tolist(), on_cycle) == (*twin.preorder(parents.tolist()), -1)


def test_preorder_names_a_vertex_that_is_its_own_ancestor():
    cycles = 0
    for rng, ordered in forests():
        parents = rng.integers(-1, len(ordered), len(ordered), dtype=np.int32)
        on_cycle = _shape.preorder(parents)[2]
        assert (on_cycle >= 0) == (len(twin.preorder(parents.tolist())[0]) < len(parents))
        if on_cycle >= 0:
            way_up = [on_cycle]
            for _ in parents:
                way_up.append(parents[way_up[-1]])
            assert on_cycle in way_up[1:]
            cycles += 1
    assert cycles > 50


def test_root_edges_equals_its_twin():
    for rng, ordered in forests():
        parents, count = renamed(rng, ordered), len(ordered)
        edges = [rng.permutation([child, parent]) for child, parent in enumerate(parents) if parent >= 0]
        edges = rng.permutation([*edges, *rng.integers(0, count, (rng.integers(2), 2))]).reshape(-1, 2)
        roots = rng.integers(0, count, rng.integers(3), dtype=np.int32)
        found, leading, closing = _shape.root_edges(count, *edges.T.astype(np.int32, order="C"), roots)
        assert closing == twin.first_closing_edge(count, edges.tolist())
        if closing < 0:
            assert (found.tolist(), leading.tolist()) == twin.root_edges(count, edges.tolist(), roots.tolist())


def test_subtree_totals_equals_its_twin():
    for rng, parents in forests():
        values = rng.integers(0, rng.choice([2, 2**57]), len(parents))
        assert _shape.subtree_totals(parents, values).tolist() == twin.subtree_totals(parents.tolist(), values.tolist())


def test_number_pieces_equals_its_twin():
    for rng, parents in forests():
        starts = rng.random(len(parents)) < 0.3
        assert _shape.number_pieces(parents, starts).tolist() == twin.number_pieces(parents.tolist(), starts.tolist())
