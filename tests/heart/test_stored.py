"""A stored run opens in later releases, and goes on with its own mesh alone."""
import shutil
from pathlib import Path

import meshio
import numpy as np
import pytest
from cases import assert_same_traces, attempt, only_error

from heart_em.launch import simulate
from heart_em.run import load_run

STORED = Path(__file__).parent / "stored"
RESUME = ["--resume"]
CASE = """
time: {end: 2 ms}
mesh: {file: bar.vtu, unit: mm, labels: {regions: {tissue: [1], aorta: [2]}}}
fibres: {fibre_field: fibre}
electrophysiology:
  initial_state: published
  tissue: {conductivity: [0.2 S/m, 0.1 S/m, 0.1 S/m]}
  stimuli: [{centre: [0 mm, 0 mm, 0 mm], radius: 1.5 mm}]
"""


@pytest.mark.parametrize("version", ["version_1"])
def test_a_run_of_each_format_version_opens_and_resumes(tmp_path, version):
    folder = tmp_path / "stored"
    shutil.unpack_archive(STORED / f"{version}.tar.xz", folder)
    stored = load_run(folder)
    assert stored.time[-1] == 0.04 and stored.fields["ventricles"].history("potential_mV")[-1].max() > 0
    longer = {"time.end": "80 ms"}
    resumed = simulate(folder / "params.resolved.yaml", folder, longer, 2, RESUME)
    assert "Resuming at t = 0.04 s" in (folder / "log.txt").read_text()
    assert len(resumed.fields["mechanics"].history("displacement")) == 3
    assert_same_traces(resumed, simulate(STORED / "case.yaml", tmp_path / "fresh", longer), 1e-2)


def bar():
    """Six cubes of 1 mm in a row, of which the last is no muscle."""
    points = np.array([[x, y, z] for x in range(7) for y, z in ((0, 0), (1, 0), (1, 1), (0, 1))], dtype=float)
    cells = 4 * np.arange(6)[:, None] + np.arange(8)
    return meshio.Mesh(points + 0.1, [("hexahedron", cells)],
                       cell_data={"label": [np.array([1, 1, 1, 1, 1, 2])], "fibre": [np.tile([0.8, 0.6, 0], (6, 1))]})


def move_a_point(mesh):
    mesh.points[9, 1] += 0.05


def relabel_a_cell(mesh):
    mesh.cell_data["label"][0][4] = 2


def turn_a_fibre(mesh):
    mesh.cell_data["fibre"][0][2] = [0.6, 0.8, 0]


@pytest.fixture
def begun(tmp_path):
    (tmp_path / "case.yaml").write_text(CASE)
    meshio.write(tmp_path / "bar.vtu", bar())
    return tmp_path / "case.yaml", simulate(tmp_path / "case.yaml", tmp_path / "run").folder


@pytest.mark.parametrize("change, words", [(move_a_point, "points have moved"), (relabel_a_cell, "other labels"),
                                           (turn_a_fibre, "other fibres")])
def test_another_mesh_with_the_same_cells_is_refused(begun, tmp_path, change, words):
    mesh = bar()
    change(mesh)
    meshio.write(tmp_path / "bar.vtu", mesh)
    message = only_error(attempt(*begun, {"time.end": "4 ms"}, 2, RESUME), 2)
    assert "mesh is not that of the checkpoint" in message and words in message


def test_the_same_mesh_may_be_saved_again_with_less_precision(begun, tmp_path):
    mesh = bar()
    mesh.points = mesh.points.astype(np.float32)
    mesh.cell_data["fibre"] = [-mesh.cell_data["fibre"][0].astype(np.float32)]
    meshio.write(tmp_path / "again.vtu", mesh)
    assert simulate(*begun, {"time.end": "4 ms", "mesh.file": tmp_path / "again.vtu"}, 2, RESUME).time[-1] == 0.004
