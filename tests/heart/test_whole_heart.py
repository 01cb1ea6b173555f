"""A coarse four-chamber heart, through the contraction of atria and ventricles."""
import numpy as np
import pytest
import yaml
from cases import PARAMS, assert_same_traces, assert_sound, attempt, only_error

from heart_em.launch import simulate

HEART = PARAMS / "whole_heart.yaml"
COARSE = {"mesh.size": "6 mm", "mesh.fine.size": "2.5 mm", "fields": "none", "time.end": "0.3 s"}


@pytest.fixture(scope="module")
def systole(tmp_path_factory):
    return simulate(HEART, tmp_path_factory.mktemp("systole"), COARSE, ranks=2)


def test_all_four_chambers_eject(systole):
    assert_sound(systole)
    for chamber in ("LA", "LV", "RA", "RV"):
        volume = systole.volume(chamber)
        assert (np.maximum.accumulate(volume) - volume).max() > 5, chamber


@pytest.mark.parametrize("ranks", [1, 3])
def test_the_ranks_agree(systole, tmp_path, ranks):
    assert_same_traces(simulate(HEART, tmp_path, COARSE, ranks=ranks), systole, 1e-4)


def test_pacing_the_atria_alone_leaves_the_ventricles_at_rest(systole, tmp_path):
    run = simulate(HEART, tmp_path, {**COARSE, "electrophysiology.stimuli": "[{landmark: sinus_node}]"}, ranks=2)
    assert run.volume("RA").min() < run.volume("RA")[0] - 5
    for ventricle, valve in (("LV", "AV"), ("RV", "PV")):
        assert run.traces[f"Q_{valve}_mL_per_s"].max() <= 0 < systole.traces[f"Q_{valve}_mL_per_s"].max()
        assert run.pressure(ventricle).max() < 0.5 * systole.pressure(ventricle).max()


def passive_heart(folder, settings):
    """Writes the demo without its muscle, and with pressures that fall to zero at 1 s and are back at 2 s."""
    case = yaml.safe_load(HEART.read_text())
    mechanics = case["mechanics"]
    imaged = {**mechanics["unloading"]["pressures"], "aorta": "80 mmHg", "pulmonary_trunk": "11 mmHg"}
    pressures = {name: {"formula": f"{value.split()[0]} * cos(pi / 2 * min(t, 2))^2", "unit": "mmHg"}
                 for name, value in imaged.items()}
    (folder / "passive.yaml").write_text(yaml.safe_dump({
        "time": {"end": "3 s", "step": "50 ms"}, "mesh": {"shape": case["mesh"]["shape"], "size": COARSE["mesh.size"]},
        "mechanics": {"supports": mechanics["supports"], "pressures": pressures, "unloading": {}},
        "fields": {"every": "1 s"}}))
    return folder / "passive.yaml", folder / "run", settings


def test_inflating_the_unloaded_heart_returns_the_mesh(tmp_path):
    fields = simulate(*passive_heart(tmp_path, {}), ranks=2).fields["mechanics"]
    distances = np.linalg.norm(fields.history("displacement"), axis=2).max(axis=1)
    assert distances[1] > 5e-3 and distances[-1] < 1e-4


def test_a_mesh_that_inflation_does_not_return_to_is_refused(tmp_path):
    sliding = {"mechanics.supports.pericardium.tangential_stiffness": "0 kPa/mm"}
    message = only_error(attempt(*passive_heart(tmp_path, sliding), ranks=2), 3)
    assert "misses it by" in message and "in the region" in message and "tangential_stiffness" in message
