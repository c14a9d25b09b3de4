"""The plain form of the searches in kernels/exact: every way to label the vertices, by what bears on the rest."""


def least_cut(instance):
    """The least cut of any partition that keeps the rules, or None if there is none."""
    parents, weights, costs = instance.parents.tolist(), instance.weights.tolist(), instance.costs.tolist()
    low, high, required = instance.low.tolist(), instance.high.tolist(), instance.required.tolist()
    last_child = {parent: vertex for vertex, parent in enumerate(parents)}
    # A state is the load of each group (None while it is empty), and the groups of the vertices that await a child.
    cuts = {((None,) * instance.parts, ()): 0}
    for vertex, parent in enumerate(parents):
        pin = -1 if instance.pins is None else instance.pins[vertex]
        later = {}
        for (loads, waiting), cut in cuts.items():
            for group in range(instance.parts) if pin < 0 else [pin]:
                new_piece = parent < 0 or waiting[-1] != group
                load = (loads[group] or 0) + weights[vertex]
                if load > high[group] or (instance.connected and new_piece and loads[group] is not None):
                    continue
                still_waiting = waiting[:-1] if parent >= 0 and last_child[parent] == vertex else waiting
                state = (
                    (*loads[:group], load, *loads[group + 1 :]),
                    (*still_waiting, group) if vertex in last_child else still_waiting,
                )
                later[state] = min(cut + new_piece * costs[vertex], later.get(state, 2**63))
        cuts = later

    def is_filled(load, least, needed):
        return not needed and least == 0 if load is None else load >= least

    return min((cut for (loads, _), cut in cuts.items() if all(map(is_filled, loads, low, required))), default=None)
