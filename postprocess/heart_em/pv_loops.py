"""Pressure against volume, for each chamber."""
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .run import CHAMBERS, Array, Run, RunError

COLOURS = {"LA": "#d9772b", "RA": "#1f9187", "LV": "#b92a3e", "RV": "#2b62ad"}
INK, GREY, RULE = "#22272e", "#6a737d", "#e6e9ec"
PANEL_WIDTH, PANEL_HEIGHT, HEADER_HEIGHT = 5.0, 3.9, 0.95  # inches


def pv_loops(run: Run) -> Figure:
    """Atria above ventricles. The last whole beat stands out, and all else is faint."""
    if not run.chambers:
        raise RunError(f"{run.folder / 'traces.csv'} has no chamber, so there is no loop to draw.")
    columns = min(len(run.chambers), 2)
    rows = -(-len(run.chambers) // columns)
    width, height = max(columns * PANEL_WIDTH, 6.5), rows * PANEL_HEIGHT + HEADER_HEIGHT
    figure = Figure(figsize=(width, height), dpi=150, layout="constrained")
    figure.get_layout_engine().set(rect=(0, 0, 1, 1 - HEADER_HEIGHT / height), w_pad=0.2, h_pad=0.12)

    title = "".join(c if c.isprintable() else " " for c in run.title)
    if len(title) > (room := int(10 * width)):
        title = title[:room] + "…"
    figure.text(0.25 / width, 1 - 0.45 / height, title, size=min(17, 100 * width / max(len(title), 1)), weight="bold",
                color=INK, parse_math=False)
    figure.text(0.25 / width, 1 - 0.75 / height, _subtitle(run), size=10, color=GREY, parse_math=False)
    for place, chamber in enumerate(run.chambers, start=1):
        _draw_chamber(figure.add_subplot(rows, columns, place), run, chamber)
    return figure


def _subtitle(run: Run) -> str:
    beats = run.beats()
    if beats and run.period:
        number = round(run.time[beats[-1]][-1] / run.period)
        shown = f"Beat {number} at {60 / run.period:.0f} per minute"
        if beats[-1].start > 0 or beats[-1].stop < len(run.time):
            shown += ", over the rest of the run"
    else:
        shown = f"Up to {run.time[-1]:.4g} s" if len(run.time) else "No steps yet"
    return f"{shown}  ·  {run.status}"


def _draw_chamber(axes: Axes, run: Run, chamber: str) -> None:
    volume, pressure, colour = run.volume(chamber), run.pressure(chamber), COLOURS[chamber]
    beats = run.beats()
    last = beats[-1] if beats else slice(None)
    axes.plot(volume, pressure, color=colour, linewidth=0.9, alpha=0.28)
    axes.plot(volume[last], pressure[last], color=colour, linewidth=2.3, solid_capstyle="round")
    if beats and np.all(np.isfinite(volume[last] + pressure[last])):
        axes.fill(volume[last], pressure[last], color=colour, alpha=0.08, linewidth=0)
        _mark_direction(axes, volume[last], pressure[last], colour)
        axes.set_title(_figures(volume[last], pressure[last]), loc="right", size=8.5, color=GREY)
    axes.set_title(CHAMBERS[chamber], loc="left", size=11.5, weight="bold", color=colour)
    axes.set_xlabel("Volume (mL)", color=GREY)
    axes.set_ylabel("Pressure (mmHg)", color=GREY)
    axes.margins(0.08)
    axes.grid(color=RULE, linewidth=0.7)
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)
    axes.tick_params(colors=GREY, length=0, labelsize=9)


def _figures(volume: Array, pressure: Array) -> str:
    stroke = np.ptp(volume)
    fraction = f"  ·  EF {100 * stroke / volume.max():.0f} %" if volume.max() > 0 else ""
    return f"SV {stroke:.0f} mL{fraction}  ·  peak {pressure.max():.0f} mmHg"


def _mark_direction(axes: Axes, volume: Array, pressure: Array, colour: str) -> None:
    """Arrowheads, evenly spaced along the loop as it is drawn."""
    if np.ptp(volume) == 0 or np.ptp(pressure) == 0:
        return
    length = np.cumsum(np.hypot(np.diff(volume) / np.ptp(volume), np.diff(pressure) / np.ptp(pressure)))
    arrow = {"arrowstyle": "-|>", "color": colour, "mutation_scale": 16, "shrinkA": 0, "shrinkB": 0}
    for i in np.searchsorted(length, length[-1] * np.array([0.125, 0.375, 0.625, 0.875])):
        axes.annotate("", xy=(volume[i + 1], pressure[i + 1]), xytext=(volume[i], pressure[i]), arrowprops=arrow)
