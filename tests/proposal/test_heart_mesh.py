"""The commands of heart_mesh for volume meshes, as a user types them."""
import os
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
    assert not list(folder.glob("closed_*.vtu"))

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


def bare_ventricle(folder):
    mesh = meshio.read(folder / "labelled.vtu")
    return meshio.Mesh(mesh.points, [("tetra", mesh.cells_dict["tetra"])])


def circumferential(mesh):
    fibres = np.cross([0, 0, 1], mesh.points[mesh.cells_dict["tetra"]].mean(axis=1))
    return fibres / np.linalg.norm(fibres, axis=1, keepdims=True)


def test_convert_tells_its_guesses_and_minds_each_part_of_a_mesh(folder, tmp_path):
    (tmp_path / "heart.lon").write_text("mine")
    convert = ["convert", str(folder / f"{AWKWARD}.vtu"), "--output=heart.pts"]
    assert "heart.lon exists" in only_error(heart_mesh(tmp_path, *convert), 2)
    assert (tmp_path / "heart.lon").read_text() == "mine"
    assert "Unit: cm" in succeed(tmp_path, *convert, "--overwrite")
    (tmp_path / "heart_base.surf").write_text("mine")
    said = succeed(tmp_path, "generate", "slab", "--size=2mm", "--output=heart.pts", "--overwrite")
    assert "heart_base.surf stays" in said and (tmp_path / "heart_base.surf").read_text() == "mine"
    assert not (tmp_path / "heart.lon").exists() and not list(tmp_path.glob("*.LV.surf"))


def test_init_takes_the_fibres_of_this_mesh_alone_and_says_so(folder, tmp_path):
    mesh = bare_ventricle(folder)
    for name in ("case1", "case10", "case2"):
        meshio.write(tmp_path / f"{name}.vtu", mesh)
    np.savetxt(tmp_path / "case1_fibres.csv", circumferential(mesh), delimiter=",", header="0,1,2", comments="")
    np.savetxt(tmp_path / "case2_fibres.csv", circumferential(mesh)[1:], delimiter=",")
    assert "case1_fibres.csv holds its fibres" in succeed(tmp_path, "init", "case1.vtu")
    assert "_fibres.csv" not in succeed(tmp_path, "init", "case10.vtu")
    assert "passed over a file named like its fibres" in succeed(tmp_path, "init", "case2.vtu")
    assert [yaml.safe_load((tmp_path / f"{name}.yaml").read_text())["fibres"]
            for name in ("case1", "case10", "case2")] == [{"fibre_field": "fibre"}, {}, {}]


def test_the_fibres_of_the_fine_mesh_count(folder, tmp_path):
    mesh = bare_ventricle(folder)
    fibres = circumferential(mesh)
    for name, field in (("coarse", np.tile([0.0, 0, 1], (len(fibres), 1))), ("fine", fibres)):
        meshio.write(tmp_path / f"{name}.vtu", meshio.Mesh(mesh.points, mesh.cells, cell_data={"f": [field]}))
    (tmp_path / "case.yaml").write_text("""
        time: {end: 0 s}
        mesh: {file: coarse.vtu, unit: mm, labels: {regions: {LV: 0}}, fine: {file: fine.vtu}}
        fibres: {fibre_field: f}
        electrophysiology: {initial_state: published, ventricles: {conductivity: [9 S/m, 9 S/m, 9 S/m], fast_layer:
                            {thickness: 0 mm}}}
        mechanics: {supports: {base: {fixed: [x, y, z]}}}
        fields: {}""")
    fibres = simulate(tmp_path / "case.yaml", tmp_path / "run").fields["mechanics"].read("fibre")
    assert np.abs(fibres[:, 2]).max() < 1e-6


