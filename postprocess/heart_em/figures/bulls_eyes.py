"""The left ventricle in the 17 segments of Cerqueira et al., Circulation 105:539, 2002, seen from the apex."""
import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Wedge
from matplotlib.ticker import MaxNLocator

from ..arrays import Array, finite
from .style import (EARLY_TO_LATE, FAINT, FULL_WIDTH, GREY, INK, LEAST_ROOM, Entries, add_colour_bar, name_panel,
                    new_figure)

QUANTITIES = {"activation_ms": ("Activation", "Activation (ms in the beat)"),
              "circumferential_strain_percent": ("Circumferential strain", "Circumferential strain at end-systole (%)")}
# The outer radius, and the angles at the middle and across. They run anticlockwise from the front, which is at the top.
SEGMENTS = [*((radius, 90 + 60 * i, 60) for radius in (4, 3) for i in range(6)),
            *((2, 90 + 90 * i, 90) for i in range(4)), (1, 90, 360)]
WALLS = {"Anterior": (90, 0), "Septal": (180, 90), "Inferior": (270, 0), "Lateral": (0, -90)}
MOST_COLUMNS = 4


def bulls_eyes(entries: Entries) -> Figure | None:
    quantities = [name for name in QUANTITIES if any(name in entry.run.segments() for entry in entries)]
    if not quantities:
        return None
    shown = [entry for entry in entries if entry.run.segments()]
    columns = min(len(shown), MOST_COLUMNS)
    rows = -(-len(shown) // columns)
    beside = columns <= 2
    width = min(FULL_WIDTH, (3.5 * columns + 1) * (len(quantities) if beside else 1))
    figure = new_figure("AHA segments", entries, width, 3.6 * rows * (1 if beside else len(quantities)), legend=False)
    blocks = figure.add_gridspec(*((1, len(quantities)) if beside else (len(quantities), 1)))
    for block, name in zip(blocks, quantities):
        values = [entry.run.segments().get(name, np.full(17, np.nan)) for entry in shown]
        shades = _shades(name, finite(np.array(values)))
        grid = block.subgridspec(rows, columns)
        panels = [figure.add_subplot(grid[place]) for place in range(len(shown))]
        for axes, entry, own in zip(panels, shown, values):
            _draw(axes, own, shades)
            name_panel(axes, entry.label if len(entries) > 1 else QUANTITIES[name][0],
                       entry.colour if len(entries) > 1 else INK, room=LEAST_ROOM, place="center")
        add_colour_bar(figure, shades, panels, QUANTITIES[name][1], shrink=0.75, aspect=22 * rows,
                       ticks=MaxNLocator(6, steps=[1, 2, 5, 10]))
    return figure


def _shades(name: str, values: Array) -> ScalarMappable:
    if name == "activation_ms":
        first, last = (values.min(), values.max()) if len(values) else (0, 1)
        return ScalarMappable(Normalize(first, max(last, first + 1)), EARLY_TO_LATE)
    reach = 1.15 * np.abs(values).max(initial=1)
    return ScalarMappable(Normalize(-reach, reach), colormaps["RdBu_r"])


def _draw(axes: Axes, values: Array, shades: ScalarMappable) -> None:
    for (radius, middle, span), value in zip(SEGMENTS, values):
        known = np.isfinite(value)
        colour = shades.to_rgba(value) if known else FAINT
        axes.add_patch(Wedge((0, 0), radius, middle - span / 2, middle + span / 2, width=1, facecolor=colour,
                             edgecolor="white" if radius > 1 else "none", linewidth=1.4, zorder=1 if radius > 1 else 0))
        written = str(round(value)).replace("-", "−") if known else "–"
        is_dark = known and np.dot(colour[:3], [0.3, 0.59, 0.11]) < 0.53
        axes.text(*_polar(radius - 0.5 if radius > 1 else 0, middle), written, ha="center", va="center", size=8.5,
                  color="white" if is_dark else INK)
    for wall, (angle, slant) in WALLS.items():
        axes.text(*_polar(4.3, angle), wall, ha="center", va="center", size=8, color=GREY, rotation=slant)
    axes.set(xlim=(-4.6, 4.6), ylim=(-4.6, 4.6), aspect="equal")
    axes.set_axis_off()


def _polar(radius: float, degrees: float) -> tuple[float, float]:
    return radius * np.cos(np.radians(degrees)), radius * np.sin(np.radians(degrees))
