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


def execute(line: Sequence[str], environment: Mapping[str, str] | None = None) -> tuple[int, str]:
    """Runs a command line to its end. Gives its exit code and, unless that is 0, its message."""
    try:
        finished = subprocess.run(line, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace",
                                  env=environment)
    except OSError as error:
        raise RunError(f"cannot start {line[0]}: {error.strerror}. Install it, or add it to the PATH.") from error
    code = finished.returncode
    return code, f"heart_em ended with code {code}: {finished.stderr.strip()}" if code else ""


def simulate(parameters: PathLike, output: PathLike, settings: Settings | None = None, ranks: int = 1,
             options: Sequence[str] = ()) -> Run:
    """Runs a parameter file to its end and loads the result. A run that fails raises its message."""
    code, message = execute(command(parameters, output, settings, ranks, options))
    if code != 0:
        raise RunError(message)
    return load_run(output)
