"""The `treepart` command. Each subcommand is a module with `add_arguments(parser)` and `run(args)`.

A subcommand's module is imported only when it is named, and leaves NumPy to `run`, so that `--help` is quick.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from treepart import __version__
from treepart.cli.exits import Exit, explain
from treepart.errors import InputError

_COMMANDS = {
    "split": "split a tree into groups with the fewest cut edges",
    "verify": "check a saved result, or score another tool's partition",
    "info": "describe the tree in a file",
    "sweep": "compare cuts over several group counts and imbalances",
    "batch": "split many trees, on local processes or a cluster",
    "generate": "write a random tree or one of the paper's hard instances",
}

_EPILOG = """\
examples:
  treepart split river.csv --parts 8 --output groups.csv --plot groups.png
  treepart split mammals.nwk --fractions 0.8,0.2 --output split.json
  treepart verify mammals.nwk split.json
  treepart split --help

exit codes: 0 a partition, 1 infeasible or failed verification, 2 bad input or usage, 3 unknown
"""


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit code."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # closed by the shell
            setattr(sys, name, io.TextIOWrapper(io.BytesIO()))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a label that the terminal cannot show must not end the run
            stream.reconfigure(errors="backslashreplace")
    try:
        code = _run(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Exit.BROKEN_PIPE
    except KeyboardInterrupt:
        print("treepart: interrupted", file=sys.stderr)
        return Exit.INTERRUPTED
    except (InputError, OSError, ModuleNotFoundError, MemoryError) as error:
        print(f"treepart: error: {explain(error)}", file=sys.stderr)
        return Exit.BAD_INPUT


def _run(argv: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="treepart",
        description="Split a tree or forest into groups of given sizes, cutting as few edges as possible.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"treepart {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    named = parser
    for name, purpose in _COMMANDS.items():
        command = commands.add_parser(
            name,
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # a shortened flag in a script would break when a flag is added
        )
        if argv[:1] == [name]:
            module = import_module(f"treepart.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
            named = command
    if not argv:
        parser.print_help(sys.stderr)
        return Exit.BAD_INPUT
    try:
        args, unknown = parser.parse_known_args(argv)
        if unknown:  # argparse would show the usage of `treepart`, not that of the command
            named.error(f"unrecognized arguments: {' '.join(unknown)}")
    except SystemExit as stop:  # argparse has printed the help or the fault
        return int(stop.code or 0)
    return int(args.run(args))
