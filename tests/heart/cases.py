"""Small cases, and what the tests of whole runs share."""
import subprocess
import time
from pathlib import Path

import numpy as np

from heart_em.launch import command
from heart_em.signals import sawtooth

PARAMS = Path(__file__).resolve().parents[2] / "params"
VENTRICLE = PARAMS / "left_ventricle.yaml"
SLAB = PARAMS / "verification" / "perturbed_slab.yaml"
SMALL = {"mesh.size": "9 mm", "mesh.fine.size": "4 mm",
         "electrophysiology.ventricles.conductivity": "[0.7 S/m, 0.5 S/m, 0.5 S/m]", "fields": "none"}


def attempt(*arguments, **keywords):
    return subprocess.run(command(*arguments, **keywords), stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          timeout=300)


def wait_until(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None and time.monotonic() < deadline, "the run ended early"
        time.sleep(0.0002)


def n_rows(folder):
    file = folder / "traces.csv"
    return file.read_bytes().count(b"\n") - 1 if file.exists() else 0


def only_error(finished, code):
    assert finished.returncode == code, finished.stderr
    errors = [line for line in finished.stderr.splitlines() if line.startswith("error:")]
    assert len(errors) == 1, finished.stderr
    return errors[0]


def assert_same_traces(run, reference, share):
    """Each column agrees to a share of its range. The total volume has no range but its rounding."""
    assert list(run.traces) == list(reference.traces)
    assert np.array_equal(run.time, reference.time)
    for name, expected in reference.traces.items():
        allowed = 1e-11 * expected[0] if name == "V_total_mL" else share * np.ptp(expected)
        assert np.abs(run.traces[name] - expected).max() <= allowed, name


def assert_sound(run):
    for chamber in run.chambers:
        if f"V3D_{chamber}_mL" in run.traces:
            assert np.abs(run.traces[f"V3D_{chamber}_mL"] - run.volume(chamber)).max() < 0.01, chamber
        assert sawtooth(run.pressure(chamber)) < 0.02, chamber
    total = run.traces["V_total_mL"]
    assert np.ptp(total) < 1e-8 * total[0]
    assert run.summary["mechanics"]["least_J"] > 0 and run.summary["transfer"]["least_J"] > 0
