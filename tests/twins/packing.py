"""The plain Python twin of `kernels/packing`."""


def best_fit(items, rooms, cap):
    rooms, groups = list(rooms), []
    for item in items:
        if all(room < item for room in rooms):
            rooms.append(cap)
        group = min((group for group, room in enumerate(rooms) if room >= item), key=rooms.__getitem__)
        rooms[group] -= item
        groups.append(group)
    return groups


def pack_greedily(items, targets):
    loads, groups = [0] * len(targets), []
    for item in items:
        group = min(range(len(targets)), key=lambda group: (loads[group] - targets[group], groups.count(group)))
        loads[group] += item
        groups.append(group)
    return groups
