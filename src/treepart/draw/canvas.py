"""What all pictures share: their style, their file types, and how they are saved."""

import os
import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from treepart.atomic import replacing
from treepart.errors import InputError
from treepart.extras import require

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK = "#222222"
FAINT = "#555555"

_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None}, "png": {}, "pdf": {"CreationDate": None}}
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": FAINT,
    "axes.labelcolor": FAINT,
    "xtick.color": FAINT,
    "ytick.color": FAINT,
    "figure.constrained_layout.w_pad": 0.15,
    "figure.constrained_layout.h_pad": 0.08,
    "text.parse_math": False,  # a label such as "$HOME/$x" is no formula
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "treepart",  # with no date either, one result gives one file
}


def picture_type(path: str | os.PathLike[str]) -> str:
    """The type that `path` asks for. Raises if no such picture can be drawn here."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in _UNDATED:
        raise InputError(
            f"cannot tell what picture {os.fspath(path)} is to be: its name must end in .svg, .png or .pdf"
        )
    require("matplotlib", "plot", "drawing")
    return kind


@contextmanager
def canvas(path: str | os.PathLike[str] | None, inches: tuple[float, float]) -> Iterator["Figure"]:
    """A figure that is saved to `path` when the block ends. Without a path it is pyplot's, so that it can be shown."""
    require("matplotlib", "plot", "drawing")
    kind = None if path is None else picture_type(path)
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_STYLE):
        if path is None or kind is None:
            from matplotlib import pyplot

            yield pyplot.figure(figsize=inches, layout="constrained")
            return
        figure = Figure(figsize=inches, layout="constrained")
        yield figure
        with replacing(path) as file, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
            figure.savefig(file, format=kind, dpi=150, metadata=_UNDATED[kind])


def shown(label: Hashable, width: int) -> str:
    """A label cut to `width` characters, without any that a font or XML cannot hold."""
    text = str(label)
    if len(text) > width:
        text = f"{text[: width // 3]}…{text[width // 3 + 1 - width :]}"
    return "".join(character if character.isprintable() else " " for character in text)
