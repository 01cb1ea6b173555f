import json
import os
import subprocess

import numpy as np
import pytest
from matplotlib.image import imread

from heart_em import CHAMBERS, RunError, load_run
from heart_em.pv_loops import pv_loops
from heart_em.report import main


def write_run(folder, steps=240, chambers=CHAMBERS, tail="", **summary):
    """Ellipses of 70 to 130 mL and 0 to 100 mmHg, with 80 steps to a beat."""
    time = 0.01 * np.arange(steps + 1)
    columns = {"t_s": time}
    for chamber in chambers:
        columns[f"V_{chamber}_mL"] = 100 + 30 * np.cos(2 * np.pi * time / 0.8)
        columns[f"p_{chamber}_mmHg"] = 50 + 50 * np.sin(2 * np.pi * time / 0.8)
    rows = [",".join(map(str, row)) + "\n" for row in [columns, *zip(*columns.values())]]
    (folder / "traces.csv").write_text("".join(rows) + tail)
    (folder / "summary.json").write_text(json.dumps({"format_version": 1, "period_s": 0.8, **summary}))
    return folder


@pytest.mark.parametrize("steps, count", [(0, 0), (79, 0), (80, 1), (240, 3), (270, 3)])
def test_only_whole_beats_count(tmp_path, steps, count):
    assert load_run(write_run(tmp_path, steps)).beats() == [slice(80 * i, 80 * i + 81) for i in range(count)]


@pytest.mark.parametrize("tail", ["0.11,12", "0.11,120.5,1", "0.11,120.5,1e"])
def test_a_half_written_row_is_left_out(tmp_path, tail):
    run = load_run(write_run(tmp_path, 10, ["LV"], tail))
    assert run.chambers == ["LV"]
    assert run.time[-1] == 0.1


def test_the_last_whole_beat_stands_out(tmp_path):
    run = load_run(write_run(tmp_path, 200, ["LV", "RA"]))
    atrium, ventricle = pv_loops(run).axes
    assert atrium.get_title("left") == "Right atrium"
    assert ventricle.get_title("right") == "SV 60 mL  ·  EF 46 %  ·  peak 100 mmHg"
    faint, strong = ventricle.lines
    assert len(faint.get_xdata()) == 201
    np.testing.assert_array_equal(strong.get_xdata(), run.volume("LV")[80:161])


def test_the_command_draws_a_title_that_is_no_formula(tmp_path):
    write_run(tmp_path, title=r"$\nothing{$ <b>é", status="$^$")
    assert pv_loops(load_run(tmp_path)).texts[0].get_text() == r"$\nothing{$ <b>é"
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run([os.environ["HEART_REPORT"], "."], cwd=tmp_path, env=environment, check=True)
    assert imread(tmp_path / "pv_loops.png").std() > 0.05


@pytest.mark.parametrize("rows", ["", "0,100,5\n", "0,100,5\n0.4,nan,inf\n0.8,100,5\n"])
def test_a_run_that_has_just_begun_or_failed_is_drawn(tmp_path, rows):
    (tmp_path / "traces.csv").write_text("t_s,V_LV_mL,p_LV_mmHg\n" + rows)
    assert main([str(tmp_path)]) == 0
    assert (tmp_path / "pv_loops.png").exists()


@pytest.mark.parametrize("name, content, message", [
    ("traces.csv", "t_s,a\n0,1\n1,x\n", "traces.csv:3: could not convert"),
    ("traces.csv", "t_s,a\n0\n1,2\n", "traces.csv:2: the row has 1 values for 2 columns"),
    ("traces.csv", "a;b\n", "traces.csv:1: there is no column t_s"),
    ("traces.csv", "t_s\n1\n1\n", "t_s does not rise"),
    ("summary.json", "{", "summary.json:1: is not valid JSON"),
    ("summary.json", '{"format_version": 2}', "format version 1")])
def test_damage_is_named(tmp_path, name, content, message):
    (write_run(tmp_path) / name).write_text(content)
    with pytest.raises(RunError, match=message):
        load_run(tmp_path)


def test_exit_codes(tmp_path, capsys):
    assert main([str(tmp_path)]) == 2
    assert "has no traces.csv" in capsys.readouterr().err
    assert main([str(write_run(tmp_path, chambers=[]))]) == 0
    assert "no loop to draw" in capsys.readouterr().out
    (write_run(tmp_path, chambers=["LV"]) / "pv_loops.png").mkdir()
    assert main([str(tmp_path)]) == 3
