from collections.abc import Callable

from treepart.arrays import Bools, Int32s, Int64s

class Brancher:
    def __init__(
        self,
        parents: Int32s,
        weights: Int64s,
        costs: Int64s,
        low: Int64s,
        high: Int64s,
        required: Bools,
        pins: Int32s,
        connected: bool,
        budget: int,
        cells: int,
        symmetry: bool,
        memo: bool,
        weight: bool,
        /,
    ) -> None: ...
    def price(self, work: int, should_stop: Callable[[], bool], /) -> tuple[int, int] | None: ...
    def by_vertex(
        self, budget: int, work: int, should_stop: Callable[[], bool], /
    ) -> tuple[Int32s | None, bool, int]: ...
    def by_group(
        self, budget: int, work: int, should_stop: Callable[[], bool], /
    ) -> tuple[Int32s | None, bool, int]: ...
    def by_edge(
        self, budget: int, work: int, should_stop: Callable[[], bool], /
    ) -> tuple[Int32s | None, bool, int]: ...
