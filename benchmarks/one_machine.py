"""Speed on one and two ranks. The peers' figures are those of docs/performance.md, and are not measured here."""
import json
from collections.abc import Iterator

from heart_em import Run
from heart_em.launch import Settings
from verification import arostica
from verification.harness import Check, Workbench, read_rows

ACCELLERATE_NS = 280
CARDIOMECHANICS_US, CARDIOMECHANICS_LAND_S = 61, 140
PAPER_CORE_SECONDS = 1656


def seconds(run: Run, *parts: str) -> float:
    return float(sum(run.summary["timing"][f"{part}_s"] for part in parts or ("setup", "loop")))


def kernels(bench: Workbench) -> Iterator[Check]:
    report = json.loads(bench.output_of("kernels.json", ["kernel_bench", "--benchmark_format=json"]))
    nanoseconds = {entry["name"]: 1e9 / entry["items_per_second"] for entry in report["benchmarks"]}
    yield Check("Memory bandwidth of one core, triad [GB/s]", 1 / nanoseconds.pop("triad"))
    yield Check("Unknowns of the mechanics kernels [thousands]", int(report["context"]["unknowns"]) / 1000)
    for name, cost in nanoseconds.items():
        if not name.endswith(" plain"):
            yield Check(f"{name} [ns per cell, point or unknown]", cost)
        if f"{name} plain" in nanoseconds:
            yield Check(f"{name}: times faster than its baseline", nanoseconds[f"{name} plain"] / cost)


def slab(bench: Workbench) -> Iterator[Check]:
    def cost(name: str, settings: Settings) -> float:
        run = bench.run(name, "verification/niederer.yaml", settings, ranks=1)
        return 1e9 * seconds(run) / (int(run.summary["sizes"]["fine_vertices"]) * 1000)

    fast = cost("slab", {})
    yield Check("0.2 mm, with set-up [ns per node and step]", fast)
    plain = cost("slab_plain", {"electrophysiology.method": "plain"})
    yield Check("Times faster than the plain baseline", plain / fast, low=10)
    yield Check("Times faster than acCELLerate", ACCELLERATE_NS / fast, low=5)
    finer = cost("slab_fine", {"mesh.size": "0.1 mm"})
    yield Check("Cost per node at 0.1 mm over that at 0.2 mm", finer / fast, high=1.5)


def mechanics(bench: Workbench) -> Iterator[Check]:
    land = bench.run("land2", "verification/land2.yaml", ranks=1)
    yield Check("Land problem 2 [s]", seconds(land))
    yield Check("Times faster than CardioMechanics", CARDIOMECHANICS_LAND_S / seconds(land), low=5)

    def cost(name: str, settings: Settings) -> float:
        linear = {"mesh.file": arostica.write_mesh(bench.folder), "mesh.degree": 1, **settings}
        run = bench.run(name, "verification/arostica_1.yaml", linear, ranks=1)
        return 1e6 * seconds(run) / (3 * int(run.summary["sizes"]["coarse_vertices"]) * int(run.summary["steps"]))

    fast = cost("ventricle", {})
    yield Check("Arostica's step 1, linear, with set-up [µs per unknown and step]", fast)
    yield Check("Times faster than CardioMechanics", CARDIOMECHANICS_US / fast, low=15)
    start = {"time.end": "0.25 s"}
    full = cost("newton_full", {**start, "mechanics.solver.keep_factorisation": "false"})
    yield Check("Times faster than full Newton, over the first 0.25 s", full / cost("newton_kept", start))


def interpolant(bench: Workbench) -> Iterator[Check]:
    *_, smaller, largest = read_rows(bench.output_of("scaling.csv", ["ring_study", "--only", "scaling"]))
    growth = float(largest["source_vertices"]) / float(smaller["source_vertices"])
    yield Check("Points of the largest ring [millions]", float(largest["source_vertices"]) / 1e6)
    for name, label in (("setup_s", "Set-up [s]"), ("peak_memory_mb", "Memory [MB]")):
        yield Check(label, float(largest[name]), "")
        yield Check(f"{label} per point, over that of a ring a quarter the size",
                    float(largest[name]) / float(smaller[name]) / growth, high=1.3)


def shares(run: Run) -> Iterator[Check]:
    for part in ("electrophysiology", "mechanics", "activation", "deformation_transfer", "calcium_transfer", "output"):
        yield Check(f"Share of {part.replace('_', ' ')} [%]", 100 * seconds(run, part) / seconds(run, "loop"))


def heart(bench: Workbench) -> Iterator[Check]:
    run = bench.run("whole_heart", "whole_heart.yaml", ranks=2)
    yield Check("Six beats on 2 ranks, with set-up [min]", seconds(run) / 60, high=12)
    yield Check("Memory [GB]", run.summary["peak_memory_mb"] / 1024, high=4)
    yield from shares(run)
    one, two = (seconds(bench.run(f"beat_on_{n}", "whole_heart.yaml", {"time.beats": 1}, ranks=n), "loop")
                for n in (1, 2))
    yield Check("A beat on 2 ranks: times faster than on one", one / two, low=1.7)


def fine_heart(bench: Workbench) -> Iterator[Check]:
    run = bench.run("whole_heart_fine", "whole_heart_fine.yaml", {"time.beats": 1}, ranks=2)
    cost = 2 * seconds(run, "loop") / run.summary["steps"]
    yield Check("Fine vertices [millions]", run.summary["sizes"]["fine_vertices"] / 1e6, low=1.26)
    yield Check("Coarse vertices [thousands]", run.summary["sizes"]["coarse_vertices"] / 1e3, low=67)
    yield Check("Core-seconds per simulated ms", cost, high=PAPER_CORE_SECONDS / 200)
    yield Check("Set-up [min]", seconds(run, "setup") / 60, high=15)
    yield Check("Memory [GB]", run.summary["peak_memory_mb"] / 1024, high=16)
    yield Check("Share of both transfers [%]",
                100 * seconds(run, "deformation_transfer", "calcium_transfer") / seconds(run, "loop"), high=10)
    yield from shares(run)
