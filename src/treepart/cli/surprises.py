"""Notes on an answer that meets the request, but may not be what the user had in mind."""

from dataclasses import replace
from typing import Any

from treepart.checker.recount import recount
from treepart.errors import VerificationError
from treepart.result import Result
from treepart.tree import Tree
from treepart.views import figure


def surprises(tree: Tree, options: dict[str, Any], result: Result) -> list[str]:
    notes = [
        _large_imbalance(options.get("imbalance") or 0),
        _heavy_vertex(tree, options, result),
        _weightless_groups(result),
        _unfit_start(tree, options.get("initial"), result),
    ]
    return [note for note in notes if note is not None]


def _large_imbalance(imbalance: float) -> str | None:
    if imbalance < 1:  # KaHIP and others take a percentage here
        return None
    return f"--imbalance {imbalance} is {100 * imbalance:g}%; write 3% or 0.03 for 3 percent"


def _heavy_vertex(tree: Tree, options: dict[str, Any], result: Result) -> str | None:
    if result.sizes is None or not options.get("parts") or options.get("sizes") or options.get("fractions"):
        return None
    vertex = int(tree.weights.argmax())
    weight, share = tree.weights[vertex].item(), tree._total_weight / len(result.sizes)
    if weight <= 1.1 * share or result.sizes.count(0):
        return None
    return f"the groups cannot be even: {tree._name(vertex)} alone weighs {figure(weight)}"


def _weightless_groups(result: Result) -> str | None:
    count = sum(size == 0 for size in result.sizes or ()) - len(result._may_be_empty)
    if count <= 0 or not any(result.sizes or ()):
        return None
    remedy = "set --min-size, or ask for fewer groups"
    return f"{count:,} of the groups {'holds' if count == 1 else 'hold'} only vertices that weigh nothing; {remedy}"


def _unfit_start(tree: Tree, initial: Any, result: Result) -> str | None:
    groups = initial.assignment if isinstance(initial, Result) else initial
    if groups is None or result.assignment is None:
        return None
    try:
        recount(tree, replace(result._problem, max_cut=None), groups)
    except VerificationError as error:
        return f"the partition in --initial does not fit these limits, so the answer may cut more: {error}"
    return None
