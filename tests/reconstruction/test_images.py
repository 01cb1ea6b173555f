"""heart_mesh on NIfTI files, with a cup of blood whose place and volume are known."""
import gzip
import struct
import subprocess
from pathlib import Path

import meshio
import numpy as np
import pytest
from matplotlib.image import imread

from verification.nifti import Array, oblique, write_nifti
from verification.segmentations import cavity_volumes

SHAPE = (64, 54, 36)
RADIUS, HEIGHT = 25, 10
VOLUME = np.pi * (RADIUS + HEIGHT) ** 2 * (2 * RADIUS - HEIGHT) / 3e3
QUICK = ("--size=7mm", "--fine-size=5mm")


def heart_mesh(folder: Path, *arguments: object) -> subprocess.CompletedProcess[str]:
    return subprocess.run(["heart_mesh", *map(str, arguments)], cwd=folder, capture_output=True, text=True)


def cup(affine: Array) -> tuple[Array, Array]:
    """Labels 6 and 2 for blood and wall, open towards z, and the centre of the balls."""
    x = np.moveaxis(np.indices(SHAPE), 0, -1) @ affine[:3, :3].T + affine[:3, 3]
    centre = x.mean(axis=(0, 1, 2)) + [2, -1, 1]
    radius = np.linalg.norm(x - centre, axis=-1)
    return np.select([x[..., 2] > centre[2] + HEIGHT, radius < RADIUS, radius < 33], [0, 6, 2]), centre


@pytest.mark.parametrize("form", ["qform", "sform"])
def test_a_left_handed_oblique_image_gives_meshes_in_its_place(tmp_path: Path, form: str) -> None:
    affine = oblique((1.3, 1.6, -2.4), (100, -40, 7))
    if form == "qform":
        labels, centre = cup(affine)
        file = write_nifti(tmp_path / "my cup.nii.gz", labels.astype(np.float32), affine, form)
    else:  # Also sheared, scaled, and in another unit.
        affine[:3, 2] += 0.2 * affine[:3, 0]
        labels, centre = cup(affine)
        file = write_nifti(tmp_path / "my cup.nii", (2 * labels).astype(np.int16), 1e3 * affine, form, "um", slope=0.5)
    done = heart_mesh(tmp_path, "init", file, *QUICK)
    assert done.returncode == 0, done.stderr
    assert "--label 6=LV --label 2=LV_wall" in (tmp_path / "my cup.yaml").read_text()

    for name in ("mechanics", "waves"):
        assert cavity_volumes(tmp_path / f"my cup_{name}.vtu")["LV"] == pytest.approx(VOLUME, rel=0.015)
    points = meshio.read(tmp_path / "my cup_waves.vtu").points - centre
    assert points.min(axis=0) == pytest.approx([-33, -33, -33], abs=0.7)
    assert points.max(axis=0) == pytest.approx([33, 33, HEIGHT + 2.5], abs=1.2)
    if form == "qform":
        checked = subprocess.run(["heart_em", "my cup.yaml", "--check"], cwd=tmp_path, capture_output=True, text=True)
        assert checked.returncode == 0, checked.stderr
        done = heart_mesh(tmp_path, "remesh", "my cup_waves.vtu", "--size=9mm", "--output=coarse.vtu")
        assert done.returncode == 0, done.stderr
        assert cavity_volumes(tmp_path / "coarse.vtu")["LV"] == pytest.approx(VOLUME, rel=0.02)


def test_inspect_measures_the_labels_and_the_mesh_that_init_would_make(tmp_path: Path) -> None:
    affine = oblique((1.3, 1.6, 2.4))
    labels = cup(affine)[0].astype(np.uint8)
    write_nifti(tmp_path / "cup.nii.gz", labels, affine)
    done = heart_mesh(tmp_path, "inspect", "cup.nii.gz")
    assert done.returncode == 0, done.stderr
    rows = {line.split()[0]: line.split()[1:] for line in reversed(done.stdout.splitlines()) if line}
    assert int(rows["6"][0]) == (labels == 6).sum()
    assert float(rows["6"][1]) == pytest.approx(VOLUME, rel=0.01)
    assert float(rows["LV"][0]) == pytest.approx(VOLUME, rel=0.015)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["cup.nii.gz", "cup_inspected.png"]
    for row in np.array_split(imread(tmp_path / "cup_inspected.png")[:, :1440], 3):
        assert (np.ptp(row, axis=2) > 0.1).mean() > 0.15

    no_heart = heart_mesh(tmp_path, "inspect", "cup.nii.gz", "--label=6=LA", "--label=2=drop", "--picture=alone.png")
    assert no_heart.returncode == 0 and "warning: cup.nii.gz" in no_heart.stdout
    assert imread(tmp_path / "alone.png").shape[0] == 480
    assert heart_mesh(tmp_path, "inspect", "cup.nii.gz", "--label=6=LVV").returncode == 2


@pytest.mark.parametrize("fault, words", [
    ("scan", "has the value 0.4 at ("), ("frames", "holds 2 frames"), ("empty", "No label is left"),
    ("cut", "cut short"), ("claim", "too short for the 1000 x 1000 x 1000 voxels"), ("text", "no NIfTI image"),
    ("metres", "as in --unit mm")])
def test_a_bad_image_is_refused_by_its_cause(tmp_path: Path, fault: str, words: str) -> None:
    affine = oblique((1.3, 1.6, 2.4))
    labels = cup(affine)[0].astype(np.float32)
    labels = {"scan": labels + 0.4, "frames": np.stack([labels] * 2, axis=-1), "empty": 0 * labels}.get(fault, labels)
    file = write_nifti(tmp_path / "bad.nii.gz", labels, affine, unit="m" if fault == "metres" else "mm")
    content = gzip.decompress(file.read_bytes())
    damaged = {"cut": content[:len(content) // 2], "text": b"no image\n" * 99,
               "claim": content[:42] + struct.pack("<3h", 1000, 1000, 1000) + content[48:]}
    file.write_bytes(gzip.compress(damaged.get(fault, content), 1))
    done = heart_mesh(tmp_path, "init", file.name)
    assert done.returncode == 2
    assert "bad.nii.gz" in done.stderr and words in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == [file.name]
