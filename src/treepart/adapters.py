"""Other libraries' trees as the arrays that `Tree` is made of. No function here imports the library it reads."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from treepart import per_vertex
from treepart.arrays import Numbers
from treepart.edge_lists import EdgeList, edge_list
from treepart.edges import root_edges
from treepart.errors import InputError
from treepart.units import as_numbers


class Arrays(NamedTuple):
    """The arguments of `Tree.from_parents`."""

    parents: Any
    weights: Any = None
    costs: Any = None
    labels: Sequence[Hashable] | None = None


def from_edges(edges: Any, weights: Any, costs: Any, vertices: Any, root: Hashable, columns: Any) -> Arrays:
    listed = edge_list(edges, costs, vertices, columns)
    return _rooted(listed, _in_vertex_order(weights, listed), root)


def from_networkx(graph: Any, weight: str | None, cost: str | None, root: Hashable) -> Arrays:
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
    weights = None if weight is None else [_attribute(data, weight, "node", n) for n, data in graph.nodes(data=True)]
    edges = list(graph.edges(data=True))
    costs = None if cost is None else [_attribute(data, cost, "edge", (u, v)) for u, v, data in edges]
    if graph.is_multigraph():
        for u, v, _ in edges:
            if graph.number_of_edges(u, v) > 1:
                raise InputError(f"parallel edges between {u!r} and {v!r} form a cycle, so this is not a tree")
    return _rooted(edge_list([edge[:2] for edge in edges], costs, list(graph), None), weights, root)


def from_scipy(matrix: Any, weights: Any, entries_as_costs: bool, labels: Any, root: int | None) -> Arrays:
    if not hasattr(matrix, "tocoo"):
        matrix = _numeric(matrix, "the adjacency matrix")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix must be square, but this one has shape {matrix.shape}")
    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo(copy=True)
        stored.sum_duplicates()
        stored.eliminate_zeros()  # block formats store zeros that nobody meant as edges
        rows, columns, entries = stored.row, stored.col, stored.data
    else:
        rows, columns = np.nonzero(matrix)
        entries = matrix[rows, columns]
    off_diagonal = rows != columns
    rows, columns, entries = rows[off_diagonal], columns[off_diagonal], entries[off_diagonal]
    listed = EdgeList(matrix.shape[0], rows, columns, entries if entries_as_costs else None, None)
    rooted = _rooted(listed, weights, root, lambda edge: f"entry ({rows[edge]}, {columns[edge]})")
    return rooted._replace(labels=labels)


def from_linkage(linkage: Any, weights: Any, labels: Any) -> Arrays:
    merges = _numeric(linkage, "the linkage matrix")
    if merges.ndim != 2 or merges.shape[1] not in (2, 4) or len(merges) == 0:
        raise InputError(f"a linkage matrix has a row of 4 numbers for each merge, not the shape {merges.shape}")
    count = len(merges) + 1
    clusters = np.arange(count, 2 * count - 1)[:, None]
    children = merges[:, :2]
    known = ((children >= 0) & (children < clusters) & (children == np.floor(children))).all(axis=1)
    if not known.all():
        row = int(known.argmin())
        raise InputError(f"row {row} of the linkage merges {children[row].tolist()}, which are not earlier clusters")
    children = children.astype(np.int64)
    uses = np.bincount(children.ravel())
    if uses.max() > 1:
        raise InputError(f"the linkage merges cluster {uses.argmax()} more than once")
    parents = np.full(2 * count - 1, -1)
    parents[children] = clusters
    weights, labels = per_vertex.listed(weights, "weight"), per_vertex.listed(labels, "label")
    observed = np.ones(count, np.int64) if weights is None else as_numbers(weights, "weight", count, "leaf {}".format)
    if labels is not None:
        labels = labels.tolist() if hasattr(labels, "tolist") else list(labels)
        if len(labels) != count:
            raise InputError(f"there must be one label for each of the {count} observations, not {len(labels)}")
        labels = labels + [None] * (count - 1)
    return Arrays(parents, np.concatenate([observed, np.zeros(count - 1, observed.dtype)]), None, labels)


def from_dendropy(tree: Any) -> Arrays:
    if not hasattr(tree, "seed_node"):
        raise InputError(f"expected a DendroPy tree, not {type(tree).__name__}")
    return _walked(tree.seed_node, lambda node: node.child_nodes(), _node_name)


def from_biopython(tree: Any) -> Arrays:
    if not hasattr(getattr(tree, "root", None), "clades"):
        raise InputError(f"expected a Bio.Phylo tree or clade, not {type(tree).__name__}")
    return _walked(tree.root, lambda clade: clade.clades, _clade_name)


def _node_name(node: Any) -> Any:
    return node.label if node.taxon is None else node.taxon.label


def _clade_name(clade: Any) -> Hashable:
    """phyloXML often names a clade only through its taxonomy."""
    taxa = [taxon.scientific_name or taxon.code for taxon in getattr(clade, "taxonomies", ())]
    return next((name for name in [clade.name, *taxa] if name), None)


def _walked(root: Any, children: Callable[[Any], Sequence[Any]], label: Callable[[Any], Hashable]) -> Arrays:
    parents: list[int] = []
    labels = []
    waiting = [(root, -1)]
    while waiting:
        node, parent = waiting.pop()
        waiting.extend((child, len(parents)) for child in reversed(children(node)))
        parents.append(parent)
        labels.append(label(node))
    return Arrays(parents, labels=labels)


def _rooted(edges: EdgeList, weights: Any, root: Hashable, place: Callable[[int], str] = "edge {}".format) -> Arrays:
    names = edges.names
    if root is not None and root not in names:
        raise InputError(f"the root {root!r} is not a vertex of the tree")
    costs = edges.costs
    if costs is not None and len(edges.tails):
        costs = as_numbers(costs, "cost", len(edges.tails), place)
    parents, costs = root_edges(
        edges.vertices,
        edges.tails,
        edges.heads,
        costs,
        roots=None if root is None else [names.index(root)],
        label=lambda vertex: repr(names[vertex]),
        place=place,
    )
    return Arrays(parents, weights, costs, edges.labels)


def _in_vertex_order(weights: Any, edges: EdgeList) -> Any:
    if hasattr(weights, "to_dict"):  # a pandas Series goes by its index
        if hasattr(weights, "index") and (repeated := weights.index.duplicated()).any():
            raise InputError(f"there are several weights for vertex {weights.index[repeated].tolist()[0]!r}")
        weights = weights.to_dict()
    if not isinstance(weights, Mapping):
        return weights
    try:
        return [weights[name] for name in edges.names]
    except KeyError as missing:
        raise InputError(f"there is no weight for vertex {missing}") from None


def _attribute(data: Mapping[str, Any], name: str, kind: str, owner: Hashable) -> Any:
    if name not in data:
        raise InputError(f"{kind} {owner!r} has no attribute {name!r}; it has {list(data) or 'none'}")
    return data[name]


def _numeric(matrix: Any, what: str) -> Numbers:
    try:
        array = np.asarray(matrix)
        return array if array.dtype.kind in "biuf" else array.astype(np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{what} must be a rectangular array of numbers") from None
