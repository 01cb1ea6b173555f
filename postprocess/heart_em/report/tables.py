"""The figures and sentences at the top of the page, and its tables."""
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..biomarkers import Marker, markers_of
from ..run import Run, number
from ..text import counted, duration, rounded

HEADLINES = {Marker("LV", "EF_percent"): "LV ejection fraction", Marker("LV", "stroke_volume_mL"): "Stroke volume",
             Marker("LV", "output_L_per_min"): "Cardiac output", Marker("AR_SYS", "p_max_mmHg"): "Systolic pressure",
             Marker("AR_SYS", "p_min_mmHg"): "Diastolic pressure", Marker("LV", "dpdt_max_mmHg_per_s"): "Peak dp/dt",
             Marker("ecg", "QRS_duration_ms"): "QRS", Marker("ecg", "QTc_ms"): "QTc",
             Marker("ventricles", "activation_duration_ms"): "Ventricular activation",
             Marker("atria", "activation_duration_ms"): "Atrial activation",
             Marker("tissue", "activation_duration_ms"): "Activation"}
MOST_HEADLINES, MOST_NAMED = 8, 4
DRIFT, SETTLED_PERCENT = Marker("periodicity", "drift_percent"), 1.0

Table = list[tuple[str, list[str]]]
"""Rows with a name, and a cell for each run."""


@dataclass(frozen=True)
class Reading:
    text: str
    verdict: str
    place: float = math.nan
    change: str = ""
    """From the first run."""


@dataclass(frozen=True)
class Row:
    marker: Marker
    label: str
    readings: list[Reading]

    @property
    def normal(self) -> str:
        return self.marker.normal_text


def biomarker_rows(runs: Sequence[Run]) -> list[Row]:
    return [_row(marker, marker.label, runs) for marker in markers_of(runs)]


def headlines(runs: Sequence[Run]) -> list[Row]:
    present = markers_of(runs)
    return [_row(marker, label, runs) for marker, label in HEADLINES.items() if marker in present][:MOST_HEADLINES]


def checks(runs: Sequence[Run]) -> list[Row]:
    """The findings, as columns for a comparison."""
    def counted_outside(verdicts: list[str]) -> Reading:
        outside = len(verdicts) - verdicts.count("normal")
        return Reading(f"{outside} of {len(verdicts)}" if verdicts else "–", "doubtful" if outside else "")

    rows = [Row(Marker("", ""), "Not normal", [counted_outside(list(_verdicts(run).values())) for run in runs]),
            Row(DRIFT, "From periodic", [Reading(rounded(drift), "doubtful" if drift > SETTLED_PERCENT else "")
                                         for drift in map(DRIFT.value, runs)])]
    return [row for row in rows if any(reading.text != "–" for reading in row.readings)]


def _verdicts(run: Run) -> dict[Marker, str]:
    return {marker: marker.verdict(marker.value(run)) for marker in markers_of([run]) if marker.normal}


def _in_prose(marker: Marker) -> str:
    place = {"AR_SYS": "systemic", "AR_PUL": "pulmonary", "atria": "atrial", "ventricles": "ventricular", "motion": "",
             "ecg": ""}.get(marker.group, marker.group)
    return f"{place} {marker.label if marker.group == 'ecg' else marker.label.lower()}".strip()


def _row(marker: Marker, label: str, runs: Sequence[Run]) -> Row:
    values = [marker.value(run) for run in runs]
    changes = [""] + [_signed(value - values[0]) for value in values[1:]]
    return Row(marker, label, [Reading(rounded(value), marker.verdict(value), marker.place(value), change)
                               for value, change in zip(values, changes)])


def _signed(change: float) -> str:
    return "" if not abs(change) >= 0.005 else ("+" if change > 0 else "") + rounded(change)


