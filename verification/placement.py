"""The same ventricle in any unit, position and format gives the same loop.

The files are written here and by meshio, not by heart_em's own writers.
"""
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import meshio
import numpy as np
from heart_em import Run
from scipy.spatial.transform import Rotation
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import VTK_TRIANGLE, vtkPolyData
from vtkmodules.vtkIOXML import vtkXMLPolyDataWriter

from .harness import Check, Workbench

METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6}
Keys = dict[str, object]


@dataclass(frozen=True)
class Ventricle:
    points: Any
    cells: Any
    faces: Any
    face_labels: Any

    @classmethod
    def generate(cls, folder: Path) -> "Ventricle":
        subprocess.run(["heart_mesh", "generate", "ventricle", "--size=14mm", f"--output={folder / 'shape.vtu'}",
                        "--overwrite"], check=True, stdout=subprocess.DEVNULL)
        mesh = meshio.read(folder / "shape.vtu")
        cells = mesh.cells_dict
        return cls(mesh.points * METRES["mm"], cells["tetra"], cells["triangle"],
                   mesh.cell_data_dict["label"]["triangle"])

    def placed(self, unit: str, seed: int) -> "Ventricle":
        """Turned and moved at random, unless the seed is 0."""
        random = np.random.default_rng(seed)
        moved = Rotation.from_rotvec(random.uniform(-2, 2, 3)).apply(self.points) + random.uniform(-0.5, 0.5, 3)
        return replace(self, points=(moved if seed else self.points) / METRES[unit])

    def volume(self) -> Any:
        return meshio.Mesh(self.points, [("tetra", self.cells)], cell_data={"wall": [np.ones(len(self.cells), int)]})

    def surface(self) -> Any:
        return meshio.Mesh(self.points, [("triangle", self.faces)], cell_data={"side": [self.face_labels]})


def by_meshio(name: str, file_format: str, **options: object) -> Callable[[Ventricle, Path], Keys]:
    def write(mesh: Ventricle, folder: Path) -> Keys:
        labels = [np.ones(len(mesh.cells), int), mesh.face_labels]
        data = {"gmsh:physical": labels, "gmsh:geometrical": labels}
        content = meshio.Mesh(mesh.points, [("tetra", mesh.cells), ("triangle", mesh.faces)], cell_data=data)
        meshio.write(folder / name, content, file_format, **options)
        return {"mesh.file": folder / name}
    return write


def by_gmsh(*options: str) -> Callable[[Ventricle, Path], Keys]:
    def write(mesh: Ventricle, folder: Path) -> Keys:
        by_meshio("old.msh", "gmsh22", binary=False)(mesh, folder)
        subprocess.run(["gmsh", "old.msh", "-0", "-format", "msh41", *options, "-o", "a.msh"], cwd=folder, check=True,
                       stdout=subprocess.DEVNULL)
        return {"mesh.file": folder / "a.msh"}
    return write


def save_rows(file: Path, header: str, rows: Any, form: str) -> None:
    np.savetxt(file, rows, form, header=f"{len(rows)}{header}", comments="")


def tetgen(mesh: Ventricle, folder: Path) -> Keys:
    def counted(*columns: Any) -> Any:
        return np.column_stack([1 + np.arange(len(columns[0])), *columns])

    save_rows(folder / "a.node", " 3 0 0", counted(mesh.points), "%.17g")
    save_rows(folder / "a.ele", " 4 1", counted(mesh.cells + 1, np.ones(len(mesh.cells))), "%d")
    save_rows(folder / "a.face", " 1", counted(mesh.faces + 1, mesh.face_labels), "%d")
    return {"mesh.file": folder / "a.node"}


def opencarp(mesh: Ventricle, folder: Path) -> Keys:
    save_rows(folder / "a.pts", "", mesh.points, "%.9g")
    save_rows(folder / "a.elem", "", mesh.cells, "Tt %d %d %d %d 1")
    for label in np.unique(mesh.face_labels):
        save_rows(folder / f"a.{label}.surf", "", mesh.faces[mesh.face_labels == label], "Tr %d %d %d")
    return {"mesh.file": folder / "a.pts"}


