"""The command heart_report, and the files that it writes."""
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from matplotlib.image import imread
from samples import HOSTILE, read_csv, write_run

from heart_em import load_run
from heart_em.report import main, viewer
from heart_em.report.tables import findings

WITHOUT_OUR_PATH = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def test_the_command_writes_all_its_files_and_names_the_report(tmp_path):
    write_run(tmp_path, chambers=["LV"], title=HOSTILE, status="$^$", beats=[{"LV": {"EF_percent": 46, "@x": -1.5}}])
    (tmp_path / "report_figures").mkdir()
    (tmp_path / "report_figures" / "ecg.png").write_text("of an earlier run")
    finished = subprocess.run(["heart_report", "."], cwd=tmp_path, env=WITHOUT_OUR_PATH, capture_output=True, text=True)
    assert (finished.returncode, finished.stdout, finished.stderr) == (0, "The report is report.html\n", "")
    assert imread(tmp_path / "pv_loops.png").std() > 0.05
    figures = tmp_path / "report_figures"
    assert {file.name for file in figures.iterdir()} == {
        f"{name}.{ending}" for name in ("pv_loops", "wiggers", "biomarkers") for ending in ("png", "pdf")}
    assert all(file.read_bytes().startswith(b"%PDF") for file in figures.glob("*.pdf"))

    known, unknown = read_csv(tmp_path / "biomarkers.csv")
    assert list(known.values()) == ["1", ".", "'" + HOSTILE, "1", "LV", "EF_percent", "46.0", "%", "50", "75", "low"]
    assert (unknown["biomarker"], unknown["value"], unknown["verdict"]) == ("'@x", "-1.5", "")


def test_the_package_installs_with_all_that_a_report_needs(tmp_path):
    source = shutil.copytree(Path(__file__).resolve().parents[1], tmp_path / "source",
                             ignore=shutil.ignore_patterns("build", "*.egg-info", "__pycache__"))
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation",
                    "--no-deps", "--no-cache-dir", "--no-compile", "--target", tmp_path / "site", source],
                   env=WITHOUT_OUR_PATH, check=True)

    def files(folder):
        return {file.relative_to(folder) for file in (folder / "heart_em").rglob("*")}

    assert files(tmp_path / "site") == files(source) and Path("heart_em/py.typed") in files(source)
    shutil.rmtree(source)
    subprocess.run([tmp_path / "site" / "bin" / "heart_report", write_run(tmp_path / "run", chambers=[])], check=True,
                   env={**os.environ, "PYTHONPATH": str(tmp_path / "site")})
    assert "class Viewer" in (tmp_path / "run" / "report.html").read_text()


@pytest.mark.parametrize("rows", ["", "0,100,5,0\n", "0,100,5,0\n0.4,nan,inf,nan\n0.8,100,5,inf\n"])
def test_a_run_that_has_just_begun_or_failed_is_drawn(tmp_path, rows):
    (tmp_path / "traces.csv").write_text("t_s,V_LV_mL,p_LV_mmHg,ecg_I_mV\n" + rows)
    assert main([str(tmp_path)]) == 0
    assert (tmp_path / "pv_loops.png").exists()
    assert "No beat was finished" in (tmp_path / "report.html").read_text()


def test_the_findings_name_what_is_amiss(tmp_path):
    def said(fraction, drift):
        beat = {"LV": {"EF_percent": fraction, "V_max_mL": 215}, "periodicity": {"drift_percent": drift}}
        return list(findings(load_run(write_run(tmp_path, beats=[beat]))))

    assert [kind for kind, _ in said(50, 0.9)] == ["good", "good"]
    (_, ranges), (_, drift) = said(49.9, 4)
    assert ranges == "Not normal, 1 of 2: LV ejection fraction low." and "4.0 % from periodic" in drift


def test_damaged_fields_cost_only_their_part_of_the_report(slab, tmp_path, capsys):
    folder = shutil.copytree(slab.folder, tmp_path / "copy")
    (folder / "fields" / "mechanics" / "displacement.000004").unlink()
    assert main([str(folder)]) == 0
    for text in capsys.readouterr().out, (folder / "report.html").read_text():
        assert "The 3D view is left out: cannot read" in text and "displacement.000004" in text
    assert (folder / "report_figures" / "activation_tissue.png").exists()


def test_a_scene_gives_up_detail_to_fit(ventricle, monkeypatch):
    monkeypatch.setattr(viewer, "DETAILS", [(70_000, 101), (100, 11)])
    whole, reduced = (viewer.fitting_scene(ventricle, ventricle.fields, budget) for budget in (10**7, 10**4))
    assert whole["times"] == list(range(0, 801, 10)) and whole["places"]["width"] == 3 * 242
    assert reduced["times"] == list(range(0, 801, 80)) and reduced["places"]["width"] <= 3 * 100


def test_a_comparison_goes_beside_the_first_run_and_replaces_no_report(tmp_path, capsys):
    folders = [str(write_run(tmp_path / name, chambers=[])) for name in "ab"]
    assert main(folders) == 0
    assert list(tmp_path.glob("*/report.html")) == [tmp_path / "comparison" / "report.html"]
    write_run(tmp_path / "comparison")
    assert main(folders) == 2
    assert "holds a run" in capsys.readouterr().err


def test_exit_codes(tmp_path, capsys):
    assert main([str(tmp_path)]) == 2
    assert "has no traces.csv" in capsys.readouterr().err
    assert main([str(write_run(tmp_path, chambers=[]))]) == 0
    assert "no loop to draw" in capsys.readouterr().out
    (write_run(tmp_path, chambers=["RA"]) / "pv_loops.png").mkdir()
    assert main([str(tmp_path)]) == 3
    assert f"cannot write {tmp_path / 'pv_loops.png'}:" in capsys.readouterr().err
