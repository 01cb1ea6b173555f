"""The report of one run, or the comparison of several."""
from .command import main
from .writing import write_report

__all__ = ["main", "write_report"]
