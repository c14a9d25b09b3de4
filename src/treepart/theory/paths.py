"""Paths, in linear time. Section 1 says that this case is in P, and gives no algorithm."""

from treepart.theory.instance import Groups, RootedTree


def is_path_instance(tree: RootedTree, groups: Groups) -> bool:
    """Whether the tree is one path of vertices that weigh 1, rooted anywhere, and it is known which groups are used."""
    if any(low == 0 < high for low, high in groups.limits):
        return False
    return all(weight == 1 for weight in tree.weight) and all(
        len(children) <= 1 + (v == tree.root) for v, children in enumerate(tree.children)
    )


def split_path(path: RootedTree, groups: Groups) -> list[int]:
    """Give each group a run of consecutive vertices. No assignment cuts less, as each group is one component."""
    arms = path.children[path.root]
    # The preorder goes out along one arm and then along the other; turn the first one round.
    turn = next((i for i, v in enumerate(path.preorder) if i > 1 and v in arms), path.n)
    walk = iter(path.preorder[:turn][::-1] + path.preorder[turn:])
    spare = path.n - sum(low for low, _ in groups.limits)
    assignment = [0] * path.n
    for group, (low, high) in enumerate(groups.limits):
        extra = min(spare, high - low)
        spare -= extra
        for _ in range(low + extra):
            assignment[next(walk)] = group
    return assignment
