"""`treepart split`: from a file to groups."""

import argparse
import sys
from typing import TYPE_CHECKING, Any

from treepart.cli import outputs, request
from treepart.cli.cluster import add_cluster_arguments, executor_for
from treepart.cli.exits import Exit, exit_for
from treepart.cli.reading import add_reading_arguments, load_tree
from treepart.cli.terminal import StatusLine, add_progress_argument, duration, facts
from treepart.errors import InputError

if TYPE_CHECKING:
    from treepart.result import Progress, Result
    from treepart.tree import Tree

_EXAMPLES = """\
examples:
  treepart split river.csv --parts 8 --output groups.csv --plot groups.png
  treepart split river.csv --parts 8 --weight length --imbalance 3% --connected
  treepart split mammals.nwk --fractions 0.8,0.2 --members sets
  treepart split photos/ --max-size 4.7G --members discs
  treepart split tree.graph --parts 16 --effort exact --time-limit 60 --json

Ctrl-C ends the search, and the best partition so far is written.
exit codes: 0 a partition, 1 infeasible, 2 bad input or usage, 3 unknown
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE (--parts N | --sizes S,S,... | --fractions F,F,... | --max-size S) [options]"
    parser.epilog = _EXAMPLES
    request.add_request_arguments(parser)
    search = request.add_search_arguments(parser)
    search.add_argument("--initial", metavar="FILE", help="a saved result or a partition file to start from")
    search.add_argument("--method", choices=("sigma", "enumerate"), help="one of the paper's exact algorithms instead")
    add_cluster_arguments(search, "that run differently seeded searches")
    add_progress_argument(outputs.add_output_arguments(parser))
    add_reading_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from treepart import saved
    from treepart.cli.summary import result_rows, tree_rows
    from treepart.cli.surprises import surprises
    from treepart.formats.write.members import check_members

    options = request.request_options(args) | request.search_options(args)
    if args.method and (args.workers or args.scheduler):
        raise InputError("--method runs in one process, so it goes with neither --workers nor --scheduler")
    outputs.check_outputs(args, [args.file, *request.request_files(args)])
    reading = load_tree(args)
    if args.members is not None:
        check_members(reading.tree, null=args.null)
    if args.initial is not None:
        options["initial"] = request.load_partition(args.initial, reading.tree, options)

    result, interrupted = _solve(reading.tree, options, args)
    rows = [*tree_rows(reading), *result_rows(result), ("time", duration(result.seconds))]
    rows += [("note", note) for note in surprises(reading.tree, options, result)]
    if interrupted:
        print("treepart: interrupted; this is the best result so far", file=sys.stderr)
    written = outputs.write_outputs(args, reading, result)
    if args.json:
        sys.stdout.write(saved.to_json(result))
    if args.json or args.quiet or any(map(outputs.is_standard_output, args.output)):
        remarks = [text for name, text in written if name == "note"]
        if result.assignment is None and not args.json:
            remarks.append(result._headline())
        for remark in remarks:
            print(f"treepart: {remark}", file=sys.stderr)
    else:
        print(facts(rows + written))
    return Exit.INTERRUPTED if interrupted and result.assignment is None else exit_for(result.status)


def _solve(tree: "Tree", options: dict[str, Any], args: argparse.Namespace) -> "tuple[Result, bool]":
    """The result, and whether Ctrl-C ended the search."""
    from treepart.solve.partition import Interrupted, partition

    latest: list[Progress | None] = [None]
    try:
        with executor_for(args) as executor, StatusLine(args.progress).ticking(lambda: _describe(latest[0])):
            if args.method is not None:
                from treepart.cli import paper_methods

                return paper_methods.split(tree, args.method, **options), False
            return partition(tree, **options, progress=lambda now: latest.__setitem__(0, now), executor=executor), False
    except Interrupted as stop:
        return stop.result, True


def _describe(progress: "Progress | None") -> str:
    from treepart.views import figure

    if progress is None:
        return "searching"
    if progress.cut is None:
        return f"no partition yet, lower bound {figure(progress.lower_bound)}"
    return f"cut {figure(progress.cut)}, lower bound {figure(progress.lower_bound)}  (Ctrl-C keeps this)"
