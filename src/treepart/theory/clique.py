"""Multi-Coloured Clique to Tree Partitioning (section 4, Lemmas 5 to 9).

Classes and their vertices are counted from 0 here, and K = k + 3·C(k,2) stands for the paper's k'.
"""

from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations
from math import comb
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from treepart.arrays import Int32s
from treepart.errors import InputError
from treepart.theory.instance import listed
from treepart.theory.non_averaging import non_averaging_set
from treepart.theory.reduction import Reduction, checked_solution
from treepart.theory.stars import StarTree

Clique: TypeAlias = Sequence[Hashable]
_Vertex: TypeAlias = tuple[int, int]  # (j, i) is the i-th vertex of class j


def from_clique(
    classes: Sequence[Sequence[Hashable]], edges: Iterable[Sequence[Hashable]], *, small_stars: bool = False
) -> Reduction[StarTree, Clique]:
    """Reduce Multi-Coloured Clique: are there k vertices, one from each class, that are all adjacent?

    The tree is a `StarTree`, as even one edge gives 1.7 billion vertices. It is to be split with k + 3·C(k,2) cuts
    into a group for each class, a group for each pair of classes, and the rest. A witness is a list of vertex names.

    Parameters
    ----------
    classes
        Two or more lists of vertex names. Short ones are padded with isolated vertices.
    edges
        Pairs of names from different classes. Repeats count once.
    small_stars
        Let the signatures grow by 2K a step from just above k·max(x), which is all that the proofs need, rather
        than by K² from K⁴n⁵.

    Raises
    ------
    InputError
        If the graph breaks these conditions.

    Examples
    --------
    >>> reduction = from_clique([["a"], ["b"]], [("a", "b")])
    >>> reduction.tree.vertices, reduction.max_cut
    (1719140662, 5)
    >>> reduction.backward(reduction.forward(["a", "b"]))
    ['a', 'b']
    """
    names = [listed(members, f"classes[{j}]") for j, members in enumerate(listed(classes, "classes"))]
    if len(names) < 2:
        raise InputError(f"there must be at least 2 classes, not {len(names)}")
    return _FromClique(names, listed(edges, "edges"), small_stars)


class _FromClique(Reduction[StarTree, Clique]):
    def __init__(self, classes: list[list[Hashable]], edges: list[Any], small_stars: bool) -> None:
        self._classes, self._vertex = classes, _vertices_by_name(classes)
        k, n = len(classes), max(1, *map(len, classes))
        K = k + 3 * comb(k, 2)
        x = non_averaging_set(n, k - 1)
        first, step = (k * x[-1] + K, 2 * K) if small_stars else (K**4 * n**5, K**2)
        signatures = [first * step**t for t in range(2 * k + comb(k, 2))]
        b, c = signatures[:k], signatures[k : 2 * k]
        c_pair = dict(zip(combinations(range(k), 2), signatures[2 * k :], strict=True))

        parents, weights = [-1], [1]  # the root r

        def add_star(parent: int, weight: int) -> int:
            parents.append(parent)
            weights.append(weight)
            return len(parents) - 1

        self._vertex_gadget = {(j, i): add_star(0, c[j] - (k - 1) * (b[j] + x[i])) for j in range(k) for i in range(n)}
        self._edge_gadget = {}  # the centres of S_e and of its two stars S'
        for (j, i), (q, p) in dict.fromkeys(map(self._edge, edges)):
            r_e = add_star(0, c_pair[j, q])
            self._edge_gadget[(j, i), (q, p)] = r_e, add_star(r_e, b[j] + x[i]), add_star(r_e, b[q] + x[p])
        for _ in range(K + 1):
            add_star(0, signatures[-1] + K + 1)  # S_fix

        self.tree, self.max_cut = StarTree(tuple(parents), tuple(weights)), K
        self.sizes = [*signatures[k:], sum(weights) - sum(signatures[k:])]

    def forward(self, witness: Clique) -> Int32s:
        """Lemma 5: cut off the gadget of each vertex of the clique, and the three stars of each of its edges."""
        clique = sorted(self._find(name) for name in listed(witness, "the witness"))
        if [j for j, _ in clique] != list(range(len(self._classes))):
            raise InputError(f"the witness must have exactly one vertex from each of the {len(self._classes)} classes")
        assignment = np.full(len(self.tree), len(self.sizes) - 1, dtype=np.int32)
        for j, i in clique:
            assignment[self._vertex_gadget[j, i]] = j
        for pair, ((j, i), (q, p)) in enumerate(combinations(clique, 2), start=len(clique)):
            if ((j, i), (q, p)) not in self._edge_gadget:
                ends = f"{self._classes[j][i]!r} and {self._classes[q][p]!r}"
                raise InputError(f"the witness is not a clique: there is no edge between {ends}")
            assignment[list(self._edge_gadget[(j, i), (q, p)])] = pair, j, q
        return assignment

    def backward(self, assignment: ArrayLike) -> Clique:
        """Lemma 9: the gadget of class j that lies in the group G_j names the clique's vertex in that class."""
        group = checked_solution(self.tree, self.sizes, self.max_cut, assignment)
        return [self._classes[j][i] for (j, i), centre in self._vertex_gadget.items() if group[centre] == j]

    def _find(self, name: Any) -> _Vertex:
        try:
            return self._vertex[name]
        except (KeyError, TypeError):
            raise InputError(f"the vertex {name!r} is in no class") from None

    def _edge(self, edge: Any) -> tuple[_Vertex, _Vertex]:
        ends = listed(edge, "an edge")
        if len(ends) != 2:
            raise InputError(f"an edge must be a pair of vertex names, not {edge!r}")
        one, other = sorted(map(self._find, ends))
        if one[0] == other[0]:
            raise InputError(f"the edge {edge!r} lies inside class {one[0]}, but edges must join different classes")
        return one, other


def _vertices_by_name(classes: list[list[Hashable]]) -> dict[Hashable, _Vertex]:
    vertex: dict[Hashable, _Vertex] = {}
    for j, members in enumerate(classes):
        for i, name in enumerate(members):
            try:
                first = vertex.setdefault(name, (j, i))
            except TypeError:
                raise InputError(f"classes[{j}][{i}] is {name!r}, which cannot be a name: it is not hashable") from None
            if first != (j, i):
                raise InputError(f"the vertex {name!r} is listed twice, in class {first[0]} and in class {j}")
    return vertex
