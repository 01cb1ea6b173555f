"""A coarse four-chamber heart, through the contraction of atria and ventricles."""
import numpy as np
import pytest
from cases import PARAMS, assert_same_traces, assert_sound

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
