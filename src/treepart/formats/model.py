"""What passes between the loader and the reader of each format."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Literal, TypeAlias

from treepart.arrays import Numbers
from treepart.errors import InputError
from treepart.tree import Tree

Kind: TypeAlias = Literal["phylogeny", "paths", "tests", "graph"]
# A number for each vertex, or NaN where the file has none. Only the columns in use are ever converted.
Column: TypeAlias = Callable[[], Numbers]
# Says where the item with some index stands in the file, such as "line 7".
Place: TypeAlias = Callable[[int], str]


@dataclass(frozen=True)
class Options:
    """The keywords of `treepart.read`."""

    format: str | None = None
    weight: str | int | None = None
    cost: str | int | None = None
    id: str | int | None = None
    parent: str | int | None = None
    tree: int | Literal["all"] | None = None
    encoding: str | None = None


@dataclass
class Document:
    """A decoded file, whose lines end in a line feed, with the remarks that reading it has given rise to."""

    text: str
    filename: str = ""  # in lower case, without a suffix such as .gz
    options: Options = Options()
    notes: list[str] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        return Path(self.filename).suffix

    @cached_property
    def head(self) -> list[str]:
        """The first lines that hold anything but comments, for telling formats and dialects apart."""
        lines = re.compile(r"^[^\S\n]*+[^\s#%].*", re.MULTILINE).finditer(self.text)
        return [line[0][:100_000] for line in islice(lines, 100)]

    def line_at(self, position: int) -> str:
        return f"line {self.text.count(chr(10), 0, position) + 1}"

    def choose_trees(self, count: int) -> slice:
        """Which of the file's `count` trees were asked for."""
        wanted = self.options.tree
        if count == 0:
            raise InputError("there is no tree in the file")
        if wanted == "all":
            if count > 1:
                self.notes.append(f"all {count:,} trees were read, as one forest")
            return slice(count)
        if wanted is None and count > 1:
            self.notes.append(f"the first of {count:,} trees was read; --tree N or --tree all chooses otherwise")
        if wanted is not None and wanted > count:
            raise InputError(f"there is no tree {wanted}: the file holds {count:,}")
        return slice((wanted or 1) - 1, wanted or 1)


@dataclass
class Parsed:
    """The shape that a reader found, and the numbers that could serve as weights and costs."""

    format: str
    parents: Numbers
    labels: Sequence[str] | None
    kind: Kind = "graph"
    vertex_columns: dict[str, Column] = field(default_factory=dict)
    edge_columns: dict[str, Column] = field(default_factory=dict)  # each edge is entered at its child
    positions: Sequence[str] = ()  # a table's column names in order, so that a position can name one
    weight: str | None = None  # the format's own default, if it has one
    counted: str | None = None  # what that default counts
    cost: str | None = None
    tree_count: int = 1
    refuse_cycle: Callable[[], object] | None = None  # raises if there is one, with its place in the file


@dataclass(frozen=True)
class Reading:
    """A tree, with what a summary should say about its file and what a writer needs to give it back."""

    tree: Tree
    name: str
    format: str
    kind: Kind
    counted: str  # what the weights count, as a plural noun
    costed: str | None  # the column that prices the edges
    columns: tuple[str, ...]  # the names that `weight` and `cost` can take
    notes: tuple[str, ...]
    length_column: Column | None = None

    def branch_lengths(self) -> Numbers | None:
        """The length of the branch above each vertex of a phylogeny, NaN where the file gives none."""
        return None if self.length_column is None else self.length_column().astype(float)


def shown(text: str) -> str:
    """A piece of the user's file, quoted and short enough for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Sequence[str], most: int = 30) -> str:
    return ", ".join([*map(shown, names[:most]), *["..."] * (len(names) > most)])
