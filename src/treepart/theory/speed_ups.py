"""Switches for what this implementation adds to the paper's algorithms."""

from dataclasses import dataclass, fields
from typing import Self


@dataclass(frozen=True, kw_only=True)
class SpeedUps:
    """Which speed-ups run. None of them changes the answer, and all are on unless switched off.

    Only `look_ahead` and `paths` bear on `method="enumerate"`.

    Attributes
    ----------
    generate
        Build each X = Y ◊ Z from Y and Z, rather than put every σ-representation to Check-Realizability.
    cap
        Drop entries with more cuts than are allowed.
    least
        Of the entries that differ only in their number of cuts, keep the one with the fewest.
    fit
        Drop entries that overfill a group, or whose open component is too large for any.
    look_ahead
        Start from the cuts that it takes to make every component small enough for a group. With `cap`, also
        count the cuts still to come: each unfinished group needs one more component.
    deepen
        With `cap`: try small caps first, where tables are small, and stop at the first that has a solution.
    paths
        Give a path to the linear-time algorithm.
    """

    generate: bool = True
    cap: bool = True
    least: bool = True
    fit: bool = True
    look_ahead: bool = True
    deepen: bool = True
    paths: bool = True

    @classmethod
    def only(cls, *names: str) -> Self:
        """Just the named speed-ups. `SpeedUps.only()` is the algorithm as printed, with its errata mended."""
        return cls(**{field.name: False for field in fields(cls)} | dict.fromkeys(names, True))
