"""`treepart generate`: write a random tree, or a hard instance with a known answer."""

import argparse
import json
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from treepart.atomic import replacing
from treepart.cli.exits import Exit
from treepart.errors import InputError

if TYPE_CHECKING:
    from treepart.arrays import Numbers
    from treepart.theory.hard_instances import HardInstance

_SHAPES = {
    "binary": "a binary phylogeny from the Yule model",
    "uniform": "a tree drawn uniformly from all labelled trees",
    "caterpillar": "a path with leaves at random places along it",
    "star": "one centre and its leaves",
    "path": "a path",
    "files": "a bushy file tree with a few huge directories",
    "forest": "many trees of 10 to 30 vertices",
}
_LINES_AT_A_TIME = 100_000

_EPILOG = """\
examples:
  treepart generate binary --vertices 1000000 --seed 1 --output big.parents
  treepart generate three-partition --triples 2 --answer no --output hard.parents
  treepart generate clique --class-size 4 --output clique.graph --solution known.part
  treepart generate three-partition --help
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EPILOG
    kinds = parser.add_subparsers(title="kinds", dest="kind", metavar="KIND", required=True)

    def add_kind(name: str, purpose: str) -> argparse.ArgumentParser:
        kind = kinds.add_parser(name, help=purpose, description=f"Write {purpose}.", allow_abbrev=False)
        kind.add_argument("-o", "--output", metavar="FILE", help="where to write the tree (default: standard output)")
        _add_number(kind, "--seed", 0, "the same seed gives the same tree", least=0)
        kind.add_argument("--json", action="store_true", help="print the facts about the tree as JSON; needs --output")
        return kind

    def add_reduction(name: str, purpose: str) -> argparse.ArgumentParser:
        kind = add_kind(name, purpose)
        kind.add_argument("--answer", choices=["yes", "no"], default="yes", help="the answer to have (default: yes)")
        kind.add_argument("--solution", metavar="FILE", help="write the known solution, as one group a line")
        return kind

    for shape, purpose in _SHAPES.items():
        _add_number(add_kind(shape, purpose), "--vertices", 1000, "the size of the tree", least=1)
    kind = add_reduction("three-partition", "a hard tree of degree 3, from 3-Partition")
    _add_number(kind, "--triples", 2, "k: the tree has 144 k^2 s vertices, for 4k equal groups", least=1)
    _add_number(kind, "--target", 60, "s: the sum of each triple", least=3)
    kind = add_reduction("clique", "a hard weighted tree, from Multi-Coloured Clique")
    _add_number(kind, "--classes", 3, "the size of the clique; more would take weights over 2^62", least=2, most=3)
    _add_number(kind, "--class-size", 4, "the vertices of each colour", least=1, most=30)
    kind = add_reduction("balanced", "a tree with a known least cut for equal groups")
    _add_number(kind, "--vertices", 20, "n: the tree has 5nb vertices", least=2, most=60)
    _add_number(kind, "--parts", 3, "b: the number of groups", least=2, most=8)


def _add_number(
    parser: argparse.ArgumentParser, flag: str, default: int, meaning: str, least: int, most: int | None = None
) -> None:
    allowed = f"of at least {least}" if most is None else f"from {least} to {most}"

    def number(text: str) -> int:
        value = int(text.replace(",", ""))
        if value < least or (most is not None and value > most):
            raise argparse.ArgumentTypeError(f"must be a whole number {allowed}, not {text}")
        return value

    scope = "" if most is None else f"{least} to {most}; "
    parser.add_argument(flag, type=number, default=default, metavar="N", help=f"{meaning} ({scope}default: {default})")


def run(args: argparse.Namespace) -> int:
    from treepart.shapes import random_parents

    to_file = args.output not in (None, "-")
    if args.json and not to_file:
        raise InputError("--json needs --output, since the tree would go to standard output too")
    _check_name(args.output if to_file else "", "metis" if args.kind == "clique" else "parents")
    hard = None if args.kind in _SHAPES else _hard_instance(args)
    parents = random_parents(args.kind, args.vertices, args.seed) if hard is None else hard.tree.parents

    lines = _metis(parents, hard.tree.weights) if hard is not None and args.kind == "clique" else _column(parents)
    _write(args.output if to_file else None, lines)
    if hard is not None and hard.solution is not None and args.solution is not None:
        _write(args.solution, _column(hard.solution))

    facts = _facts(args.output if to_file else "FILE", len(parents), hard)
    print(json.dumps(facts) if args.json else _summary(facts), file=sys.stdout if to_file else sys.stderr)
    return Exit.OK


def _hard_instance(args: argparse.Namespace) -> "HardInstance":
    import numpy as np

    from treepart.theory import hard_instances

    answer, rng = args.answer == "yes", np.random.default_rng(args.seed)
    if args.solution is not None and not answer:
        raise InputError("--solution cannot go with --answer no: there is no solution to write")
    if args.solution is not None and args.output is not None and Path(args.solution) == Path(args.output):
        raise InputError("--solution and --output name the same file")
    if args.kind == "three-partition":
        return hard_instances.three_partition(args.triples, args.target, answer, rng)
    if args.kind == "clique":
        return hard_instances.clique(args.classes, args.class_size, answer, rng)
    return hard_instances.balanced(args.vertices, args.parts, answer, rng)


def _check_name(name: str, written: str) -> None:
    """Refuse a name that would have the file read back as another format."""
    from treepart.formats.detect import SUFFIXES

    suffix = Path(name).suffix.lower()
    if SUFFIXES.get(suffix, written) != written or suffix in (".gz", ".bz2", ".xz", ".zip"):
        what, fitting = ("a METIS graph", ".graph") if written == "metis" else ("a parent list", ".parents")
        raise InputError(f"{name}: this tree is written as {what}, so end the name in {fitting} or .txt, not {suffix}")


def _column(numbers: "Numbers") -> Iterator[str]:
    for start in range(0, len(numbers), _LINES_AT_A_TIME):
        yield "\n".join(map(str, numbers[start : start + _LINES_AT_A_TIME].tolist())) + "\n"


def _metis(parents: "Numbers", weights: "Numbers") -> Iterator[str]:
    """The one format whose weights are read without a flag."""
    rows = [[weight] for weight in weights.tolist()]
    for vertex, parent in enumerate(parents.tolist()):
        if parent >= 0:
            rows[vertex].append(parent + 1)
            rows[parent].append(vertex + 1)
    yield f"{len(rows)} {len(rows) - 1} 010\n"
    yield from (" ".join(map(str, row)) + "\n" for row in rows)


def _write(path: str | None, chunks: Iterator[str]) -> None:
    if path is None:
        sys.stdout.writelines(chunks)
        return
    with replacing(path) as file:
        file.writelines(chunk.encode() for chunk in chunks)


def _facts(name: str, vertices: int, hard: "HardInstance | None") -> dict[str, Any]:
    command = f"treepart split {shlex.quote(name)}"
    if hard is None:
        return {"vertices": vertices, "command": f"{command} --parts {min(vertices, 4)}"}
    equal = len(set(hard.sizes)) == 1
    groups = f"--parts {len(hard.sizes)}" if equal else f"--sizes {','.join(map(str, hard.sizes))}"
    return {
        "vertices": vertices,
        "origin": hard.origin,
        "sizes": hard.sizes,
        "max_cut": hard.max_cut,
        "answer": "no" if hard.solution is None else "yes",
        "command": f"{command} {groups} --max-cut {hard.max_cut}",
    }


def _summary(facts: dict[str, Any]) -> str:
    rows = {"vertices": f"{facts['vertices']:,}"}
    if "answer" in facts:
        sizes, max_cut = facts["sizes"], facts["max_cut"]
        rows["from"] = facts["origin"]
        rows["sizes"] = f"{len(sizes)} groups of {sizes[0]:,}" if len(set(sizes)) == 1 else ", ".join(map(str, sizes))
        rows["max cut"] = str(max_cut)
        rows["answer"] = f"yes: the least cut is {max_cut}"
        if facts["answer"] == "no":
            rows["answer"] = f"no: these sizes cannot be had with a cut of {max_cut} or less"
    rows["try"] = facts["command"]
    return "\n".join(f"{name:<9} {text}" for name, text in rows.items())
