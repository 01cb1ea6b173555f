"""An installation works by itself, wherever it is moved."""
import json
import os
import re
import subprocess
from pathlib import Path

import jsonschema
import pytest
import yaml

CHECKOUT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["BUILD_FOLDER"])
CMAKE = os.environ["CMAKE"]
PROGRAMS = ["heart_cell", "heart_em", "heart_mesh", "heart_report", "heart_transfer"]
TINY_CASE = ["mesh.size=9mm", "mesh.fine.size=4mm", "time.end=5ms", "fields=none", "mechanics.unloading=none",
             "electrophysiology.ventricles.conductivity=[0.7 S/m, 0.5 S/m, 0.5 S/m]"]


def output_of(*line, folder=None, **variables):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | variables
    finished = subprocess.run(line, cwd=folder, env=environment, stdin=subprocess.DEVNULL, capture_output=True,
                              text=True)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


def relative_files(folder, pattern):
    return {file.relative_to(folder) for file in folder.rglob(pattern)}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installation")
    # Naming the one component spares the install_manifest.txt of a real installation.
    output_of(CMAKE, "--install", BUILD, "--prefix", folder / "first", "--component", "Unspecified")
    return (folder / "first").rename(folder / "moved here")


def test_it_has_the_programs_the_cases_the_manual_and_one_header(prefix):
    assert sorted(file.name for file in (prefix / "bin").iterdir()) == PROGRAMS
    assert relative_files(prefix / "share/heart_em/params", "*") == relative_files(CHECKOUT / "params", "*")
    assert relative_files(prefix / "share/doc/heart-em/docs", "*") == relative_files(CHECKOUT / "docs", "*")
    assert relative_files(prefix, "*.h") == {Path("include/heart_em/transfer.h")}


def test_the_versions_agree(prefix):
    version = output_of(prefix / "bin/heart_em", "--version").strip()
    assert yaml.safe_load((prefix / "share/doc/heart-em/CITATION.cff").read_text())["version"] == version
    assert f'\nversion = "{version}"\n' in (CHECKOUT / "postprocess/pyproject.toml").read_text()


def test_every_binary_finds_our_libraries_in_the_prefix(prefix):
    binaries = [prefix / "bin" / name for name in PROGRAMS if name != "heart_report"] + list(prefix.rglob("*.so"))
    for binary in binaries:
        dynamic = output_of("readelf", "--dynamic", binary)
        assert str(BUILD) not in dynamic, binary
        first_path = re.search(r"PATH\).*\[([^:\]]*)", dynamic)[1].replace("$ORIGIN", str(binary.parent))
        for library in re.findall(r"NEEDED\).*\[(libheart.*)\]", dynamic):
            assert (Path(first_path) / library).is_file(), (binary, library)


def test_the_loader_takes_the_same_kernels_as_in_the_build(prefix):
    def loaded(program, folder):
        paths = re.findall(r"libheart\S+ => (.*) \(", output_of("ldd", program))
        return {Path(path).resolve().relative_to(folder.resolve()) for path in paths}

    private = next(prefix.rglob("libheart_base.so")).parent
    assert loaded(prefix / "bin/heart_em", private) == loaded(BUILD / "bin/heart_em", BUILD / "lib") != set()
    for level in (BUILD / "lib").glob("glibc-hwcaps/*"):
        assert relative_files(private / "glibc-hwcaps" / level.name, "*.so") == relative_files(level, "*.so")


def test_the_schema_takes_a_case_and_refuses_a_typo(prefix):
    validator = jsonschema.Draft7Validator(json.loads((prefix / "share/heart_em/schema.json").read_text()))
    case = yaml.safe_load((prefix / "share/heart_em/params/whole_heart.yaml").read_text())
    validator.validate(case)
    assert not validator.is_valid({**case, "titel": "A typo"})


def test_a_coupled_case_and_its_report_run_in_another_folder(prefix, tmp_path):
    output_of(prefix / "bin/heart_em", prefix / "share/heart_em/params/left_ventricle.yaml", "--output=run",
              *(f"--set={setting}" for setting in TINY_CASE), folder=tmp_path)
    summary = json.loads((tmp_path / "run/summary.json").read_text())
    assert summary["status"] == "done" and summary["transfer"]["least_J"] > 0

    output_of(prefix / "bin/heart_report", "run", folder=tmp_path, PYTHONDONTWRITEBYTECODE="")
    assert "Left ventricle" in (tmp_path / "run/report.html").read_text()
    # Python leaves this where it imported the package from.
    assert (prefix / "lib/python3/dist-packages/heart_em/report/__pycache__").is_dir()


def test_another_project_uses_the_transfer_library(prefix, tmp_path):
    output_of(CMAKE, "-S", prefix / "share/heart_em/examples/transfer", "-B", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of(CMAKE, "--build", tmp_path)
    printed = output_of(os.environ["MPIEXEC"], "-np", "2", tmp_path / "hairpin")
    along_the_wire, straight = map(float, re.findall(r"error is (\S+)", printed))
    spacing_of_sources = 1 / 40
    assert along_the_wire < spacing_of_sources / 2 < straight