def test_the_waves_of_a_quadratic_mesh_get_a_finer_one(folder, tmp_path):
    (tmp_path / "shape.yaml").write_text("mesh: {shape: {ventricle: {}}, size: 12 mm, degree: 2}\nmechanics: {}")
    succeed(tmp_path, "convert", "shape.yaml", "--output=curved.msh")
    succeed(tmp_path, "init", "curved.msh")
    assert float(yaml.safe_load((tmp_path / "curved.yaml").read_text())["mesh"]["fine"]["size"].split()[0]) < 2.3
    cheap = {"time.end": "1 ms", "mesh.fine.size": "6 mm", "electrophysiology.ventricles.fast_layer.thickness": "0 mm",
             "electrophysiology.ventricles.conductivity": "[1 S/m, 1 S/m, 1 S/m]"}
    sizes = simulate(tmp_path / "curved.yaml", tmp_path / "run", cheap).summary["sizes"]
    assert sizes["fine_cells"] == 8 * sizes["coarse_cells"]


@pytest.mark.parametrize("array", ["label", "gmsh:geometrical"])
def test_a_gmsh_file_without_physical_volumes_keeps_its_labels(folder, tmp_path, array):
    mesh = bare_ventricle(folder)
    mesh.cell_data[array] = [np.where(circumferential(mesh)[:, 0] > 0, 3, 4)]
    meshio.write(tmp_path / "heart.msh", mesh, "gmsh22")
    succeed(tmp_path, "init", "heart.msh")
    assert yaml.safe_load((tmp_path / "heart.yaml").read_text())["mesh"]["labels"]["regions"] == {"LV": [3, 4]}


def test_another_field_of_a_gmsh_file_is_no_label(folder, tmp_path):
    mesh = bare_ventricle(folder)
    mesh.cell_data["partition"] = [np.where(circumferential(mesh)[:, 0] > 0, 3, 4)]
    meshio.write(tmp_path / "heart.msh", mesh, "gmsh22")
    for options, labels in (([], [0]), (["--label-array=partition", "--overwrite"], [3, 4])):
        succeed(tmp_path, "init", "heart.msh", *options)
        assert yaml.safe_load((tmp_path / "heart.yaml").read_text())["mesh"]["labels"]["regions"] == {"LV": labels}


def test_the_cache_tells_two_meshes_of_one_size_and_date_apart(folder, tmp_path):
    (tmp_path / "case.yaml").write_text("""
        time: {end: 0 s}
        mesh: {file: heart.vtk, unit: mm, labels: {regions: {LV: 0}}}
        mechanics: {supports: {base: {fixed: [x, y, z]}}}
        fields: {}""")
    mesh, extents = bare_ventricle(folder), []
    for scale in (1, 0.9):
        meshio.write(tmp_path / "heart.vtk", meshio.Mesh(scale * mesh.points, mesh.cells), "vtk42")
        os.utime(tmp_path / "heart.vtk", (1e9, 1e9))
        extents.append(np.ptp(simulate(tmp_path / "case.yaml", tmp_path / str(scale)).fields["mechanics"].points))
    assert extents[1] == pytest.approx(0.9 * extents[0])


def test_a_seam_that_is_not_joined_is_named_as_the_cause(folder, tmp_path):
    mesh = bare_ventricle(folder)
    cells = mesh.cells_dict["tetra"] + len(mesh.points) * (circumferential(mesh)[:, :1] > 0)
    meshio.write(tmp_path / "halves.vtu", meshio.Mesh(np.tile(mesh.points, (2, 1)), [("tetra", cells)]))
    assert "nodes lie on others" in only_error(heart_mesh(tmp_path, "init", "halves.vtu"), 2)


@pytest.mark.parametrize("arguments, words", [
    (["inspekt"], 'Did you mean "inspect"'),
    (["init", "labelled.vtu", "--label=LV"], "as in 31=LV"),
    (["init", "labelled.vtu", "--output=labelled.vtu", "--overwrite"], "ends in .yaml"),
    (["init", "labelled.vtu", "--unit=m"], "m across"),
    (["generate", "hart", "--output=x.vtu"], 'Did you mean "heart"'),
])
def test_bad_input_gets_one_message(folder, arguments, words):
    assert words in only_error(heart_mesh(folder, *arguments), 2)
