"""What the figures share: colours, the header, and the look of a panel."""
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..arrays import Array
from ..run import Run
from ..text import printable

INK, GREY, RULE, FAINT = "#22272e", "#66707b", "#e6e9ec", "#c9ced4"
COLOURS = {"LA": "#d9772b", "RA": "#1f9187", "LV": "#b92a3e", "RV": "#2b62ad"}
# After Okabe and Ito, so that readers who confuse red and green can tell the runs apart.
RUN_COLOURS = ["#3d4654", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7b52ab"]
EARLY_TO_LATE = LinearSegmentedColormap.from_list(
    "early to late", ["#c2283c", "#f0713b", "#fbc55a", "#cfe58a", "#62c1a4", "#3583bd", "#57459e"])
HEADER_HEIGHT, LEGEND_ROW, FULL_WIDTH = 0.8, 0.24, 13.2  # inches
LEAST_ROOM = 36  # characters that any figure leaves the label of a run


@dataclass(frozen=True)
class Entry:
    """A run, with the name and the colour by which a comparison shows it."""
    run: Run
    label: str
    colour: str


Entries = Sequence[Entry]


def entries_of(runs: Sequence[Run]) -> list[Entry]:
    """Runs go by their titles, and by their folders where they share one."""
    titles, names = [run.title for run in runs], [run.folder.resolve().name for run in runs]
    if len(set(names)) < len(runs):
        names = [str(run.folder) for run in runs]
    labels = [name if titles.count(title) > 1 else title for title, name in zip(titles, names)]
    if len({printable(label, LEAST_ROOM) for label in labels}) < len(runs):
        labels = [label if label == name else f"{name}: {label}" for label, name in zip(labels, names)]
    colours = RUN_COLOURS if len(runs) <= len(RUN_COLOURS) else [
        to_hex(colour) for colour in colormaps["viridis"](np.linspace(0, 0.88, len(runs)))]
    return [Entry(run, printable(label), colour) for run, label, colour in zip(runs, labels, colours)]


def new_figure(topic: str, entries: Entries, width: float, height: float, legend: bool = True) -> Figure:
    """With a header, under which `height` inches are free. A comparison gets a legend."""
    compared = len(entries) > 1
    room = min(max(len(entry.label) for entry in entries), 48)
    columns = max(1, int(width / (0.75 + 0.075 * room)))
    top = HEADER_HEIGHT + (LEGEND_ROW * -(-len(entries) // columns) + 0.1 if compared and legend else 0)
    height += top
    figure = Figure(figsize=(width, height), dpi=170, layout="constrained")
    figure.get_layout_engine().set(rect=(0, 0, 1, 1 - top / height), w_pad=0.12, h_pad=0.07)

    title = topic if compared else printable(entries[0].run.title, int(10 * width))
    subtitle = f"{len(entries)} runs" if compared else f"{topic}  ·  {_moment(entries[0].run)}"
    figure.text(0.15 / width, 1 - 0.38 / height, title, size=min(15, 100 * width / max(len(title), 1)), weight="bold",
                color=INK, parse_math=False)
    figure.text(0.15 / width, 1 - 0.64 / height, subtitle, size=9, color=GREY, parse_math=False)
    if compared and legend:
        add_legend(figure, [(entry.label, {"color": entry.colour, "linewidth": 3}) for entry in entries], size=9,
                   ncol=columns, loc="upper left", bbox_to_anchor=(0.05 / width, 1 - HEADER_HEIGHT / height))
    return figure


def add_legend(parent: Figure | Axes, lines: Sequence[tuple[str, dict[str, Any]]], size: float = 8,
               **placing: Any) -> None:
    # Matplotlib would drop a label that starts with an underscore, and take dollars for a formula.
    legend = parent.legend([Line2D([], [], **style) for _, style in lines], ["label"] * len(lines), frameon=False,
                           fontsize=size, labelcolor=INK, handlelength=1.7, columnspacing=1.2, **placing)
    for text, (label, _) in zip(legend.get_texts(), lines):
        text.set(text=printable(label, 48), parse_math=False)


def dress(axes: Axes, title: str = "", x: str = "", y: str = "", colour: str = INK) -> None:
    name_panel(axes, title, colour)
    axes.set_xlabel(x, color=GREY, size=8.5)
    axes.set_ylabel(y, color=GREY, size=8.5)
    axes.grid(color=RULE, linewidth=0.7)
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)
    axes.tick_params(which="both", colors=GREY, length=0, labelsize=8)
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    axes.ticklabel_format(useOffset=False)


def name_panel(axes: Axes, title: str, colour: str = INK, room: int = 40, place: str = "left") -> None:
    axes.set_title(printable(title, room), loc=place, size=9.5, weight="bold", color=colour, parse_math=False, y=1)


def add_colour_bar(figure: Figure, shades: Any, axes: Any, label: str, **placing: Any) -> None:
    bar = figure.colorbar(shades, ax=axes, **placing)
    bar.set_label(label, color=GREY, size=8.5)
    bar.outline.set_visible(False)
    bar.ax.tick_params(which="both", colors=GREY, length=0, labelsize=8)


def beat_time(run: Run) -> Array:
    """Of the rows of `last_beat`, in ms from the first."""
    time = run.time[run.last_beat()]
    return np.asarray(1000 * (time - time[:1]))


def _moment(run: Run) -> str:
    if run.beats() and run.period:
        shown = f"beat {round(run.time[run.last_beat()][-1] / run.period)} at {60 / run.period:.0f} per minute"
    else:
        shown = f"up to {run.time[-1]:.4g} s" if len(run.time) else "no steps yet"
    return shown if run.status == "done" else f"{shown}  ·  {printable(run.status, 20)}"
