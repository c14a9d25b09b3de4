from collections.abc import Callable

from treepart.arrays import Int32s, Int64s

def cut_under_cap(parents: Int32s, weights: Int64s, cap: int, /) -> tuple[Int32s, int, int]: ...
def cut_above_floor(parents: Int32s, weights: Int64s, floor: int, /) -> tuple[Int32s, int, int]: ...
def cut_to_fit(parents: Int32s, weights: Int64s, caps: Int64s, enough: Int64s, /) -> Int32s: ...
def span_pins(parents: Int32s, pins: Int32s, /) -> tuple[Int32s, int, int]: ...
def shed_by_slopes(
    parents: Int32s, weights: Int64s, costs: Int64s, cap: int, fractional: bool, /
) -> tuple[Int32s, int, int]: ...
def carve(
    parents: Int32s,
    weights: Int64s,
    costs: Int64s,
    kinds: Int64s,
    tags: Int32s,
    allowed: Int64s,
    ceiling: int,
    width: int,
    work: int,
    should_stop: Callable[[], bool],
    /,
) -> tuple[Int32s | None, int, bool, bool, int]: ...
