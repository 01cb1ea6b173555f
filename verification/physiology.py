"""The default hearts against the normal ranges of docs/physiology.md, and their responses to load."""
from collections.abc import Iterable, Iterator
from typing import Any

from heart_em import Run
from heart_em.launch import Settings
from heart_em.normal_ranges import VENTRICLES, WHOLE_HEART, Band

from .harness import Check, Workbench, data_file


def last_beat(run: Run) -> Any:
    return run.summary["beats"][-1]


def within(name: str, run: Run, bands: Iterable[Band]) -> Iterator[Check]:
    for group, marker, low, high in bands:
        yield Check(f"{name}: {group} {marker}", last_beat(run)[group][marker], "", low, high)


def stroke(run: Run, beat: int = -1, chamber: str = "LV") -> float:
    return float(run.summary["beats"][beat][chamber]["stroke_volume_mL"])


def healthy_heart(bench: Workbench) -> Iterator[Check]:
    run = bench.run("whole_heart", "whole_heart.yaml")
    yield from within("Whole heart", run, VENTRICLES + WHOLE_HEART)
    for atrium in ("LA", "RA"):
        yield Check(f"Whole heart: {atrium} A loop, anticlockwise [mmHg mL]", last_beat(run)[atrium]["A_loop_mmHg_mL"],
                    low=1)
        yield Check(f"Whole heart: {atrium} V loop, clockwise [mmHg mL]", last_beat(run)[atrium]["V_loop_mmHg_mL"],
                    high=-1)
    for what, other in (("the RV", stroke(run, -1, "RV")), ("beat 5", stroke(run, -2))):
        yield Check(f"Whole heart: stroke volume against {what} [%]", 100 * (stroke(run) / other - 1), "", -2, 2)

    limp = {"time.beats": 7, "fields": "none",
            "activation.LA.contractility": "0 Pa", "activation.RA.contractility": "0 Pa"}
    without = bench.run("no_atrial_kick", "whole_heart.yaml", limp, options=[f"--resume-from={run.folder}"])
    yield Check("No atrial contraction: change of LV filling [mL]",
                last_beat(without)["LV"]["V_max_mL"] - last_beat(run)["LV"]["V_max_mL"], high=-1)


def ventricle(bench: Workbench) -> Iterator[Check]:
    settled = bench.run("left_ventricle", "left_ventricle.yaml")
    yield from within("One ventricle", settled, VENTRICLES)

    def after(name: str, changes: Settings) -> Run:
        return bench.run(name, "left_ventricle.yaml", {"time.beats": 8, "fields": "none", **changes},
                         options=[f"--resume-from={settled.folder}"])

    def end_systolic_slope(low: Run, high: Run) -> float:
        """Of the line through the corners where the aortic valve shuts."""
        (v0, p0), (v1, p1) = ((run.volume("LV")[row], run.pressure("LV")[row]) for run in (low, high)
                              for row in [(run.traces["Q_AV_mL_per_s"] > 0).nonzero()[0][-1]])
        return float((p1 - p0) / (v1 - v0))

    afterload = {"circulation.AR_SYS.resistance": "1.6 mmHg s/mL"}
    stronger = {"activation.LV.contractility": "22 MPa"}
    control, loaded = after("control", {}), after("afterload", afterload)
    filled = after("preload", {"circulation.AR_PUL.resistance": "0.02 mmHg s/mL",
                               "circulation.VEN_SYS.resistance": "0.02 mmHg s/mL"})
    yield Check("More preload: change of the end-diastolic volume [mL]",
                last_beat(filled)["LV"]["V_max_mL"] - last_beat(control)["LV"]["V_max_mL"], low=1)
    yield Check("More preload: change of the stroke volume [mL]", stroke(filled) - stroke(control), low=1)
    yield Check("More afterload: change of the stroke volume [mL]", stroke(loaded) - stroke(control), high=-1)
    yield Check("More contractility: factor on the end-systolic slope",
                end_systolic_slope(after("stronger", stronger), after("stronger_afterload", {**stronger, **afterload}))
                / end_systolic_slope(control, loaded), low=1.05)


def biventricle(bench: Workbench) -> Iterator[Check]:
    return within("Two ventricles", bench.run("biventricle", "biventricle.yaml"), VENTRICLES)


def kit_heart(bench: Workbench) -> Iterator[Check]:
    mesh = data_file("meshes/kit_four_chamber/heartT4.node")
    run = bench.run("kit_four_chamber", "kit_four_chamber.yaml", {"mesh.file": mesh})
    yield from within("KIT heart", run, VENTRICLES)
