"""The tree or forest to be split."""

import hashlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from treepart import adapters, per_vertex
from treepart.arrays import Bools, Int32s, Numbers
from treepart.edges import show_parent_cycle
from treepart.errors import InputError
from treepart.kernels import _shape
from treepart.units import Number, Units, as_numbers, is_implicit, ones, to_units, without


class Tree:
    """A rooted tree or forest with a weight on each vertex and a cost on each edge. It cannot be changed.

    Vertices are numbered from 0. Build one with `treepart.read` or a `from_...` method.
    """

    def __init__(
        self,
        parents: ArrayLike,
        weights: ArrayLike | None = None,
        costs: ArrayLike | None = None,
        labels: Iterable[Hashable] | None = None,
    ) -> None:
        given = per_vertex.parent_array(per_vertex.listed(parents, "parent"))
        self._labels = per_vertex.checked_labels(per_vertex.listed(labels, "label"), len(given))
        self._parents = _frozen(per_vertex.parents_in_range(given, self._name))
        # The vertices in preorder, and the parent of each as a position in that order.
        self._order, self._ordered_parents, on_cycle = _shape.preorder(self._parents)
        if on_cycle >= 0:
            cycle = show_parent_cycle(self._parents, on_cycle, self._label)
            raise InputError(f"the parents form a cycle, so this is not a tree: {cycle}")
        self._set_weights(per_vertex.listed(weights, "weight"))
        self._set_costs(per_vertex.listed(costs, "cost"))

    @classmethod
    def from_parents(
        cls,
        parents: ArrayLike,
        weights: ArrayLike | None = None,
        costs: ArrayLike | None = None,
        labels: Iterable[Hashable] | None = None,
    ) -> Self:
        """Build a tree or forest from the parent of each vertex.

        Parameters
        ----------
        parents
            `parents[v]` is the parent of vertex v, or -1 at a root. Any order of vertices will do.
        weights
            What each vertex adds to the size of its group. The default is 1.
        costs
            `costs[v]` is the price of cutting the edge from v to its parent, and is ignored at a root. The
            default is 1. An edge of infinite cost is never cut.
        labels
            A name for each vertex. Names may repeat, but only a unique one can be pinned.

        Raises
        ------
        InputError
            For a cycle, a parent out of range, or a weight or cost that is negative, NaN or too large.

        Examples
        --------
        >>> len(Tree.from_parents([-1, 0, 0, 1]))
        4
        """
        return cls(parents, weights, costs, labels)

    @classmethod
    def from_edges(
        cls,
        edges: Any,
        weights: Mapping[Any, float] | ArrayLike | None = None,
        costs: ArrayLike | str | None = None,
        *,
        vertices: Iterable[Hashable] | None = None,
        root: Hashable | None = None,
        columns: tuple[Hashable, Hashable] | None = None,
    ) -> Self:
        """Build a tree or forest from its edges. An edge that is listed again, in either direction, counts once.

        Parameters
        ----------
        edges
            Pairs of vertex names, or triples with a cost, as an iterable or an array; or a DataFrame. A row with
            one end missing (None or NaN) only names a vertex.
        weights
            A mapping or Series from name to weight, or a list in the order of the vertices.
        costs
            One for each edge, or the name of a DataFrame's column.
        vertices
            Every vertex, in the order wanted. By default the names 0 to n - 1 are the vertex numbers, and any
            others become labels, in order of first appearance.
        root
            By default, edges that all point away from the roots, or all towards them, keep that direction.
            Any other tree hangs from its first vertex.
        columns
            The two columns of a DataFrame that hold the ends, where they are not plain to see.

        Examples
        --------
        >>> Tree.from_edges([("sea", "mouth"), ("mouth", "spring")]).labels
        ('sea', 'mouth', 'spring')
        """
        return cls(*adapters.from_edges(edges, weights, costs, vertices, root, columns))

    @classmethod
    def from_networkx(
        cls, graph: Any, weight: str | None = None, cost: str | None = None, *, root: Hashable | None = None
    ) -> Self:
        """Build a tree or forest from a networkx graph, directed or not, with its nodes in their own order.

        `weight` names an attribute of the nodes and `cost` one of the edges. Without them, each counts 1.
        """
        return cls(*adapters.from_networkx(graph, weight, cost, root))

    @classmethod
    def from_scipy(
        cls,
        matrix: Any,
        weights: ArrayLike | None = None,
        *,
        entries_as_costs: bool = False,
        labels: Iterable[Hashable] | None = None,
        root: int | None = None,
    ) -> Self:
        """Build a tree or forest from an adjacency matrix, sparse or dense, symmetric or not.

        Each nonzero entry off the diagonal is an edge. It costs 1 unless `entries_as_costs` is set, because the
        entries of a spanning tree are mostly distances.
        """
        return cls(*adapters.from_scipy(matrix, weights, entries_as_costs, labels, root))

    @classmethod
    def from_linkage(
        cls, linkage: ArrayLike, weights: ArrayLike | None = None, labels: Iterable[Hashable] | None = None
    ) -> Self:
        """Build the dendrogram of a SciPy linkage matrix, or of scikit-learn's `children_`.

        The n observations are the vertices 0 to n - 1, and take `weights` and `labels`. A merge weighs nothing.
        """
        return cls(*adapters.from_linkage(linkage, weights, labels))

    @classmethod
    def from_dendropy(cls, tree: Any) -> Self:
        """Build a tree from a DendroPy tree, in preorder. Only leaves count, and branch lengths are not costs."""
        return cls(*adapters.from_dendropy(tree)).leaves_only()

    @classmethod
    def from_biopython(cls, tree: Any) -> Self:
        """Build a tree from a Bio.Phylo tree, in preorder. Only leaves count, and branch lengths are not costs."""
        return cls(*adapters.from_biopython(tree)).leaves_only()

    @property
    def parents(self) -> Int32s:
        """The parent of each vertex, or -1 at a root."""
        return self._parents

    @property
    def weights(self) -> Numbers:
        """The weight of each vertex."""
        return self._weights

    @property
    def costs(self) -> Numbers:
        """The cost of the edge from each vertex to its parent. The entry of a root means nothing."""
        return self._costs

    @property
    def labels(self) -> Sequence[Hashable] | None:
        """The name of each vertex, or None if vertices go by their numbers."""
        return self._labels

    def leaves_only(self) -> Self:
        """The same tree with weight 1 on each vertex without children, and 0 on the others."""
        other = object.__new__(type(self))
        other.__dict__.update(self.__dict__)
        other.__dict__.pop("_fingerprint", None)
        other._set_weights(self._is_leaf())
        return other

    def __len__(self) -> int:
        return len(self._parents)

    def __reduce__(self) -> tuple[Any, ...]:
        """Rebuilding is quicker than sending the derived arrays to a worker, and keeps the arrays read-only."""
        weights, costs = (None if is_implicit(values) else values for values in (self._weights, self._costs))
        units = self._cost_units
        if units.total >= 2**53 and units.scale == 1 and not units.shortfall:  # an infinity may have rounded `costs`
            unpriced = np.isinf(self._costs) | (self._parents < 0)
            exact = np.where(unpriced, self._costs.astype(object), units.values.astype(object))
            return type(self), (self._parents, weights, exact.tolist(), self._labels)
        return type(self), (self._parents, weights, costs, self._labels)

    def __repr__(self) -> str:
        roots = int(np.count_nonzero(self._parents < 0))
        forest = f" in {roots:,} trees" if roots > 1 else ""
        vertices = "vertex" if len(self) == 1 else "vertices"
        return f"<Tree: {len(self):,} {vertices}{forest}, total weight {self._total_weight:,}>"

    # The rest is private to the package, not to the class: it is kept out of the interface that releases promise.

    @property
    def _total_weight(self) -> Number:
        return self._weight_units.number(self._weight_units.total)

    def _is_leaf(self) -> Bools:
        leaves = np.ones(len(self) + 1, dtype=bool)
        leaves[self._parents] = False  # the roots' -1 lands on the spare entry
        return leaves[:-1]

    def _set_weights(self, weights: ArrayLike | None) -> None:
        if weights is None:
            self._weight_units: Units = ones(len(self))
            self._weights: Numbers = self._weight_units.values
        else:
            self._weights = _frozen(as_numbers(weights, "weight", len(self), self._name))
            self._weight_units = to_units(self._weights, "weight", self._name)
        self._unit_weights = weights is None or bool((self._weights == 1).all())

    def _set_costs(self, costs: ArrayLike | None) -> None:
        self._uncuttable: Bools | None = None  # the edges of infinite cost, if there are any
        if costs is None:
            self._cost_units: Units = ones(len(self))
            self._costs: Numbers = self._cost_units.values
            return
        costs = per_vertex.with_root_costs(costs, self._parents)
        self._costs = _frozen(as_numbers(costs, "cost", len(self), self._name))
        infinite = (self._costs == np.inf) & (self._parents >= 0)
        finite = without(costs, self._costs, infinite | (self._parents < 0))
        self._cost_units = to_units(finite, "cost", self._name)
        if infinite.any():
            self._uncuttable = infinite

    @cached_property
    def _fingerprint(self) -> str:
        """Tells this tree from others in a saved result. Labels are left out: they do not bear on the answer."""
        digest = hashlib.sha256(self._parents.astype("<i4", copy=False).data)
        edges = self._parents >= 0
        for values, counted in ((self._weights, None), (self._costs, edges)):
            if is_implicit(values) or ((values if counted is None else values[counted]) == 1).all():
                digest.update(b"ones")
                continue
            kept = np.ascontiguousarray(values if counted is None else values[counted])
            whole = np.isfinite(kept).all() and (kept == np.floor(kept)).all()
            digest.update((kept.astype("<i8") if whole else (kept + 0.0).astype("<f8")).data)
        return digest.hexdigest()

    def _label(self, vertex: int) -> str:
        """The vertex's label as a message shows it, or its number if it has none."""
        label = None if self._labels is None else self._labels[vertex]
        return str(vertex) if label is None or label == "" else repr(label)

    def _name(self, vertex: int) -> str:
        return f"vertex {self._label(vertex)}"


def _frozen(array: Numbers) -> Numbers:
    array.flags.writeable = False
    return array
