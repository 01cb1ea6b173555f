"""Calibration to three sets of targets, and the accelerated way to the limit cycle."""
from collections.abc import Iterator

from heart_em.launch import command

from .harness import PARAMS, Check, Workbench, read_rows
from .physiology import last_beat

CASE = "left_ventricle.yaml"


def calibration(bench: Workbench) -> Iterator[Check]:
    for name in ("normal", "hypertension", "weak_ventricle"):
        folder = bench.folder / f"calibrated_{name}"
        options = ["--overwrite", f"--calibrate={PARAMS / 'targets' / name}.yaml"]
        bench.output_of(f"{folder.name}.txt", command(PARAMS / CASE, folder, {"fields": "none"}, bench.ranks, options))
        for row in read_rows((folder / "calibration.csv").read_text()):
            wanted = float(row["wanted"])
            yield Check.near(f"{name}: {row['target']} [{row['unit']}]", float(row["result"]), wanted, 0.05 * wanted)
        yield Check(f"{name}: 3D beats", 2 * len(list((folder / "rounds").iterdir())), high=10)


def acceleration(bench: Workbench) -> Iterator[Check]:
    usual = bench.run("usual_blood", CASE, {"time.end": "0 s", "fields": "none"}).traces
    compliance = 60  # of the systemic veins [mL/mmHg]
    veins = float(usual["p_VEN_SYS_mmHg"][0] + 0.1 * usual["V_total_mL"][0] / compliance)
    veins += float(usual["V_LV_mL"][0] - 130) / compliance  # undoes the start's exchange with the 3D chamber
    overfilled = {"circulation.VEN_SYS.initial_pressure": f"{veins} mmHg", "fields": "none"}
    plain = bench.run("plain_approach", CASE, {**overfilled, "time.beats": 20})
    fast = bench.run("accelerated", CASE, {**overfilled, "time.beats": 5, "time.accelerate": "true"})
    yield Check.near("Blood volume over the usual", fast.traces["V_total_mL"][0] / usual["V_total_mL"][0], 1.1, 1e-3)
    yield Check("Twenty plain beats: distance from periodic [%]", last_beat(plain)["periodicity"]["drift_percent"],
                high=0.1)
    markers = [(chamber, name) for chamber in ("LA", "LV", "RA", "RV")
               for name in ("V_max_mL", "V_min_mL", "p_max_mmHg")]
    markers += [(artery, name) for artery in ("AR_SYS", "AR_PUL") for name in ("p_max_mmHg", "p_min_mmHg")]
    gaps = [abs(last_beat(fast)[group][name] / last_beat(plain)[group][name] - 1) for group, name in markers]
    yield Check("Largest gap of a volume or pressure after five accelerated beats [%]", 100 * max(gaps), high=1)
