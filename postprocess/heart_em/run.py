"""The output folder of a run, finished or not."""
import csv
import io
import json
import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from .arrays import Array
from .errors import AS_WRITTEN, RunError, read_text
from .fields import Series, series_in

__all__ = ["CHAMBERS", "Array", "Biomarkers", "Run", "RunError", "load_run", "number"]

Biomarkers = dict[str, dict[str, float]]
"""Values by group and name, as in `["LV"]["EF_percent"]`."""

CHAMBERS = {"LA": "Left atrium", "RA": "Right atrium", "LV": "Left ventricle", "RV": "Right ventricle"}
FORMAT_VERSION = 1


def number(value: object) -> float:
    """An entry of the summary, or NaN if it is no finite number."""
    return float(value) if isinstance(value, (int, float)) and abs(value) < 1e300 else math.nan


@dataclass(frozen=True)
class Run:
    folder: Path
    traces: dict[str, Array]
    """The columns of traces.csv. Their names end in their units."""
    summary: dict[str, Any]
    """The content of summary.json; empty if the run has not written it."""

    @property
    def time(self) -> Array:
        """In seconds."""
        return self.traces["t_s"]

    @property
    def title(self) -> str:
        return str(self.summary.get("title") or self.folder.resolve().name)

    @property
    def status(self) -> str:
        return str(self.summary.get("status", "unfinished"))

    @property
    def period(self) -> float | None:
        """In seconds, if it is known."""
        period = number(self.summary.get("period_s"))
        return period if period > 0 else None

    @property
    def chambers(self) -> list[str]:
        """Those with a volume and a pressure."""
        return [name for name in CHAMBERS if {f"V_{name}_mL", f"p_{name}_mmHg"} <= self.traces.keys()]

    def volume(self, chamber: str) -> Array:
        """In mL."""
        return self.traces[f"V_{chamber}_mL"]

    def pressure(self, chamber: str) -> Array:
        """In mmHg."""
        return self.traces[f"p_{chamber}_mmHg"]

    def beats(self) -> list[slice]:
        """The rows of each whole beat. A beat starts on the row that ends the one before it."""
        if self.period is None or len(self.time) < 2:
            return []
        step = float(np.median(np.diff(self.time)))
        if self.period < step / 2:
            return []
        start = math.ceil((self.time[0] - step / 2) / self.period)
        count = min(int((self.time[-1] + step / 2) / self.period) - start, len(self.time))
        ends = np.searchsorted(self.time, self.period * (start + np.arange(count + 1)) - step / 2).tolist()
        return [slice(first, last + 1) for first, last in zip(ends, ends[1:]) if last > first]

    def last_beat(self) -> slice:
        """The rows of the last whole beat, or all rows if there is none."""
        return (self.beats() or [slice(0, len(self.time))])[-1]

    @property
    def beat_count(self) -> int:
        """Of the beats with biomarkers. It includes those of a run from which this one branched off."""
        return len(self.summary.get("beats", []))

    @property
    def own_beats(self) -> range:
        """Those that ended in this run, counted from 0."""
        inherited = int(self.time[0] / self.period + 1e-9) if self.period and len(self.time) else 0
        return range(min(max(inherited, 0), self.beat_count), self.beat_count)

    def biomarkers(self, beat: int = -1) -> Biomarkers:
        """Of one beat, counted from 0, or back through `own_beats`. Empty if it was not finished."""
        groups = {group: {name: number(value) for name, value in markers.items() if not math.isnan(number(value))}
                  for group, markers in self._groups(beat).items()}
        return {group: markers for group, markers in groups.items() if markers}

    def biomarker(self, group: str, name: str) -> Array:
        """A value for each beat; NaN where it has none."""
        return np.array([number(self._groups(beat).get(group, {}).get(name)) for beat in range(self.beat_count)])

    def segments(self, beat: int = -1) -> dict[str, Array]:
        """Quantities with a value for each of the 17 AHA segments of the left ventricle."""
        return {name: np.array([number(value) for value in values])
                for name, values in self._groups(beat).get("segments", {}).items()
                if isinstance(values, list) and len(values) == 17}

    @cached_property
    def fields(self) -> dict[str, Series]:
        """The series by name, such as "mechanics" and "ventricles". Empty if the run has written none."""
        return series_in(self.folder / "fields")

    @cached_property
    def failure(self) -> dict[str, Series]:
        """The fields at the moment of a failure."""
        return series_in(self.folder / "failure")

    @cached_property
    def settings(self) -> dict[str, str]:
        """The text of every value that the run used, by dotted key."""
        file = self.folder / "params.resolved.yaml"
        try:
            return dict(_flatten("", yaml.load(read_text(file), yaml.BaseLoader))) if file.exists() else {}
        except (yaml.YAMLError, RecursionError) as error:
            raise RunError(f"{file} is not valid YAML. {AS_WRITTEN}") from error

    def _groups(self, beat: int) -> dict[str, dict[str, Any]]:
        groups = self.summary["beats"][beat] if -len(self.own_beats) <= beat < self.beat_count else {}
        return {name: group for name, group in (groups or {}).items() if isinstance(group, dict)}


