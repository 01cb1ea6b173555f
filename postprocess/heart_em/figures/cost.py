"""Where the time went."""
import numpy as np
from matplotlib.figure import Figure

from ..run import Run, number
from ..text import duration, printable
from .style import GREY, INK, Entries, dress, new_figure


def seconds_by_part(run: Run) -> dict[str, float]:
    timing = {key.removesuffix("_s").replace("_", " "): number(value)
              for key, value in run.summary.get("timing", {}).items() if number(value) > 0}
    setup, loop = timing.pop("setup", 0), timing.pop("loop", 0)
    parts = {**timing, "set-up": setup, "other": loop - sum(timing.values())}
    return {part: seconds for part, seconds in parts.items() if seconds > 0}


def cost(entries: Entries) -> Figure | None:
    costs = [seconds_by_part(entry.run) for entry in entries]
    parts = sorted({part for own in costs for part in own},
                   key=lambda part: (max(own.get(part, 0) for own in costs), part))
    if not parts:
        return None
    figure = new_figure("Cost by part", entries, 7.8, 0.7 + len(parts) * min(0.14 + 0.15 * len(entries), 1))
    axes = figure.add_subplot()
    dress(axes, x="Wall time (s)")
    thickness = 0.72 / len(entries)
    for place, (entry, own) in enumerate(zip(entries, costs)):
        bars = axes.barh(np.arange(len(parts)) + 0.36 - (place + 0.5) * thickness, [own.get(part, 0) for part in parts],
                         thickness, color=entry.colour if len(entries) > 1 else "#4a78b8")
        if len(entries) <= 6:
            axes.bar_label(bars, [f"{duration(own[part])}  ·  {100 * own[part] / sum(own.values()):.0f} %"
                                  if part in own else "" for part in parts], padding=5, size=8, color=GREY)
    axes.set_yticks(range(len(parts)), [printable(part, 30) for part in parts], color=INK, size=9, parse_math=False)
    axes.grid(axis="y", visible=False)
    axes.margins(x=0.28)
    return figure
