"""Pictures. matplotlib is an optional extra, and is imported only when something is drawn."""

import os
from typing import TYPE_CHECKING

from treepart.colours import group_colours
from treepart.draw.canvas import FAINT, INK, canvas, shown
from treepart.errors import InputError
from treepart.result import Result
from treepart.tree import Tree
from treepart.views import plural, span

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot(
    tree: Tree, result: Result, path: str | os.PathLike[str] | None = None, *, title: str | None = None
) -> "Figure":
    """Draw the tree coloured by group, with its cut edges marked, beside the groups' weights and limits.

    In a large tree, subtrees of one group are folded into wedges, so any size takes a few seconds.

    Parameters
    ----------
    path
        An .svg, .png or .pdf file to write. Without it the figure belongs to pyplot, and `pyplot.show()` shows it.
    title
        A name for the tree, put before the cut, the bound and the status.

    Raises
    ------
    InputError
        If the result holds no partition, or was made for another tree.
    ModuleNotFoundError
        If matplotlib is not installed.
    """
    if not isinstance(result, Result):
        raise InputError(f"plot takes a Tree and a Result, not {type(tree).__name__} and {type(result).__name__}")
    tree, assignment = result._partition_of(tree)
    assert result.sizes is not None
    with canvas(path, (11, 7.5)) as figure:
        from treepart.draw.tree_panel import draw_tree
        from treepart.draw.weights_panel import draw_weights

        colours = group_colours(tree, assignment, len(result.sizes))
        left, right = figure.subplots(1, 2, width_ratios=(4.2, 1))
        draw_tree(left, tree, assignment, colours)
        draw_weights(right, result.sizes, result.limits, colours)
        name = "" if title is None else f"{shown(title, 50)}: "
        figure.suptitle(name + result._headline(), x=0.014, ha="left", size=13, weight="bold", color=INK)
        weights = span(min(result.sizes), max(result.sizes))
        about = f"{plural(len(tree), 'vertex', 'vertices')}; {plural(len(result.sizes), 'group')} of weight {weights}"
        left.set_title(about, loc="left", size=10, color=FAINT)
    return figure
