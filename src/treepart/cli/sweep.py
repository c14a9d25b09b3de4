"""`treepart sweep`: what exact balance costs."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from treepart.atomic import replacing
from treepart.cli import request, values
from treepart.cli.exits import Exit, exit_for
from treepart.cli.reading import add_reading_arguments, load_tree
from treepart.cli.targets import check_targets
from treepart.cli.terminal import StatusLine, add_progress_argument, duration, facts, table
from treepart.errors import InputError

if TYPE_CHECKING:
    from treepart.sweeping import Run

_EXAMPLES = """\
examples:
  treepart sweep river.csv --parts 2,4,8 --imbalance 0,0.03
  treepart sweep mammals.nwk --parts 8,16,32 --imbalance 1%,5%,20% --plot sweep.svg --output sweep.csv
"""

_MARK = "* proved to cut no more than the best exactly balanced partition (Feldmann and Foschini's guarantee)"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE --parts N,N,... [--imbalance E,E,...] [options]"
    parser.epilog = _EXAMPLES
    add = parser.add_argument_group("the groups").add_argument
    add("--parts", metavar="N,N,...", type=values.list_of(values.count), required=True, help="the numbers of groups")
    add(
        "--imbalance",
        metavar="E,E,...",
        type=values.list_of(values.share),
        default=[0.01, 0.03, 0.1],
        help="the imbalances, beside 0, which is always run (default: 1%%,3%%,10%%)",
    )
    add("--connected", action="store_true", help="make each group one piece")
    request.add_search_arguments(parser)
    group = parser.add_argument_group("output")
    group.add_argument("-o", "--output", metavar="FILE", help="write the table as .csv, .tsv or .json")
    group.add_argument("--plot", metavar="FILE", help="draw it as .svg, .png or .pdf")
    group.add_argument("--json", action="store_true", help="print it as JSON")
    add_progress_argument(group)
    add_reading_arguments(parser)


def run(args: argparse.Namespace) -> int:
    from treepart.cli.summary import tree_rows
    from treepart.draw.canvas import picture_type
    from treepart.sweeping import sweep

    check_targets([args.output, args.plot], [args.file])
    if args.output is not None and Path(args.output).suffix.lower() not in (".csv", ".tsv", ".json"):
        raise InputError(f"cannot tell a format from the name {args.output}: end it in .csv, .tsv or .json")
    if args.plot is not None:
        picture_type(args.plot)
    reading = load_tree(args)
    counts = list(dict.fromkeys(args.parts))
    expected = len(counts) * len({0, *args.imbalance})
    runs: list[Run] = []
    try:
        with StatusLine(args.progress).ticking(lambda: f"{len(runs)} of {expected} runs done"):
            options = request.search_options(args)
            runs.extend(sweep(reading.tree, counts, args.imbalance, connected=args.connected, **options))
    except KeyboardInterrupt:
        if not runs:
            raise
        print(f"treepart: interrupted after {len(runs)} of {expected} runs", file=sys.stderr)
    if args.output is not None:
        with replacing(args.output) as file:
            file.write(_file_text(runs, Path(args.output).suffix.lower()).encode())
    if args.plot is not None:
        from treepart.draw.sweep import plot_sweep

        plot_sweep(runs, args.plot, Path(reading.name).name)
    print(_file_text(runs, ".json") if args.json else f"{facts(tree_rows(reading))}\n\n{_table(runs)}\n", end="")
    if len(runs) < expected:
        return Exit.INTERRUPTED
    codes = {exit_for(run.status) for run in runs}
    return Exit.OK if Exit.OK in codes else max(codes)


def _file_text(runs: "Sequence[Run]", suffix: str) -> str:
    from treepart.formats.write.tables import row

    if suffix == ".json":
        return "[\n" + ",\n".join(f"  {json.dumps(run._asdict())}" for run in runs) + "\n]\n"
    return "".join(row(line, "," if suffix == ".csv" else "\t") for line in (runs[0]._fields, *runs))


def _table(runs: "Sequence[Run]") -> str:
    from treepart.sweeping import percent
    from treepart.views import figure

    rows = []
    for run in runs:
        numbers = ["-" if x is None else figure(x) for x in (run.cap, run.heaviest, run.cut, run.lower_bound)]
        mark = "*" * run.beats_balanced
        rows.append([figure(run.parts), percent(run.imbalance), *numbers, run.status, duration(run.seconds), mark])
    text = table(
        ("parts", "imbalance", "cap", "heaviest", "cut", "lower bound", "status", "time", ""), rows, ">>>>>><><"
    )
    return f"{text}\n\n{_MARK}" if any(run.beats_balanced for run in runs) else text
