"""Arrays in a form that is small on the page. `unpack` in assets/scene.js is the way back."""
import base64
import zlib
from typing import Any

import numpy as np

from ..arrays import Array, Indices

LEVELS = 254


def pack(rows: Indices, differences: int = 1) -> dict[str, Any]:
    """Whole numbers that change little from row to row. Their differences are folded to be positive, split into bytes
    of equal weight, and deflated."""
    for _ in range(differences):
        rows = np.diff(rows, axis=0, prepend=0)
    folded = ((rows << 1) ^ (rows >> 63)).astype("<u4")
    planes = max(1, -(-int(folded.max(initial=0)).bit_length() // 8))
    data = folded.ravel().view(np.uint8).reshape(-1, 4).T[:planes].tobytes()
    return {"width": int(np.prod(rows.shape[1:])), "differences": differences, "planes": planes,
            "data": base64.b64encode(zlib.compress(data, 4)).decode()}


def pack_levels(frames: Array, low: float, high: float) -> dict[str, Any]:
    """Levels from 1 at `low` to 255 at `high`, and 0 where there is no value."""
    levels = 1 + np.rint(LEVELS * np.clip((frames - low) / (high - low), 0, 1))
    return pack(np.nan_to_num(levels).astype(np.int64))
