"""Where each node of an outline goes: roots on the left, tips in rows on the right, all in the unit square."""

from dataclasses import dataclass

from treepart.draw.folding import Node, Outline

_BY_WEIGHT = 0.75  # the part of the height that a folded outline shares out by weight; the rest goes equally to rows
_TIP_LENGTH = 0.1
_STEM, _CUT_STEM = 0.012, 0.04


@dataclass(eq=False)
class Place:
    node: Node
    parent: "Place | None"
    depth: int
    height: int = 0  # the most edges from here to a tip
    x: float = 0.0
    top: float = 1.0  # of a tip's row, or of the bar that joins a fork's children
    bottom: float = 0.0

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


def lay_out(outline: Outline) -> list[Place]:
    """A place for each node, in preorder. y grows downwards."""
    places: list[Place] = []
    waiting = [Place(root, None, 0) for root in reversed(outline.roots)]
    while waiting:
        place = waiting.pop()
        places.append(place)
        waiting.extend(Place(child, place, place.depth + 1) for child in reversed(place.node.children))
    _share_rows([place for place in places if not place.node.children], _BY_WEIGHT if outline.folded else 0)
    for place in reversed(places):
        if (parent := place.parent) is not None:
            parent.height = max(parent.height, place.height + 1)
            parent.top, parent.bottom = min(parent.top, place.y), max(parent.bottom, place.y)
    end = 1 - _TIP_LENGTH if outline.folded else 1
    for place in places:
        if not place.node.children and place.node.vertex is not None:
            place.x = 1
        elif not place.node.children:  # a wedge, on a stem that has room for the mark of a cut
            place.x = 0 if place.parent is None else place.parent.x + (_CUT_STEM if place.node.cuts else _STEM)
        elif place.parent is not None:  # the longest way down from here is spread evenly over the room left
            place.x = place.parent.x + (end - place.parent.x) / (place.height + 1)
    return places


def _share_rows(tips: list[Place], by_weight: float) -> None:
    total = sum(tip.node.share for tip in tips)
    height = min(1.0, 2 * total + 0.05 * len(tips))  # little of a path's weight is in its tip
    y = (1 - height) / 2
    for tip in tips:
        tip.top = y
        tip.bottom = y = y + height * (by_weight * tip.node.share / total + (1 - by_weight) / len(tips))