def load_run(folder: str | os.PathLike[str]) -> Run:
    """Reads traces.csv and, if it is there, summary.json."""
    path = Path(folder)
    if not (path / "traces.csv").is_file():
        cause = "has no traces.csv" if path.is_dir() else "is not a folder"
        raise RunError(f"{path} {cause}. Name the output folder of a run.")
    return Run(path, _read_traces(path / "traces.csv"), _read_summary(path / "summary.json"))


def _flatten(key: str, node: object) -> Iterator[tuple[str, str]]:
    if isinstance(node, dict):
        for name, child in node.items():
            yield from _flatten(f"{key}.{name}" if key else name, child)
    elif isinstance(node, list) and any(isinstance(item, dict) for item in node):
        for place, item in enumerate(node):
            yield from _flatten(f"{key}[{place}]", item)
    else:
        yield key, f"[{', '.join(map(str, node))}]" if isinstance(node, list) else str(node)


def _read_traces(file: Path) -> dict[str, Array]:
    text = read_text(file)
    # A last line without its end is still being written, and may stop in the middle of a number.
    reader = csv.reader(io.StringIO(text[:text.rfind("\n") + 1]))
    try:
        names = next(reader, ["t_s"])
        if "t_s" not in names:
            raise ValueError("there is no column t_s")
        rows = [_numbers(row, len(names)) for row in reader if row]
    except (ValueError, csv.Error) as error:
        raise RunError(f"{file}:{reader.line_num}: {error}. {AS_WRITTEN}") from error
    traces = dict(zip(names, np.array(rows, dtype=np.float64).reshape(-1, len(names)).T))
    if not (np.all(np.isfinite(traces["t_s"])) and np.all(np.diff(traces["t_s"]) > 0)):
        raise RunError(f"{file}: t_s does not rise from row to row. {AS_WRITTEN}")
    return traces


def _numbers(row: list[str], count: int) -> list[float]:
    if len(row) != count:
        raise ValueError(f"the row has {len(row)} values for {count} columns")
    return [float(field) for field in row]


def _read_summary(file: Path) -> dict[str, Any]:
    if not file.exists():
        return {}
    try:
        summary = json.loads(read_text(file))
    except json.JSONDecodeError as error:
        raise RunError(f"{file}:{error.lineno}: is not valid JSON ({error.msg}). Move it away.") from error
    if not isinstance(summary, dict) or summary.get("format_version", FORMAT_VERSION) != FORMAT_VERSION:
        raise RunError(f"{file} is not a summary of format version {FORMAT_VERSION}. "
                       "Use the heart_report that came with the program that wrote it.")
    for key, kind in ("beats", list), ("sizes", dict), ("timing", dict), ("activation_ms", dict), ("mechanics", dict):
        if not isinstance(summary.get(key, kind()), kind):
            raise RunError(f"{file}: {key} is damaged. {AS_WRITTEN}")
    if not all(isinstance(beat, dict | None) for beat in summary.get("beats", [])):
        raise RunError(f"{file}: beats is damaged. {AS_WRITTEN}")
    return summary
