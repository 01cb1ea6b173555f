"""A long run needs no more memory than a short one, and reports its own."""
import re
import subprocess
from pathlib import Path

from cases import SLAB, n_rows, wait_until

from heart_em.launch import command, simulate

CASE = {"mesh.size": "4 mm", "mesh.fine.size": "2 mm", "fields.every": "0.2 s", "circulation": "{}",
        "fibres.fibre_formula": "1, 0, 0"}
STEPS_PER_BEAT = 800


def own_memory_mb(process):
    """Without the pages of shared libraries, which come and go with the system's file cache."""
    status = Path(f"/proc/{process.pid}/status").read_text()
    return sum(int(re.search(rf"{part}:\s*(\d+) kB", status)[1]) for part in ("RssAnon", "VmSwap")) / 1024


def test_memory_stays_flat_over_twenty_beats(tmp_path):
    """Both readings come from one process: two runs of the same case can differ by 2 MB from their start."""
    process = subprocess.Popen(command(SLAB, tmp_path, {**CASE, "time.beats": 1000}), stdin=subprocess.DEVNULL,
                               stdout=subprocess.DEVNULL)
    try:
        wait_until(lambda: n_rows(tmp_path) > 2 * STEPS_PER_BEAT, process)
        before, first_row = own_memory_mb(process), n_rows(tmp_path)
        wait_until(lambda: n_rows(tmp_path) > first_row + 20 * STEPS_PER_BEAT, process)
        assert own_memory_mb(process) < before + 2
    finally:
        process.kill()
        process.wait()


def test_the_reported_peak_leaves_out_the_program_that_started_the_run(tmp_path):
    ballast = b"x" * (600 << 20)
    assert 10 < simulate(SLAB, tmp_path, {**CASE, "time.beats": 1}).summary["peak_memory_mb"] < len(ballast) >> 20
