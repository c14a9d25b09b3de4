"""The flags that stand for the options of `partition`."""

import argparse
import csv
import io
import json
import os
import re
from typing import TYPE_CHECKING, Any

from treepart.cli import values
from treepart.errors import InputError

if TYPE_CHECKING:
    from treepart.arrays import Int32s
    from treepart.result import Result
    from treepart.tree import Tree

_RULES = ("parts", "sizes", "fractions", "imbalance", "max_size", "min_size", "connected", "balance", "max_cut")
_MEANS = ("effort", "time_limit", "seed", "threads")
_PIN = re.compile(r"(.+?)=(\d{1,10})(?:,|\Z)", re.DOTALL)


def add_request_arguments(parser: argparse.ArgumentParser, title: str = "the groups") -> None:
    add = parser.add_argument_group(title).add_argument
    add("--parts", metavar="N", type=values.count, help="the number of groups; alone, as even as can be")
    add("--sizes", metavar="S,S,...", type=values.list_of(values.size), help="the exact weight of each group")
    add("--fractions", metavar="F,F,...", type=values.list_of(values.share), help="each group's share of the weight")
    add("--target-weights", metavar="FILE", help="those shares, from a METIS target-weights file")
    add("--imbalance", metavar="E", type=values.share, help="how far a group may exceed its share: 0.03 or 3%%")
    add("--max-size", metavar="S", type=values.size, help="the most in a group, as 500 or 4.7G; alone, fewest groups")
    add("--min-size", metavar="S", type=values.size, help="the least in a group")
    add("--connected", action="store_true", default=None, help="make each group one piece")
    add("--balance", choices=("min-max", "max-min"), help="for connected groups: least largest, or largest smallest")
    add(
        "--fixed",
        metavar="LABEL=GROUP",
        action="append",
        help="pin a vertex; repeat the flag, or name a CSV or JSON file of labels and groups",
    )
    add("--max-cut", metavar="K", type=values.size, help="stop at any cut of at most K, or prove that there is none")


def add_search_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("the search")
    add = group.add_argument
    add("--effort", choices=("fast", "normal", "exact"), help="one pass; search and a bound (default); or until proved")
    add("--time-limit", metavar="SECONDS", type=values.number, help="then return the best partition so far")
    add("--seed", metavar="N", type=int, help="one input and seed give one answer (default: 0)")
    add("--threads", metavar="N", type=values.count, help="the most threads for one tree")
    return group


def search_options(args: argparse.Namespace) -> dict[str, Any]:
    return _given(args, _MEANS)


def request_options(args: argparse.Namespace, *, required: bool = True) -> dict[str, Any]:
    """The keywords of `partition` that say what the groups must be like, as far as the flags give them."""
    options = _given(args, _RULES)
    if args.target_weights is not None:
        from treepart.formats.target_weights import read_target_weights

        if args.fractions is not None or args.sizes is not None:
            raise InputError("--target-weights gives the shares, so it goes with neither --fractions nor --sizes")
        options["fractions"] = read_target_weights(args.target_weights, args.parts)
    if args.fixed:
        options["fixed"] = _pins(args.fixed)
    if required and not options.keys() & {"parts", "sizes", "fractions", "max_size", "min_size"}:
        raise InputError("say how to split the tree: give --parts, --sizes, --fractions or --max-size")
    return options


def request_files(args: argparse.Namespace) -> list[str]:
    """The files that the request is read from."""
    return [name for name in [args.target_weights, *(args.fixed or ())] if name and os.path.isfile(name)]


def load_partition(path: str, tree: "Tree", options: dict[str, Any]) -> "Result | Int32s":
    """A saved result, or the groups in another tool's partition file."""
    from treepart import saved
    from treepart.formats.model import Options
    from treepart.formats.partitions import read_partition
    from treepart.formats.source import faults_named, name_of, open_document
    from treepart.result import Result

    with faults_named(path):
        text = open_document(path, Options()).text
    if not re.match(r'\s*\{\s*"', text) and not path.lower().endswith(".json"):
        file = io.StringIO(text)
        file.name = name_of(path)
        return read_partition(file, tree, parts_of(options))
    return Result._of_saved(saved.parse(text, name_of(path)))


def parts_of(options: dict[str, Any]) -> int | None:
    """The number of groups, if the request states it."""
    shares = options.get("sizes") or options.get("fractions")
    return len(shares) if shares else options.get("parts")


def _given(args: argparse.Namespace, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def _pins(items: list[str]) -> dict[str, Any]:
    pins: dict[str, Any] = {}
    for item in items:
        if os.path.exists(item):
            pairs = _pins_in_file(item)
        elif re.search(r".=\d{1,10}\Z", item):
            pairs = [(label, int(group)) for label, group in _PIN.findall(item)]
        else:
            raise InputError(f"--fixed takes LABEL=GROUP, with a group from 0, or a file; {item!r} is neither")
        for label, group in pairs:
            if pins.setdefault(label, group) != group:
                raise InputError(f"{label!r} is fixed twice, to groups {pins[label]} and {group}")
    return pins


def _pins_in_file(path: str) -> list[tuple[str, Any]]:
    from treepart.formats.model import Options
    from treepart.formats.source import faults_named, open_document

    with faults_named(path):
        text = open_document(path, Options()).text
        try:
            return list(json.loads(text).items()) if text.lstrip().startswith("{") else _pins_in_table(text)
        except (json.JSONDecodeError, csv.Error, RecursionError) as error:
            raise InputError(f"this is neither a JSON object nor a table of labels and groups: {error}") from None


def _pins_in_table(text: str) -> list[tuple[str, int]]:
    """The group is the last field of a line, so a label may hold separators without being quoted."""
    lines = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;")]
    pairs = []
    for number, line in lines:
        if found := re.fullmatch(r'(.*?\S)\s*[,;=\s]\s*"?(\d{1,10})"?', line):
            label = next(csv.reader([found[1]]))[0] if found[1].startswith('"') else found[1]
            pairs.append((label, int(found[2])))
        elif number != lines[0][0] or len(lines) == 1 or line[-1].isdigit():  # the first line may be a header
            raise InputError(f"line {number}: expected a label and then a group from 0, not {line[:60]!r}")
    return pairs
