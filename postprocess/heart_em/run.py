"""The output folder of a run, finished or not."""
import csv
import io
import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

CHAMBERS = {"LA": "Left atrium", "RA": "Right atrium", "LV": "Left ventricle", "RV": "Right ventricle"}
FORMAT_VERSION = 1


class RunError(Exception):
    """The folder holds no readable run. The message gives the file, the cause and the remedy."""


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
        period = self.summary.get("period_s")
        return float(period) if isinstance(period, (int, float)) and period > 0 else None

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
        count = min(int((self.time[-1] + step / 2) / self.period), len(self.time))
        ends = np.searchsorted(self.time, self.period * np.arange(count + 1) - step / 2).tolist()
        return [slice(first, last + 1) for first, last in zip(ends, ends[1:]) if last > first]


def load_run(folder: str | os.PathLike[str]) -> Run:
    """Reads traces.csv and, if it is there, summary.json."""
    path = Path(folder)
    if not (path / "traces.csv").is_file():
        cause = "has no traces.csv" if path.is_dir() else "is not a folder"
        raise RunError(f"{path} {cause}. Name the output folder of a run.")
    return Run(path, _read_traces(path / "traces.csv"), _read_summary(path / "summary.json"))


def _read_text(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise RunError(f"cannot read {file}: {error.strerror}.") from error
    except UnicodeError as error:
        raise RunError(f"{file} is not UTF-8 text. Use the file as the run wrote it.") from error


def _read_traces(file: Path) -> dict[str, Array]:
    text = _read_text(file)
    # A last line without its end is still being written, and may stop in the middle of a number.
    reader = csv.reader(io.StringIO(text[:text.rfind("\n") + 1]))
    try:
        names = next(reader, ["t_s"])
        if "t_s" not in names:
            raise ValueError("there is no column t_s")
        rows = [_numbers(row, len(names)) for row in reader if row]
    except (ValueError, csv.Error) as error:
        raise RunError(f"{file}:{reader.line_num}: {error}. Use the file as the run wrote it.") from error
    traces = dict(zip(names, np.array(rows, dtype=np.float64).reshape(-1, len(names)).T))
    if not (np.all(np.isfinite(traces["t_s"])) and np.all(np.diff(traces["t_s"]) > 0)):
        raise RunError(f"{file}: t_s does not rise from row to row. Use the file as the run wrote it.")
    return traces


def _numbers(row: list[str], count: int) -> list[float]:
    if len(row) != count:
        raise ValueError(f"the row has {len(row)} values for {count} columns")
    return [float(field) for field in row]


def _read_summary(file: Path) -> dict[str, Any]:
    if not file.exists():
        return {}
    try:
        summary = json.loads(_read_text(file))
    except json.JSONDecodeError as error:
        raise RunError(f"{file}:{error.lineno}: is not valid JSON ({error.msg}). Move it away.") from error
    if not isinstance(summary, dict) or summary.get("format_version", FORMAT_VERSION) != FORMAT_VERSION:
        raise RunError(f"{file} is not a summary of format version {FORMAT_VERSION}. "
                       "Use the heart_report that came with the program that wrote it.")
    return summary
