"""How the beats settle."""
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, MaxNLocator, NullLocator

from .style import COLOURS, GREY, INK, Entries, add_legend, dress, new_figure

PANELS = [("Distance from periodic (%)", "drift_percent", ["periodicity"]),
          ("Stroke volume (mL)", "stroke_volume_mL", ["LV", "RV"]),
          ("End-diastolic volume (mL)", "V_max_mL", ["LV", "RV"]),
          ("Peak LV pressure (mmHg)", "p_max_mmHg", ["LV"]),
          ("Duration of activation (ms)", "activation_duration_ms", ["ventricles", "atria", "tissue"])]
MOST_PANELS = 4


def convergence(entries: Entries) -> Figure | None:
    panels = [(title, name, found) for title, name, groups in PANELS
              if (found := [group for group in groups if any(np.isfinite(entry.run.biomarker(group, name)).sum() > 1
                                                             for entry in entries)])][:MOST_PANELS]
    if not panels:
        return None
    single = len(entries) == 1
    figure = new_figure("From beat to beat", entries, max(3.3 * len(panels), 5), 2.6)
    for axes, (title, name, groups) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels):
        dress(axes, title, "Beat")
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
        lines = [(group, {"color": COLOURS.get(group, INK) if single else GREY,
                          "linestyle": "-" if single and group in COLOURS else dashes})
                 for group, dashes in zip(groups, ["-", "--", ":"])]
        for entry in entries:
            for group, style in lines:
                values = entry.run.biomarker(group, name)
                axes.plot(1 + np.arange(len(values)), values, marker="o", markersize=3.5, linewidth=1.5,
                          **(style if single else {**style, "color": entry.colour}))
        if len(lines) > 1:
            add_legend(axes, lines)
        low, high = axes.dataLim.intervaly
        if name == "drift_percent" and high > 20 * low > 0:
            axes.set_yscale("log")
            axes.yaxis.set(major_locator=LogLocator(numticks=6), minor_locator=NullLocator(),
                           major_formatter=FormatStrFormatter("%g"))
        elif name == "drift_percent":
            axes.set_ylim(bottom=0)
        else:
            # A settled value should look settled, and not fill its panel with the last digit.
            margin = max(0.03 * abs(high), 0.1 * (high - low), 1e-6)
            axes.set_ylim(low - margin, high + margin)
    return figure
