"""Names for the NumPy array types that the package passes around."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Bools: TypeAlias = NDArray[np.bool_]
Int32s: TypeAlias = NDArray[np.int32]
Int64s: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = NDArray[Any]  # int64 or float64


def totals_by(keys: Int32s, values: Int64s, count: int) -> Int64s:
    """Sum `values` for each key below `count`, exactly: `np.bincount` would go through floats."""
    totals = np.zeros(count, dtype=np.int64)
    np.add.at(totals, keys, values)
    return totals
