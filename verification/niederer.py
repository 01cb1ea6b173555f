"""Niederer et al. (2011): activation times in a slab, at nine resolutions."""
from collections.abc import Iterator

import numpy as np

from .harness import Check, NoData, Workbench, data_file, panels, read_rows

SIZES_MM = (0.5, 0.2, 0.1)
STEPS_MS = (0.05, 0.01, 0.005)


def activation_times(bench: Workbench, size: float, step: float, lumping: float = 0) -> dict[str, float]:
    settings = {"mesh.size": f"{size} mm", "electrophysiology.step": f"{step} ms",
                "time.end": "120 ms" if size > 0.2 else "50 ms", "electrophysiology.mass_lumping": lumping}
    run = bench.run(f"niederer_{size}_{step}_{lumping}", "verification/niederer.yaml", settings)
    return dict(run.summary["activation_ms"])


def study(bench: Workbench) -> Iterator[Check]:
    default = activation_times(bench, 0.2, 0.05)
    yield Check("Default scheme, P8 at 0.2 mm, 0.05 ms [ms]", default["P8"], "38.55, acCELLerate", 37.8, 48.7)
    times = {(size, step): activation_times(bench, size, step, 0.5) for size in SIZES_MM for step in STEPS_MS}
    for (size, step), at in times.items():
        quantity = f"Half lumped, P8 at {size} mm, {step} ms [ms]"
        if (size, step) == (0.1, 0.005):
            yield Check(quantity, at["P8"], "eleven codes", 37.8, 48.7)
        else:
            yield Check(quantity, at["P8"])
    first = [at["P1"] for at in (default, *times.values())]
    yield Check("P1, the least of all [ms]", min(first), "1.22", 1.2, 1.35)
    yield Check("P1, the greatest of all [ms]", max(first), "1.30", 1.2, 1.35)

    # At 0.2 mm the stimulus does not fit the grid, so the extrapolation takes a level below 0.1 mm. The errors are
    # taken as of first order in the step, and of second order in the size.
    finer = activation_times(bench, 1 / 14, 0.05, 0.5)["P8"]
    yield Check("Half lumped, P8 at 1/14 mm, 0.05 ms [ms]", finer)
    in_size = (finer - times[0.1, 0.05]["P8"]) / (1 - 1 / 1.4**2)
    limit = 2 * times[0.1, 0.005]["P8"] - times[0.1, 0.01]["P8"] + in_size
    yield Check("P8, extrapolated to zero size and step [ms]", limit, "elements to volumes", 40, 45.5)
    draw(bench, times)


def draw(bench: Workbench, times: dict[tuple[float, float], dict[str, float]]) -> None:
    try:
        others = read_rows(data_file("benchmarks/niederer2011_activation_times.csv").read_text())
    except NoData:
        others = []
    probes = [f"P{i}" for i in range(1, 10)]
    figure, axes = panels(1, 3)
    for size, plot in zip(SIZES_MM, axes):
        like = [row for row in others if float(row["dx_mm"]) == size]
        for i, row in enumerate(like):
            plot.plot([float(row[f"{probe}_ms"] or np.nan) for probe in probes], "_", color="0.5", markersize=18,
                      label=None if i else "other codes")
        for step, marker in zip(STEPS_MS, "ox+"):
            plot.plot(probes, [times[size, step][probe] for probe in probes], marker, fillstyle="none",
                      label=f"heart_em, {step} ms")
        plot.set_title(f"{size} mm")
    axes[0].set_ylabel("Activation time, ms")
    figure.legend(*axes[-1].get_legend_handles_labels(), fontsize="small", ncol=4, loc="lower center")
    figure.supxlabel(" ")  # room for the legend
    bench.save(figure, "niederer")
