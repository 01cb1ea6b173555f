"""The twelve leads of one beat, laid out as on ECG paper."""
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..arrays import finite
from .style import FULL_WIDTH, GREY, INK, Entries, beat_time, new_figure

LEADS = [["I", "aVR", "V1", "V4"], ["II", "aVL", "V2", "V5"], ["III", "aVF", "V3", "V6"]]
BOX_MS, BOXES_PER_ROW, BOXES_PER_LINE = 40, 10, 5
MARGIN = 2  # boxes


def ecg(entries: Entries) -> Figure | None:
    curves = [(entry, row, column, entry.run.traces[name][entry.run.last_beat()])
              for entry in entries if len(entry.run.time) > 1
              for row, leads in enumerate(LEADS) for column, lead in enumerate(leads)
              if (name := f"ecg_{lead}_mV") in entry.run.traces]
    if not curves:
        return None
    # Limb and chest leads each get a gain, since those of the chest may be several times as large.
    box_mV = [_box_height(max((np.abs(finite(values)).max(initial=0) for _, _, column, values in curves
                               if column // 2 == half), default=0)) for half in (0, 1)]
    longest = max(beat_time(entry.run)[-1] for entry, *_ in curves)
    boxes = max(2, int(np.ceil(longest / (BOXES_PER_LINE * BOX_MS) - 1e-6))) * BOXES_PER_LINE

    figure = new_figure("Pseudo-ECG", entries, FULL_WIDTH, 5.8)
    axes = figure.add_subplot()
    _rule_paper(axes, 4 * boxes, 3 * BOXES_PER_ROW)
    for entry, row, column, values in curves:
        axes.plot(column * boxes + beat_time(entry.run) / BOX_MS,
                  (2.5 - row) * BOXES_PER_ROW + values / box_mV[column // 2],
                  color=entry.colour if len(entries) > 1 else INK, linewidth=1.25)
    for row, leads in enumerate(LEADS):
        for column, lead in enumerate(leads):
            axes.text((column + 0.02) * boxes, (2.83 - row) * BOXES_PER_ROW, lead, size=10, weight="bold", color=INK)
    axes.set_xlabel(f"A small box is {BOX_MS} ms wide. It is {box_mV[0]:g} mV high in the limb leads, and "
                    f"{box_mV[1]:g} mV in the chest leads.", size=8.5, color=GREY, loc="left")
    return figure


def _box_height(peak: float) -> float:
    """The least of 1, 2 or 5 times a power of ten at which the peak stays on the paper."""
    least = peak / (BOXES_PER_ROW / 2 + MARGIN) if peak > 1e-6 else 0.1
    return float(min(height for height in 10 ** np.floor(np.log10(least)) * np.array([1, 2, 5, 10]) if height >= least))


def _rule_paper(axes: Axes, width: int, height: int) -> None:
    axes.set(xlim=(0, width), ylim=(-MARGIN, height + MARGIN), xticks=[], yticks=[], facecolor="#fffafa")
    axes.spines[:].set_color("#efb9b9")
    for every, colour in (1, "#fae3e3"), (BOXES_PER_LINE, "#efb9b9"):
        style = {"color": colour, "linewidth": 0.6, "zorder": every / 10}
        axes.vlines(range(0, width, every), -MARGIN, height + MARGIN, **style)
        axes.hlines(range(-BOXES_PER_LINE, height + MARGIN, every), 0, width, **style)
