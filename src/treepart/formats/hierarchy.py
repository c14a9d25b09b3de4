"""The tree that a list of paths spans, with the directories that the list only implies."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from treepart.arrays import Int32s, Numbers
from treepart.errors import InputError
from treepart.formats import limits
from treepart.formats.model import Place

_TOP = "."


@dataclass(frozen=True)
class Hierarchy:
    parents: Int32s  # each comes before its children
    labels: list[str]
    vertices: Numbers  # of each entry of the list

    def spread(self, values: Numbers, *, add: bool = False) -> Numbers:
        """From a number for each entry to one for each vertex. Of repeated entries the last counts, unless `add`."""
        totals = np.zeros(len(self.labels), dtype=values.dtype)
        if add:
            np.add.at(totals, self.vertices, values)
        else:
            totals[self.vertices] = values
        return totals


def directory_of(path: str) -> str:
    above, slash, _ = path.rpartition("/")
    return above or ("/" if slash and path != "/" else _TOP)


def span_paths(paths: Sequence[str], place: Place, *, keep_top: bool = False) -> Hierarchy:
    sample = paths[:: max(len(paths) // 200, 1)]
    windows = sum("\\" in path for path in sample) > sum("/" in path for path in sample)
    tidy = [_tidied(path.replace("\\", "/") if windows else path) for path in paths]
    found = span(tidy, directory_of, place, keep_top=keep_top)
    return (
        Hierarchy(found.parents, [label.replace("/", "\\") for label in found.labels], found.vertices)
        if windows
        else found
    )


def span(names: Sequence[str], above: Callable[[str], str], place: Place, *, keep_top: bool = False) -> Hierarchy:
    """Vertices come in order of first mention. `above` gives the name of a parent, and at last _TOP."""
    if not names:
        raise InputError("there is no tree in the file: it lists nothing")
    known, labels, parents, vertices = {_TOP: 0}, [_TOP], [-1], []
    for entry, name in enumerate(names):
        if len(name) > limits.MAX_PATH_LENGTH:
            raise InputError(f"{place(entry)}: the path is over the limit of {limits.MAX_PATH_LENGTH:,} characters")
        new = []
        while (vertex := known.get(name.removeprefix("./"))) is None:
            new.append(name)
            name = above(name)
            if len(new) > limits.MAX_PATH_DEPTH:
                raise InputError(f"{place(entry)}: the path is deeper than the limit of {limits.MAX_PATH_DEPTH:,}")
        for name in reversed(new):
            parents.append(vertex)
            vertex = known[name.removeprefix("./")] = len(labels)
            labels.append(name)
        vertices.append(vertex)
    found = Hierarchy(np.array(parents, dtype=np.int32), labels, np.array(vertices))
    return found if keep_top else _without_stem(found)


def _without_stem(found: Hierarchy) -> Hierarchy:
    """`find a/b` lists a tree whose root is a/b. Without an entry for it, only the directories in the paths count."""
    children = np.bincount(found.parents[1:], minlength=len(found.labels))
    first_listed = int(found.vertices.min())
    stem = 0
    while stem < first_listed and children[stem] == 1:
        stem += 1
    if stem > 0 and (stem < first_listed or children[stem] == 0):
        absolute = re.match(r"/|[A-Za-z]:", found.labels[1])
        stem = stem - int(children[stem] == 0) if absolute else int(not found.labels[1].startswith("./"))
    return Hierarchy(np.maximum(found.parents[stem:] - stem, -1), found.labels[stem:], found.vertices - stem)


def _tidied(path: str) -> str:
    if "//" in path or "/./" in path:
        path = re.sub(r"(?<!:)/(\.?/)+", "/", path)
    return path.removesuffix("/") or "/"
