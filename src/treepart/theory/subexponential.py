"""The 2^O(√n) algorithm (section 5.2, Theorem 3): its root step, and the witness that the paper omits."""

from collections.abc import Iterator, Sequence

from treepart.theory.budget import Budget
from treepart.theory.instance import Groups, RootedTree
from treepart.theory.realizability import check_realizability
from treepart.theory.representations import Sigma, additions, subtractions
from treepart.theory.speed_ups import SpeedUps
from treepart.theory.tables import Entry, Table, Tables


def subexponential(
    tree: RootedTree, groups: Groups, fewest: int, max_cut: int, speed_ups: SpeedUps, budget: Budget
) -> list[int] | None:
    """The assignment with the least cut, or None if that is over `max_cut`. `fewest` is a known lower bound."""
    deepen = speed_ups.cap and speed_ups.deepen
    for cap in _caps(fewest, max_cut) if deepen else [max_cut]:
        accepted = root_step(Tables(tree, groups, cap, speed_ups, budget).gamma_root(), groups, cap)
        if accepted is not None:
            return witness(tree, groups, *accepted)
        budget.refuted = cap
    return None


def _caps(first: int, last: int) -> Iterator[int]:
    """Steps of one at first, where each costs several times the one before, and then longer ones."""
    cap = first
    while cap < last:
        yield cap
        cap += 1 + (cap - first) // 8
    yield last


def root_step(gamma_r: Table, groups: Groups, max_cut: int) -> tuple[Entry, Sigma] | None:
    """The entry with the fewest cuts whose open component completes the groups, and the sizes that they then have.

    Placing the root's component costs no cut.
    """
    for entry in gamma_r:
        for Y in additions(entry.X, entry.s):
            if entry.k <= max_cut and not groups.unfinished(Y):
                return entry, Y
    return None


def witness(tree: RootedTree, groups: Groups, accepted: Entry, sizes: Sigma) -> list[int]:
    """The group of each vertex in the solution that `accepted` stands for.

    Sorting a σ-representation renames the groups. So each entry on the way down comes with `names`: the real group
    behind each of its numbers.
    """
    group_of_top = {}
    group_of_top[tree.root], names, _ = _reopen(sizes, groups.match(sizes), accepted.s, accepted.X, (0,) * groups.b)
    pending = [(accepted, names)]
    while pending:
        entry, names = pending.pop()
        if entry.source is None:
            continue
        before, below, child, cut = entry.source
        group, names_below, names_before = _reopen(entry.X, names, below.s if cut else 0, below.X, before.X)
        if cut:
            group_of_top[child] = group
        pending += [(before, names_before), (below, names_below)]
    return tree.spread(group_of_top)


def _reopen(X: Sigma, names: Sequence[int], s: int, Y: Sigma, Z: Sigma) -> tuple[int, list[int], list[int]]:
    """Undo the step that made X from Y ◊ Z and a component of size s: its group, and the names for Y and for Z."""
    for number, smaller in subtractions(X, s):
        pairing = check_realizability(smaller, Y, Z)
        if pairing is not None:
            place = X.index(number)
            fills = [fill - s * (i == place) for i, fill in enumerate(X)]
            ordered = _sorted_by(fills, names)
            from_Y, from_Z = zip(*pairing, strict=True)
            return names[place], _sorted_by(from_Y, ordered), _sorted_by(from_Z, ordered)
    raise AssertionError("an entry does not follow from its source")


def _sorted_by(fills: Sequence[int], names: Sequence[int]) -> list[int]:
    return [name for _, name in sorted(zip(fills, names, strict=True))]
