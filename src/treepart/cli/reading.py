"""The file argument and the reading flags that all commands share."""

import argparse
import sys
from typing import TYPE_CHECKING, Literal

from treepart.errors import InputError
from treepart.formats import READERS

if TYPE_CHECKING:
    from treepart.formats.model import Options, Reading


def add_reading_arguments(parser: argparse.ArgumentParser, *, many: bool = False) -> None:
    """Add FILE as `args.file`, or with `many` one or more as `args.files`, and the flags that say how to read it."""
    if many:
        parser.add_argument("files", metavar="FILE", nargs="+", help="files that hold a tree each, or directories")
    else:
        parser.add_argument(
            "file", metavar="FILE", help="a file that holds a tree, a directory, or - for standard input"
        )
    group = parser.add_argument_group("reading (a COLUMN is a name, or a position from 1)")
    group.add_argument("--format", metavar="NAME", help=f"one of {', '.join(READERS)} (default: by content and name)")
    group.add_argument("--weight", metavar="COLUMN", help="what a group's size counts: unit, leaves or a column")
    group.add_argument("--cost", metavar="COLUMN", help="what cutting an edge costs: unit or a column")
    group.add_argument("--id", metavar="COLUMN", help="the column of a table that names each vertex")
    group.add_argument("--parent", metavar="COLUMN", help="the column that names its parent, or downstream reach")
    group.add_argument(
        "--tree", metavar="N", type=_tree_choice, help="which tree of several, from 1, or all as a forest"
    )
    group.add_argument("--encoding", metavar="NAME", help="the file's code page, such as cp1251 (default: detected)")


def reading_options(args: argparse.Namespace) -> "Options":
    from treepart.formats.model import Options

    return Options(args.format, args.weight, args.cost, args.id, args.parent, args.tree, args.encoding)


def load_tree(args: argparse.Namespace) -> "Reading":
    """Read `args.file` as the flags say."""
    from treepart.formats.loading import load

    if args.file == "-" and sys.stdin is not None and sys.stdin.isatty():
        raise InputError("'-' reads standard input, but nothing is piped in")
    return load(args.file, reading_options(args))


def _tree_choice(text: str) -> int | Literal["all"]:
    if text.lower() == "all":
        return "all"
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a number from 1, or all, not {text!r}")
    return int(text)
