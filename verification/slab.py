"""A contracting slab with one perturbed fibre does not oscillate at any step."""
from collections.abc import Iterator

import numpy as np
from heart_em import Run
from heart_em.signals import sawtooth

from .harness import Check, Workbench, panels


def contraction(bench: Workbench, step_ms: float) -> Run:
    return bench.run(f"slab_{step_ms}", "verification/perturbed_slab.yaml", {"time.step": f"{step_ms} ms"}, ranks=1)


def zigzag_percent(run: Run) -> float:
    return float(100 * max(sawtooth(values) / np.ptp(values) for name, values in run.traces.items() if name != "t_s"))


def study(bench: Workbench) -> Iterator[Check]:
    figure, axes = panels(1, 2)
    for step in (1, 0.5, 0.25):
        run = contraction(bench, step)
        yield Check(f"Zigzag at {step} ms, of a displacement's range [%]", zigzag_percent(run), high=0.1)
        for plot, name in zip(axes, ("ux_end_mm", "uy_askew_mm")):
            plot.plot(1000 * run.time, run.traces[name], label=f"{step} ms")
    axes[0].set(xlabel="Time, ms", ylabel="Free end, along the slab, mm")
    axes[1].set(xlabel="Time, ms", ylabel="Perturbed cell, sideways, mm")
    axes[0].legend()
    bench.save(figure, "slab")
