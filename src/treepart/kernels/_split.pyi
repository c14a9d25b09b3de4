from collections.abc import Callable
from typing import Protocol

from treepart.arrays import Bools, Int32s, Int64s

class _Instance(Protocol):
    @property
    def parents(self) -> Int32s: ...
    @property
    def weights(self) -> Int64s: ...
    @property
    def costs(self) -> Int64s: ...
    @property
    def low(self) -> Int64s: ...
    @property
    def high(self) -> Int64s: ...
    @property
    def required(self) -> Bools: ...
    @property
    def pins(self) -> Int32s | None: ...

def split(instance: _Instance, seed: int, threads: int, /) -> Int32s: ...
def regroup(
    instance: _Instance,
    groups: Int32s,
    work: int,
    enough: int,
    heat: float,
    seed: int,
    should_stop: Callable[[], bool],
    /,
) -> Int32s: ...
def two_way_lookup(
    instance: _Instance, ceiling: int, work: int, seed: int, should_stop: Callable[[], bool], /
) -> tuple[Int32s | None, int]: ...
def two_way_table(
    instance: _Instance, ceiling: int, most_cells: int, seed: int, should_stop: Callable[[], bool], /
) -> tuple[Int32s | None, int]: ...
