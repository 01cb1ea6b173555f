"""The commands of heart_mesh for volume meshes, as a user types them."""
import subprocess

import meshio
import numpy as np
import pytest
import yaml
from matplotlib.image import imread

from heart_em import simulate
from tests.heart.cases import only_error

AWKWARD = 'cœur "1": #2'


def heart_mesh(folder, *arguments):
    return subprocess.run(["heart_mesh", *arguments], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True,
                          text=True)


def succeed(folder, *arguments):
    finished = heart_mesh(folder, *arguments)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds a ventricle of bare cells in cm, whose wall is one cell thick."""
    path = tmp_path_factory.mktemp("meshes")
    succeed(path, "generate", "ventricle", "--size=12mm", "--output=labelled.vtu")
    mesh = meshio.read(path / "labelled.vtu")
    meshio.write(path / f"{AWKWARD}.vtu", meshio.Mesh(mesh.points / 10, [("tetra", mesh.cells_dict["tetra"])]))
    return path


def test_inspect_measures_and_draws(folder):
    lines = succeed(folder, "inspect", f"{AWKWARD}.vtu", "--picture=view.png").splitlines()
    assert any(line.startswith("Unit: cm") for line in lines)
    volume, wall = map(float, next(line for line in lines if line.startswith("LV")).split()[1:3])
    assert 0.93 * 135.8 < volume < 135.8  # The flat faces lie inside the ellipsoid.
    assert 8 < wall < 9
    picture = imread(folder / "view.png")
    for row in np.array_split(picture[:, :1440], 2):
        for panel in np.array_split(row, 3, axis=1):
            assert 0.15 < (np.ptp(panel, axis=2) > 0.1).mean() < 0.8


def test_inspect_warns_of_a_size_that_is_no_adults(folder):
    assert "warning" not in succeed(folder, "inspect", "labelled.vtu")
    assert "is no adult human's" in succeed(folder, "inspect", f"{AWKWARD}.vtu", "--unit=mm")


def test_inspect_fills_a_closed_surface_and_finds_the_hole_in_an_open_one(folder):
    mesh = meshio.read(folder / "labelled.vtu")
    triangles = mesh.cells_dict["triangle"]
    meshio.write(folder / "closed.stl", meshio.Mesh(mesh.points, [("triangle", triangles)]))
    lines = succeed(folder, "inspect", "closed.stl").splitlines()
    assert "Open edges: none" in lines
    assert 0.9 * 135.8 < float(next(line for line in lines if line.startswith("LV")).split()[1]) < 135.8
    assert not list(folder.glob("closed_*"))

    meshio.write(folder / "open.stl", meshio.Mesh(mesh.points, [("triangle", triangles[1:])]))
    corners = mesh.points[triangles[0]]
    rim = np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1).sum()
    assert f"Open edges: {rim:.4g} mm" in succeed(folder, "inspect", "open.stl")


def test_init_writes_a_file_that_runs(folder):
    succeed(folder, "init", f"{AWKWARD}.vtu")
    case = folder / f"{AWKWARD}.yaml"
    settings = yaml.safe_load(case.read_text())
    assert settings["mesh"]["file"] == f"{AWKWARD}.vtu" and settings["mesh"]["degree"] == 2
    assert all("# guess" in line for line in case.read_text().splitlines() if line.startswith(("  unit", "      LV")))
    cheap = {"time.end": "2 ms", "mesh.fine.size": "6 mm", "electrophysiology.ventricles.fast_layer.thickness": "0 mm",
             "electrophysiology.ventricles.conductivity": "[1 S/m, 1 S/m, 1 S/m]"}
    run = simulate(case, folder / "run", cheap)
    assert 90 < run.traces["V3D_LV_mL"][0] < 130
    assert "exists" in only_error(heart_mesh(folder, "init", f"{AWKWARD}.vtu"), 2)


def test_convert_writes_fibres_that_init_takes_back(folder):
    succeed(folder, "convert", f"{AWKWARD}.vtu", "--output=carp.pts")
    points = np.loadtxt(folder / "carp.pts", skiprows=1)
    cells = np.loadtxt(folder / "carp.elem", skiprows=1, usecols=(1, 2, 3, 4), dtype=int)
    fibres = np.loadtxt(folder / "carp.lon", skiprows=1)[:, :3]
    assert np.ptp(points[:, 2]) == pytest.approx(90e3)
    centres = points[cells].mean(axis=1) / 1e3
    round_axis = np.cross([0, 0, 1], centres)
    handedness = (fibres * round_axis).sum(axis=1) * fibres[:, 2]
    radius = np.linalg.norm(centres / [31, 31, 65.5], axis=1)
    is_side = centres[:, 2] > -30
    assert (handedness[is_side & (radius < 0.93)] > 0).all() and (handedness[is_side & (radius > 1.03)] < 0).all()

    succeed(folder, "init", "carp.pts")
    settings = yaml.safe_load((folder / "carp.yaml").read_text())
    assert settings["mesh"]["unit"] == "um" and set(settings["mesh"]["labels"]["surfaces"]) == {"LV", "base"}
    assert settings["fibres"] == {"fibre_field": "fibre", "sheet_field": "sheet"}
    succeed(folder, "convert", "carp.yaml", "--output=again.msh")
    succeed(folder, "convert", "again.msh", "--output=again.vtu")
    again = meshio.read(folder / "again.vtu").cell_data_dict["fibre"]["tetra"]
    assert np.abs((again * fibres).sum(axis=1)).min() > 0.9999


@pytest.mark.parametrize("arguments, words", [
    (["inspekt"], 'Did you mean "inspect"'),
    (["init", "labelled.vtu", "--label=LV"], "as in 31=LV"),
    (["init", "labelled.vtu", "--output=labelled.vtu", "--overwrite"], "ends in .yaml"),
    (["init", "labelled.vtu", "--unit=m"], "m across"),
    (["generate", "hart", "--output=x.vtu"], 'Did you mean "heart"'),
])
def test_bad_input_gets_one_message(folder, arguments, words):
    assert words in only_error(heart_mesh(folder, *arguments), 2)
