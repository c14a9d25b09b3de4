"""Exact searches for the trees of the reductions. They assume none of the paper's lemmas, and share no code with it."""

from collections import defaultdict
from functools import cache
from itertools import combinations, product


def balanced_solutions(parents, b, k):
    """Every multiset of component sizes with which exactly k cuts solve Balanced Tree Partitioning.

    A group that is not a single component takes at least two, so at least 2b - k - 1 components have the full size
    s. A pass up the tree finds the open sizes that go with each count of cuts and of full components, as bit sets
    shared between equal subtrees. A pass down lists the sizes. Parents must come before their children.
    """
    s = len(parents) // b
    # A shape is a vertex alone (number 0), or a smaller shape with one more subtree below its root.
    shapes, shape_of = {}, [0] * len(parents)
    for v in range(len(parents) - 1, 0, -1):
        shape_of[parents[v]] = shapes.setdefault((shape_of[parents[v]], shape_of[v]), len(shapes) + 1)
    parts = [None, *shapes]
    most_small = 2 * (k + 1 - b)  # components below the full size

    @cache
    def offers(shape):
        """What a subtree gives its parent: its open size, or 0 once the edge between them is cut."""
        offer = defaultdict(int, opens(shape))
        for (cuts, full), bits in opens(shape).items():
            offer[cuts + 1, full + 1] |= bits >> s
            offer[cuts + 1, full] |= bool(bits % (1 << s))
        return {key: bits for key, bits in offer.items() if bits}

    @cache
    def opens(shape):
        if shape == 0:
            return {(0, 0): 0b10}
        rest, child = parts[shape]
        table = defaultdict(int)
        for ((cuts, full), bits), ((more, fuller), added) in product(opens(rest).items(), offers(child).items()):
            if cuts + more <= k and cuts + more - full - fuller <= most_small:
                table[cuts + more, full + fuller] |= _sums(bits, added) % (2 << s)
        return {key: bits for key, bits in table.items() if bits}

    @cache
    def closed(shape, cuts, full):
        """The multisets of a subtree whose edge to its parent is cut. The counts include that."""
        found = set()
        for is_full in (0, 1):
            for size in _members(opens(shape).get((cuts - 1, full - is_full), 0)):
                if (size == s) == is_full:
                    found |= {tuple(sorted((*sizes, size))) for sizes in inside(shape, cuts - 1, full - is_full, size)}
        return found

    @cache
    def inside(shape, cuts, full, size):
        if shape == 0:
            return {()}
        rest, child = parts[shape]
        found = set()
        for (more, fuller), added in offers(child).items():
            bits = opens(rest).get((cuts - more, full - fuller), 0)
            for own in _members(bits % (2 << size)):
                if added >> (size - own) & 1:
                    below = inside(child, more, fuller, size - own) if own < size else closed(child, more, fuller)
                    pairs = product(inside(rest, cuts - more, full - fuller, own), below)
                    found |= {tuple(sorted(one + other)) for one, other in pairs}
        return found

    candidates = set().union(*(closed(shape_of[0], k + 1, full) for full in range(max(2 * b - k - 1, 0), b + 1)))
    return {sizes for sizes in candidates if packs(sizes, (s,) * b)}


def _members(bits):
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def _sums(one, other):
    one, other = sorted((one, other), key=int.bit_count)
    sums = 0
    for member in _members(one):
        sums |= other << member
    return sums


def packs(sizes, rooms):
    if not sizes:
        return True
    return any(
        packs(sizes[:-1], (*rooms[:i], room - sizes[-1], *rooms[i + 1 :]))
        for i, room in enumerate(rooms)
        if room >= sizes[-1] and room not in rooms[:i]
    )


def star_solutions(tree, sizes, k):
    """Every assignment of the centres of a StarTree that some solution with at most k cuts has.

    Each cut leaf moves one vertex, so the stars of a group weigh within k of its size. The last group takes the rest.
    """
    order = sorted(range(len(tree)), key=tree.weights.__getitem__, reverse=True)
    last = len(sizes) - 1

    def subsets(stars, missing):
        if abs(missing) <= k:
            yield ()
        left = sum(tree.weights[star] for star in stars)
        for i, star in enumerate(stars):
            if tree.weights[star] <= missing + k and left >= missing - k:
                yield from ((star, *rest) for rest in subsets(stars[i + 1 :], missing - tree.weights[star]))
            left -= tree.weights[star]

    def described(stars, size):
        """The stars and the edges that leave them, as bit sets, and how much they weigh above `size`."""
        leaving = (v for v, parent in enumerate(tree.parents) if parent >= 0 and (v in stars) != (parent in stars))
        return sum(1 << v for v in stars), sum(1 << v for v in leaving), sum(tree.weights[v] for v in stars) - size

    partial = [(0, 0, 0, 0, ())]
    for size in reversed(sizes[:last]):
        choices = [described(stars, size) for stars in subsets(order, size)]
        partial = [
            (used | stars, cut | leaving, overfill + max(excess, 0), net + excess, (stars, *groups))
            for used, cut, overfill, net, groups in partial
            for stars, leaving, excess in choices
            if not used & stars and (cut | leaving).bit_count() + overfill <= k
        ]
    for _, cut, overfill, net, groups in partial:
        if cut.bit_count() + overfill + max(-net, 0) <= k:
            yield [next((i for i, stars in enumerate(groups) if stars >> v & 1), last) for v in range(len(tree))]


def cliques(classes, edges):
    return {vertices for vertices in product(*classes) if set(combinations(vertices, 2)) <= set(edges)}
