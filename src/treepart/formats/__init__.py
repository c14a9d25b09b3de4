"""Trees from files, one module a format. This module leaves NumPy to its functions, so that `--help` is quick."""

import os
from typing import IO, TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from treepart.tree import Tree

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

# For each format, the module and the function that read it.
READERS = {
    "newick": "newick.parse",
    "nexus": "nexus.parse",
    "phyloxml": "phyloxml.parse",
    "swc": "swc.parse",
    "metis": "metis.parse",
    "pace": "pace.parse",
    "dot": "dot.parse",
    "graphml": "graphml.parse",
    "gml": "gml.parse",
    "edgelist": "table.parse",
    "table": "table.parse",
    "csv": "table.parse",
    "rapid": "rapid.parse",
    "parents": "parents.parse",
    "parents1": "parents.parse_from_one",
    "ncbi": "ncbi.parse",
    "paths": "paths.parse",
    "json": "json_trees.parse",
    "pytest": "pytest_ids.parse",
}


def read(
    source: Source,
    *,
    format: str | None = None,
    weight: str | int | None = None,
    cost: str | int | None = None,
    id: str | int | None = None,
    parent: str | int | None = None,
    tree: int | Literal["all"] | None = None,
    encoding: str | None = None,
) -> "Tree":
    """Read a tree or forest from a file or a directory.

    Parameters
    ----------
    source
        A path, an open file, or "-" for standard input. It may be packed with gzip, bzip2 or xz.
    format
        Such as "newick", "edgelist", "table" or "paths". By default the content and the name decide.
    weight
        "unit", "leaves", or a column or attribute. By default a phylogeny counts its leaves, a listing its sizes,
        a test suite its durations, and other files what they call "weight", or else 1 for each vertex.
    cost
        "unit", or the column or attribute that prices each edge. The default is what the file calls "cost", or the
        "weight" of its edges, or else 1. A branch length is not a cost unless `cost="length"` says so.
    id, parent
        The columns of a table that hold each vertex and its parent. Any column is given by its name, in any
        letter case, or by its position from 1.
    tree
        Which tree of several to read, from 1, or "all" for one forest. The default is the first.
    encoding
        The code page of a file that is neither Unicode nor Windows-1252, and does not name its own.

    Returns
    -------
    Tree
        Its labels are the file's names as text. `treepart info` shows what was guessed about a file.

    Raises
    ------
    InputError
        If the file is missing, malformed or not a forest. The message gives the line and the cause.

    Examples
    --------
    >>> import io
    >>> read(io.StringIO("((cat,dog),mouse);")).labels
    ('', '', 'cat', 'dog', 'mouse')
    """
    from treepart.formats.loading import load
    from treepart.formats.model import Options

    return load(source, Options(format, weight, cost, id, parent, tree, encoding)).tree
