"""An, Feng, Kanj and Xia, "The Complexity of Tree Partitioning", in plain Python to be read beside the paper.

Each result has a module of its own, which uses the paper's letters: n vertices, b groups, k cuts. To split a large
tree, use `treepart.partition`.
"""

from treepart.theory.balanced import to_balanced
from treepart.theory.budget import LimitError
from treepart.theory.clique import from_clique
from treepart.theory.methods import balanced_sizes, decide, least_cut
from treepart.theory.reduction import Reduction
from treepart.theory.speed_ups import SpeedUps
from treepart.theory.stars import StarTree
from treepart.theory.three_partition import from_three_partition

__all__ = [
    "LimitError",
    "Reduction",
    "SpeedUps",
    "StarTree",
    "balanced_sizes",
    "decide",
    "from_clique",
    "from_three_partition",
    "least_cut",
    "to_balanced",
]
