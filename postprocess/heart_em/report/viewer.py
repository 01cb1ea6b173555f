"""What the 3D view of a page is given: a scene for each run, the quantities to colour by, and a time line."""
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from ..arrays import Array, finite
from ..fields import Series
from ..figures.activation import activation_times
from ..figures.style import EARLY_TO_LATE, Entries
from ..run import Run, RunError
from .packing import pack_levels
from .scene import MUSCLES, Scene

MOST_HEARTS = 6
BYTES_FOR_ALL, LEAST_BYTES_EACH = 10_000_000, 3_500_000
# The most points and frames of a scene. The first pair at which it fits is taken.
DETAILS = [(70_000, 101), (35_000, 101), (35_000, 51), (15_000, 51), (8_000, 26)]
STRIPS = {"ecg_II_mV": "Lead II, mV", "p_LV_mmHg": "LV pressure, mmHg", "V_LV_mL": "LV volume, mL"}
STRIP_POINTS = 800


@dataclass(frozen=True)
class Quantity:
    label: str
    unit: str
    colours: list[str]
    least_range: tuple[float, float] | None = None
    """The scale covers it, so that tissue at rest looks at rest."""


QUANTITIES = {
    "distance_to_failure_mm": Quantity("Distance to the failure", "mm", ["#ff2d2d", "#ffb35c", "#e6dfd0", "#b9c0cc",
                                                                         "#a4adbb", "#96a0b0", "#8893a5"]),
    "potential_mV": Quantity("Potential", "mV", ["#4a6fb5", "#7a62bb", "#b957a5", "#e9606c", "#fb9a4b", "#fde58a"],
                             (-80, 0)),
    "calcium_uM": Quantity("Calcium", "µM", ["#46589c", "#2f86a6", "#2fb294", "#8fd463", "#f7ee6a"], (0.1, 0.3)),
    "tension_kPa": Quantity("Tension", "kPa", ["#f6e3d2", "#f5b384", "#ea7354", "#cb3440", "#8f1438"], (0, 1)),
    "fibre_stretch": Quantity("Fibre stretch", "", ["#3468b0", "#8dbbdb", "#f3efe9", "#f0a07c", "#c2323c"],
                              (0.99, 1.01)),
    "activation_ms": Quantity("Activation", "ms", [to_hex(colour) for colour in EARLY_TO_LATE(np.linspace(0, 1, 7))]),
}


@dataclass(frozen=True)
class Viewer:
    entries: Entries
    quantities: dict[str, str]
    """Their labels, by the names of their fields."""
    is_heart: bool
    moves: bool
    data: dict[str, Any]


def beat_viewer(entries: Entries) -> Viewer:
    budget = max(BYTES_FOR_ALL // len(entries), LEAST_BYTES_EACH)
    return _viewer(entries, [fitting_scene(entry.run, entry.run.fields, budget) for entry in entries])


def failure_viewer(entries: Entries) -> Viewer:
    return _viewer(entries, [fitting_scene(entry.run, entry.run.failure, LEAST_BYTES_EACH) for entry in entries])


def _viewer(entries: Entries, scenes: list[dict[str, Any]]) -> Viewer:
    quantities = {name: quantity for name, quantity in QUANTITIES.items()
                  if any(name in scene["fields"] for scene in scenes)}
    is_heart = any(entry.run.chambers or "descent_apex_mm" in entry.run.traces
                   or {*entry.run.fields, *entry.run.failure} & {"atria", "ventricles"} for entry in entries)
    data = {"scenes": scenes, "isHeart": is_heart, "colours": [entry.colour for entry in entries],
            "quantities": {name: {"unit": quantity.unit, "colours": quantity.colours}
                           for name, quantity in quantities.items()}}
    return Viewer(entries, {name: quantity.label for name, quantity in quantities.items()}, is_heart,
                  any(len(scene["times"]) > 1 for scene in scenes), data)


def fitting_scene(run: Run, fields: Mapping[str, Series], budget: int) -> dict[str, Any]:
    fields = {name: series for name, series in fields.items() if name == "mechanics" or name in MUSCLES}
    if not fields:
        raise RunError(f"{run.folder} has fields, but no series that this version knows.")
    start, times = _window(run, min((series.times for series in fields.values()), key=len))
    for most_points, most_frames in DETAILS:
        shown = times[np.unique(np.linspace(0, len(times) - 1, min(len(times), most_frames)).round().astype(int))]
        scene = Scene(fields, shown, most_points)
        data = {**scene.geometry(), "fields": _packed_fields(run, scene), "strips": _strips(run, start, shown),
                "times": np.round(1000 * (shown - start), 6).tolist()}
        if len(json.dumps(data)) <= budget:
            break
    return data


def _window(run: Run, times: Array) -> tuple[float, Array]:
    """The frames of the last whole beat, or else those of the last period; and the start of the beat of the first."""
    slack, period = 1e-9, run.period or np.inf
    beat = run.time[run.last_beat()]
    within = times[(times > beat[0] - slack) & (times < beat[-1] + slack)] if run.beats() else times[:0]
    if len(within) < 2:
        within = times[times > times[-1] - period - slack]
    return (float(period * np.floor(within[0] / period + slack)) if run.period else 0), within


def _packed_fields(run: Run, scene: Scene) -> dict[str, Any]:
    packed = {}
    for name, quantity in QUANTITIES.items():
        frames = scene.values(name, partial(activation_times, run) if name == "activation_ms" else None)
        known = finite(frames) if frames is not None else np.zeros(0)
        if frames is None or not len(known) or not known.any():
            continue
        # A few cells at a stimulus or at a support would otherwise set the scale.
        low, high = np.percentile(known[::1 + len(known) // 200_000], [0.2, 99.8]).tolist()
        least_low, least_high = quantity.least_range or (known.min(), known.max())
        low, high = min(low, float(least_low)), max(high, float(least_high), low + 1e-3)
        if name == "fibre_stretch":
            low, high = min(low, 2 - high), max(high, 2 - low)
        packed[name] = {"low": low, "high": high, "levels": pack_levels(frames, low, high)}
    return packed


def _strips(run: Run, start: float, times: Array) -> dict[str, Any]:
    """Traces to run beside the frames, by their captions, as pairs of time and value."""
    rows = np.flatnonzero((run.time > times[0] - 1e-9) & (run.time < times[-1] + 1e-9))
    rows = rows[::1 + len(rows) // (STRIP_POINTS + 2)]
    captions = {name: caption for name, caption in STRIPS.items() if name in run.traces} or {
        name: f"{name[10:-3]}, mV" for name in run.traces if name.startswith("potential_")}
    pairs = {caption: np.column_stack([1000 * (run.time[rows] - start), run.traces[name][rows]])
             for name, caption in list(captions.items())[:len(STRIPS)]}
    return {caption: known.round(4).tolist() for caption, own in pairs.items()
            if len(known := own[np.isfinite(own[:, 1])]) > 1}
