"""Meshes from files, through heart_em itself."""
import subprocess

import numpy as np
import pytest
from heart_em.launch import command
from verification.harness import PARAMS, Workbench
from verification.placement import FORMATS, Ventricle, beat, difference_percent

CASE = PARAMS / "verification" / "placement.yaml"


@pytest.fixture(scope="module")
def mesh(tmp_path_factory):
    return Ventricle.generate(tmp_path_factory.mktemp("shape"))


@pytest.fixture
def check(tmp_path, mesh):
    """What --check says of the ventricle in millimetres, with these settings."""
    keys = {**FORMATS["openCARP"](mesh.placed("mm", 0), tmp_path), "mesh.unit": "mm"}

    def message(settings, case=CASE):
        finished = subprocess.run(command(case, tmp_path / "out", {**keys, **settings}, options=["--check"]),
                                  capture_output=True, text=True)
        assert finished.returncode == (2 if finished.stderr else 0)
        return finished.stderr or finished.stdout
    return message


def test_unit_position_and_format_leave_the_loop_alone(tmp_path, mesh):
    bench = Workbench(tmp_path)
    reference = beat(bench, mesh, "VTU", "m", 0, end="0.3 s")
    assert np.ptp(reference.volume("LV")) > 10
    for seed, (file_format, unit) in enumerate([("SimVascular", "cm"), ("XDMF with HDF5", "µm")], 1):
        assert difference_percent(beat(bench, mesh, file_format, unit, seed, end="0.3 s"), reference) < 0.5


@pytest.mark.parametrize("settings, expected", [
    ({"mesh.unit": "m"}, "makes the heart 90 m across"),
    ({"mesh.unit": "um"}, "makes the heart 9e-05 m across"),
    ({"mesh.labels.surfaces.base": 7}, "has the label 7, which is not in the mesh. Its faces have the labels 2, 3, 4"),
    ({"mesh.field_files.f": CASE}, "mesh.field_files.f has no effect unless"),
])
def test_what_is_wrong_is_refused_before_the_run(check, settings, expected):
    assert expected in check(settings)


def test_two_meshes_must_overlap(tmp_path, mesh, check):
    case = tmp_path / "case.yaml"
    case.write_text(CASE.read_text().replace("fine: {size: 7 mm}", "fine: {file: fine/a.vtu}"))
    (tmp_path / "fine").mkdir()
    for shift, expected in (0.5, "is valid"), (25, "mesh.fine.file does not overlap with mesh.file"):
        fine = mesh.placed("mm", 0)
        fine.points[:, 0] += shift
        FORMATS["VTU"](fine, tmp_path / "fine")
        assert expected in check({}, case)


def test_fibres_from_a_file_may_be_zero_only_outside_the_muscle(tmp_path, mesh, check):
    is_passive = mesh.points[mesh.cells].mean(axis=1)[:, 2] > 0.012
    np.savetxt(tmp_path / "a.elem", np.column_stack([mesh.cells, 1 + is_passive]), "Tt %d %d %d %d %d",
               header=str(len(mesh.cells)), comments="")
    table = tmp_path / "my fibres.csv"
    settings = {"mesh.field_files.mine": table, "fibres.fibre_field": "mine", "mesh.labels.regions.vessel_stubs": 2}
    for is_zero, expected in (is_passive, "is valid"), (~is_passive, "inside the muscle"):
        np.savetxt(table, np.outer(~is_zero, [0.6, 0, 0.8]), delimiter=",", header="x,y,z", comments="")
        assert expected in check(settings)
