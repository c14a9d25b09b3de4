"""The weight of each group against its limits."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import EngFormatter, MaxNLocator

from treepart.arrays import Floats
from treepart.draw.canvas import FAINT, INK
from treepart.problem import Limit
from treepart.units import Number
from treepart.views import figure, span

_MOST_BARS = 1024
_MOST_NUMBERED_BARS = 32


def draw_weights(axes: Axes, sizes: Sequence[Number], limits: Sequence[Limit], colours: Sequence[str]) -> None:
    weights = np.array(sizes, dtype=np.float64)
    groups = _groups_shown(weights)
    half = (0.38 if len(sizes) <= 100 else 0.5) * len(sizes) / len(groups)
    bars = [[(0, g - half), (weights[g], g - half), (weights[g], g + half), (0, g + half)] for g in groups]
    axes.add_collection(PolyCollection(bars, facecolors=[colours[group] for group in groups], linewidths=0))
    lows, highs = np.array([limits[group] for group in groups], dtype=np.float64).T
    reach = (
        max(weights.max(), highs[highs <= 3 * weights.max()].max(initial=0)) or 1
    )  # a far limit would flatten the bars
    edges = np.linspace(-0.5, len(sizes) - 0.5, len(groups) + 1)
    for limit, style in ((lows, ":"), (highs, "-")):
        if limit.any():
            axes.plot(np.repeat(limit, 2), np.repeat(edges, 2)[1:-1], style, color=INK, linewidth=1)
    if len(sizes) <= _MOST_NUMBERED_BARS:
        axes.set_yticks(groups)
        for group, size in enumerate(sizes):
            text = figure(size) if isinstance(size, int) else f"{size:,.6g}"
            axes.text(1.02, group, text, transform=axes.get_yaxis_transform(), va="center_baseline", size=8, color=INK)
    else:
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    if len(sizes) <= 16:  # so that two groups do not make two slabs
        axes.set(box_aspect=0.18 * len(sizes), anchor="N")
    axes.set(xlim=(0, 1.03 * reach), ylim=(len(sizes) - 0.5, -0.5), ylabel="group")
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], integer=bool(reach >= 4)))
    if reach >= 10_000:
        axes.xaxis.set_major_formatter(EngFormatter(sep=""))
    allowed = span(*limits[0]) if len(set(limits)) == 1 else "the lines"
    axes.set_xlabel(f"weight\nlimits: {allowed}", color=FAINT)


def _groups_shown(weights: Floats) -> list[int]:
    """Every group, or the heaviest of each run of groups where the bars would be thinner than a pixel."""
    runs = np.array_split(np.arange(len(weights)), min(len(weights), _MOST_BARS))
    return [int(run[weights[run].argmax()]) for run in runs]
