"""Coarse versions of the studies of scripts/verify."""
import numpy as np
import pytest
import vtk
from cases import SLAB
from vtk.util.numpy_support import vtk_to_numpy

from heart_em.launch import simulate
from verification import arostica, land, niederer, slab
from verification.harness import NoData, Workbench


@pytest.fixture
def bench(tmp_path):
    return Workbench(tmp_path, ranks=1)


def test_niederer_at_the_default_resolution(bench):
    times = niederer.activation_times(bench, 0.2, 0.05)
    assert 1.2 <= times["P1"] <= 1.35 and 37.8 <= times["P8"] <= 48.7


@pytest.mark.parametrize("number, size", [(1, "0.25 mm"), (2, "2.4 mm"), (3, "2 mm")])
def test_land(bench, number, size):
    assert [check.cells() for check in land.problem(bench, number, {"mesh.size": size}) if not check.holds] == []


def test_arostica_with_linear_elements(bench):
    try:
        mesh, mean = arostica.write_mesh(bench.folder), arostica.submissions("1").mean(axis=0)
    except NoData as lack:
        pytest.skip(str(lack))
    run = bench.run("run", "verification/arostica_1.yaml", {"mesh.file": mesh, "mesh.degree": 1, "time.step": "4 ms"})
    # The one submission with linear elements lies 5.2 % from the mean.
    assert arostica.distance_percent(arostica.curves(run), mean) < 8


def test_the_perturbed_slab_does_not_oscillate(bench):
    assert slab.zigzag_percent(slab.contraction(bench, 1)) < 0.1


@pytest.mark.parametrize("time", [0, 0.002])
def test_the_fields_of_a_uniform_block_match_their_closed_forms(tmp_path, time):
    stretches, shear, bulk, tension = np.array([0.85, 1.12, 1.02]), 1e4, 5e4, 3e3
    J, squares = stretches.prod(), stretches**2
    stress = shear * J**(-5 / 3) * (squares - squares.mean()) + bulk / 2 * (J - 1 + np.log(J) / J)
    stress[0] += tension * stretches[0] / J
    case = tmp_path / "block.yaml"
    case.write_text(f"extends: {SLAB}\nactivation: none\ntime: {{end: 2 ms}}\nfields: {{every: 2 ms}}\n")
    settings = {"fibres.fibre_formula": "1, 0, 0", "mechanics.supports.x_max": "none",
                "mechanics.materials.tissue.neo_hookean.shear_modulus": f"{shear} Pa",
                "mechanics.tension.value": f"{tension} Pa", "mechanics.solver.tolerance": "1e-10 m"}
    for axis, value in zip("xyz", stress):
        settings[f"mechanics.supports.{axis}_min.fixed"] = f"[{axis}]"
        settings[f"mechanics.pressures.{axis}_max.value"] = f"{-value} Pa"
    run = simulate(case, tmp_path / "run", settings, ranks=2)

    def read(series):
        reader = vtk.vtkGenericEnSightReader()
        reader.SetCaseFileName(str(run.folder / "fields" / f"{series}.case"))
        reader.ReadAllVariablesOn()
        reader.UpdateTimeStep(time)
        return reader.GetOutput().GetBlock(0)

    coarse = read("mechanics")
    for name, expected in {"J": J, "fibre_stretch": stretches[0], "tension_kPa": tension / 1e3,
                           "green_strain": [*(squares - 1) / 2, 0, 0, 0],
                           "cauchy_stress_kPa": [*stress / 1e3, 0, 0, 0]}.items():
        assert np.allclose(vtk_to_numpy(coarse.GetCellData().GetArray(name)), expected, atol=1e-4), name
    for mesh, tolerance in ((coarse, 1e-8), (read("tissue"), 1e-4)):
        expected = vtk_to_numpy(mesh.GetPoints().GetData()) * (stretches - 1)
        assert np.allclose(vtk_to_numpy(mesh.GetPointData().GetArray("displacement")), expected, atol=tolerance)
