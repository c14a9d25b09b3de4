"""What every writer is given."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from treepart.arrays import Bools, Int32s
from treepart.colours import group_colours
from treepart.formats.model import Reading
from treepart.result import Result
from treepart.tree import Tree
from treepart.views import names


@dataclass(frozen=True)
class Split:
    """A result, with the file's tree that it was made for."""

    reading: Reading
    result: Result
    listed: Literal["all", "leaves"] | None = None  # which vertices a table or list holds, if not the usual ones

    @property
    def tree(self) -> Tree:
        return self.reading.tree

    @property
    def assignment(self) -> Int32s:
        return self.result._partition_of(self.tree)[1]

    def labels(self) -> list[str]:
        """The name of each vertex as text, which is empty for an unnamed one."""
        return ["" if label is None else str(label) for label in names(self.tree)]

    def colours(self) -> list[str]:
        return group_colours(self.tree, self.assignment, len(self.result.limits))

    def wanted(self, usual: Literal["all", "leaves"]) -> Bools:
        """Whether each vertex is to be listed."""
        return self.tree._is_leaf() if (self.listed or usual) == "leaves" else np.ones(len(self.tree), dtype=bool)
