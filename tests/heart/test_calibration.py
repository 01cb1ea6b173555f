"""Calibration and the accelerated limit cycle."""
import csv
import subprocess

import pytest
from cases import PARAMS, SMALL, VENTRICLE, assert_same_traces, attempt, only_error, wait_until

from heart_em.launch import command, simulate

CIRCULATION = PARAMS / "circulation.yaml"


def calibrate(case, tmp_path, targets, settings=None):
    (tmp_path / "targets.yaml").write_text(targets)
    return attempt(case, tmp_path / "fit", settings, options=[f"--calibrate={tmp_path / 'targets.yaml'}"])


def test_the_calibrated_file_meets_the_targets_in_plain_beats(tmp_path):
    finished = calibrate(VENTRICLE, tmp_path, "heart_rate: 80 bpm\nsystolic_pressure: 135 mmHg\n"
                         "diastolic_pressure: 90 mmHg\nLV_ejection_fraction: 45 %\n", SMALL)
    assert finished.returncode == 0, finished.stderr
    run = simulate(tmp_path / "fit" / "calibrated.yaml", tmp_path / "check", {"time.beats": 4})
    beat = run.summary["beats"][-1]
    assert run.period == 0.75
    assert [beat["AR_SYS"]["p_max_mmHg"], beat["AR_SYS"]["p_min_mmHg"], beat["LV"]["EF_percent"]] == pytest.approx(
        [135, 90, 45], rel=0.05)


def test_targets_that_cannot_be_met_are_named(tmp_path):
    message = only_error(calibrate(CIRCULATION, tmp_path, "heart_rate: 75 bpm\nLV_end_diastolic_volume: 900 mL\n"), 3)
    assert "LV_end_diastolic_volume" in message and "heart_rate" not in message
    rows = csv.DictReader((tmp_path / "fit" / "calibration.csv").read_text().splitlines())
    assert [row["met"] for row in rows] == ["true", "false"]


def test_a_target_that_the_case_lacks_is_refused(tmp_path):
    message = only_error(calibrate(CIRCULATION, tmp_path, "QRS_duration: 90 ms"), 2)
    assert "targets.yaml:1: QRS_duration needs" in message


def test_a_rate_that_leaves_no_time_to_fill_is_named(tmp_path):
    finished = calibrate(VENTRICLE, tmp_path, "heart_rate: 120 bpm\nsystolic_pressure: 150 mmHg\n", SMALL)
    assert "heart_rate of 120 bpm cannot be fitted, as the LV" in only_error(finished, 3)


def test_a_blocked_wave_does_not_pass_for_a_wide_qrs(tmp_path):
    (tmp_path / "waves.yaml").write_text("""
        time: {period: 0.6 s, step: 2 ms}
        mesh: {shape: {ventricle: {cells: hexahedra}}, size: 4 mm}
        electrophysiology:
          step: 0.1 ms
          initial_state: published
          ventricles: {conductivity: [0.3 S/m, 0.2 S/m, 0.2 S/m], fast_layer: {conductivity: [1 S/m, 1 S/m, 1 S/m]}}""")
    finished = calibrate(tmp_path / "waves.yaml", tmp_path, "QRS_duration: 160 ms")
    assert "did not activate" in finished.stdout
    beat = simulate(tmp_path / "fit" / "calibrated.yaml", tmp_path / "check").biomarkers()["ventricles"]
    assert beat["activated_percent"] > 99
    assert finished.returncode == (0 if abs(beat["activation_duration_ms"] / 160 - 1) < 0.05 else 3)


def test_no_later_command_removes_a_calibration_unasked(tmp_path):
    assert calibrate(CIRCULATION, tmp_path, "heart_rate: 50 bpm").returncode == 0
    fit, file = tmp_path / "fit", tmp_path / "fit" / "calibrated.yaml"
    assert "holds a calibration" in only_error(attempt(file, fit, options=["--resume"]), 2)
    again = ["--overwrite", f"--calibrate={tmp_path / 'targets.yaml'}"]
    for options in (again[:1], again):
        assert "would remove the input" in only_error(attempt(file, fit, options=options), 2)
    too_slow = {"circulation.LV.relaxation_time": "2 s"}
    assert "more than the period" in only_error(attempt(CIRCULATION, fit, too_slow, options=again), 2)
    assert simulate(file, tmp_path / "check", {"time.beats": 1}).biomarkers()["periodicity"]["drift_percent"] < 0.5


def test_a_stopped_calibration_leaves_its_best_round(tmp_path):
    (tmp_path / "targets.yaml").write_text("LV_end_diastolic_volume: 900 mL\nmax_beats: 1000")
    process = subprocess.Popen(command(CIRCULATION, tmp_path, {}, 2, [f"--calibrate={tmp_path / 'targets.yaml'}"]),
                               stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    wait_until((tmp_path / "rounds" / "2").exists, process)
    (tmp_path / "STOP").touch()
    assert "best round so far" in process.communicate(timeout=60)[1] and process.returncode == 4
    assert "LV_end_diastolic_volume" in (tmp_path / "calibration.csv").read_text()


def test_acceleration_finds_the_plain_limit_cycle_and_resumes_exactly(tmp_path):
    # Cells take some beats to adapt to the tissue, which no change of the circulation can hasten.
    settled = simulate(VENTRICLE, tmp_path / "settled", {**SMALL, "time.beats": 8})
    branch = [f"--resume-from={settled.folder}"]
    overfilled = {**SMALL, "circulation.VEN_SYS.compliance": "85 mL/mmHg",
                  "circulation.AR_SYS.resistance": "1.2 mmHg s/mL"}
    plain = simulate(VENTRICLE, tmp_path / "plain", {**overfilled, "time.beats": 40, "time.periodic_within": "0.1 %"},
                     options=branch)
    assert 8 + 5 < len(plain.summary["beats"]) < 40
    accelerated = {**overfilled, "time.accelerate": "true", "time.beats": 8 + 4}
    fast = simulate(VENTRICLE, tmp_path / "fast", accelerated, options=branch)
    for name in ("V_max_mL", "V_min_mL", "p_max_mmHg"):
        assert fast.summary["beats"][-1]["LV"][name] == pytest.approx(plain.summary["beats"][-1]["LV"][name], rel=0.01)
    assert fast.traces["V_total_mL"].ptp() < 1e-8 * fast.traces["V_total_mL"][0]

    simulate(VENTRICLE, tmp_path / "broken", {**accelerated, "time.end": "8.82 s"}, options=branch)
    assert_same_traces(simulate(VENTRICLE, tmp_path / "broken", accelerated, options=["--resume"]), fast, 1e-6)
