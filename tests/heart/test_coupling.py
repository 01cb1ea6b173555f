"""Each coupling acts."""
import numpy as np
import pytest
from cases import SLAB, SMALL, VENTRICLE, assert_sound

from heart_em.launch import simulate

ONE_BEAT = {**SMALL, "time.beats": 1}
BAR = {"fibres.fibre_formula": "1, 0, 0", "mechanics.supports.x_min.fixed": "[x]",
       "mechanics.supports.y_min.fixed": "[y]", "mechanics.supports.z_min.fixed": "[z]"}


@pytest.fixture(scope="module")
def beat(tmp_path_factory):
    return simulate(VENTRICLE, tmp_path_factory.mktemp("beat"), ONE_BEAT)


def test_a_ventricle_goes_through_four_phases(beat):
    assert_sound(beat)
    ventricle = beat.summary["beats"][0]["LV"]
    assert ventricle["EF_percent"] > 35 and ventricle["p_max_mmHg"] > 90
    for phase in ("isovolumic_contraction_ms", "ejection_ms", "isovolumic_relaxation_ms"):
        assert ventricle[phase] > 10


def test_long_steps_and_rarer_transfers_in_quiet_tissue_keep_the_loop(beat, tmp_path):
    even = simulate(VENTRICLE, tmp_path, {**ONE_BEAT, "electrophysiology.quiet_stride": 1})
    for name in ("V_LV_mL", "p_LV_mmHg"):
        gap = np.abs(beat.traces[name] - even.traces[name]).max() / np.ptp(even.traces[name])
        assert 0 < gap < 0.005, name


def test_afterload_lowers_ejection(beat, tmp_path):
    loaded = simulate(VENTRICLE, tmp_path, {**ONE_BEAT, "circulation.AR_SYS.initial_pressure": "130 mmHg"})
    assert loaded.volume("LV").min() > beat.volume("LV").min() + 3


def test_a_wave_takes_longer_through_stretched_tissue(tmp_path):
    settings = {**BAR, "time.end": "40 ms", "activation": "none", "mechanics.supports.x_max": "none",
                "mesh.shape.slab.extent": "[10 mm, 2 mm, 2 mm]", "mesh.fine.size": "0.25 mm",
                "electrophysiology.tissue.conductivity": "[0.3 S/m, 0.1 S/m, 0.1 S/m]",
                "electrophysiology.probes": "{near: [4 mm, 1 mm, 1 mm], far: [8 mm, 1 mm, 1 mm]}",
                "mechanics.probes.askew": "none"}
    slack = simulate(SLAB, tmp_path / "slack", settings)
    taut = simulate(SLAB, tmp_path / "taut", {**settings, "mechanics.pressures.x_max.value": "-4 kPa"})
    stretch = 1 + taut.traces["ux_end_mm"][-1] / 10
    assert stretch > 1.15

    def delay(run):
        return run.summary["activation_ms"]["far"] - run.summary["activation_ms"]["near"]

    # The speed in space stays, and the way grows.
    assert delay(taut) / delay(slack) == pytest.approx(stretch, rel=0.03)


def test_faster_shortening_lowers_tension(tmp_path):
    def speed_and_force(damping):
        run = simulate(SLAB, tmp_path / str(damping), {
            **BAR, "time.end": "70 ms", "mechanics.supports.x_max": f"{{normal_damping: {damping} kPa s/mm}}"})
        speed = -np.diff(run.traces["ux_end_mm"])[-1] / 1e-3
        return speed, damping * speed, 1 + run.traces["ux_end_mm"][-1] / 10

    slow_speed, slow_force, slow_stretch = speed_and_force(100)
    fast_speed, fast_force, fast_stretch = speed_and_force(2)
    assert fast_speed > 10 * slow_speed
    assert slow_stretch - fast_stretch < 0.04, "too little for the length to explain the force"
    assert fast_force < 0.75 * slow_force
