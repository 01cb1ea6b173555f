"""The command heart_report."""
import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from ..run import RunError, load_run
from .writing import write_report

BAD_INPUT, WRITE_FAILED = 2, 3


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="heart_report",
        description="Writes report.html for a run, finished or not, with its figures as PNG and PDF and its biomarkers "
                    "as CSV. Given several runs, it compares them with the first.")
    parser.add_argument("folders", metavar="DIR", type=Path, nargs="+", help="an output folder of heart_em")
    parser.add_argument("-o", "--output", metavar="DIR", type=Path,
                        help="where to write; by default the run's folder, or 'comparison' beside the first of several")
    options = parser.parse_args(arguments)
    try:
        page = write_report([load_run(folder) for folder in options.folders], options.output, _note)
    except RunError as error:
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"error: cannot write {error.filename or 'the report'}: {error.strerror or error}. "
              "Make room, or choose another folder with --output.", file=sys.stderr)
        return WRITE_FAILED
    print(_shown(f"The report is {page}"))
    return 0


def _note(message: str) -> None:
    print(_shown(message))


def _shown(text: str) -> str:
    """A path may hold bytes that the terminal's encoding lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "replace").decode(encoding)
