"""Arostica et al. (2025): the displacement of two points of a beating ventricle, against ten submissions."""
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from heart_em import Run
from heart_em.run import Array

from .harness import Check, Workbench, data_file, panels, read_rows

TIMES = np.linspace(0, 1, 101)
COMPONENTS = [(point, axis) for point in ("p0", "p1") for axis in "xyz"]
ALLOWED_PERCENT = {"0A": 5, "0B": 15, "1": 5}


def write_mesh(folder: Path) -> Path:
    """The benchmark's mesh, in TetGen's format."""
    for suffix, header, parts in ((".node", "3 0 0", ["nodes"]), (".ele", "4 0", ["tets_part1", "tets_part2"]),
                                  (".face", "1", ["faces"])):
        rows = [row for part in parts
                for row in read_rows(data_file(f"benchmarks/arostica2025_lv_mesh_{part}.csv").read_text())]
        text = f"{len(rows)} {header}\n" + "".join(f"{i} {' '.join(row.values())}\n" for i, row in enumerate(rows))
        file = (folder / "ellipsoid").with_suffix(suffix)
        if not file.exists() or file.read_text() != text:
            file.write_text(text)
    return folder / "ellipsoid.node"


def submissions(step: str) -> Array:
    """In mm, by submission, component and time."""
    rows = read_rows(data_file(f"benchmarks/arostica2025_lv_step{step}.csv").read_text())
    by_code = [[row for row in rows if row["code"] == code] for code in sorted({row["code"] for row in rows})]
    return np.array([[np.interp(TIMES, [float(row["t_s"]) for row in own],
                                [1000 * float(row[f"{point}_u{axis}_m"]) for row in own])
                      for point, axis in COMPONENTS] for own in by_code])


def curves(run: Run) -> Array:
    return np.array([np.interp(TIMES, run.time, run.traces[f"u{axis}_{point}_mm"]) for point, axis in COMPONENTS])


def distance_percent(ours: Array, mean: Array) -> float:
    return float(100 * np.linalg.norm(ours - mean) / np.linalg.norm(mean))


def study(bench: Workbench) -> Iterator[Check]:
    mesh = write_mesh(bench.folder)
    figure, axes = panels(3, 6, sharex=True)
    figure.set_size_inches(14, 6.5)
    for (step, allowed), plots in zip(ALLOWED_PERCENT.items(), axes):
        theirs = submissions(step)
        ours = curves(bench.run(f"arostica_{step}", f"verification/arostica_{step}.yaml", {"mesh.file": mesh}))
        for point, part in (("p0", slice(0, 3)), ("p1", slice(3, 6))):
            yield Check(f"Step {step}, L2 distance of {point} from the mean of ten [%]",
                        distance_percent(ours[part], theirs.mean(axis=0)[part]), high=allowed)
        if step == "1":
            yield Check("Step 1, x displacement of p0 at 0.48 s [mm]", ours[0, 48], "-35.35", -35.82, -34.35)
        for i, plot in enumerate(plots):
            plot.plot(TIMES, theirs[:, i].T, color="0.7", linewidth=0.8)
            plot.plot(TIMES, ours[i], color="C3")
            plot.set_title("Step {}, {} u{}".format(step, *COMPONENTS[i]), fontsize="medium")
    figure.supxlabel("Time, s. Red: heart_em. Grey: the ten submissions")
    figure.supylabel("Displacement, mm")
    bench.save(figure, "arostica")
