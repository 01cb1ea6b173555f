"""The slit ring of Bucelli et al., and a tight fold."""
from collections.abc import Iterator

import numpy as np

from .harness import Check, Workbench, panels, read_rows


def study(bench: Workbench) -> Iterator[Check]:
    def rows_of(case: str) -> list[dict[str, float]]:
        text = bench.output_of(f"{case}.csv", ["mpirun", "-np", str(bench.ranks), "ring_study", "--only", case])
        return [{name: float(value) for name, value in row.items() if name != "case"} for row in read_rows(text)]

    rows = rows_of("ring")
    figure, axes = panels(1, 2, sharey=True)
    for neighbours, plot in zip((1, 4), axes):
        for colour, alpha in enumerate(sorted({row["alpha"] for row in rows})):
            series = [row for row in rows if (row["M"], row["alpha"]) == (neighbours, alpha)]
            plain, geodesic = ([row for row in series if row["geodesic"] == flag] for flag in (0, 1))
            sizes, errors = ([row[name] for row in geodesic] for name in ("h_max_mm", "error"))
            label = f"M = {neighbours}, alpha = {alpha:g}"
            yield Check(f"Order, {label}", np.polyfit(np.log(sizes), np.log(errors), 1)[0], "about 1", 0.7, 1.3)
            yield Check(f"Gain near the slit on the coarsest mesh, {label}",
                        plain[0]["error_near_gap"] / geodesic[0]["error_near_gap"], "about 10", low=10)
            plot.loglog(sizes, errors, "x-", color=f"C{colour}", label=f"RL-RBF-G, alpha = {alpha:g}")
            plot.loglog(sizes, [row["error"] for row in plain], "o:", color=f"C{colour}", fillstyle="none")
        plot.set(title=f"M = {neighbours} (circles: RL-RBF)", xlabel="Largest source cell, mm")
        plot.set_xticks([5, 10, 20, 50], ["5", "10", "20", "50"])
        plot.set_xticks([], minor=True)
    axes[0].set_ylabel("Relative maximum error")
    axes[1].legend(fontsize="small")
    bench.save(figure, "ring")

    fold = [row for row in rows_of("fold") if row["geodesic"]]
    for with_threshold, without in zip(fold[::2], fold[1::2]):
        yield Check(f"Gain from the curvature threshold on the fold, alpha = {without['alpha']:g}",
                    without["error"] / with_threshold["error"], low=1)
