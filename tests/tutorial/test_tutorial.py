"""Types the commands of docs/tutorial.md into one shell, and checks what the page says of their results."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from heart_em import load_run

CHECKOUT = Path(__file__).resolve().parents[2]
END_OF_TESTED_PART = "<!-- The test suite runs the commands above this line. -->"


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A stand-in for the checkout, so that the real one gets no results."""
    folder = tmp_path_factory.mktemp("checkout")
    (folder / "build").mkdir()
    (folder / "build/bin").symlink_to(os.environ["PROGRAM_FOLDER"])
    shutil.copytree(CHECKOUT / "params", folder / "params")
    return folder


@pytest.fixture(scope="module")
def printed(checkout):
    tested, _ = (CHECKOUT / "docs/tutorial.md").read_text(encoding="utf-8").split(END_OF_TESTED_PART)
    script = "".join(re.findall(r"^```sh\n(.*?)^```$", tested, re.MULTILINE | re.DOTALL))
    finished = subprocess.run(["bash", "-e", "-c", script], cwd=checkout, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert finished.returncode == 0, finished.stdout
    return finished.stdout


@pytest.fixture(scope="module")
def folder(checkout, printed):
    return checkout / "results/tutorial"


def test_the_blocked_cell_repolarises_later(printed):
    times = {name: float(time) for name, time in re.findall(r"^(\w+)\.csv (\S+) ms$", printed, re.MULTILINE)}
    assert 250 < times["cell"] < times["blocked"] - 10


def test_the_circulation_runs_its_beats(folder):
    run = load_run(folder / "results/circulation")
    assert run.status == "done" and len(run.beats()) > 1


def test_the_mistake_is_the_only_error(printed):
    errors = re.findall(r"^error: .*\n.*", printed, re.MULTILINE)
    assert len(errors) == 1 and re.search(r"contractility.*unit.*\nexit code 2", errors[0])


def test_the_weak_ventricle_finishes_its_beat_and_pumps_less(folder):
    healthy, weak = load_run(folder / "healthy"), load_run(folder / "weak")
    assert weak.time[-1] == pytest.approx(healthy.time[-1])
    assert weak.pressure("LV").max() < healthy.pressure("LV").max() - 5
    assert weak.biomarkers()["LV"]["EF_percent"] < healthy.biomarkers()["LV"]["EF_percent"] - 5


def test_the_reports_have_the_heart_and_the_setting_that_differs(folder):
    assert "<canvas" in (folder / "healthy/report.html").read_text(encoding="utf-8")
    assert "contractility" in (folder / "comparison/report.html").read_text(encoding="utf-8")
