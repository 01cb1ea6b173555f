"""Sweeps, of the circulation alone."""
import numpy as np
import pytest
from samples import PARAMS, read_csv

from heart_em import RunError, simulate, sweep

CASE, SHORT = PARAMS / "circulation.yaml", {"time.beats": 2}
RESISTANCE = "circulation.AR_SYS.resistance"


def test_each_combination_runs_and_a_bad_one_stops_no_other(tmp_path):
    values = {"time.period": ["0.8 s", "=1"], RESISTANCE: (f"{r} mmHg s/mL" for r in (0.8, 1.6))}
    result = sweep(CASE, tmp_path / "a b", values, SHORT, jobs=2)
    alone = simulate(CASE, tmp_path / "alone", {**SHORT, RESISTANCE: "1.6 mmHg s/mL"})
    (low, high), refused = result.biomarker("AR_SYS", "p_mean_mmHg")
    assert low < high == alone.biomarkers()["AR_SYS"]["p_mean_mmHg"] and np.isnan(refused).all()
    assert [run.title for run in result.runs] == [f"time.period = 0.8 s, AR_SYS.resistance = {r} mmHg s/mL"
                                                  for r in (0.8, 1.6)]
    rows = read_csv(tmp_path / "a b" / "sweep.csv")
    assert [row["folder"] for row in rows] == ["run_1", "run_2", "run_3", "run_4"]
    assert float(rows[1]["AR_SYS.p_mean_mmHg"]) == high and rows[1]["error"] == ""
    assert rows[2]["time.period"] == "'=1" and "time.period" in rows[2]["error"]


def test_a_sweep_of_which_no_trial_starts_gives_the_first_message(tmp_path):
    with pytest.raises(RunError, match="no trial of the sweep started.*time.beats"):
        sweep(CASE, tmp_path, {"time.beats": [0, -1]})


def test_two_sweeps_do_not_mix_in_one_folder(tmp_path):
    def over(resistances, *options):
        values = {RESISTANCE: [f"{r} mmHg s/mL" for r in resistances]}
        return sweep(CASE, tmp_path, values, SHORT, options=options).biomarker("AR_SYS", "p_mean_mmHg").tolist()

    low, high = over([0.8, 1.6])
    table = (tmp_path / "sweep.csv").read_text()
    for arguments, words in [(([0.8, 1.6, 2],), "run_1 already holds results"),
                             (([0.8, 1.2, 1.6], "--resume"), "run_2 was run with other values"),
                             (([0.8], "--overwrite"), "run_2 belongs to another sweep")]:
        with pytest.raises(RunError, match=words):
            over(*arguments)
    assert (tmp_path / "sweep.csv").read_text() == table
    *kept, middle = over([0.8, 1.6, 1.2], "--resume")
    assert kept == [low, high] and low < middle < high
    assert np.isnan(over([-1, 0.8, 1.2], "--overwrite")[0])
    with pytest.raises(RunError, match="run_1 was run with other values"):
        over([-1, 0.8, 1.2], "--resume")
    assert over([1.6, 0.8, 1.2], "--overwrite") == over([1.6, 0.8, 1.2], "--resume") == [high, low, middle]


@pytest.mark.parametrize("values, message", [
    ({}, "varies nothing"), ({"time.period": "1 s"}, "no list of values for time.period"),
    ({"time.period": []}, "no list of values"), ({"time.beats": [1]}, "both varied and fixed")])
def test_a_sweep_without_sense_is_refused(tmp_path, values, message):
    with pytest.raises(RunError, match=message):
        sweep(CASE, tmp_path, values, SHORT)
