"""Isochrones of activation on the mesh of the electrophysiology."""
from collections.abc import Sequence

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, to_rgba
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy.spatial.transform import Rotation

from ..arrays import Array, finite
from ..fields import Series
from ..geometry.pose import pose_of
from ..geometry.raster import Camera, Picture
from ..geometry.solid import Solid
from ..run import Run
from .style import EARLY_TO_LATE, FAINT, FULL_WIDTH, GREY, Entries, add_colour_bar, name_panel, new_figure

DOMAINS = ("ventricles", "atria", "tissue")
PIXELS = 480


def _turn(about_up: float, tilt: float) -> Array:
    return np.asarray(Rotation.from_euler("yx", [about_up, tilt], degrees=True).as_matrix())


# The name of a view, its turn, and whether it is cut open.
HEART_VIEWS = [("Front", _turn(0, 0), False), ("Back", _turn(180, 0), False),
               ("Long-axis cut", _turn(0, 0), True), ("Short-axis cut", _turn(0, -90), True)]
TISSUE_VIEWS = [("From above", _turn(-25, 35), False), ("From below", _turn(155, -35), False),
                ("Cut at mid height", _turn(0, 90), True)]


def activation_times(run: Run, series: Series) -> Array:
    """In ms from the start of the last whole beat, or of a later one that has reached more of the tissue."""
    end = run.time[run.last_beat()][-1] if run.beats() else np.inf
    frames = [*np.flatnonzero(series.times < end + 1e-9)[-1:], len(series.times) - 1]
    maps = [series.read("activation_ms", frame) for frame in dict.fromkeys(frames)]
    return max(maps, key=lambda times: int(np.isfinite(times).sum()))


def activation_maps(entries: Entries, domain: str, compared: bool = False) -> Figure | None:
    """A row for each run, on one scale. Rows bear the names of their runs if these are compared."""
    shown = [(entry, activation_times(entry.run, series)) for entry in entries
             if (series := entry.run.fields.get(domain)) and "activation_ms" in series.names]
    reached = finite(np.concatenate([[], *(times for _, times in shown)]))
    if not len(reached):
        return None
    levels = MaxNLocator(16, steps=[1, 2, 5, 10]).tick_values(reached.min(), max(reached.max(), reached.min() + 0.1))
    shades = ScalarMappable(BoundaryNorm(levels, EARLY_TO_LATE.N, clip=True), EARLY_TO_LATE)
    views = TISSUE_VIEWS if domain == "tissue" else HEART_VIEWS
    figure = new_figure(f"Activation of the {domain}", entries, FULL_WIDTH, 3.1 * len(shown), legend=False)
    grid = figure.subplots(len(shown), len(views), squeeze=False)
    for row, (entry, times) in zip(grid, shown):
        pictures = _pictures(entry.run, domain, times, views)
        width, height = (max(picture.light.shape[axis] for picture in pictures) for axis in (1, 0))
        for axes, picture, (name, *_) in zip(row, pictures, views):
            y, x = np.divide(picture.light.shape, 2)
            axes.imshow(_painted(picture, shades), origin="lower", extent=(-x, x, -y, y))
            axes.set(xlim=(-width / 2, width / 2), ylim=(-height / 2, height / 2))
            axes.set_axis_off()
            axes.text(0.5, -0.02, name, transform=axes.transAxes, ha="center", va="top", size=8.5, color=GREY)
        if compared or len(entries) > 1:
            name_panel(row[0], entry.label, entry.colour, room=90)
        else:
            name_panel(row[0], domain.capitalize())
    add_colour_bar(figure, shades, grid, "Activation (ms in the beat)", shrink=0.85 / len(shown) ** 0.5, pad=0.01)
    return figure


def _pictures(run: Run, domain: str, times: Array, views: Sequence[tuple[str, Array, bool]]) -> list[Picture]:
    series = run.fields[domain]
    points = pose_of(run.fields).place(series.points)
    if domain == "atria":
        points[:, 1:] -= np.median(points[:, 1:], axis=0)
    solid, _, source = Solid.in_parts(points, series.cells, np.zeros(len(series.cells), dtype=np.int64))
    camera = Camera(solid, times[source])
    return [camera.picture(turn, np.ptp(points, axis=0).max() / PIXELS, cut) for _, turn, cut in views]


def _painted(picture: Picture, shades: ScalarMappable) -> Array:
    colours: Array = shades.to_rgba(np.nan_to_num(picture.values))
    colours[np.isnan(picture.values)] = to_rgba(FAINT)
    colours[..., :3] *= np.nan_to_num(picture.light, nan=1)[..., None]
    colours[np.isnan(picture.light)] = 1
    return colours
