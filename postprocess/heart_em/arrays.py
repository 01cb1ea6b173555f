"""The types of our arrays, and the matching of their rows."""
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]


def row_keys(rows: Indices) -> Indices:
    """A number for each row of indices, which sorts and compares as the row does."""
    base = int(rows.max(initial=0)) + 1
    keys = rows[:, 0].astype(np.int64)
    for column in rows.T[1:]:
        if (int(keys.max(initial=0)) + 1) * base >= 2**63:
            keys = np.unique(keys, return_inverse=True)[1]
        keys = keys * base + column
    return keys


def distinct_rows(rows: Indices) -> tuple[Indices, Indices]:
    """The first of each set of equal rows, in sorted order, and for each row the number of its set."""
    _, first, number = np.unique(row_keys(rows), return_index=True, return_inverse=True)
    return first, number


def finite(values: NDArray[Any]) -> Array:
    return np.asarray(values[np.isfinite(values)], dtype=np.float64)
