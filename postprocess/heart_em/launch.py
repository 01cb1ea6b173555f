"""Starts heart_em from Python."""
import os
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from .run import Run, RunError, load_run

PathLike = str | os.PathLike[str]
Settings = Mapping[str, object]


def command(parameters: PathLike, output: PathLike, settings: Settings | None = None, ranks: int = 1,
            options: Sequence[str] = ()) -> list[str]:
    """The command line of a run. `settings` maps dotted keys to values, as `--set` takes them."""
    program = shutil.which("heart_em")
    if program is None:
        raise RunError("heart_em is not on the PATH. Install it, or add build/bin to the PATH.")
    launcher = ["mpirun", "-np", str(ranks)] if ranks > 1 else []
    overrides = [f"--set={key}={value}" for key, value in (settings or {}).items()]
    return [*launcher, program, str(Path(parameters).absolute()), f"--output={output}", *overrides, *options]


def simulate(parameters: PathLike, output: PathLike, settings: Settings | None = None, ranks: int = 1,
             options: Sequence[str] = ()) -> Run:
    """Runs a parameter file to its end and loads the result. A run that fails raises its message."""
    finished = subprocess.run(command(parameters, output, settings, ranks, options), stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, errors="replace")
    if finished.returncode != 0:
        raise RunError(f"heart_em ended with code {finished.returncode}: {finished.stderr.strip()}")
    return load_run(output)
