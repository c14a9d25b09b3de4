"""What runs when, for a known number of connected groups."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from treepart.kernels import _connected
from treepart.solve.connected import greedy, tolls
from treepart.solve.connected.layout import Layout, lay_out
from treepart.solve.connected.tables import Attempt, Tables
from treepart.solve.contraction import starts_at
from treepart.solve.counting import cheapest_cut
from treepart.solve.proofs import record_search
from treepart.solve.search import Search

_LITTLE_PLAY = 4  # with no more groups to spare than this, counting them in the tables is cheap


def run(search: Search, effort: str) -> None:
    """Improve `search`, whose instance is connected. It stays unsettled only where the lists of states explode."""
    layout = lay_out(search.instance)
    if isinstance(layout, str):
        return search.rule_out(layout)
    needed = int(layout.limits[layout.kind_of_group, 2].sum())
    if layout.size < needed or layout.trees > layout.parts or layout.weights.max() > layout.limits[:, 1].max():
        return search.rule_out(tolls.NO_PIECES)
    costs = layout.costs[~layout.roots]
    alike = not len(costs) or costs.min() == costs.max()
    bound = cheapest_cut(layout.parents, layout.costs, needed)
    if layout.size == search.instance.size:
        search.raise_bound(bound, {"kind": "counting"})
    else:  # the checker does not join the pins of a group by their paths
        record_search(search, bound)
    play = _cut_greedily(search, layout, needed, alike)
    if not search.over:
        _fill_tables(search, Tables.allowed_by(effort, layout, search.out_of_time), alike, play)


def _cut_greedily(search: Search, layout: Layout, needed: int, alike: bool) -> int:
    """Returns how far the number of groups is from the fewest and the most that the limits allow."""
    parents, weights, parts = layout.parents, layout.weights, layout.parts
    floor, cap = int(layout.limits[:, 0].min()), int(layout.limits[:, 1].max())
    fewest = _connected.cut_under_cap(parents, weights, cap)[0]
    most = _connected.cut_above_floor(parents, weights, floor)[0] if floor else None
    play = min(parts - len(fewest), (layout.size if most is None else len(most)) - max(needed, 1))
    if play < 0:
        search.rule_out(tolls.NO_PIECES)
    elif not layout.uniform:
        for groups in greedy.fit_unequal(layout):
            search.offer(groups)
    else:
        if alike and len(fewest) < parts:  # every answer costs the same, so give an even one
            fewest = _connected.cut_under_cap(parents, weights, greedy.least_cap(parents, weights, parts))[0]
        for tops in (fewest, most):
            if tops is not None and not search.settled:
                search.offer(layout.groups(greedy.resized(layout, starts_at(layout.size, tops), parts)))
    return play


def _fill_tables(search: Search, tables: Tables, alike: bool, play: int) -> None:
    layout = tables.layout
    kinds = layout.kinds()
    attempts = tables.widening(layout.costs, kinds, lambda: search.wanted)
    capped_only = layout.uniform and not layout.limits[0, 0]  # then the fewest pieces can always be cut further
    if search.groups is None and not alike and not capped_only:  # without costs the lists are far shorter
        _take(search, layout, tables.widening(np.zeros_like(layout.costs), kinds), until_found=True)
    if (alike and not capped_only) or (not alike and play <= _LITTLE_PLAY):
        _take(search, layout, islice(attempts, 2))
    if layout.uniform and not search.over:
        tolls.steer(search, tables)
    elif not search.over and not alike:
        record_search(search, tables.by_slopes(layout.costs).bound)
    _take(search, layout, attempts)


def _take(search: Search, layout: Layout, attempts: Iterator[Attempt], *, until_found: bool = False) -> None:
    while not search.over and not (until_found and search.groups is not None) and (attempt := next(attempts, None)):
        if attempt.starts is not None:
            search.offer(layout.groups(attempt.starts, attempt.kinds))
        if attempt.refutes:
            search.rule_out(tolls.NO_PIECES)
        record_search(search, attempt.bound)
