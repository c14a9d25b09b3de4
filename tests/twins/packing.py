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
