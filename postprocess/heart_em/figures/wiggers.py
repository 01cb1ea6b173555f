"""One beat of the left heart, on a common time axis."""
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .style import COLOURS, GREY, INK, Entries, add_legend, beat_time, dress, new_figure

# Each curve has its column, its name, its colour in a single run, and its line in a comparison.
PANELS = [
    ("Pressure (mmHg)", 2.3, [("p_LV_mmHg", "LV", COLOURS["LV"], "-"), ("p_aorta_mmHg", "Aorta", "#7b52ab", "--"),
                              ("p_LA_mmHg", "LA", COLOURS["LA"], ":")]),
    ("LV volume (mL)", 1.15, [("V_LV_mL", "LV", COLOURS["LV"], "-")]),
    ("Flow (mL/s)", 1.15, [("Q_AV_mL_per_s", "Aortic", "#7b52ab", "-"),
                           ("Q_MV_mL_per_s", "Mitral", COLOURS["LA"], ":")]),
    ("Lead II (mV)", 1.0, [("ecg_II_mV", "II", INK, "-")]),
]
EVENTS = ["inflow_closes_ms", "outflow_opens_ms", "outflow_closes_ms", "inflow_opens_ms"]
PHASES = [("IVC", "#e9edf2"), ("Ejection", "#fcf3f3"), ("IVR", "#e9edf2")]


def wiggers(entries: Entries) -> Figure | None:
    if not any("LV" in entry.run.chambers for entry in entries):
        return None
    panels = [panel for panel in PANELS if any(panel[2][0][0] in entry.run.traces for entry in entries)]
    single = len(entries) == 1
    figure = new_figure("Wiggers diagram", entries, 5.2, 6.4)
    rows = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=[panel[1] for panel in panels])[:, 0]
    for axes, (label, _, curves) in zip(rows, panels):
        dress(axes, x="Time in the beat (ms)" if axes is rows[-1] else "", y=label)
        axes.margins(x=0)
        lines = {}
        for entry in entries:
            for column, name, colour, dashes in curves:
                if column in entry.run.traces:
                    lines[name] = {"color": colour} if single else {"color": GREY, "linestyle": dashes}
                    axes.plot(beat_time(entry.run), entry.run.traces[column][entry.run.last_beat()],
                              linewidth=1.6 if single else 1.3,
                              **(lines[name] if single else {**lines[name], "color": entry.colour}))
        if len(lines) > 1:
            add_legend(axes, list(lines.items()), loc="upper left")
    figure.align_ylabels()
    ventricle = entries[0].run.biomarkers().get("LV", {})
    if single and entries[0].run.beats() and all(event in ventricle for event in EVENTS):
        _shade_phases(list(rows), [ventricle[event] for event in EVENTS])
    return figure


def _shade_phases(rows: list[Axes], times: list[float]) -> None:
    for start, end, (name, colour) in zip(times, times[1:], PHASES):
        for axes in rows:
            axes.axvspan(start, end, color=colour, linewidth=0, zorder=0)
        rows[0].text((start + end) / 2, 1.015, name, transform=rows[0].get_xaxis_transform(), ha="center", va="bottom",
                     size=8, color=GREY)
