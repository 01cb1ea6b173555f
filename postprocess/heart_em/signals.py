"""Measures of a trace."""
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .run import Array


def sawtooth(values: Array, steps: int = 4) -> float:
    """The largest amplitude at which the trace zigzags on `steps` rows in a row. A single kink gives none."""
    bends = np.diff(values, 2) * (-1.0) ** np.arange(len(values) - 2)
    windows = sliding_window_view(bends, steps)
    return float(max(0, windows.min(axis=1).max(), -windows.max(axis=1).min())) / 4