def findings(run: Run) -> Iterator[tuple[str, str]]:
    """Sentences on how far the last beat can be trusted, each "good", "doubtful" or "plain"."""
    judged = _verdicts(run)
    outside = [f"{_in_prose(marker)} {verdict}" for marker, verdict in judged.items() if verdict != "normal"]
    if outside:
        named = ", ".join(outside[:MOST_NAMED]) + (", and others" if len(outside) > MOST_NAMED else "")
        yield "doubtful", f"Not normal, {len(outside)} of {len(judged)}: {named}."
    elif judged:
        yield "good", f"All {len(judged)} biomarkers with a normal range lie within it."
    drift = DRIFT.value(run)
    if drift <= SETTLED_PERCENT:
        yield "good", f"The last beat is within {max(drift, 0.01):.2f} % of periodic."
    elif drift > SETTLED_PERCENT:
        yield "doubtful", f"The last beat is {rounded(drift)} % from periodic. Run more beats before you rely on it."
    if run.chambers and not run.own_beats:
        yield "doubtful", "No beat was finished, so there are no biomarkers."
    has_mesh = any(number(size) > 0 for size in run.summary.get("sizes", {}).values())
    if has_mesh and not any((run.folder / "fields").glob("*.case")):
        yield "plain", "No fields to show in 3D: the section “fields” of the case says when they are written."


def extent(run: Run) -> str:
    if run.own_beats and run.period:
        return f"{counted(len(run.own_beats), 'beat')} at {60 / run.period:.0f} per minute"
    return f"Up to {run.time[-1]:.4g} s" if len(run.time) else "No steps yet"


def facts(runs: Sequence[Run]) -> Table:
    def count(value: float) -> str:
        return f"{value:,.0f}"

    def entry(path: str, written: Callable[[float], str] = count, least: float = 1e-300) -> list[str]:
        *group, key = path.split(".")
        values = [number((run.summary.get(group[0], {}) if group else run.summary).get(key)) for run in runs]
        return [written(value) if value >= least else "" for value in values]

    rows = [("Folder", [str(run.folder) for run in runs]),
            ("Program version", [str(run.summary.get("program_version", "")) for run in runs]),
            ("Ranks", entry("ranks")), ("Steps", entry("steps")),
            ("Vertices, electrophysiology", entry("sizes.fine_vertices")),
            ("Vertices, mechanics", entry("sizes.coarse_vertices")),
            ("Time loop", entry("timing.loop_s", duration)), ("Peak memory, MB", entry("peak_memory_mb")),
            ("Halved steps", entry("mechanics.halved_steps", least=0)),
            ("Least J", entry("mechanics.least_J", rounded, -math.inf))]
    return [(name, cells) for name, cells in rows if any(cells)]


def probe_values(runs: Sequence[Run]) -> Table:
    """The activation times, and the displacements at the end."""
    def values(run: Run) -> dict[str, float]:
        times = {f"{probe}: activation, ms": number(time)
                 for probe, time in run.summary.get("activation_ms", {}).items()}
        return times | {f"{name[3:-3]}: last displacement along {name[1]}, mm": trace[-1]
                        for name, trace in run.traces.items()
                        if name.startswith(("ux_", "uy_", "uz_")) and name.endswith("_mm") and len(trace)}

    return _side_by_side([{name: f"{value:.4g}" if math.isfinite(value) else "–" for name, value in values(run).items()}
                          for run in runs])


def differences(runs: Sequence[Run]) -> Table:
    """Settings that some runs lack come last."""
    given = [{key: value for key, value in run.settings.items() if value not in ("", "[]")} for run in runs]
    rows = [(key, cells) for key, cells in _side_by_side(given) if key != "title" and len(set(cells)) > 1]
    return sorted(rows, key=lambda row: "–" in row[1])


def _side_by_side(columns: Sequence[dict[str, str]]) -> Table:
    names = dict.fromkeys(name for column in columns for name in column)
    return [(name, [column.get(name, "–") for column in columns]) for name in names]
