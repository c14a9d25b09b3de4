"""The subroutine Check-Realizability (section 5.1, Proposition 1)."""

from typing import TypeAlias

from treepart.theory.representations import Sigma, choices

Pairing: TypeAlias = list[tuple[int, int]]
_Unpaired: TypeAlias = tuple[Sigma, Sigma]


def check_realizability(X: Sigma, Y: Sigma, Z: Sigma) -> Pairing | None:
    """Decide whether X = Y ◊ Z, in time 2^O(√n).

    The witness holds, for each number of X in order, the number of Y and the number of Z that add up to it.
    None means that there is no such pairing.

    The paper fills its table Λ(X_i, V, W) for every V and W, from short lists to long ones. This follows the same
    recurrence from the long end, so it meets only the V and W that are parts of Y and Z.

    >>> check_realizability((3, 5), (0, 1), (2, 5))
    [(1, 2), (0, 5)]
    """
    if not len(X) == len(Y) == len(Z) or sum(X) != sum(Y) + sum(Z):
        return None
    # Each layer maps what is left of Y and Z to the pair just taken and to what was left before that.
    layers: list[dict[_Unpaired, tuple[int, int, _Unpaired]]] = []
    reached = [(Y, Z)]
    for x in reversed(X):
        layer = {}
        for V, W in reached:
            without = dict(choices(W))
            for v, rest_of_V in choices(V):
                if x - v in without:
                    layer[rest_of_V, without[x - v]] = v, x - v, (V, W)
        if not layer:
            return None
        layers.append(layer)
        reached = list(layer)

    pairing = []
    unpaired: _Unpaired = (), ()
    for layer in reversed(layers):
        y, z, unpaired = layer[unpaired]
        pairing.append((y, z))
    return pairing
