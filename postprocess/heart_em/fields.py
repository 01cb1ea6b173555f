"""Fields over time on one mesh."""
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from . import ensight
from .arrays import Array, Indices, distinct_rows, row_keys
from .errors import AS_WRITTEN, RunError


@dataclass
class _Numbering:
    """One stored mesh. Its order depends on the ranks, and it repeats the points that they share."""
    points: Array
    cells: Indices
    point_rows: Indices
    stored_points: int

    @classmethod
    def read(cls, file: Path) -> "_Numbering":
        points, cells = ensight.read_mesh(file)
        rows, number = distinct_rows(np.column_stack([np.unique(x, return_inverse=True)[1] for x in points.T]))
        return cls(points[rows], number[cells], rows, len(points))

    @cached_property
    def cell_rows(self) -> Indices:
        return np.argsort(row_keys(np.sort(self.cells, axis=1)))


class Series:
    """One of `fields/*.case`. Points and cells are sorted by place, so that the arrays of runs on the same mesh match,
    whatever their ranks. Files are read when they are asked for."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self._index = ensight.read_index(file)
        self._numberings: dict[int, _Numbering] = {}

    @property
    def name(self) -> str:
        return self.file.stem

    @property
    def times(self) -> Array:
        """Of the frames, in seconds."""
        return self._index.frame_times

    @property
    def names(self) -> list[str]:
        return list(self._index.variables)

    @property
    def points(self) -> Array:
        """In metres, as the mesh was given."""
        return self._numbering(0).points

    @cached_property
    def cells(self) -> Indices:
        """The 4, 8 or 10 points of each cell, in VTK's order."""
        first = self._numbering(0)
        return first.cells[first.cell_rows]

    def on_cells(self, name: str) -> bool:
        return self._variable(name).on_cells

    def frame_at(self, time: float) -> int:
        """The frame nearest to a time in seconds."""
        return int(np.abs(self.times - time).argmin())

    def read(self, name: str, frame: int = -1) -> Array:
        """A value or a row of components for each point or cell. A symmetric tensor is xx, yy, zz, xy, yz, xz."""
        variable = self._variable(name)
        if not -len(self.times) <= frame < len(self.times):
            raise RunError(f"{self.file} has no frame {frame}. It has {len(self.times)}, counted from 0.")
        frame %= len(self.times)
        mesh = int(np.searchsorted(self._index.mesh_times, self.times[frame], side="right")) - 1
        numbering = self._numbering(mesh)
        rows = numbering.cell_rows if variable.on_cells else numbering.point_rows
        stored = ensight.read_values(self._data_file(name, mesh if variable.constant else frame),
                                     len(rows) if variable.on_cells else numbering.stored_points, variable.components)
        return np.asarray(stored[rows, 0] if variable.components == 1 else stored[rows])

    def history(self, name: str) -> Array:
        """All frames, along the first axis."""
        return np.stack([self.read(name, frame) for frame in range(len(self.times))])

    def _variable(self, name: str) -> ensight.Variable:
        if name not in self._index.variables:
            raise RunError(f"{self.file} has no field {name}. It has {', '.join(self.names)}.")
        return self._index.variables[name]

    def _data_file(self, stem: str, number: int) -> Path:
        return self.file.with_suffix("") / f"{stem}.{number:06}"

    def _numbering(self, mesh: int) -> _Numbering:
        if mesh not in self._numberings:
            file = self._data_file("mesh.geo", mesh)
            numbering = _Numbering.read(file)
            if mesh > 0 and not (np.array_equal(numbering.points, self.points)
                                 and numbering.cells.shape == self._numbering(0).cells.shape):
                raise RunError(f"{file} is not the mesh with which the series began. {AS_WRITTEN}")
            self._numberings[mesh] = numbering
        return self._numberings[mesh]


def series_in(folder: Path) -> dict[str, Series]:
    return {file.stem: Series(file) for file in sorted(folder.glob("*.case"))}
