"""The command heart_report."""
import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from .pv_loops import pv_loops
from .run import RunError, load_run

BAD_INPUT, WRITE_FAILED = 2, 3


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="heart_report",
        description="Draws the pressure-volume loops of a run, finished or not, in DIR/pv_loops.png.")
    parser.add_argument("folder", metavar="DIR", type=Path, help="the output folder of heart_em")
    folder = parser.parse_args(arguments).folder
    picture = folder / "pv_loops.png"
    try:
        run = load_run(folder)
        if not run.chambers:
            print(f"The run in {folder} has no chamber, so there is no loop to draw.")
            return 0
        pv_loops(run).savefig(picture)
    except RunError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"error: cannot write {picture}: {error.strerror or error}.", file=sys.stderr)
        return WRITE_FAILED
    print(f"Wrote {picture}")
    return 0
