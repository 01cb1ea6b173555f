"""One case, run for every combination of some of its settings."""
import itertools
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .arrays import Array
from .errors import AS_WRITTEN, RunError, read_text
from .launch import PathLike, Settings, command, execute
from .run import Run, load_run
from .text import Cell, csv_text

FORMAT_VERSION = 1
BAD_INPUT = 2

Record = dict[str, dict[str, str] | None]
"""The values of each folder; None while it may still hold the results of other ones."""


@dataclass(frozen=True)
class Trial:
    settings: dict[str, object]
    """The values that the sweep chose."""
    folder: Path
    run: Run | None
    """Also of a run that failed on its way. None if it did not start."""
    error: str
    """Empty if the run reached its end."""

    def biomarkers(self) -> dict[tuple[str, str], float]:
        """Of the last beat, by group and name. A trial that failed has none."""
        groups = self.run.biomarkers() if self.run and not self.error else {}
        return {(group, name): value for group, markers in groups.items() for name, value in markers.items()}


@dataclass(frozen=True)
class Sweep:
    values: dict[str, list[object]]
    trials: list[Trial]
    """The last key varies fastest."""

    @property
    def runs(self) -> list[Run]:
        return [trial.run for trial in self.trials if trial.run]

    def biomarker(self, group: str, name: str) -> Array:
        """Of the last beat, with an axis for each key; NaN where a trial failed."""
        values = [trial.biomarkers().get((group, name), math.nan) for trial in self.trials]
        return np.reshape(values, [len(choices) for choices in self.values.values()])

    def csv(self) -> str:
        markers = [trial.biomarkers() for trial in self.trials]
        columns = sorted({key for found in markers for key in found})
        rows: list[list[Cell]] = [["format_version", "folder", *self.values, "error", *map(".".join, columns)]]
        for trial, found in zip(self.trials, markers):
            chosen = [value if isinstance(value, (int, float)) else str(value) for value in trial.settings.values()]
            rows.append([FORMAT_VERSION, trial.folder.name, *chosen, trial.error, *map(found.get, columns)])
        return csv_text(rows)


def sweep(parameters: PathLike, output: PathLike, values: Mapping[str, Iterable[object]],
          settings: Settings | None = None, ranks: int = 1, options: Sequence[str] = (), jobs: int = 1) -> Sweep:
    """Runs every combination of `values` in a numbered folder under `output`, `jobs` at a time, and writes sweep.csv.
    The other arguments are those of `simulate`. A trial that fails does not stop the others; if none starts, that
    raises the message of the first."""
    choices = _choices(values, settings or {})
    if jobs < 1:
        raise RunError(f"a sweep cannot run {jobs} jobs at a time. Give 1 or more.")
    combinations = [dict(zip(choices, chosen)) for chosen in itertools.product(*choices.values())]
    digits = len(str(len(combinations)))
    plan = {f"run_{place:0{digits}}": chosen for place, chosen in enumerate(combinations, start=1)}
    texts = {name: {key: str(value) for key, value in chosen.items()} for name, chosen in plan.items()}
    record = _claim(Path(output), texts, options)
    # Each mpirun would bind its ranks to the same first cores.
    environment = {"OMPI_MCA_hwloc_base_binding_policy": "none", **os.environ} if jobs > 1 else None

    def attempt(name: str, chosen: dict[str, object]) -> Trial:
        folder = Path(output) / name
        title = json.dumps(_title(chosen), ensure_ascii=False)
        line = command(parameters, folder, {"title": title, **(settings or {}), **chosen}, ranks, options)
        code, message = execute(line, environment)
        run = load_run(folder) if code != BAD_INPUT and (folder / "traces.csv").exists() else None
        # A trial that fails in its set-up leaves the results of an earlier sweep as they were.
        return Trial(chosen, folder, None if run and message and run.status == "done" else run, message)

    result = Sweep(choices, [])
    with ThreadPoolExecutor(jobs) as pool:
        for trial in pool.map(attempt, plan, combinations):
            result.trials.append(trial)
            if trial.run and record[trial.folder.name] is None:
                record[trial.folder.name] = texts[trial.folder.name]
                _save(Path(output), record)
    if not result.runs:
        raise RunError(f"no trial of the sweep started. In the first, {result.trials[0].error}")
    (Path(output) / "sweep.csv").write_text(result.csv(), encoding="utf-8")
    return result


def _claim(output: Path, plan: dict[str, dict[str, str]], options: Sequence[str]) -> Record:
    """Notes the values of each folder in sweep.json, unless that would mix the results of two sweeps."""
    file = output / "sweep.json"
    try:
        earlier = dict(json.loads(read_text(file))["folders"]) if file.exists() else {}
    except (ValueError, TypeError, KeyError) as error:
        raise RunError(f"{file} is damaged. {AS_WRITTEN}") from error
    record: Record = dict(plan)
    for folder in sorted(traces.parent for traces in output.glob("run_*/traces.csv")):
        if folder.name not in plan:
            raise RunError(f"{folder} belongs to another sweep. Remove it, or choose another folder.")
        if "--overwrite" in options:
            if earlier.get(folder.name) != plan[folder.name]:
                record[folder.name] = None
            continue
        if "--resume" not in options:
            raise RunError(f'{folder} already holds results. Give options=["--resume"] or ["--overwrite"], '
                           "or choose another folder.")
        if earlier.get(folder.name) != plan[folder.name]:
            raise RunError(f"{folder} was run with other values. Resume with the same lists, or choose another folder.")
    _save(output, record)
    return record


def _save(output: Path, record: Record) -> None:
    file = output / "sweep.json"
    try:
        output.mkdir(parents=True, exist_ok=True)
        file.write_text(json.dumps({"format_version": FORMAT_VERSION, "folders": record}, indent=2), encoding="utf-8")
    except OSError as error:
        raise RunError(f"cannot write {file}: {error.strerror}. Choose another folder.") from error


def _choices(values: Mapping[str, Iterable[object]], settings: Settings) -> dict[str, list[object]]:
    if not values:
        raise RunError('the sweep varies nothing. Give keys and values, as in {"time.period": ["0.8 s", "1 s"]}.')
    choices = {key: list(given) if isinstance(given, Iterable) and not isinstance(given, str) else []
               for key, given in values.items()}
    for key, given in choices.items():
        if not given:
            raise RunError(f"the sweep has no list of values for {key}. Give one or more, in brackets.")
        if key in settings:
            raise RunError(f"{key} is both varied and fixed. Take it out of the settings.")
    return choices


def _title(chosen: Settings) -> str:
    return ", ".join(f"{'.'.join(key.split('.')[-2:])} = {value}" for key, value in chosen.items())
