"""Where a run ends, and what a later command may do to its folder."""
import os
import resource
import subprocess

import pytest
from cases import PARAMS, SMALL, VENTRICLE, attempt, n_rows, only_error

from heart_em.launch import command, simulate

CIRCULATION = PARAMS / "circulation.yaml"
CASES = PARAMS.parent / "tests" / "keys" / "cases"
RESUME = ["--resume"]
TWO_BEATS = {"time.beats": 2}
STIFFER = {"circulation.AR_SYS.resistance": "2 mmHg s/mL"}


@pytest.fixture
def finished(tmp_path):
    return simulate(CIRCULATION, tmp_path / "run", TWO_BEATS).folder


def test_old_results_do_not_pass_for_those_of_new_settings(finished, tmp_path):
    resolved = (finished / "params.resolved.yaml").read_text()
    for folder, settings, options in [(finished, STIFFER, RESUME), (tmp_path / "b", {}, [f"--resume-from={finished}"])]:
        message = only_error(attempt(CIRCULATION, folder, {**TWO_BEATS, **settings}, 2, options), 2)
        assert "time.beats ends the run at the checkpoint" in message
    assert (finished / "params.resolved.yaml").read_text() == resolved
    assert simulate(CIRCULATION, finished, {**TWO_BEATS, "title": "Renamed"}, options=RESUME).title == "Renamed"


def test_a_fresh_start_removes_no_file_of_the_user(tmp_path):
    table = tmp_path / "fields" / "load.csv"
    table.parent.mkdir()
    table.write_text("t,p\n0,0\n1,1\n")
    assert "would remove its fields" in only_error(attempt(CIRCULATION, tmp_path, options=RESUME), 2)
    loaded = {"mechanics.pressures.z_max": f"{{table: {table}, column: p, unit: Pa}}"}
    refused = attempt(CASES / "2_passive.yaml", tmp_path, loaded, options=["--overwrite"])
    assert "would remove the input" in only_error(refused, 2) and table.exists()


def test_a_run_resumes_beside_a_calibrated_file(finished):
    (finished / "calibrated.yaml").write_text(CIRCULATION.read_text())
    assert simulate(finished / "calibrated.yaml", finished, {"time.beats": 3}, options=RESUME).beat_count == 3


def test_a_periodic_run_stays_finished_until_something_changes(tmp_path):
    settings = {"time.beats": 60, "time.periodic_within": "1 %"}
    count = simulate(CIRCULATION, tmp_path, settings).beat_count
    assert simulate(CIRCULATION, tmp_path, settings, options=RESUME).beat_count == count < 20
    assert simulate(CIRCULATION, tmp_path, {**settings, **STIFFER}, options=RESUME).beat_count > count + 1


def test_a_periodic_run_still_writes_the_fields_of_its_last_beat(tmp_path):
    run = simulate(VENTRICLE, tmp_path, {**SMALL, "time.beats": 9, "time.periodic_within": "90 %",
                                         "fields": "{every: 0.4 s, last_beats: 1}"})
    assert run.beat_count == 2 and run.fields["mechanics"].times.tolist() == pytest.approx([0.8, 1.2, 1.6])


def test_a_period_between_two_steps_keeps_the_activation_times(tmp_path):
    settings = {"time.step": "1 ms", "time.period": "0.4034 s", "time.beats": 1}
    run = simulate(CASES / "6_rhythm.yaml", tmp_path, settings)
    assert run.period == pytest.approx(0.403) and (run.segments()["activation_ms"] > 0).sum() > 12


def test_a_rounded_period_stays_in_its_range(tmp_path):
    settings = {"time.step": "3 ms", "time.period": "0.1 s", "time.end": "0 s", "fields": "none",
                "electrophysiology.initial_state": "published"}
    assert "rounded to 0.102 s" in attempt(CASES / "3_conduction.yaml", tmp_path, settings).stdout


def test_a_valve_that_opens_in_the_next_beat_has_its_time(tmp_path):
    run = simulate(CIRCULATION, tmp_path, {"time.period": "0.55 s", "time.beats": 30})
    flow = run.traces["Q_MV_mL_per_s"][28 * 550:]
    opens = 400 + (flow[401:] > 0).argmax()
    assert opens >= 550 and run.biomarkers(28)["LV"]["inflow_opens_ms"] == pytest.approx(opens, abs=1.1)


def test_an_ejection_from_the_beat_before_gives_no_valve_times(tmp_path):
    run = simulate(CIRCULATION, tmp_path, {"circulation.LV.onset": "0.71 s", "time.beats": 6})
    flow = run.traces["Q_AV_mL_per_s"][run.beats()[-1]]
    assert flow[0] > 0 and flow.argmax() < 400
    assert "ejection_ms" not in run.biomarkers()["LV"] and "ejection_ms" in run.biomarkers()["RV"]


def test_a_log_that_fills_the_disk_stops_all_ranks(finished):
    limit = 500_000_000  # Open MPI's own files must fit.
    os.truncate(finished / "log.txt", limit - 400)
    ended = subprocess.run(command(CIRCULATION, finished, {"time.beats": 20}, 2, RESUME), stdin=subprocess.DEVNULL,
                           capture_output=True, text=True, timeout=120,
                           preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
    assert "log.txt" in only_error(ended, 3) and 1601 < n_rows(finished) < 16001


def test_traces_that_end_before_the_checkpoint_are_reported(finished):
    file = finished / "traces.csv"
    file.write_text("".join(file.read_text().splitlines(keepends=True)[:502]))
    assert "lacks its rows from 0.5 s" in attempt(CIRCULATION, finished, {"time.beats": 3}, options=RESUME).stdout


def test_a_drug_may_be_given_to_tissue_that_had_no_section(tmp_path):
    (tmp_path / "case.yaml").write_text("""
        time: {end: 1 ms}
        mesh: {shape: {slab: {extent: [2 mm, 1 mm, 1 mm], cells: hexahedra}}, size: 0.25 mm}
        electrophysiology: {initial_state: published, stimuli: [{centre: [0 mm, 0 mm, 0 mm]}]}""")
    simulate(tmp_path / "case.yaml", tmp_path / "run")
    drug = {"time.end": "2 ms", "electrophysiology.tissue.constants.g_Kr": 0.0765}
    assert simulate(tmp_path / "case.yaml", tmp_path / "run", drug, options=RESUME).time[-1] == 0.002


def test_a_load_on_a_new_surface_is_refused_by_name(tmp_path):
    simulate(CASES / "2_passive.yaml", tmp_path)
    loaded = {"time.end": "5 ms", "mechanics.pressures.z_max": "{value: 1 Pa}"}
    assert "mechanics.pressures.z_max is present" in only_error(
        attempt(CASES / "2_passive.yaml", tmp_path, loaded, options=RESUME), 2)
