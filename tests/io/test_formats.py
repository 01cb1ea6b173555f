"""What we write, read by other people's code: VTK's reader, which ParaView uses, PyYAML and jsonschema."""
import json
import os
import subprocess

import jsonschema
import numpy as np
import pytest
import yaml
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOEnSight import vtkGenericEnSightReader


def write_samples(*words, ranks=1):
    command = [os.environ["MPIEXEC"], "-n", ranks, os.environ["WRITE_SAMPLES"], *words]
    return subprocess.run(list(map(str, command)), check=True, stdout=subprocess.PIPE, text=True).stdout


def check_frame(grid, time, cell_volume):
    points = vtk_to_numpy(grid.GetPoints().GetData())
    labels = vtk_to_numpy(grid.GetCellData().GetArray("label"))
    np.testing.assert_array_equal(vtk_to_numpy(grid.GetPointData().GetArray("position")), points)
    assert [grid.GetCell(i).GetBounds()[0] // 2 for i in range(len(labels))] == list(labels)
    for kind, data, places in ("point", grid.GetPointData(), points[:, 0]), ("cell", grid.GetCellData(), labels):
        for n in 1, 3, 6, 9:
            values = vtk_to_numpy(data.GetArray(f"{kind}_{n}")).reshape(-1, n)
            np.testing.assert_allclose(values, 100 * np.arange(n) + places[:, None] + 10 * time, atol=1e-4)
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    np.testing.assert_allclose(vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray("Volume")), cell_volume)
    assert len(labels) == 4 * (8 if cell_volume == 1 / 8 else 1)


def check_series(folder, n_frames, cell_volume=1 / 6):
    reader = vtkGenericEnSightReader()
    reader.SetCaseFileName(str(folder / "sample.case"))
    reader.UpdateInformation()
    times = reader.GetOutputInformation(0).Get(reader.GetExecutive().TIME_STEPS())
    np.testing.assert_allclose(times, 0.1 * np.arange(n_frames), atol=1e-6)
    for time in times + times[::-1]:
        reader.UpdateTimeStep(time)
        check_frame(reader.GetOutput().GetBlock(0), time, cell_volume)
    assert len(list(folder.glob("sample/point_1.*"))) == n_frames


@pytest.mark.parametrize("width, cell_volume, ranks", [(4, 1 / 6, 1), (10, 1 / 6, 2), (8, 1, 3), (27, 1 / 8, 3)])
def test_fields_of_each_element(tmp_path, width, cell_volume, ranks):
    write_samples("fields", tmp_path / "é x", width, 0, 2, ranks=ranks)
    check_series(tmp_path / "é x", 3, cell_volume)
    assert len(list(tmp_path.glob("*/sample/mesh.*"))) == 1


def test_fields_continue_on_other_ranks(tmp_path):
    for first, last, ranks in (0, 5, 2), (2, 4, 3), (3, 6, 1), (1, 1, 2), (0, 0, 1):
        write_samples("fields", tmp_path, 4, first, last, ranks=ranks)
        check_series(tmp_path, last + 1)


def test_resolved_file_is_yaml_that_fits_the_schema(tmp_path):
    given = {"title": 'a: "b" \\ é\n#', "valve": "none", "wall": {"labels": 3, "axis": [0, 1e-9, 1]},
             "pulses": [{"start": "5ms"}], "probes": {"yes": ["1 mm", "2 mm", "3 mm"]}, "regions": {"LV": None}}
    (tmp_path / "case.yaml").write_text(yaml.safe_dump(given))
    resolved = yaml.safe_load(write_samples("settings", tmp_path / "case.yaml"))
    assert resolved["title"] == given["title"]
    assert resolved["probes"] == {"yes": ["0.001 m", "0.002 m", "0.003 m"]}

    schema = json.loads(write_samples("schema"))
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    validator.validate(given)
    validator.validate(resolved)
    for wrong in ({"titel": "a"}, {"time": {"period": 0.8}}, {"time": {"period": "0,8 s"}}, {"time": {"beats": 0}},
                  {"wall": {"law": "other"}}, {"pulses": [{"centre": ["1 m"]}]}, {"time": "none"}):
        assert not validator.is_valid(wrong), wrong
