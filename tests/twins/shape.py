"""Plain Python twins of the kernels in `kernels/shape`."""


def preorder(parents):
    """The vertices in preorder, and the place there of each one's parent. A cycle leaves vertices out."""
    order, pending = [], [-1]
    while pending:
        order.append(pending.pop())
        pending += [child for child in reversed(range(len(parents))) if parents[child] == order[-1]]
    return order[1:], [order.index(parents[vertex]) - 1 for vertex in order[1:]]


def first_closing_edge(count, edges):
    """The first edge whose ends the earlier ones already join, or -1."""
    trees = list(range(count))
    for index, (tail, head) in enumerate(edges):
        if trees[tail] == trees[head]:
            return index
        trees = [trees[tail] if tree == trees[head] else tree for tree in trees]
    return -1


def root_edges(count, edges, roots):
    """The parent of each vertex, and the edge that leads to it."""
    above = {}
    for root in [*roots, *range(count)]:
        pending = [] if root in above else [(root, -1, -1)]
        while pending:
            vertex, parent, edge = pending.pop()
            above[vertex] = parent, edge
            pending += [
                (sum(ends) - vertex, vertex, at) for at, ends in enumerate(edges) if vertex in ends and at != edge
            ]
    return [above[vertex][0] for vertex in range(count)], [above[vertex][1] for vertex in range(count)]


def _way_up(parents, vertex):
    while vertex >= 0:
        yield vertex
        vertex = parents[vertex]


def subtree_totals(parents, values):
    totals = [0] * len(parents)
    for vertex, value in enumerate(values):
        for above in _way_up(parents, vertex):
            totals[above] += value
    return totals


def number_pieces(parents, starts):
    tops = [vertex for vertex, parent in enumerate(parents) if parent < 0 or starts[vertex]]
    return [tops.index(next(up for up in _way_up(parents, vertex) if up in tops)) for vertex in range(len(parents))]
