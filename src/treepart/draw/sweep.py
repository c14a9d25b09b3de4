"""The picture of a sweep: a panel for each number of groups, with a bar for each imbalance."""

import math
import os
from collections.abc import Sequence
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from treepart.draw.canvas import FAINT, INK, canvas, shown
from treepart.sweeping import Run, percent
from treepart.views import plural

_PROVED, _OPEN, _MARK = "#332288", "#88ccee", "#cc6677"
_MOST_COLUMNS = 4


def plot_sweep(runs: Sequence[Run], path: str | os.PathLike[str], name: str) -> None:
    panels = [list(same) for _, same in groupby(runs, key=lambda run: run.parts)]
    columns = min(len(panels), _MOST_COLUMNS)
    rows = math.ceil(len(panels) / columns)
    with canvas(path, (max(7.5, 2.8 * columns), 1.2 + 2.8 * rows)) as figure:
        for number, panel in enumerate(panels, 1):
            _draw_panel(figure.add_subplot(rows, columns, number), panel)
        key = [
            Patch(color=_PROVED, label="lower bound"),
            Patch(color=_OPEN, label="from there to the cut found"),
            Line2D([], [], color=FAINT, linestyle="--", linewidth=1, label="lower bound at exact balance"),
            Line2D(
                [], [], color=_MARK, marker="*", markersize=11, linestyle="", label="proved no worse than exact balance"
            ),
        ]
        figure.legend(handles=key, loc="outside lower center", ncols=4 if columns > 3 else 2, frameon=False)
        title = f"{shown(name, 40)}: what exact balance costs"
        figure.suptitle(title, x=0.012, ha="left", size=13, weight="bold", color=INK)


def _draw_panel(axes: Axes, runs: list[Run]) -> None:
    top = max(run.cut or run.lower_bound or 0 for run in runs) or 1
    for place, run in enumerate(runs):
        if run.cut is None or run.lower_bound is None:
            axes.text(place, 0.03 * top, run.status, rotation=90, ha="center", va="bottom", color=FAINT)
            continue
        axes.bar(place, run.cut, 0.7, color=_OPEN)
        axes.bar(place, run.lower_bound, 0.7, color=_PROVED)
        backing = {"facecolor": "white", "linewidth": 0, "pad": 0.5}
        axes.text(place, run.cut + 0.025 * top, f"{run.cut:,.6g}", ha="center", va="bottom", color=INK, bbox=backing)
        if run.beats_balanced:
            axes.plot(place, run.cut + 0.16 * top, "*", color=_MARK, markersize=12)
    if runs[0].lower_bound is not None:
        axes.axhline(runs[0].lower_bound, color=FAINT, linestyle="--", linewidth=1)
    axes.set_xticks(range(len(runs)), [percent(run.imbalance) for run in runs])
    axes.set(xlim=(-0.6, len(runs) - 0.4), ylim=(0, 1.25 * top), xlabel="imbalance", ylabel="cut")
    axes.set_title(plural(runs[0].parts, "group"), size=10, color=INK)
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=top >= 1))
