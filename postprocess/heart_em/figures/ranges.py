"""Biomarkers against their normal ranges."""
from matplotlib.figure import Figure

from ..biomarkers import markers_of
from ..text import rounded
from .style import GREY, INK, Entries, new_figure

OUTSIDE = "#c2410c"


def ranges(entries: Entries) -> Figure | None:
    markers = [marker for marker in markers_of([entry.run for entry in entries]) if marker.normal]
    if not markers:
        return None
    single = len(entries) == 1
    figure = new_figure("Biomarkers and normal ranges", entries, 7.8, 0.2 + 0.24 * len(markers))
    axes = figure.add_subplot(xlim=(-1.25, 1.4), ylim=(len(markers), -1))
    axes.set_axis_off()
    axes.hlines(range(len(markers)), 0, 1, color="#eef0f3", linewidth=7)
    axes.hlines(range(len(markers)), 0.25, 0.75, color="#bfe3cd", linewidth=7)
    writing = {"va": "center", "size": 8, "in_layout": False}
    for row, marker in enumerate(markers):
        if row == 0 or marker.group != markers[row - 1].group:
            axes.text(-1.25, row, marker.group_label, weight="bold", color=INK, **writing)
        axes.text(-0.76, row, marker.label, color=INK, **writing)
        axes.text(1.04, row, f"{marker.normal_text} {marker.unit}", color=GREY, **writing)
    for entry in entries:
        values = [marker.value(entry.run) for marker in markers]
        colours = [entry.colour if not single else INK if marker.verdict(value) == "normal" else OUTSIDE
                   for marker, value in zip(markers, values)]
        axes.scatter([marker.place(value) for marker, value in zip(markers, values)], range(len(markers)), s=26,
                     c=colours, zorder=3)
        for row, (value, colour) in enumerate(zip(values, colours) if single else ()):
            axes.text(-0.04, row, rounded(value), ha="right", color=colour, **writing)
    return figure
