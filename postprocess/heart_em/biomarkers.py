"""The names, units and normal ranges of biomarkers, and their table."""
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .normal_ranges import NORMAL_RANGES
from .run import CHAMBERS, Run
from .text import Cell, csv_text

FORMAT_VERSION = 1
GROUPS = {**{chamber: CHAMBERS[chamber] for chamber in ("LV", "RV", "LA", "RA")},
          "AR_SYS": "Systemic arteries", "AR_PUL": "Pulmonary arteries", "VEN_SYS": "Systemic veins",
          "VEN_PUL": "Pulmonary veins", "motion": "Wall motion", "ecg": "ECG", "atria": "Atria",
          "ventricles": "Ventricles", "tissue": "Tissue", "periodicity": "Periodicity"}
# An ending stands before those that it ends in.
UNITS = {"_mmHg_mL": "mmHg mL", "_mmHg_per_s": "mmHg/s", "_mL_per_s": "mL/s", "_L_per_min": "L/min", "_mmHg": "mmHg",
         "_mL": "mL", "_percent": "%", "_ms": "ms", "_mm": "mm", "_mV": "mV", "_deg": "°"}
LABELS = {
    "V_max": "Largest volume", "V_min": "Least volume", "stroke_volume": "Stroke volume", "EF": "Ejection fraction",
    "output": "Output", "p_max": "Peak pressure", "p_min": "Least pressure", "p_mean": "Mean pressure",
    "p_end_diastolic": "End-diastolic pressure", "dpdt_max": "Peak dp/dt", "dpdt_min": "Least dp/dt",
    "isovolumic_contraction": "Isovolumic contraction", "ejection": "Ejection time",
    "isovolumic_relaxation": "Isovolumic relaxation", "E_to_A": "E/A", "V_change": "Change of volume",
    "descent_mitral": "Mitral descent", "descent_tricuspid": "Tricuspid descent", "descent_apex": "Apical descent",
    "total_volume_fall": "Fall of total volume", "strain_radial": "Radial strain",
    "strain_circumferential": "Circumferential strain", "strain_longitudinal": "Longitudinal strain",
    "P_duration": "P wave", "PR": "PR", "QRS_duration": "QRS", "QT": "QT", "QTc": "QTc",
    "activated": "Share activated", "drift": "Distance from periodic",
}


@dataclass(frozen=True)
class Marker:
    group: str
    name: str

    @property
    def unit(self) -> str:
        return UNITS.get(self._ending, "")

    @property
    def label(self) -> str:
        return LABELS.get(self._stem) or self._stem[:1].upper() + self._stem[1:].replace("_", " ")

    @property
    def group_label(self) -> str:
        return GROUPS.get(self.group, self.group)

    @property
    def normal(self) -> tuple[float, float] | None:
        return NORMAL_RANGES.get((self.group, self.name))

    @property
    def normal_text(self) -> str:
        return " to ".join(f"{bound:g}".replace("-", "−") for bound in self.normal or ())

    def value(self, run: Run) -> float:
        """In the last beat, or NaN."""
        return run.biomarkers().get(self.group, {}).get(self.name, math.nan)

    def verdict(self, value: float) -> str:
        """"low", "normal" or "high"; empty without a range or a value."""
        if self.normal is None or math.isnan(value):
            return ""
        return "low" if value < self.normal[0] else "high" if value > self.normal[1] else "normal"

    def place(self, value: float) -> float:
        """On a scale from 0 to 1 whose middle half is the normal range. Values far outside stay at its ends."""
        low, high = self.normal or (math.nan, math.nan)
        return min(max(0.25 + 0.5 * (value - low) / (high - low), 0), 1)

    @property
    def _ending(self) -> str:
        return next((ending for ending in UNITS if self.name.endswith(ending)), "")

    @property
    def _stem(self) -> str:
        return self.name.removesuffix(self._ending)

    def order(self) -> tuple[int, str, int, str]:
        """Known groups and names come first, in the order of our lists."""
        return ([*GROUPS, self.group].index(self.group), self.group, [*LABELS, self._stem].index(self._stem), self.name)


def markers_of(runs: Sequence[Run]) -> list[Marker]:
    """All that the last beat of any of the runs has."""
    found = {Marker(group, name) for run in runs for group, names in run.biomarkers().items() for name in names}
    return sorted(found, key=Marker.order)


def biomarker_csv(runs: Sequence[Run]) -> str:
    """A row for each run, beat and biomarker."""
    header = ["format_version", "folder", "title", "beat", "group", "biomarker", "value", "unit", "normal_from",
              "normal_to", "verdict"]
    rows = [[FORMAT_VERSION, str(run.folder), run.title, beat + 1, marker.group, marker.name, value, marker.unit,
             *(marker.normal or (None, None)), marker.verdict(value)]
            for run in runs for beat in run.own_beats for marker, value in _values(run, beat)]
    table: list[Sequence[Cell]] = [header, *rows]
    return csv_text(table)


def _values(run: Run, beat: int) -> Iterator[tuple[Marker, float]]:
    for group, markers in run.biomarkers(beat).items():
        for name, value in markers.items():
            yield Marker(group, name), value
    for name, values in run.segments(beat).items():
        for segment, value in enumerate(values.tolist(), start=1):
            yield Marker(f"segment_{segment}", name), value
