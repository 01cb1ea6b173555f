"""Niederer et al. (2011): activation times in a slab, at nine resolutions."""
from collections.abc import Iterator

import numpy as np

from .harness import Check, NoData, Workbench, data_file, panels, read_rows

SIZES_MM = (0.5, 0.2, 0.1)
STEPS_MS = (0.05, 0.01, 0.005)


def activation_times(bench: Workbench, size: float, step: float) -> dict[str, float]:
    settings = {"mesh.size": f"{size} mm", "electrophysiology.step": f"{step} ms",
                "time.end": "70 ms" if size > 0.2 else "50 ms"}
    return dict(bench.run(f"niederer_{size}_{step}", "verification/niederer.yaml", settings).summary["activation_ms"])


def study(bench: Workbench) -> Iterator[Check]:
    times = {(size, step): activation_times(bench, size, step) for size in SIZES_MM for step in STEPS_MS}
    for (size, step), at in times.items():
        quantity = f"P8 at {size} mm, {step} ms [ms]"
        if size == 0.5:
            yield Check(quantity, at["P8"], "54.0 to 58.1, like schemes")
        elif (size, step) in ((0.2, 0.05), (0.1, 0.005)):
            yield Check(quantity, at["P8"], "eleven codes, finest level", 37.8, 48.7)
        else:
            yield Check(quantity, at["P8"], "37.8 to 40.6, like schemes")
    first = [at["P1"] for at in times.values()]
    yield Check("P1, least of the nine [ms]", min(first), "1.22", 1.2, 1.35)
    yield Check("P1, greatest of the nine [ms]", max(first), "1.30", 1.2, 1.35)

    # P8 is not monotone in the size above 0.1 mm, so the extrapolation takes two levels from there down.
    # The errors are of first order in the step and of second order in the size.
    finer = activation_times(bench, 1 / 14, 0.05)["P8"]
    in_size = (finer - times[0.1, 0.05]["P8"]) / (1 - (1 / 1.4) ** 2)
    in_step = times[0.1, 0.005]["P8"] - times[0.1, 0.01]["P8"]
    yield Check("P8, extrapolated to zero size and step [ms]", times[0.1, 0.005]["P8"] + in_size + in_step,
                "between elements and volumes", 40, 45.5)
    draw(bench, times)


def draw(bench: Workbench, times: dict[tuple[float, float], dict[str, float]]) -> None:
    try:
        others = read_rows(data_file("benchmarks/niederer2011_activation_times.csv").read_text())
    except NoData:
        others = []
    probes = [f"P{i}" for i in range(1, 10)]
    figure, axes = panels(1, 3, sharey=True)
    for size, plot in zip(SIZES_MM, axes):
        like = [row for row in others if float(row["dx_mm"]) == size and "consistent" in row["method"]]
        for i, row in enumerate(like):
            plot.plot([float(row[f"{probe}_ms"] or np.nan) for probe in probes], "_", color="0.5", markersize=18,
                      label=None if i else "other consistent-mass codes")
        for step, marker in zip(STEPS_MS, "ox+"):
            plot.plot(probes, [times[size, step][probe] for probe in probes], marker, fillstyle="none",
                      label=f"heart_em, {step} ms")
        plot.set_title(f"{size} mm")
    axes[0].set_ylabel("Activation time, ms")
    axes[-1].legend(fontsize="small", loc="upper left")
    bench.save(figure, "niederer")
