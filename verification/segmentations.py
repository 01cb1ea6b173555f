"""From a segmentation and from a surface of real hearts to a beat, with the two commands that a user types."""
from collections.abc import Iterator, Mapping
from pathlib import Path

import meshio
import numpy as np
from scipy import ndimage
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkImagingStencil import vtkImageStencilToImage, vtkPolyDataToImageStencil

from .harness import Check, Workbench, data_file
from .nifti import Array, oblique, write_nifti

# The volumes of the source meshes' own closed surfaces [mL].
KIT_VOLUMES = {"LV": 200.6, "RV": 188.5, "LA": 70.4, "RA": 98.5}
CEMRG_VOLUMES = {"LV": 162.3, "RV": 175.6}
# The numbers of the Multi-Modality Whole Heart Segmentation challenge. They tell heart_mesh nothing.
SEVEN_LABELS = {"LV_wall": 205, "LA": 420, "LV": 500, "RA": 550, "RV": 600, "aorta": 820, "pulmonary_trunk": 850}


def enclosed(points: Array, triangles: Array, shape: tuple[int, ...]) -> Array:
    """The voxels within a closed surface whose coordinates are indices."""
    surface, corners, cells = vtkPolyData(), vtkPoints(), vtkCellArray()
    corners.SetData(numpy_to_vtk(points, deep=True))
    cells.SetData(3, numpy_to_vtkIdTypeArray(triangles.astype(np.int64).ravel(), deep=True))
    surface.SetPoints(corners)
    surface.SetPolys(cells)
    stencil, image = vtkPolyDataToImageStencil(), vtkImageStencilToImage()
    stencil.SetInputData(surface)
    stencil.SetOutputWholeExtent(0, shape[0] - 1, 0, shape[1] - 1, 0, shape[2] - 1)
    image.SetInputConnection(stencil.GetOutputPort())
    image.Update()
    return np.array(vtk_to_numpy(image.GetOutput().GetPointData().GetScalars()).reshape(shape, order="F") > 0)


def boundary(cells: Array) -> Array:
    faces = np.sort(np.concatenate([np.delete(cells, corner, axis=1) for corner in range(4)]))
    unique, counts = np.unique(faces, axis=0, return_counts=True)
    return np.array(unique[counts == 1])


def voxelise_kit_heart(file: Path, spacing: tuple[float, float, float]) -> Path:
    """As in a scan, the pools touch at the valves, and there are no veins and no walls but that of the LV."""
    nodes = data_file("meshes/kit_four_chamber/heartT4.node")
    cells, faces = (np.loadtxt(nodes.with_suffix(end), skiprows=1, dtype=int) for end in (".ele", ".sur"))
    affine = oblique(spacing)
    points = np.loadtxt(nodes, skiprows=1)[:, 1:4] @ np.linalg.inv(affine[:3, :3]).T
    first = points.min(axis=0) - 3
    affine[:3, 3] = affine[:3, :3] @ first
    points -= first
    shape = tuple(points.max(axis=0).astype(int) + 4)

    def region(*labels: int) -> Array:
        return enclosed(points, boundary(cells[np.isin(cells[:, 5], labels), 1:5] - 1), shape)

    image = np.zeros(shape, dtype=np.float32)
    image[region(31)] = SEVEN_LABELS["LV_wall"]
    for name, label in {"RV": 130, "LV": 131, "RA": 132, "LA": 133}.items():
        image[enclosed(points, faces[faces[:, 4] == label, 1:4] - 1, shape)] = SEVEN_LABELS[name]
    pools = image > SEVEN_LABELS["LV_wall"]
    nearest = ndimage.distance_transform_edt(~pools, spacing, return_distances=False, return_indices=True)
    plates = region(36, 37)
    image[plates] = image[tuple(nearest)][plates]
    for name, valve in {"aorta": 35, "pulmonary_trunk": 34}.items():
        pieces = ndimage.label(region(39, valve))[0]
        image[pieces == np.bincount(pieces[region(valve)]).argmax()] = SEVEN_LABELS[name]
    return write_nifti(file, image, affine, "qform")


def beat(bench: Workbench, name: str, source: Path, volumes: Mapping[str, float]) -> Iterator[Check]:
    parameters = (bench.folder / f"{name}.yaml").absolute()
    bench.output_of(f"{name}.txt", ["heart_mesh", "init", str(source), f"--output={parameters}", "--overwrite"])
    for suffix, mesh in {"mechanics": "coarse", "waves": "fine"}.items():
        found = cavity_volumes(parameters.with_name(f"{name}_{suffix}.vtu"))
        for chamber, volume in volumes.items():
            yield Check.near(f"{name}: {chamber} of the {mesh} mesh [mL]", found[chamber], volume, 0.05 * volume)
    run = bench.run(name, str(parameters), {"time.beats": 1})
    for chamber in ("LV", "RV"):
        markers = run.summary["beats"][0][chamber]
        yield Check(f"{name}: {chamber} stroke volume [mL]", markers["stroke_volume_mL"], low=0.2 * volumes[chamber])
        yield Check(f"{name}: {chamber} peak pressure [mmHg]", markers["p_max_mmHg"])


def cavity_volumes(file: Path) -> dict[str, float]:
    """Of a mesh in millimetres that heart_mesh has built [mL]."""
    mesh = meshio.read(file)
    cones = np.linalg.det(mesh.points[mesh.cells_dict["triangle"]]) / 6e3
    labels = mesh.cell_data_dict["label"]["triangle"]
    return {name: -float(cones[labels == i + 1].sum()) for i, name in enumerate(("LA", "LV", "RA", "RV"))}


def study(bench: Workbench) -> Iterator[Check]:
    image = voxelise_kit_heart(bench.folder / "kit.nii.gz", (0.8, 1.1, 2.5))
    yield from beat(bench, "seven_labels", image, KIT_VOLUMES)
    yield from beat(bench, "cemrg_surface", data_file("meshes/cemrg_four_chamber_surface/healthy.vtk"), CEMRG_VOLUMES)
