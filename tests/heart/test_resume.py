"""Long runs lose nothing."""
import json
import os
import random
import re
import shutil
import signal
import subprocess
import time

import numpy as np
import pytest
from cases import SMALL, VENTRICLE, assert_same_traces, attempt, n_rows, only_error, wait_until

from heart_em.launch import command, simulate
from heart_em.run import load_run

CASE = {**SMALL, "time.end": "0.5 s", "fields": "{every: 50 ms}", "fields.last_beats": "none"}
MID_EJECTION = "0.333 s"
RESUME = ["--resume"]


def checkpoints(folder):
    return sorted((folder / "checkpoints").glob("*.checkpoint"))


def frame_times(folder):
    index = (folder / "fields" / "ventricles.case").read_text()
    return re.search(r"time values:([-+.\de\s]*)", index)[1].split()


def start(folder, settings, ranks=1, options=()):
    return subprocess.Popen(command(VENTRICLE, folder, settings, ranks, options), stdin=subprocess.DEVNULL,
                            stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, start_new_session=True)


def ranks_of(launcher):
    listed = subprocess.run(["pgrep", "-P", str(launcher.pid), "-x", "heart_em"], capture_output=True, text=True)
    return [int(pid) for pid in listed.stdout.split()]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    return simulate(VENTRICLE, tmp_path_factory.mktemp("unbroken"), CASE, ranks=2)


@pytest.fixture(scope="module")
def half_run(tmp_path_factory):
    run = simulate(VENTRICLE, tmp_path_factory.mktemp("half"),
                   {**CASE, "time.end": MID_EJECTION, "checkpoint.every": "0.1 s"}, ranks=2)
    assert run.traces["Q_AV_mL_per_s"][-1] > 50
    return run.folder


@pytest.fixture
def half(half_run, tmp_path):
    return shutil.copytree(half_run, tmp_path / "run")


@pytest.mark.parametrize("ranks, share", [(2, 1e-6), (1, 1e-4), (3, 1e-4)])
def test_a_resumed_run_equals_the_unbroken_one(unbroken, half, ranks, share):
    assert_same_traces(simulate(VENTRICLE, half, CASE, ranks, RESUME), unbroken, share)
    assert frame_times(half) == frame_times(unbroken.folder)
    assert len(checkpoints(half)) == 2


