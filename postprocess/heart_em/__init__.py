"""Load and plot the results of heart_em."""
from .launch import simulate
from .run import CHAMBERS, Run, RunError, load_run

__all__ = ["CHAMBERS", "Run", "RunError", "load_run", "simulate"]
