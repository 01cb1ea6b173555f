"""The traces of wall motion and of probes."""
import re

from matplotlib.figure import Figure

from .style import FULL_WIDTH, GREY, RUN_COLOURS, Entries, add_legend, beat_time, dress, new_figure

# The title of a panel, and the pattern of its columns, whose group names the curve.
Panels = dict[str, str]
MOTION = {"Descent (mm)": r"descent_(.+)_mm", "LV stretch": r"stretch_(.+)", "LV twist (°)": r"(twist)_deg"}
PROBES = {"Potential (mV)": r"potential_(.+)_mV",
          **{f"Displacement along {axis} (mm)": rf"u{axis}_(.+)_mm" for axis in "xyz"}}
LOADS = {"Pressure (mmHg)": r"p_(.+)_mmHg", "Cavity volume (mL)": r"V3D_(.+)_mL"}
DASHES = ["-", "--", ":", "-."]
MOST_NAMES = 12


def wall_motion(entries: Entries) -> Figure | None:
    return _figure("Wall motion", entries, MOTION, whole_run=False)


def probes(entries: Entries) -> Figure | None:
    """Over the whole run, and with the loads where no circulation shows them."""
    panels = PROBES if any(entry.run.chambers for entry in entries) else PROBES | LOADS
    return _figure("Probes and loads", entries, panels, whole_run=True)


def _figure(topic: str, entries: Entries, panels: Panels, whole_run: bool) -> Figure | None:
    names = [name for entry in entries if len(entry.run.time) > 1 for name in entry.run.traces]
    found = {title: columns for title, pattern in panels.items()
             if (columns := {name: match[1] for name in names if (match := re.fullmatch(pattern, name))})}
    if not found:
        return None
    single, across = len(entries) == 1, 2 if len(found) == 4 else min(len(found), 3)
    rows = -(-len(found) // across)
    figure = new_figure(topic, entries, min(FULL_WIDTH, 6.6 * across), 2.8 * rows)
    for place, (title, columns) in enumerate(found.items(), start=1):
        axes = figure.add_subplot(rows, across, place)
        dress(axes, title, "Time (ms)" if whole_run else "Time in the beat (ms)")
        axes.margins(x=0)
        lines = [(label, {"color": RUN_COLOURS[i % 8], "linestyle": DASHES[i // 8 % 4]} if single else
                  {"color": GREY, "linestyle": DASHES[i % 4]}) for i, label in enumerate(columns.values())]
        for entry in entries:
            time, shown = (1000 * entry.run.time, slice(None)) if whole_run else (beat_time(entry.run),
                                                                                  entry.run.last_beat())
            for column, (_, style) in zip(columns, lines):
                if column in entry.run.traces:
                    axes.plot(time, entry.run.traces[column][shown], linewidth=1.5,
                              **(style if single else {**style, "color": entry.colour}))
        if len(lines) <= (MOST_NAMES if single else len(DASHES)) and lines[0][0] != "twist":
            add_legend(axes, lines, ncol=1 + len(lines) // 7)
    return figure
