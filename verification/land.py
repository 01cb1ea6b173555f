"""Land et al. (2015): three static problems. The references are the finest results of Simula's entry."""
from collections.abc import Iterator

from heart_em.launch import Settings

from .harness import Check, Workbench, panels

APICES = {2: ((-26.612, 0.1), (-28.279, 0.1)), 3: ((-12.347, 0.5), (-15.452, 0.3))}
CAVITIES = {2: (10734, 0.01), 3: (1796, 0.015)}


def problem(bench: Workbench, number: int, settings: Settings | None = None) -> Iterator[Check]:
    traces = bench.run(f"land{number}", f"verification/land{number}.yaml", settings).traces
    if number == 1:
        yield Check.near("Problem 1, z of the tip [mm]", 1 + traces["uz_tip_mm"][0], 4.17, 0.02)
        return
    for side, start, expected in zip(("endocardial", "epicardial"), (-17, -20), APICES[number]):
        yield Check.near(f"Problem {number}, {side} apex [mm]", start + traces[f"uz_{side}_apex_mm"][0], *expected)
    volume, share = CAVITIES[number]
    yield Check.near(f"Problem {number}, cavity [mm³]", 1000 * traces["V3D_LV_mL"][0], volume, share * volume)


def study(bench: Workbench) -> Iterator[Check]:
    checks = [check for number in (1, 2, 3) for check in problem(bench, number)]
    yield from checks
    figure, plot = panels(1, 1)
    figure.set_size_inches(7, 2.6)
    plot.axvspan(-1, 1, color="0.9")
    for check in reversed(checks):
        assert check.low is not None and check.high is not None
        plot.plot(2 * (check.ours - check.low) / (check.high - check.low) - 1, check.quantity, "o", color="C3")
    plot.set_xlabel("Distance from the reference, in tolerances")
    bench.save(figure, "land")
