"""The f(k)·n^k algorithm that follows from the verifier (section 4, Theorem 2): try every certificate."""

from collections.abc import Iterable
from itertools import combinations

from treepart.theory.budget import Budget
from treepart.theory.instance import Groups, RootedTree
from treepart.theory.verifier import Verifier


def enumeration(tree: RootedTree, groups: Groups, cuts: Iterable[int], budget: Budget) -> list[int] | None:
    """The first solution among the sets of k edges, for each k of `cuts` in turn; or None.

    Sets of k edges also find the solutions with fewer: a spare cut can leave both of its sides in one group.
    """
    verifier = Verifier(tree, groups, budget)
    # Cuts above large subtrees leave small components, so with cuts to spare an early certificate succeeds.
    edges = sorted((v for v in range(tree.n) if tree.cost[v]), key=verifier.size.__getitem__, reverse=True)
    for k in cuts:
        for certificate in combinations(edges, k):
            budget.count_certificate()
            group_of_top = verifier.verify(certificate)
            if group_of_top is not None:
                return tree.spread(group_of_top)
        budget.refuted = k
    return None