def xdmf(data_format: str) -> Callable[[Ventricle, Path], Keys]:
    def write(mesh: Ventricle, folder: Path) -> Keys:
        mesh.volume().write(folder / "a.xdmf", data_format=data_format)
        mesh.surface().write(folder / "boundary.xdmf", data_format=data_format)
        return {"mesh.file": folder / "a.xdmf", "mesh.face_file": folder / "boundary.xdmf"}
    return write


def simvascular(mesh: Ventricle, folder: Path) -> Keys:
    mesh.volume().write(folder / "mesh-complete.mesh.vtu")
    (folder / "mesh-surfaces").mkdir(exist_ok=True)
    for label in np.unique(mesh.face_labels):
        used, faces = np.unique(mesh.faces[mesh.face_labels == label], return_inverse=True)
        points, surface, writer = vtkPoints(), vtkPolyData(), vtkXMLPolyDataWriter()
        points.SetData(numpy_to_vtk(mesh.points[used].astype(np.float32), deep=True))
        surface.SetPoints(points)
        surface.Allocate()
        for face in faces.reshape(-1, 3).tolist():
            surface.InsertNextCell(VTK_TRIANGLE, 3, face)
        labels = numpy_to_vtk(np.full(surface.GetNumberOfCells(), label), deep=True)
        labels.SetName("ModelFaceID")
        surface.GetCellData().AddArray(labels)
        writer.SetInputData(surface)
        writer.SetFileName(str(folder / "mesh-surfaces" / f"side_{label}.vtp"))
        writer.Write()
    return {"mesh.file": folder}


FORMATS: dict[str, Callable[[Ventricle, Path], Keys]] = {
    "VTU": by_meshio("a.vtu", "vtu"),
    "legacy VTK": by_meshio("a.vtk", "vtk42", binary=False),
    "Gmsh 2.2": by_meshio("a.msh", "gmsh22", binary=False),
    "Gmsh 2.2, binary": by_meshio("a.msh", "gmsh22", binary=True),
    "Gmsh 4.1": by_gmsh(),
    "Gmsh 4.1, binary": by_gmsh("-bin"),
    "TetGen": tetgen,
    "openCARP": opencarp,
    "XDMF": xdmf("XML"),
    "XDMF with HDF5": xdmf("HDF"),
    "SimVascular": simvascular,
}


def beat(bench: Workbench, mesh: Ventricle, file_format: str, unit: str, seed: int, end: str = "0.8 s") -> Run:
    folder = bench.folder / f"placement_{seed}_mesh"
    folder.mkdir(exist_ok=True)
    keys = FORMATS[file_format](mesh.placed(unit, seed), folder)
    keys |= {"mesh.unit": unit, "time.end": end}
    return bench.run(f"placement_{seed}", "verification/placement.yaml", keys, ranks=1)


def difference_percent(run: Run, reference: Run) -> float:
    """The largest of pressure and volume at any time, as a share of their ranges."""
    pairs = (run.pressure("LV"), reference.pressure("LV")), (run.volume("LV"), reference.volume("LV"))
    return float(100 * max(np.abs(ours - theirs).max() / np.ptp(theirs) for ours, theirs in pairs))


def study(bench: Workbench) -> Iterator[Check]:
    mesh = Ventricle.generate(bench.folder)
    reference = beat(bench, mesh, "VTU", "m", 0)
    yield Check("Stroke volume [mL]", float(np.ptp(reference.volume("LV"))), low=10)
    for seed, file_format in enumerate(FORMATS, 1):
        unit = list(METRES)[seed % len(METRES)]
        yield Check(f"{file_format}, in {unit}, moved and turned: difference of the loop [%]",
                    difference_percent(beat(bench, mesh, file_format, unit, seed), reference), high=0.5)
