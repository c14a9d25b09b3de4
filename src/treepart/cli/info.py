"""`treepart info`: what a file holds, and how it was read."""

import argparse
import json
from typing import TYPE_CHECKING, Any

from treepart.cli.exits import Exit
from treepart.cli.reading import add_reading_arguments, load_tree

if TYPE_CHECKING:
    from treepart.formats.model import Reading

_EXAMPLES = """\
examples:
  treepart info mammals.nwk
  treepart info reaches.csv --id link --parent to --weight length
  git ls-tree -r -l HEAD | treepart info - --json
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    add_reading_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON instead of a summary")


def run(args: argparse.Namespace) -> int:
    facts = _facts(load_tree(args))
    print(json.dumps(facts, indent=2) if args.json else _summary(facts))
    return Exit.OK


def _facts(reading: "Reading") -> dict[str, Any]:
    import numpy as np

    tree = reading.tree
    has_parent = tree.parents >= 0
    children = np.bincount(tree.parents[has_parent], minlength=len(tree))
    return {
        "format": reading.format,
        "vertices": len(tree),
        "edges": int(has_parent.sum()),
        "roots": int((~has_parent).sum()),
        "leaves": int((children == 0).sum()),
        "max_degree": int((children + has_parent).max()),
        "depth": _depth(tree.parents),
        "weight": reading.counted,
        "total_weight": tree._total_weight,
        "max_weight": tree.weights.max().item(),
        "cost": reading.costed,
        "columns": list(reading.columns),
        "notes": list(reading.notes),
    }


def _depth(parents: Any) -> int:
    """The most edges between a root and a leaf, by doubling each vertex's jump towards its root."""
    import numpy as np

    steps = np.append(parents >= 0, 0)
    above = np.append(parents, -1)  # the spare last entry is where the roots lead
    while (above >= 0).any():
        steps, above = steps + steps[above], above[above]
    return int(steps.max())


def _summary(facts: dict[str, Any]) -> str:
    from treepart.formats.model import listed, shown

    weight = f"{facts['total_weight']:,} in all, counting {facts['weight']}"
    if facts["max_weight"] != 1:
        weight += f"; the heaviest vertex has {facts['max_weight']:,}"
    rows = [("format", facts["format"])]
    rows += [(key, f"{facts[key]:,}") for key in ("vertices", "edges", "roots", "leaves", "depth", "max_degree")]
    rows += [("weight", weight), ("cost", f"column {shown(facts['cost'])}" if facts["cost"] else "1 for each edge")]
    if facts["columns"]:
        rows.append(("columns", listed(facts["columns"])))
    rows += [("note", note) for note in facts["notes"]]
    return "\n".join(f"{name.replace('_', ' '):<12}{value}" for name, value in rows)
