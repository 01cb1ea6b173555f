"""Launch, load and plot the runs of heart_em."""
from .errors import RunError
from .fields import Series
from .launch import simulate
from .normal_ranges import NORMAL_RANGES
from .run import CHAMBERS, Run, load_run
from .sweeps import Sweep, Trial, sweep

__all__ = ["CHAMBERS", "NORMAL_RANGES", "Run", "RunError", "Series", "Sweep", "Trial", "load_run", "simulate", "sweep"]