@pytest.mark.parametrize("damage", [lambda data: data[:len(data) // 2], lambda data: b"",
                                    lambda data: data[:5000] + bytes([data[5000] ^ 1]) + data[5001:]])
def test_a_damaged_checkpoint_gives_way_to_the_one_before(unbroken, half, damage):
    newest = checkpoints(half)[-1]
    newest.write_bytes(damage(newest.read_bytes()))
    assert_same_traces(simulate(VENTRICLE, half, CASE, 2, RESUME), unbroken, 1e-6)
    assert "is damaged" in (half / "log.txt").read_text() and "Resuming at t = 0.3 s" in (half / "log.txt").read_text()


def test_results_without_a_sound_checkpoint_are_kept(half):
    for file in checkpoints(half):
        file.unlink()
    assert "no sound checkpoint" in only_error(attempt(VENTRICLE, half, CASE, options=RESUME), 2)
    assert n_rows(half) == 334


def test_twenty_kills_change_nothing(tmp_path):
    settings = {**CASE, "checkpoint.every": "7 ms"}
    expected = simulate(VENTRICLE, tmp_path / "unbroken", settings)
    folder, chance = tmp_path / "killed", random.Random(6)
    n_drafts = 0
    for i, row in enumerate(sorted(chance.sample(range(1, 400), 20))):
        process = start(folder, settings, options=RESUME)
        drafts = set(folder.glob("checkpoints/*.part"))
        row = max(row, n_rows(folder) + 1)
        wait_until(lambda: n_rows(folder) >= row, process)
        if i % 2:
            wait_until(lambda: set(folder.glob("checkpoints/*.part")) - drafts, process)
        else:
            time.sleep(chance.uniform(0, 0.004))
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        n_drafts += bool(set(folder.glob("checkpoints/*.part")) - drafts)
    assert n_drafts > 0, "no kill fell into the writing of a checkpoint"
    assert_same_traces(simulate(VENTRICLE, folder, settings, options=RESUME), expected, 1e-6)
    assert frame_times(folder) == frame_times(expected.folder)


@pytest.mark.parametrize("request_stop", [
    lambda process, folder: process.send_signal(signal.SIGUSR1),
    lambda process, folder: os.kill(ranks_of(process)[-1], signal.SIGTERM),
    lambda process, folder: (folder / "STOP").touch()])
def test_a_request_stops_the_run_with_a_checkpoint(unbroken, tmp_path, request_stop):
    process = start(tmp_path, {**CASE, "time.end": "8 s"}, ranks=2)
    wait_until(lambda: n_rows(tmp_path) > 20, process)
    request_stop(process, tmp_path)
    assert "Continue with --resume" in process.communicate(timeout=60)[1] and process.returncode == 4
    stopped = load_run(tmp_path)
    assert stopped.status == "stopped" and checkpoints(tmp_path)[-1].stem == f"step_{len(stopped.time) - 1:010}"
    assert not (tmp_path / "STOP").exists()


def test_the_wall_time_stops_the_run(tmp_path):
    assert attempt(VENTRICLE, tmp_path, CASE, options=["--wall-time", "1ms"]).returncode == 4
    assert load_run(tmp_path).summary["steps"] == 1


def test_one_state_starts_experiments_in_other_folders(unbroken, half_run, tmp_path):
    def experiment(name, changes):
        return simulate(VENTRICLE, tmp_path / name, {**CASE, **changes}, 2, [f"--resume-from={half_run}"])

    assert np.array_equal(experiment("control", {}).pressure("LV"), unbroken.pressure("LV")[333:])
    clamped = experiment("clamped", {"circulation.AR_SYS.resistance": "5 mmHg s/mL"})
    assert clamped.pressure("LV")[-1] > unbroken.pressure("LV")[-1] + 1
    blocked = experiment("blocked", {"electrophysiology.ventricles.constants.g_CaL": 0})
    assert blocked.pressure("LV")[-1] < unbroken.pressure("LV")[-1] - 0.1
    assert n_rows(half_run) == 334


@pytest.mark.parametrize("key, value", [("mesh.size", "10 mm"), ("electrophysiology.ventricles.cell", "ttp06_mid"),
                                        ("circulation.AR_SYS.initial_pressure", "70 mmHg")])
def test_a_change_that_spoils_the_state_is_refused_by_name(half, key, value):
    message = only_error(attempt(VENTRICLE, half, {**CASE, key: value}, 2, RESUME), 2)
    assert key in message and "cannot change on resuming" in message


def test_results_are_overwritten_only_on_request(half):
    (half / "notes.txt").write_text("mine")
    assert "--overwrite" in only_error(attempt(VENTRICLE, half, CASE), 2)
    assert len(simulate(VENTRICLE, half, {**CASE, "time.end": "2 ms"}, options=["--overwrite"]).time) == 3
    assert (half / "notes.txt").exists() and checkpoints(half)[-1].stem == "step_0000000002"


def test_two_runs_cannot_share_a_folder(tmp_path):
    first = start(tmp_path, {**CASE, "time.end": "8 s"})
    wait_until(lambda: n_rows(tmp_path) > 0, first)
    second = attempt(VENTRICLE, tmp_path, CASE, options=["--overwrite"])
    (tmp_path / "STOP").touch()
    first.communicate(timeout=60)
    assert "another run is writing there" in only_error(second, 2) and first.returncode == 4


def test_a_full_disk_gives_one_message_and_spares_the_checkpoints(half):
    before = {file: file.read_bytes() for file in checkpoints(half)}
    (half / "checkpoints" / "step_0000000500.checkpoint.part").symlink_to("/dev/full")
    assert "No space left" in only_error(attempt(VENTRICLE, half, CASE, 2, RESUME), 3)
    assert {file: file.read_bytes() for file in checkpoints(half)} == before


def test_a_folder_that_cannot_be_written_gives_one_message(tmp_path):
    (tmp_path / "file").touch()
    assert "cannot write there" in only_error(attempt(VENTRICLE, tmp_path / "file" / "out", CASE, 2), 3)


def test_few_permitted_iterations_give_the_right_answer_by_smaller_steps(unbroken, half):
    settings = {**CASE, "time.end": "0.34 s", "mechanics.solver.max_iterations": 3}
    run = simulate(VENTRICLE, half, settings, options=RESUME)
    assert "Retrying with steps of 0.5 ms" in (half / "log.txt").read_text()
    # The step's own error: the active stiffness, 42 T, times the shortening of one step is 3 % of the tension T.
    assert np.allclose(run.pressure("LV"), unbroken.pressure("LV")[:341], rtol=0.03)
    assert np.allclose(run.volume("LV"), unbroken.volume("LV")[:341], atol=0.1)


def test_a_solver_that_cannot_converge_stops_the_run_and_shows_the_place(half):
    hopeless = {**CASE, "mechanics.solver.max_iterations": 1}
    message = only_error(attempt(VENTRICLE, half, hopeless, 2, RESUME), 3)
    assert "t = 0.333" in message and "region LV at (" in message and "max_iterations" in message
    assert json.loads((half / "summary.json").read_text())["status"] == "failed"
    assert "distance_to_failure" in (half / "failure" / "mechanics.case").read_text()
    assert simulate(VENTRICLE, half, {**CASE, "time.end": "0.34 s"}, options=RESUME).status == "done"


def test_a_hundredfold_contractility_gives_a_right_answer_or_code_3(tmp_path):
    settings = {**CASE, "activation.LV.contractility": "1500 MPa", "mechanics.unloading": "none", "time.end": "0.2 s"}
    finished = attempt(VENTRICLE, tmp_path / "a", settings)
    if finished.returncode != 0:
        assert "region LV at (" in only_error(finished, 3)
        return
    tight = simulate(VENTRICLE, tmp_path / "b", {**settings, "mechanics.solver.tolerance": "1e-9 m"})
    assert_same_traces(load_run(tmp_path / "a"), tight, 1e-2)
