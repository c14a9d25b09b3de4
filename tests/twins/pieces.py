"""The plain form of the tables in kernels/pieces. Its search has the twin of kernels/exact."""

import math

import numpy as np


def least_priced_cut(instance, prices, per_cost):
    """The least of cut + prices of the pieces, less the dearest filling of one group that may stay empty."""
    cap = len(prices) - 1
    dearest = np.zeros(cap + 1, dtype=np.int64)  # of pieces that weigh at most so much together
    for room in range(1, cap + 1):
        dearest[room] = max(dearest[room - 1], (dearest[room - 1 :: -1] + prices[1 : room + 1]).max())
    lifted = [prices[size] if 2 * size <= cap else dearest[cap] - dearest[cap - size] for size in range(cap + 1)]

    tables = [{weight: 0} for weight in instance.weights.tolist()]  # by the weight of the open piece
    total = 0
    for vertex in reversed(range(instance.size)):
        closed = min(value + lifted[size] for size, value in tables[vertex].items())
        if (parent := instance.parents[vertex]) < 0:
            total += closed
            continue
        offers = [*tables[vertex].items(), (0, closed + per_cost * instance.costs[vertex])]
        joined = {}
        for size, value in tables[parent].items():
            for added, cost in offers:
                if size + added <= cap:
                    joined[size + added] = min(value + cost, joined.get(size + added, math.inf))
        tables[parent] = joined
    return total - dearest[cap]
