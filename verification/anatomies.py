"""Other people's meshes, from their files through `heart_mesh init` to a beat, with no guess corrected."""
from collections.abc import Iterator

from heart_em import Run
from heart_em.launch import Settings

from .closed_forms import measured_by
from .harness import Check, Workbench, data_file, panels

HEARTS = {
    "ldrb_patient_lv": "mesh.msh",
    "ambit_biventricle": "heart3D_domain.xdmf",
    "pyansys_lv": "heart_model.vtu",
    "kit_biventricle": "biv.msh",
    "kit_four_chamber": "heartT4.node",
}
LEAST_PEAK_MMHG = {"LV": 80, "RV": 12}


def run_from_file(bench: Workbench, name: str, mesh: str, settings: Settings) -> Run:
    case = bench.folder / f"{name}.yaml"
    bench.output_of(f"{name}.txt", ["heart_mesh", "init", str(data_file(f"meshes/{mesh}")), f"--output={case}",
                                    "--overwrite"])
    return bench.run(f"init_{name}", str(case), settings)


def beat(bench: Workbench, name: str) -> Iterator[Check]:
    run = run_from_file(bench, name, f"{name}/{HEARTS[name]}", {"time.beats": 1, "fields.every": "100 ms"})
    markers = run.summary["beats"][0]
    in_3d = [chamber for chamber in run.chambers if f"V3D_{chamber}_mL" in run.traces]
    figure, axes = panels(1, len(in_3d), squeeze=False)
    for chamber, plot in zip(in_3d, axes[0]):
        plot.plot(run.volume(chamber), run.pressure(chamber))
        plot.set(title=f"{name}: {chamber}", xlabel="Volume [mL]", ylabel="Pressure [mmHg]")
    bench.save(figure, name)

    yield Check(f"{name}: ventricles activated [%]", markers["ventricles"]["activated_percent"], low=99.9)
    for chamber in (chamber for chamber in in_3d if chamber in LEAST_PEAK_MMHG):
        own = markers[chamber]
        yield Check(f"{name}: {chamber} largest volume [mL]", own["V_max_mL"])
        yield Check(f"{name}: {chamber} ejection fraction [%]", own["EF_percent"], "", 30, 75)
        yield Check(f"{name}: {chamber} peak pressure [mmHg]", own["p_max_mmHg"], low=LEAST_PEAK_MMHG[chamber])
        refilled = (run.volume(chamber)[-1] - own["V_min_mL"]) / (own["V_max_mL"] - own["V_min_mL"])
        yield Check(f"{name}: {chamber} stroke refilled by the end [%]", 100 * refilled, low=30)


def atrial_waves(bench: Workbench) -> Iterator[Check]:
    for side in ("la", "ra"):
        run = run_from_file(bench, f"pyansys_{side}", f"pyansys_atria/{side}_input.vtu",
                            {"time.beats": 1, "fields.every": "200 ms"})
        markers = run.summary["beats"][0]["atria"]
        yield Check(f"pyansys_atria: {side.upper()} activated [%]", markers["activated_percent"], low=99.9)
        yield Check(f"pyansys_atria: {side.upper()} activation lasts [ms]", markers["activation_duration_ms"], "", 40,
                    150)


def study(bench: Workbench) -> Iterator[Check]:
    data_file("meshes/pyansys_atria")
    yield from measured_by(bench, "proposal", "*Laplace*")
    yield from atrial_waves(bench)
    for name in HEARTS:
        yield from beat(bench, name)
