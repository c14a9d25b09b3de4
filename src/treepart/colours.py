"""A colour for each group, the same in pictures and in written files."""

import numpy as np

from treepart.arrays import Int32s
from treepart.tree import Tree
from treepart.views import is_cut

# Paul Tol's "muted" scheme, which stays distinct under the common kinds of colour blindness.
_PALETTE = ("#332288", "#cc6677", "#44aa99", "#ddcc77", "#882255", "#88ccee", "#117733", "#aa4499", "#999933")


def group_colours(tree: Tree, assignment: Int32s, count: int) -> list[str]:
    """Few groups each get their own colour. Of many, two that share a cut edge differ wherever the palette allows."""
    if count <= len(_PALETTE):
        return list(_PALETTE[:count])
    cut = is_cut(tree, assignment)
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for below, above in zip(assignment[cut].tolist(), assignment[tree.parents[cut]].tolist(), strict=True):
        neighbours[below].add(above)
        neighbours[above].add(below)
    chosen = [-1] * count
    by_last_use = list(range(len(_PALETTE)))
    for group in _crowded_first(neighbours):
        taken = [chosen[other] for other in neighbours[group]]
        chosen[group] = by_last_use[0] if by_last_use[0] not in taken else min(by_last_use, key=taken.count)
        by_last_use.remove(chosen[group])
        by_last_use.append(chosen[group])
    return [_PALETTE[colour] for colour in chosen]


def is_dark(colour: str) -> bool:
    """Whether white text reads better on this colour than black."""
    red, green, blue = bytes.fromhex(colour[1:])
    return 0.3 * red + 0.59 * green + 0.11 * blue < 128


def _crowded_first(neighbours: list[set[int]]) -> list[int]:
    """An order in which each group has a free colour when its turn comes, unless the groups are densely linked.

    A group with fewer neighbours than there are colours can always wait until last, which frees its neighbours.
    """
    degrees = [len(others) for others in neighbours]
    last = [group for group in reversed(range(len(degrees))) if degrees[group] < len(_PALETTE)]
    for group in last:  # grows as it is read
        for other in neighbours[group]:
            degrees[other] -= 1
            if degrees[other] == len(_PALETTE) - 1:
                last.append(other)
    dense = [group for group in np.argsort(degrees, kind="stable").tolist() if degrees[group] >= len(_PALETTE)]
    return (last + dense)[::-1]
