"""What the demo's discretisation changes in the first beat of the whole heart."""
from collections.abc import Iterator

from heart_em.launch import Settings

from .harness import Check, Workbench, markdown_table, panels

CHAMBERS = ("LA", "LV", "RA", "RV")
ONE_BEAT = {"time.beats": 1, "fields": "none", "mechanics.solver.tolerance": "1e-7 m"}
# On finer meshes the RV has no stress-free shape at the demo's imaged pressure.
GENTLER = {"mechanics.unloading.pressures.RV": "4 mmHg"}
VARIANTS: dict[str, Settings] = {
    "demo": {},
    "half the steps": {"time.step": "0.5 ms", "electrophysiology.step": "0.025 ms"},
    "gentler unloading": GENTLER,
    "finer mechanics": {**GENTLER, "mesh.size": "3.2 mm"},
    "finer electrics": {"mesh.fine.size": "1.15 mm"},
    "polar transfer": {"transfer.deformation.encoding": "polar"},
    "no cure of locking": {f"mechanics.materials.{wall}.pointwise_bulk_modulus": "none" for wall in ("LV", "RV")},
    "Euclidean distance": {"transfer.deformation.distance": "euclidean", "transfer.calcium.distance": "euclidean"},
}
BASELINES = {"finer mechanics": "gentler unloading"}
MEASURES = {
    **{f"Activation of the {domain} [ms]": (domain, "activation_duration_ms") for domain in ("atria", "ventricles")},
    **{f"{chamber} ejection fraction [%]": (chamber, "EF_percent") for chamber in CHAMBERS},
    **{f"{chamber} peak pressure [mmHg]": (chamber, "p_max_mmHg") for chamber in CHAMBERS},
}


def study(bench: Workbench) -> Iterator[Check]:
    runs = {name: bench.run("beat_" + name.replace(" ", "_"), "whole_heart.yaml",
                            {**ONE_BEAT, **settings}) for name, settings in VARIANTS.items()}

    def value(variant: str, group: str, name: str) -> float:
        return float(runs[variant].summary["beats"][0][group][name])

    def change(variant: str, group: str, name: str) -> float:
        return value(variant, group, name) - value(BASELINES.get(variant, "demo"), group, name)

    rows = [[label, f"{value('demo', *key):.1f}",
             *(f"{change(variant, *key):+.1f}" for variant in list(VARIANTS)[1:])]
            for label, key in MEASURES.items()]
    rows += [[f"{mesh.capitalize()} vertices",
              *(str(run.summary["sizes"][f"{mesh}_vertices"]) for run in runs.values())]
             for mesh in ("coarse", "fine")]
    print(markdown_table(["Change with", *VARIANTS], rows))
    for chamber in CHAMBERS:
        yield Check(f"Change of the {chamber} ejection fraction with the mechanics mesh [points]",
                    change("finer mechanics", chamber, "EF_percent"), "", -5, 5)

    figure, axes = panels(1, 4)
    for chamber, plot in zip(CHAMBERS, axes):
        for name, run in runs.items():
            plot.plot(run.volume(chamber), run.pressure(chamber), linewidth=1, label=name)
        plot.set(title=chamber, xlabel="Volume, mL")
    axes[0].set_ylabel("Pressure, mmHg")
    axes[1].legend(fontsize="small", loc="center")
    bench.save(figure, "resolution")
