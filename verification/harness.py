"""What the studies share: running a case, and stating a check."""
import csv
import os
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from heart_em import Run, RunError, load_run
from heart_em.launch import Settings, command, simulate
from matplotlib.figure import Figure

TOP = Path(__file__).resolve().parents[1]
PARAMS = TOP / "params"


class NoData(Exception):
    """A study needs reference data that this machine lacks."""


def data_file(name: str) -> Path:
    folder = os.environ.get("HEART_EM_DATA")
    if not folder or not (Path(folder) / name).exists():
        raise NoData(f"it needs {name} in the folder that HEART_EM_DATA names")
    return Path(folder) / name


def read_rows(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(text.splitlines()))


@dataclass(frozen=True)
class Check:
    quantity: str
    ours: float
    reference: str = ""
    low: float | None = None
    high: float | None = None

    @classmethod
    def near(cls, quantity: str, ours: float, reference: float, tolerance: float) -> "Check":
        return cls(quantity, ours, f"{reference:g}", reference - tolerance, reference + tolerance)

    @property
    def holds(self) -> bool:
        return (self.low is None or self.ours >= self.low) and (self.high is None or self.ours <= self.high)

    def cells(self) -> list[str]:
        if self.low is not None and self.high is not None:
            accepted = f"{self.low:.5g} to {self.high:.5g}"
        else:
            accepted = "".join(f"{word} {bound:.5g}" for word, bound in (("from", self.low), ("up to", self.high))
                               if bound is not None)
        verdict = ("met" if self.holds else "MISSED") if accepted else ""
        return [self.quantity, self.reference, f"{self.ours:.{5 if self.reference else 3}g}", accepted, verdict]


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, *rows]
    widths = [max(3, *(len(line[i]) for line in lines)) for i in range(len(header))]
    lines.insert(1, ["-" * width for width in widths])
    return "".join("| " + " | ".join(map(str.ljust, line, widths)) + " |\n" for line in lines)


@dataclass(frozen=True)
class Workbench:
    folder: Path
    ranks: int = 2
    reuse: bool = False
    """Whether a finished run of the same command stands in for a new one."""

    def run(self, name: str, parameters: str, settings: Settings | None = None, ranks: int | None = None,
            options: Sequence[str] = ()) -> Run:
        folder = self.folder / name
        arguments = (PARAMS / parameters, folder, settings, ranks or self.ranks, [*options, "--overwrite"])
        stamp, line = folder / "command.txt", repr(command(*arguments))
        if self.reuse and stamp.exists() and stamp.read_text() == line:
            return load_run(folder)
        stamp.unlink(missing_ok=True)
        run = simulate(*arguments)
        stamp.write_text(line)
        return run

    def output_of(self, name: str, arguments: Sequence[str]) -> str:
        """What another of our programs prints."""
        file = self.folder / name
        if not (self.reuse and file.exists()):
            finished = subprocess.run(arguments, stdin=subprocess.DEVNULL, capture_output=True, text=True)
            if finished.returncode != 0:
                raise RunError(f"{arguments[0]} ended with code {finished.returncode}: {finished.stderr.strip()}")
            file.write_text(finished.stdout)
        return file.read_text()

    def save(self, figure: Any, name: str) -> None:
        figure.savefig(self.folder / f"{name}.png", dpi=90)


def panels(rows: int, columns: int, **options: Any) -> tuple[Any, Any]:
    figure = Figure(figsize=(3.8 * columns, 3.1 * rows), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)
