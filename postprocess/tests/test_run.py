"""Loading a run: traces, biomarkers, settings and fields."""
import shutil

import numpy as np
import pytest
from samples import PARAMS, SLAB, SLAB_FIELDS, write_run
from scipy.spatial import cKDTree
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOEnSight import vtkGenericEnSightReader

from heart_em import RunError, load_run, simulate


@pytest.mark.parametrize("steps, count", [(0, 0), (79, 0), (80, 1), (240, 3), (270, 3)])
def test_only_whole_beats_count(tmp_path, steps, count):
    assert load_run(write_run(tmp_path, steps)).beats() == [slice(80 * i, 80 * i + 81) for i in range(count)]


def test_a_run_that_branched_off_in_mid_beat_does_not_count_that_beat(tmp_path):
    file = write_run(tmp_path) / "traces.csv"
    lines = file.read_text().splitlines(keepends=True)
    file.write_text("".join(lines[:1] + lines[101:]))
    assert load_run(tmp_path).beats() == [slice(60, 141)]


def test_a_branch_does_not_show_the_beats_before_it_as_its_own(tmp_path):
    case = PARAMS / "circulation.yaml"
    parent = simulate(case, tmp_path / "parent", {"time.beats": 3})
    branch = [f"--resume-from={parent.folder}"]
    short = simulate(case, tmp_path / "short", {"time.end": "2.8 s"}, options=branch)
    assert short.biomarkers() == {} and short.biomarkers(2) == parent.biomarkers() != {}
    assert list(simulate(case, tmp_path / "long", {"time.beats": 5}, options=branch).own_beats) == [3, 4]


@pytest.mark.parametrize("tail", ["0.11,12", "0.11,120.5,1", "0.11,120.5,1e"])
def test_a_half_written_row_is_left_out(tmp_path, tail):
    run = load_run(write_run(tmp_path, 10, ["LV"], tail))
    assert run.chambers == ["LV"]
    assert run.time[-1] == 0.1


@pytest.mark.parametrize("name, content, message", [
    ("traces.csv", "t_s,a\n0,1\n1,x\n", "traces.csv:3: could not convert"),
    ("traces.csv", "t_s,a\n0\n1,2\n", "traces.csv:2: the row has 1 values for 2 columns"),
    ("traces.csv", "a;b\n", "traces.csv:1: there is no column t_s"),
    ("traces.csv", "t_s\n1\n1\n", "t_s does not rise"),
    ("summary.json", "{", "summary.json:1: is not valid JSON"),
    ("summary.json", '{"beats": [3]}', "beats is damaged"),
    ("summary.json", '{"timing": []}', "timing is damaged"),
    ("summary.json", '{"format_version": 2}', "format version 1")])
def test_damage_is_named(tmp_path, name, content, message):
    (write_run(tmp_path) / name).write_text(content)
    with pytest.raises(RunError, match=message):
        load_run(tmp_path)


def test_biomarkers_have_gaps_where_events_did_not_happen(tmp_path):
    beats = [{"LV": {"EF_percent": 50}}, {"LV": {"EF_percent": None}},
             {"LV": {"EF_percent": 60}, "segments": {"activation_ms": [None, *range(16)]}}]
    run = load_run(write_run(tmp_path, beats=beats))
    np.testing.assert_array_equal(run.biomarker("LV", "EF_percent"), [50, np.nan, 60])
    assert [run.biomarkers(beat) for beat in (0, 1, -1, 3)] == [beats[0], {}, {"LV": {"EF_percent": 60}}, {}]
    np.testing.assert_array_equal(run.segments()["activation_ms"], [np.nan, *range(16)])


def test_biomarkers_and_settings_of_a_real_run(ventricle):
    assert ventricle.biomarkers()["LV"]["V_min_mL"] == ventricle.volume("LV")[ventricle.last_beat()].min()
    assert ventricle.settings["mesh.size"] == "0.012 m"


@pytest.mark.parametrize("name", ["mechanics", "ventricles"])
def test_fields_agree_with_the_reader_of_vtk(ventricle, name):
    series, reader = ventricle.fields[name], vtkGenericEnSightReader()
    reader.SetCaseFileName(str(series.file))
    reader.UpdateInformation()
    reader.UpdateTimeStep(reader.GetOutputInformation(0).Get(reader.GetExecutive().TIME_STEPS())[40])
    grid = reader.GetOutput().GetBlock(0)
    points = vtk_to_numpy(grid.GetPoints().GetData())
    centres = points[vtk_to_numpy(grid.GetCells().GetConnectivityArray())].reshape(-1, 8, 3).mean(axis=1)
    assert (len(points), len(centres)) == (len(series.points), len(series.cells))
    point_rows = cKDTree(points).query(series.points)[1]
    cell_rows = cKDTree(centres).query(series.points[series.cells].mean(axis=1))[1]
    assert "displacement" in series.names
    for field in series.names:
        data, rows = (grid.GetCellData(), cell_rows) if series.on_cells(field) else (grid.GetPointData(), point_rows)
        np.testing.assert_array_equal(series.read(field, 40), vtk_to_numpy(data.GetArray(field))[rows])


def test_fields_do_not_depend_on_the_ranks_or_on_a_resume(slab, tmp_path):
    simulate(SLAB, tmp_path, {**SLAB_FIELDS, "time.end": "50 ms"}, ranks=2)
    resumed = simulate(SLAB, tmp_path, SLAB_FIELDS, options=["--resume"])
    assert len(list(tmp_path.glob("fields/mechanics/mesh.geo.*"))) == 2
    for name, field in ("mechanics", "displacement"), ("mechanics", "green_strain"), ("tissue", "potential_mV"):
        ours, theirs = resumed.fields[name], slab.fields[name]
        np.testing.assert_array_equal(ours.cells, theirs.cells)
        expected = theirs.history(field)
        np.testing.assert_allclose(ours.history(field), expected, atol=2e-3 * np.ptp(expected))


def test_a_wrong_name_or_frame_lists_what_there_is(slab):
    with pytest.raises(RunError, match="has no field voltage. It has .*potential_mV"):
        slab.fields["tissue"].read("voltage")
    with pytest.raises(RunError, match="has no frame 11. It has 11"):
        slab.fields["tissue"].read("potential_mV", 11)


@pytest.mark.parametrize("name", ["tissue.case", "tissue/mesh.geo.000000", "tissue/potential_mV.000010"])
def test_a_field_file_that_is_cut_short_is_named(slab, tmp_path, name):
    file = shutil.copytree(slab.folder, tmp_path / "copy") / "fields" / name
    content = file.read_bytes()
    for length in np.random.default_rng(1).integers(0, len(content) - 2, 25):
        file.write_bytes(content[:length])
        with pytest.raises(RunError, match=name):
            load_run(tmp_path / "copy").fields["tissue"].read("potential_mV")
