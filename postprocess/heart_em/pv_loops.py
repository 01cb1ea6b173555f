"""Pressure against volume, for each chamber."""
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .figures.style import COLOURS, GREY, INK, Entries, dress, entries_of, new_figure
from .run import CHAMBERS, Array, Run, RunError

WIDTH, HEIGHT = 7.8, 6.4  # inches


def pv_loops(run: Run) -> Figure:
    """Atria above ventricles. The last whole beat stands out, and all else is faint."""
    figure = loops(entries_of([run]))
    if figure is None:
        raise RunError(f"{run.folder / 'traces.csv'} has no chamber, so there is no loop to draw.")
    return figure


def loops(entries: Entries) -> Figure | None:
    """A comparison shows the last whole beat of each run."""
    chambers = [chamber for chamber in CHAMBERS if any(chamber in entry.run.chambers for entry in entries)]
    if not chambers:
        return None
    columns = min(len(chambers), 2)
    rows = -(-len(chambers) // columns)
    figure = new_figure("Pressure–volume loops", entries, WIDTH, HEIGHT if rows > 1 else 0.6 * HEIGHT)
    for place, chamber in enumerate(chambers, start=1):
        axes = figure.add_subplot(rows, columns, place)
        dress(axes, CHAMBERS[chamber], "Volume (mL)", "Pressure (mmHg)",
              COLOURS[chamber] if len(entries) == 1 else INK)
        axes.margins(0.08)
        if len(entries) == 1:
            _draw_all_beats(axes, entries[0].run, chamber)
            continue
        for entry in entries:
            if chamber in entry.run.chambers:
                last = entry.run.last_beat()
                axes.plot(entry.run.volume(chamber)[last], entry.run.pressure(chamber)[last], color=entry.colour,
                          linewidth=1.7)
    return figure


def _draw_all_beats(axes: Axes, run: Run, chamber: str) -> None:
    volume, pressure, colour, last = run.volume(chamber), run.pressure(chamber), COLOURS[chamber], run.last_beat()
    axes.plot(volume, pressure, color=colour, linewidth=0.8, alpha=0.28)
    axes.plot(volume[last], pressure[last], color=colour, linewidth=2, solid_capstyle="round")
    if run.beats() and np.all(np.isfinite(volume[last] + pressure[last])):
        axes.fill(volume[last], pressure[last], color=colour, alpha=0.08, linewidth=0)
        _mark_direction(axes, volume[last], pressure[last], colour)
        axes.set_title(_figures(volume[last], pressure[last]), loc="right", size=7, color=GREY, y=1)


def _figures(volume: Array, pressure: Array) -> str:
    stroke = np.ptp(volume)
    fraction = f"  ·  EF {100 * stroke / volume.max():.0f} %" if volume.max() > 0 else ""
    return f"SV {stroke:.0f} mL{fraction}  ·  peak {pressure.max():.0f} mmHg"


def _mark_direction(axes: Axes, volume: Array, pressure: Array, colour: str) -> None:
    """Arrowheads, evenly spaced along the loop as it is drawn."""
    if np.ptp(volume) == 0 or np.ptp(pressure) == 0:
        return
    length = np.cumsum(np.hypot(np.diff(volume) / np.ptp(volume), np.diff(pressure) / np.ptp(pressure)))
    arrow = {"arrowstyle": "-|>", "color": colour, "mutation_scale": 14, "shrinkA": 0, "shrinkB": 0}
    for i in np.searchsorted(length, length[-1] * np.array([0.125, 0.375, 0.625, 0.875])):
        axes.annotate("", xy=(volume[i + 1], pressure[i + 1]), xytext=(volume[i], pressure[i]), arrowprops=arrow)
