"""The healthy heart's ECG, and what each file of params/scenarios does to it and to the beat."""
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from heart_em import Run
from heart_em.run import Array
from matplotlib.figure import Figure

from .closed_forms import measured_by
from .harness import Check, Workbench, markdown_table
from .physiology import last_beat

LEADS = ["I", "aVR", "V1", "V4", "II", "aVL", "V2", "V5", "III", "aVF", "V3", "V6"]
SCENARIOS = ["lbbb", "lbbb_paced", "infarct", "ikr_block", "hypertension"]
SCAR = [7, 12, 13, 16, 17]
TABLE = [("ecg", "QRS_duration_ms"), ("ventricles", "activation_duration_ms"), ("ecg", "QT_ms"),
         ("LV", "dpdt_max_mmHg_per_s"), ("LV", "EF_percent"), ("LV", "V_max_mL"), ("LV", "stroke_volume_mL"),
         ("AR_SYS", "p_max_mmHg"), ("AR_SYS", "p_min_mmHg")]


def first_beat(bench: Workbench, name: str) -> Run:
    """Every case starts from the same filling, so this beat shows the direct effect of its change."""
    file = "whole_heart.yaml" if name == "healthy" else f"scenarios/{name}.yaml"
    return bench.run(f"scenario_{name}", file, {"time.beats": 1, "fields": "none"})


def lead_of(run: Run, lead: str) -> tuple[Array, Array]:
    """In the last beat, over the time from its start [ms]."""
    rows = run.beats()[-1]
    return 1000 * (run.time[rows] - run.time[rows][0]), run.traces[f"ecg_{lead}_mV"][rows]


def largest_deflection(run: Run, lead: str, start: float, end: float) -> float:
    time, signal = lead_of(run, lead)
    return float(max(signal[(time >= start) & (time <= end)], key=abs))


def ecg(bench: Workbench) -> Iterator[Check]:
    yield from measured_by(bench, "ecg", "Ecg.*Plane*")
    run = bench.run("whole_heart", "whole_heart.yaml")
    waves = last_beat(run)["ecg"]
    onset, end = waves["QRS_onset_ms"], waves["QRS_onset_ms"] + waves["QRS_duration_ms"]
    yield Check("P wave in II [mV]", largest_deflection(run, "II", 0, onset - 20), "", 0.05, 0.4)
    yield Check("P duration [ms]", waves["P_duration_ms"], "", 60, 120)
    yield Check("PR interval [ms]", waves["PR_ms"], "", 120, 200)
    yield Check("QRS duration [ms]", waves["QRS_duration_ms"], high=110)
    for lead in ("I", "II", "V5"):
        yield Check(f"Largest deflection of the QRS in {lead} [mV]", largest_deflection(run, lead, onset, end), low=0.3)
        yield Check(f"Largest deflection of the T wave in {lead} [mV]",
                    largest_deflection(run, lead, end + 40, onset + waves["QT_ms"] + 40), low=0.05)
    for name in ("QT_ms", "QTc_ms", "P_axis_deg", "QRS_axis_deg", "T_axis_deg"):
        yield Check(name, waves[name])

    figure = Figure(figsize=(9, 4.6), layout="constrained")
    for axes, lead in zip(np.ravel(figure.subplots(3, 4, sharex=True, sharey=True)), LEADS):
        axes.plot(*lead_of(run, lead), color="black", linewidth=1)
        axes.set_title(lead, loc="right", y=0.75)
        axes.grid(color="mistyrose")
    figure.supxlabel("ms")
    figure.supylabel("mV")
    bench.save(figure, "ecg")


def scar_strains(run: Run) -> list[float]:
    return [last_beat(run)["segments"]["circumferential_strain_percent"][segment - 1] for segment in SCAR]


def draw(runs: Mapping[str, Run]) -> Any:
    """Each scenario in a column, over the healthy heart."""
    figure = Figure(figsize=(11, 5.6), layout="constrained")
    for column, name in zip(np.transpose(figure.subplots(3, len(SCENARIOS), sharey="row")), SCENARIOS):
        column[0].set_title(name)
        for run, colour in ((runs["healthy"], "darkgrey"), (runs[name], "firebrick")):
            for axes, lead in zip(column, ("V1", "V5")):
                axes.plot(*lead_of(run, lead), color=colour, linewidth=1)
                axes.set(xlabel="ms", ylabel=f"{lead}, mV" if name == SCENARIOS[0] else "")
            rows = run.beats()[-1]
            column[2].plot(run.volume("LV")[rows], run.pressure("LV")[rows], color=colour, linewidth=1)
        column[2].set(xlabel="mL", ylabel="LV, mmHg" if name == SCENARIOS[0] else "")
    return figure


def scenarios(bench: Workbench) -> Iterator[Check]:
    runs = {name: first_beat(bench, name) for name in ["healthy", *SCENARIOS]}
    bench.save(draw(runs), "scenarios")
    (bench.folder / "scenarios.md").write_text(markdown_table(["", *runs], [
        [f"{group} {marker}", *(f"{last_beat(run)[group][marker]:.0f}" for run in runs.values())]
        for group, marker in TABLE]))

    def change(name: str, group: str, marker: str, against: str = "healthy") -> float:
        return float(last_beat(runs[name])[group][marker] - last_beat(runs[against])[group][marker])

    yield Check("Bundle branch block: QRS [ms]", last_beat(runs["lbbb"])["ecg"]["QRS_duration_ms"], low=120)
    yield Check("Bundle branch block: change of dp/dt [mmHg/s]", change("lbbb", "LV", "dpdt_max_mmHg_per_s"), high=-100)
    for what, marker in (("QRS", ("ecg", "QRS_duration_ms")), ("dp/dt", ("LV", "dpdt_max_mmHg_per_s"))):
        yield Check(f"Pacing: share of the {what} won back [%]",
                    -100 * change("lbbb_paced", *marker, against="lbbb") / change("lbbb", *marker), "", 10, 100)
    yield Check("Infarct: change of the ejection fraction [points]", change("infarct", "LV", "EF_percent"), high=-5)
    yield Check("Infarct: least strain of its segments [%]", min(scar_strains(runs["infarct"])), low=0)
    yield Check("Healthy: largest strain of those segments [%]", max(scar_strains(runs["healthy"])), high=0)
    yield Check("I_Kr block: change of QT [ms]", change("ikr_block", "ecg", "QT_ms"), low=10)
    for pressure, least in (("p_max_mmHg", 140), ("p_min_mmHg", 90)):
        yield Check(f"Hypertension: arterial {pressure}", last_beat(runs["hypertension"])["AR_SYS"][pressure],
                    low=least)
