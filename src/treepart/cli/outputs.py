"""The flags of `split` that ask for files, and the writing of those files."""

import argparse
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from treepart.atomic import replacing
from treepart.cli.targets import check_folder, check_targets, is_stream
from treepart.errors import InputError
from treepart.formats.write import WRITERS, format_of, write

if TYPE_CHECKING:
    from treepart.cli.summary import Rows
    from treepart.formats.model import Reading
    from treepart.result import Result


def add_output_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("output")
    add = group.add_argument
    suffixes = " ".join(suffix for _, suffix in WRITERS.values())
    add(
        "-o",
        "--output",
        metavar="FILE",
        action="append",
        default=[],
        help=f"write the groups, as the name says: {suffixes}; - is standard output; may be repeated",
    )
    add("--output-format", metavar="NAME", choices=WRITERS, help=f"whatever the name: {', '.join(WRITERS)}")
    add("--members", metavar="DIR", help="write a list for each group, for tar -T, rsync --files-from or pytest")
    add("--null", action="store_true", help="end each name in those lists with NUL instead of a line break")
    add("--list", choices=("all", "leaves"), help="which vertices the tables and lists hold")
    add("--plot", metavar="FILE", help="draw the groups as .svg, .png or .pdf")
    add("--json", action="store_true", help="print the result as JSON instead of a summary")
    add("-q", "--quiet", action="store_true", help="print no summary")
    return group


def check_outputs(args: argparse.Namespace, inputs: list[str]) -> None:
    check_targets([*args.output, args.plot], inputs)
    if sum(map(is_standard_output, args.output)) + args.json > 1:
        raise InputError("only one of --json and --output can go to standard output")
    for path in args.output:
        _format(path, args)
    if args.output_format and not args.output:
        raise InputError("--output-format needs --output; use --output - for standard output")
    if args.null and args.members is None:
        raise InputError("--null needs --members")
    if args.plot is not None:
        from treepart.draw.canvas import picture_type

        picture_type(args.plot)
    if args.members is not None:
        from treepart.formats.write.members import LIST_NAME

        check_folder(args.members)
        present = os.listdir(args.members) if os.path.isdir(args.members) else []
        check_targets([os.path.join(args.members, name) for name in present if LIST_NAME.fullmatch(name)], inputs)


def write_outputs(args: argparse.Namespace, reading: "Reading", result: "Result") -> "Rows":
    """Write what was asked for, and say what that was. Only JSON can hold a result without a partition."""
    from treepart.draw import plot
    from treepart.formats.write.members import write_members
    from treepart.formats.write.model import Split

    split, solved = Split(reading, result, args.list), result.assignment is not None
    rows = []
    for path in args.output:
        format = _format(path, args)
        if not solved and format != "json":
            rows.append(("not written", path))
        elif is_standard_output(path):
            write(split, format, sys.stdout.buffer)
        else:
            with replacing(path) as file:
                write(split, format, file, packed=path.lower().endswith(".gz"))
            rows.append(("wrote", path))
    if not solved:
        return rows + [("not written", path) for path in (args.members, args.plot) if path is not None]
    if args.members is not None:
        notes = write_members(split, Path(args.members), null=args.null)
        last = f" to group-{len(result.limits) - 1}.txt" * (len(result.limits) > 1)
        rows += [("wrote", os.path.join(args.members, "group-0.txt") + last), *(("note", note) for note in notes)]
    if args.plot is not None:
        plot(reading.tree, result, args.plot, title=Path(reading.name).name or None)
        rows.append(("wrote", args.plot))
    return rows


def is_standard_output(path: str) -> bool:
    return path in ("-", "/dev/stdout")


def _format(path: str, args: argparse.Namespace) -> str:
    if args.output_format:
        return str(args.output_format)
    return "csv" if is_standard_output(path) or (is_stream(path) and "." not in path) else format_of(path)
