"""Partitions in the formats of users' own tools. This module imports no NumPy, so that `--help` is quick."""

import gzip
import re
from collections.abc import Iterator
from importlib import import_module
from itertools import islice
from pathlib import Path
from typing import IO, TYPE_CHECKING

from treepart.errors import InputError

if TYPE_CHECKING:
    from treepart.formats.write.model import Split

# For each format, the module and function that yield its text, and its usual suffix.
WRITERS = {
    "csv": ("tables.csv_lines", ".csv"),
    "tsv": ("tables.tsv_lines", ".tsv"),
    "json": ("tables.json_lines", ".json"),
    "metis": ("tables.metis_lines", ".part"),
    "newick": ("phylogenies.newick_text", ".nwk"),
    "nhx": ("phylogenies.nhx_text", ".nhx"),
    "itol": ("phylogenies.itol_lines", ".itol.txt"),
    "dot": ("graphs.dot_lines", ".dot"),
    "graphml": ("graphs.graphml_lines", ".graphml"),
}

_NAMES = {
    "csv": r"\.csv",
    "itol": r"itol.*\.txt|\.itol",
    "tsv": r"\.(tsv|tab|txt)",
    "json": r"\.json",
    "metis": r"\.(part|partition|metis)(\.?\d+)?",
    "newick": r"\.(nwk|newick|nw|tre|tree|treefile)",
    "nhx": r"\.nhx",
    "dot": r"\.(dot|gv)",
    "graphml": r"\.graphml",
}


def format_of(path: str) -> str:
    """The format that a file's name asks for."""
    name = Path(path).name.lower().removesuffix(".gz")
    for format, pattern in _NAMES.items():
        if re.search(f"(?:{pattern})$", name):
            return format
    if name.endswith((".svg", ".png", ".pdf")):
        raise InputError(f"{path} names a picture: ask for it with --plot")
    suffixes = ", ".join(suffix for _, suffix in WRITERS.values())
    raise InputError(f"cannot tell a format from the name {path}: end it in one of {suffixes}, or give --output-format")


def write(split: "Split", format: str, file: IO[bytes], *, packed: bool = False) -> None:
    """Write `split` as UTF-8, with gzip if `packed`."""
    if packed:
        with gzip.GzipFile("", "wb", 6, file, mtime=0) as inner:
            write(split, format, inner)  # type: ignore[arg-type]
        return
    module, function = WRITERS[format][0].split(".")
    pieces: Iterator[str] = getattr(import_module(f"treepart.formats.write.{module}"), function)(split)
    while batch := list(islice(pieces, 10_000)):
        file.write("".join(batch).encode(errors="backslashreplace"))
