"""The tree, coloured by group, with its cut edges marked."""

from collections.abc import Hashable, Sequence
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection

from treepart.arrays import Int32s
from treepart.colours import is_dark
from treepart.draw.canvas import FAINT, INK, shown
from treepart.draw.folding import MIXED, Outline, outline
from treepart.draw.layout import Place, lay_out
from treepart.tree import Tree
from treepart.views import is_named, names, plural

_GREY = "#c4c4c4"
_STRIP = (1.012, 1.045)
_MOST_LABELLED_ROWS = 64
_MOST_LABELLED_VERTICES = 40
_LEAST_ROW_FOR_TEXT = 0.016


def draw_tree(axes: Axes, tree: Tree, assignment: Int32s, group_colours: Sequence[str]) -> None:
    folded = outline(tree, assignment)
    places = lay_out(folded)
    tips = [place for place in places if not place.node.children]
    colours = [*group_colours, _GREY]  # MIXED is -1
    line_width = min(2.0, max(0.5, 170 / len(tips)))
    _draw_edges(axes, places, colours, line_width)
    _draw_wedges(axes, tips, colours)
    _draw_strip(axes, tips, colours)
    _mark_cuts(axes, places)
    if not folded.folded:
        _draw_vertices(axes, tree, places, colours, line_width)
        if len(tips) <= _MOST_LABELLED_ROWS:
            _write_labels(axes, places if len(tree) <= _MOST_LABELLED_VERTICES else tips, names(tree))
    axes.set(xlim=(-0.015, _STRIP[1]), ylim=(1.005, -0.005), xticks=[], yticks=[], frame_on=False)
    axes.set_xlabel(_key(folded), color=FAINT, loc="left")


def _key(folded: Outline) -> str:
    parts = ["×  cut edge"]
    if folded.folded:
        parts.append("◀  folded subtrees of one group, taller if heavier")
    if folded.cuts_hidden:
        parts.append(f"grey: several groups, with {plural(folded.cuts_hidden, 'more cut')}")
    return "      ".join(parts)


def _cut_x(place: Place) -> float:
    """Near the fork, where the eye looks for it, but clear of it."""
    assert place.parent is not None
    return place.parent.x + min((place.x - place.parent.x) / 2, 0.025)


def _draw_edges(axes: Axes, places: list[Place], colours: Sequence[str], width: float) -> None:
    lines: list[tuple[tuple[float, float], tuple[float, float], int]] = []
    for place in places:
        if place.node.children:
            lines.append(((place.x, place.top), (place.x, place.bottom), place.node.group))
        if place.parent is not None:
            change = (_cut_x(place) if place.node.cuts else place.parent.x, place.y)
            if place.node.cuts:
                lines.append(((place.parent.x, place.y), change, place.parent.node.group))
            lines.append((change, (place.x, place.y), place.node.group))
    line_colours = [colours[line[2]] for line in lines]
    segments = [line[:2] for line in lines]
    axes.add_collection(LineCollection(segments, colors=line_colours, linewidths=width, capstyle="round"))


def _draw_wedges(axes: Axes, tips: list[Place], colours: Sequence[str]) -> None:
    wedges = [tip for tip in tips if tip.node.vertex is None]
    corners = [[(tip.x, tip.y), (1, tip.top), (1, tip.bottom)] for tip in wedges]
    axes.add_collection(PolyCollection(corners, color=[colours[tip.node.group] for tip in wedges], linewidths=0.6))


def _draw_strip(axes: Axes, tips: list[Place], colours: Sequence[str]) -> None:
    """A band beside the tips, which gives each run of one group its number."""
    left, right = _STRIP
    boxes, fills = [], []
    for group, run in groupby(tips, key=lambda tip: tip.node.group):
        rows = list(run)
        top, bottom = rows[0].top, rows[-1].bottom
        boxes.append([(left, top), (right, top), (right, bottom), (left, bottom)])
        fills.append(colours[group])
        if bottom - top >= _LEAST_ROW_FOR_TEXT and group != MIXED:
            ink = "white" if is_dark(colours[group]) else "black"
            axes.text(
                (left + right) / 2, (top + bottom) / 2, str(group), ha="center", va="center_baseline", size=7, color=ink
            )
    gap = 0.6 if len(boxes) < 150 else 0
    axes.add_collection(PolyCollection(boxes, facecolors=fills, edgecolors="white", linewidths=gap))


def _mark_cuts(axes: Axes, places: list[Place]) -> None:
    cut = [place for place in places if place.node.cuts]
    xs, ys = [_cut_x(place) for place in cut], [place.y for place in cut]
    size = min(9.0, max(2.0, 26 / (len(cut) + 1) ** 0.33))
    halo = size / 10 if size > 4.5 else 0
    axes.plot(xs, ys, "X", color="black", markersize=size, markeredgecolor="white", markeredgewidth=halo, zorder=4)
    for place, x in zip(cut, xs, strict=True):
        if place.node.cuts > 1 and place.bottom - place.top >= 1.5 * _LEAST_ROW_FOR_TEXT:
            _note(axes, plural(place.node.cuts, "cut"), x, place.y, (5, 3), "bottom")


def _draw_vertices(axes: Axes, tree: Tree, places: list[Place], colours: Sequence[str], line_width: float) -> None:
    """A dot on each vertex that counts."""
    dots = [place for place in places if place.node.vertex is not None and tree.weights[place.node.vertex] > 0]
    xs, ys, fills = [dot.x for dot in dots], [dot.y for dot in dots], [colours[dot.node.group] for dot in dots]
    axes.scatter(xs, ys, s=(2.6 * line_width) ** 2, c=fills, linewidths=0, zorder=3)


def _write_labels(axes: Axes, places: list[Place], labels: Sequence[Hashable]) -> None:
    for place in places:
        if place.node.vertex is None or not is_named(label := labels[place.node.vertex]):
            continue
        if place.node.children:
            _note(axes, shown(label, 14), place.x, place.y, (4, 2), "bottom")
        else:
            _note(axes, shown(label, 32), _STRIP[1], place.y, (4, 0), "center_baseline")


def _note(axes: Axes, text: str, x: float, y: float, offset: tuple[int, int], align: str) -> None:
    axes.annotate(
        text, (x, y), offset, textcoords="offset points", va=align, size=7, color=INK, annotation_clip=False, zorder=5
    )
