"""Puts the files of a report together."""
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from ..biomarkers import biomarker_csv
from ..figures.activation import DOMAINS, activation_maps
from ..figures.bulls_eyes import bulls_eyes
from ..figures.convergence import convergence
from ..figures.cost import cost
from ..figures.ecg import ecg
from ..figures.ranges import ranges
from ..figures.style import Entries, entries_of
from ..figures.traces import probes, wall_motion
from ..figures.wiggers import wiggers
from ..launch import PathLike
from ..pv_loops import loops
from ..run import Run, RunError
from . import tables
from .page import Page
from .prints import Print, default_style
from .viewer import MOST_HEARTS, beat_viewer, failure_viewer

FIGURE_FOLDER = "report_figures"
FIGURES: dict[str, Callable[[Entries], Figure | None]] = {
    "pv_loops": loops, "wiggers": wiggers, "biomarkers": ranges, "ecg": ecg, "bulls_eyes": bulls_eyes,
    "wall_motion": wall_motion, "probes": probes, "convergence": convergence, "cost": cost}
MAPS = {f"activation_{domain}": partial(activation_maps, domain=domain) for domain in DOMAINS}


def write_report(runs: Run | Sequence[Run], output: PathLike | None = None,
                 note: Callable[[str], None] = lambda message: None) -> Path:
    """Writes report.html and the files beside it, and gives its path. `note` hears of what had to be left out."""
    runs = [runs] if isinstance(runs, Run) else runs
    if not runs:
        raise RunError("there is no run to report on. Give one or more.")
    folder = _default_folder(runs) if output is None else Path(output)
    (folder / FIGURE_FOLDER).mkdir(parents=True, exist_ok=True)
    page = Page(entries_of(runs))
    with default_style():
        for name, draw in FIGURES.items():
            page.add_figure(name, draw(page.entries))
        _add_fields(page)
    if len(runs) > 1:
        with _noting(page, "The table of settings is left out"):
            page.differences = tables.differences(runs)

    for name in FIGURES.keys() | MAPS.keys():
        _save(folder / FIGURE_FOLDER, name, page.prints.get(name))
    if "pv_loops" in page.prints:
        _replace(folder / "pv_loops.png", page.prints["pv_loops"].png)
    else:
        (folder / "pv_loops.png").unlink(missing_ok=True)
        note("There is no chamber, and so no loop to draw.")
    _replace(folder / "biomarkers.csv", biomarker_csv(runs).encode())
    _replace(folder / "report.html", page.html().encode(errors="replace"))
    for message in page.warnings:
        note(f"warning: {message}")
    return folder / "report.html"


def _default_folder(runs: Sequence[Run]) -> Path:
    if len(runs) == 1:
        return runs[0].folder
    folder = runs[0].folder.resolve().parent / "comparison"
    if (folder / "traces.csv").exists():
        raise RunError(f"{folder} holds a run, whose report the comparison would replace. "
                       "Choose another folder with --output.")
    return folder


def _add_fields(page: Page) -> None:
    """Fields are large, so users move and prune them. What is damaged there does not cost the rest of the report."""
    with_fields, failed = [], []
    for entry in page.entries:
        with _noting(page, f"The fields of {entry.label} are left out"):
            with_fields += [entry] if entry.run.fields else []
            failed += [entry] if entry.run.status == "failed" and entry.run.failure else []
    if len(with_fields) > MOST_HEARTS:
        page.warnings.append(f"The 3D view and the activation maps show the first {MOST_HEARTS} runs with fields.")
    with_fields = with_fields[:MOST_HEARTS]
    compared = len(page.entries) > 1
    with _noting(page, "The 3D view is left out"):
        page.beat = beat_viewer(with_fields) if with_fields else None
    with _noting(page, "The view of the failure is left out"):
        page.failure = failure_viewer(failed[:MOST_HEARTS]) if failed else None
    for name, draw in MAPS.items() if with_fields else ():
        with _noting(page, "An activation map is left out"):
            page.add_figure(name, draw(with_fields, compared=compared))


@contextmanager
def _noting(page: Page, consequence: str) -> Iterator[None]:
    try:
        yield
    except RunError as error:
        page.warnings.append(f"{consequence}: {error}")


def _save(folder: Path, name: str, figure: Print | None) -> None:
    """A figure of an earlier report that this one lacks is removed."""
    for ending in "png", "pdf":
        if figure:
            _replace(folder / f"{name}.{ending}", getattr(figure, ending))
        else:
            (folder / f"{name}.{ending}").unlink(missing_ok=True)


def _replace(file: Path, content: bytes) -> None:
    """A browser that reloads meanwhile, or a disk that fills, never meets half a file."""
    draft = file.with_name(f".{file.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(file)
    except OSError as error:
        draft.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(file)) from error
