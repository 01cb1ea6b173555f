"""heart_transfer as its users run it."""

import itertools
import os
import subprocess
from pathlib import Path

import meshio
import numpy as np
import pytest
from numpy.typing import NDArray

Array = NDArray[np.float64]
CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])
TETRA_EDGES = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]
FILES = "--from a.vtu --to b.vtu --output c.vtu"


def two_blocks(n: int, cell_type: str) -> meshio.Mesh:
    """Unit cubes with a gap of 0.15 between them. Every cell has points of its own."""
    cells = (np.array(list(itertools.product(range(n), repeat=3)))[:, None] + CORNERS) / n
    if cell_type == "tetra10":
        fan = [[0, a, b, 6] for a, b in [(1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1)]]
        cells = cells[:, fan].reshape(-1, 4, 3)
        cells = np.concatenate([cells, cells[:, TETRA_EDGES].mean(axis=2)], axis=1)
    cells = np.concatenate([cells, cells + [1.15, 0, 0]])
    points = cells.reshape(-1, 3)
    return meshio.Mesh(points, [(cell_type, np.arange(len(points)).reshape(cells.shape[:2]))])


def centres(mesh: meshio.Mesh) -> Array:
    return np.asarray(mesh.points[mesh.cells[0].data].mean(axis=1))


def field(points: Array) -> Array:
    return np.column_stack([points[:, 0] > 1.07, points[:, 1]])


@pytest.fixture(autouse=True)
def meshes(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    source = two_blocks(5, "hexahedron")
    source.point_data = {"on_points": field(source.points), "holes": np.full(len(source.points), np.nan)}
    source.cell_data = {"on_cells": [field(centres(source))]}
    source.write("a.vtu")
    destination = two_blocks(4, "tetra10")
    destination.point_data = {"kept": destination.points[:, 2]}
    destination.write("b.vtu")


def run(arguments: str, ranks: int = 1) -> subprocess.CompletedProcess[str]:
    launcher = [os.environ["MPIEXEC"], "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, os.environ["HEART_TRANSFER"], *arguments.split()]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)


def transfer(options: str, ranks: int = 1) -> meshio.Mesh:
    result = run(f"{FILES} {options}", ranks)
    assert result.returncode == 0, result.stderr
    return meshio.read("c.vtu")


def test_point_field_stays_on_its_side_on_any_number_of_ranks() -> None:
    mesh = transfer("--field on_points")
    errors = abs(mesh.point_data["on_points"] - field(mesh.points)).max(axis=0)
    assert errors[0] < 1e-7 and errors[1] < 0.03
    assert (mesh.point_data["kept"] == mesh.points[:, 2]).all()
    on_three = transfer("--field on_points", ranks=3)
    assert abs(on_three.point_data["on_points"] - mesh.point_data["on_points"]).max() < 1e-7


def test_euclidean_distance_crosses_the_gap() -> None:
    mesh = transfer("--field on_points --euclidean --neighbors 6 --alpha 3")
    assert abs(mesh.point_data["on_points"] - field(mesh.points))[:, 0].max() > 0.05


def test_cell_field_goes_to_the_cells() -> None:
    mesh = transfer("--field on_cells", ranks=2)
    errors = abs(mesh.cell_data["on_cells"][0] - field(centres(mesh))).max(axis=0)
    assert errors[0] < 1e-7 and errors[1] < 0.1


def test_points_that_no_cell_uses_spoil_nothing() -> None:
    clean = transfer("--field on_points").point_data["on_points"]
    source, destination = meshio.read("a.vtu"), meshio.read("b.vtu")
    values = np.vstack([source.point_data["on_points"], [99, np.nan]])
    meshio.Mesh(np.vstack([source.points, [0.5, 0.5, 0.5]]), source.cells, {"on_points": values}).write("a.vtu")
    meshio.Mesh(np.vstack([destination.points, [50, 0, 0]]), destination.cells).write("b.vtu")
    result = transfer("--field on_points", ranks=2).point_data["on_points"]
    assert abs(result[:-1] - clean).max() < 1e-7 and np.isnan(result[-1]).all()


def test_a_destination_in_a_larger_unit_draws_a_warning() -> None:
    assert "warning" not in run(f"{FILES} --field on_points").stdout
    small = two_blocks(1, "hexahedron")
    small.points /= 1000
    small.write("b.vtu")
    assert "check their units" in run(f"{FILES} --field on_points").stdout


@pytest.mark.parametrize(
    "arguments, code, text",
    [
        (f"{FILES} --field on_pionts", 2, 'Did you mean "on_points"?'),
        (f"{FILES} --field holes", 2, 'a.vtu: the field "holes" is nan at point 0'),
        (f"{FILES} --field on_points --alpha nan", 2, "--alpha: nan is not between 1 and 10"),
        ("--from a.vtu --field on_points --to b.vtu --output ./a.vtu", 2, "would replace the file of --from"),
        ("--from a.vtu --field on_points --to none.vtu --output c.vtu", 2, "none.vtu"),
        ("--from cut.vtu --field on_points --to b.vtu --output c.vtu", 2, "cut.vtu: VTK cannot read"),
        ("--from a.vtu --field on_points --to far.vtu --output c.vtu", 2, "same place and unit"),
        ("--from a.vtu --field on_points --to b.vtu --output b.vtu/c.vtu", 3, "b.vtu"),
    ],
)
def test_a_fault_gets_one_message(arguments: str, code: int, text: str) -> None:
    Path("cut.vtu").write_bytes(Path("a.vtu").read_bytes()[:3000])
    far = two_blocks(1, "hexahedron")
    far.points *= 1000
    far.write("far.vtu")
    result = run(arguments)
    assert (result.returncode, result.stderr.count("\n")) == (code, 1)
    assert text in result.stderr
    assert not Path("c.vtu").exists()
