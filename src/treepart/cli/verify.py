"""`treepart verify`: check a saved result, or score a partition that another tool made."""

import argparse
import json
import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from treepart.cli import request
from treepart.cli.exits import Exit
from treepart.cli.reading import add_reading_arguments, load_tree
from treepart.cli.targets import check_targets
from treepart.cli.terminal import StatusLine, facts, printable
from treepart.errors import InputError, VerificationError

if TYPE_CHECKING:
    from treepart.arrays import Int32s
    from treepart.cli.summary import Rows
    from treepart.result import Result
    from treepart.tree import Tree

_EXAMPLES = """\
examples:
  treepart verify mammals.nwk split.json
  treepart verify tree.graph tree.graph.part.8
  treepart verify river.csv groups.csv --parts 8 --imbalance 3%

Read FILE with the same flags as when it was split. Another tool's partition is compared with
all that have as many groups and none heavier than its heaviest, unless flags give other rules.
exit codes: 0 verified, 1 failed verification, 2 bad input or usage
"""


class _Verdict(NamedTuple):
    result: "Result"
    fields: dict[str, Any]  # for --json
    rows: "Rows"  # for a person


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE RESULT [options]"
    parser.epilog = _EXAMPLES
    parser.add_argument("--json", action="store_true", help="print JSON instead of a summary")
    parser.add_argument("--plot", metavar="FILE", help="draw the partition as .svg, .png or .pdf")
    request.add_request_arguments(parser, "rules to hold the partition to")
    request.add_search_arguments(parser)
    add_reading_arguments(parser)
    parser.add_argument(
        "result", metavar="RESULT", help="a saved result, a METIS partition file, or a table of labels and groups"
    )


def run(args: argparse.Namespace) -> int:
    from treepart.cli.summary import result_rows, tree_rows
    from treepart.draw import plot
    from treepart.draw.canvas import picture_type

    rules = request.request_options(args, required=False)
    check_targets([args.plot], [args.file, args.result, *request.request_files(args)])
    if args.plot is not None:
        picture_type(args.plot)
    reading = load_tree(args)
    try:
        with StatusLine().ticking(lambda: "checking"):
            verdict = _judge(reading.tree, request.load_partition(args.result, reading.tree, rules), rules, args)
    except VerificationError as error:
        if args.json:
            print(json.dumps({"verified": False, "reason": str(error)}, indent=2))
        else:
            print(f"treepart: verification failed: {printable(str(error))}", file=sys.stderr)
        return Exit.REFUTED
    result = verdict.result
    if args.plot is not None:
        plot(reading.tree, result, args.plot, title=Path(args.result).name)
    if args.json:
        fields = {name: getattr(result, name) for name in ("status", "cut", "lower_bound", "sizes", "limits")}
        print(json.dumps({"verified": True, **fields, **verdict.fields}))
    else:
        print(facts([*tree_rows(reading), *result_rows(result), *verdict.rows]))
    return Exit.OK


def _judge(tree: "Tree", given: "Result | Int32s", rules: dict[str, Any], args: argparse.Namespace) -> _Verdict:
    from dataclasses import asdict

    from treepart.checker import verify
    from treepart.result import Result

    if not isinstance(given, Result):
        return _score(tree, given, rules, request.search_options(args))
    report = verify(tree, given)
    if not rules:
        recounted = "recounted the cut and the groups, and " * (given.assignment is not None)
        return _Verdict(given, asdict(report), [("verified", f"{recounted}{report}")])
    if given.assignment is None:
        raise InputError(f"{args.result} holds no partition to check against the rules: it is {given.status}")
    return _score(tree, given.assignment, rules, request.search_options(args))


def _score(tree: "Tree", groups: "Int32s", rules: dict[str, Any], means: dict[str, Any]) -> _Verdict:
    """Recount a bare assignment, and run a search of our own for a bound on the same request."""
    import numpy as np

    from treepart.arrays import totals_by
    from treepart.checker.recount import recount
    from treepart.problem import Problem
    from treepart.solve.foreign import judge
    from treepart.views import describe_groups, figure

    weights = tree._weight_units
    used, compact = np.unique(groups, return_inverse=True)
    everything = weights.number(weights.total + 2 * weights.shortfall, toward=math.inf)
    count = recount(tree, Problem([(0, everything)] * len(used)), compact.astype(np.int32))
    rows = []
    parts = request.parts_of(rules) or len(used)
    if request.parts_of(rules) is None:
        rules = {**rules, "parts": parts}
        if "fixed" not in rules:  # METIS may leave a group empty
            groups = compact.astype(np.int32)
        if not rules.keys() & {"imbalance", "max_size", "min_size", "balance"}:
            heaviest = int(totals_by(compact.astype(np.int32), weights.values, len(used)).max())
            rules["max_size"] = weights.number(heaviest + weights.shortfall, toward=math.inf)
            rows.append(("note", "the bound holds for as many groups, none heavier than the heaviest here"))
    try:
        if groups.max() >= parts:
            raise VerificationError(f"it uses group {groups.max()}, but the rules allow only 0 to {parts - 1}")
        theirs, ours = judge(tree, groups, **rules, **means)
    except VerificationError as error:
        raise VerificationError(f"{error} (it cuts {figure(count.cut)}, with {describe_groups(count.sizes)})") from None
    if ours.cut is not None and ours.cut < count.cut:
        rows.append(("treepart", f"cuts {figure(ours.cut)} within the same limits"))
    rows.append(("verified", "recounted the cut and the groups"))
    return _Verdict(theirs, {"treepart_cut": ours.cut}, rows)
