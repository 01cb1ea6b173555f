"""What users get for bad input, and what a run leaves of its input."""
import json

import jsonschema
import pytest
import yaml
from cases import PARAMS, SLAB, SMALL, VENTRICLE, assert_same_traces, attempt, only_error

from heart_em.launch import simulate

CIRCULATION = PARAMS / "circulation.yaml"


@pytest.mark.parametrize("lines, expected", [
    ("time: {perod: 1 s}", 'Did you mean "period"?'),
    ("time: {period: 1 mm}", "expected a time"),
    ("mesh: {file: nowhere.msh}", "does not exist"),
    ("mesh: {unit: mm}", "mesh.unit has no effect on a built-in shape"),
    ("mechanics: {materials: {LA: {density: 1 g/mL}}}", "no such region"),
    ("mechanics: {supports: {xmin: {fixed: x}}}", 'Did you mean "x_min"?'),
    ("mechanics: {probes: {far: [1 m, 0 m, 0 m]}}", "outside the mesh"),
    ("mechanics: {pressures: {x_max: {formula: 2 * t, unit: mm}}}", "expected a pressure"),
    ("mechanics: {tension: {value: 1 kPa}}", "both give the tension"),
    ("electrophysiology: {step: 0.03 ms}", "must divide time.step"),
    ("electrophysiology: {tissue: {constants: {g_Kr: 50 %}}}", "not a share of its default"),
    ("transfer: {calcium: {alpha: 3}}\nactivation: none", "transfer.calcium has no effect"),
])
def test_a_mistake_gets_one_message_with_its_line(tmp_path, lines, expected):
    file = tmp_path / "my case.yaml"
    file.write_text(f"extends: {SLAB}\n{lines}\n")
    message = only_error(attempt(file, tmp_path / "out", ranks=2, options=["--check"]), 2)
    assert "my case.yaml:2: " in message and expected in message


def test_check_runs_and_writes_nothing(tmp_path):
    finished = attempt(SLAB, tmp_path / "out", options=["--check"])
    assert finished.returncode == 0 and "is valid" in finished.stdout
    assert not (tmp_path / "out").exists()


def test_the_resolved_file_repeats_the_run(tmp_path):
    first = simulate(VENTRICLE, tmp_path / "first", {**SMALL, "time.end": "20 ms", "title": "a: 'b' #c"})
    again = simulate(first.folder / "params.resolved.yaml", tmp_path / "again")
    assert_same_traces(again, first, 0)
    assert again.title == "a: 'b' #c"


def test_of_beats_and_end_the_last_counts(tmp_path):
    assert simulate(CIRCULATION, tmp_path / "a", {"time.beats": 2, "time.end": "0.1 s"}).summary["steps"] == 100
    assert simulate(CIRCULATION, tmp_path / "b", {"time.end": "0.1 s", "time.beats": 2}).summary["steps"] == 1600


def test_a_table_and_a_formula_give_the_same_load(tmp_path):
    table = tmp_path / "loads.csv"
    table.write_text("time;other;p\r\n0;9;0\r\n1;9;50\r\n", encoding="utf-16")
    passive = {"time.end": "10 ms", "activation": "none", "electrophysiology": "none"}
    key = "mechanics.pressures.y_max"
    by_table = simulate(SLAB, tmp_path / "a", {**passive, key: f"{{table: {table}, column: p, unit: kPa}}"})
    by_formula = simulate(SLAB, tmp_path / "b", {**passive, key: "{formula: 5e4 * t, unit: Pa}"})
    assert by_table.traces["p_y_max_mmHg"][-1] == pytest.approx(500 / 133.322, rel=1e-5)
    assert_same_traces(by_table, by_formula, 1e-6)
    for name in ("t [ms]", "TIME_MS", "TimeMs", "time in milliseconds", "t/\u00b5s"):
        table.write_text(f"{name},p\n0,0\n1000,50\n", encoding="utf-8")
        refused = attempt(SLAB, tmp_path / "c", {**passive, key: f"{{table: {table}, column: p, unit: kPa}}"})
        assert "Give them in seconds" in only_error(refused, 2)


def test_inherited_settings_go_with_the_section_that_they_served(tmp_path):
    passive = {"time.end": "1 ms", "activation": "none", "electrophysiology": "none"}
    assert "Left out with what was removed: mesh.fine." in attempt(SLAB, tmp_path / "a", passive, 2).stdout
    refused = attempt(SLAB, tmp_path / "b", {"mesh.fine.size": "1 mm", **passive})
    assert "mesh.fine has no effect" in only_error(refused, 2)


def test_a_lumped_ventricle_follows_the_atrioventricular_delay(tmp_path):
    def onset(name, settings):
        simulate(VENTRICLE, tmp_path / name, {**SMALL, "time.end": "0 s", "electrophysiology.av_delay": "240 ms",
                                              **settings})
        return yaml.safe_load((tmp_path / name / "params.resolved.yaml").read_text())["circulation"]["RV"]["onset"]

    assert onset("follows", {}) == "0.24 s" and onset("own", {"circulation.RV.onset": "0.1 s"}) == "0.1 s"


def test_the_schema_and_the_reference_are_those_of_the_program(tmp_path):
    schema = json.loads(attempt(CIRCULATION, tmp_path, options=["--schema"]).stdout)
    for file in set(PARAMS.rglob("*.yaml")) - set(PARAMS.glob("targets/*")):
        jsonschema.validate(yaml.safe_load(file.read_text()), schema)
    reference = attempt(CIRCULATION, tmp_path, options=["--reference"]).stdout
    assert reference in (PARAMS.parent / "docs" / "parameters.md").read_text()
