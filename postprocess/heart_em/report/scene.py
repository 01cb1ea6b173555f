"""The fields of one run on one mesh, made small enough for a page.

The mesh is that of the mechanics, if there is one. Where room allows, each of its cells is split in eight to take more
of the detail of the electrophysiology.
"""
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial import cKDTree

from ..arrays import Array, Indices, row_keys
from ..fields import Series
from ..geometry.pose import pose_of
from ..geometry.solid import Solid, tetrahedra_of
from .packing import pack

# The labels of the series "mechanics" that each domain of the electrophysiology covers. All others are passive.
MUSCLES = {"atria": (0, 2), "ventricles": (1, 3), "tissue": (4,)}
PASSIVE = len(MUSCLES)
STEPS_ACROSS = 4000
NEIGHBOURS = 4


@dataclass(frozen=True)
class _Source:
    """Takes the values of a series to some of the points of a scene."""
    series: Series
    targets: Indices
    weights: csr_matrix

    def taken(self, values: Array) -> Array:
        return np.asarray(self.weights @ values)


class Scene:
    def __init__(self, fields: Mapping[str, Series], times: Array, most_points: int) -> None:
        self._fields, self._times, self._pose = fields, times, pose_of(fields)
        self._domains = [(part, fields[name]) for part, name in enumerate(MUSCLES) if name in fields]
        self._mechanics = fields.get("mechanics")
        points, cells, self._cell_parts = self._mesh()
        solid, part, source = Solid.in_parts(points, cells, self._cell_parts)
        self.solid, kept = solid.coarsened(most_points, part)
        self._base_part, self._base_source = part[kept], source[kept]
        self._edges, self._part = np.zeros((0, 2), dtype=np.int64), self._base_part
        # A mesh of tetrahedra has at most about seven edges for each point.
        if 7 * len(kept) <= most_points and sum(len(series.points) for _, series in self._domains) > len(points):
            self.solid, self._edges = self.solid.subdivided()
            self._part = np.concatenate([self._part, self._part[self._edges[:, 0]]])
        self._fine_sources = [self._nearest(part, series) for part, series in self._domains if part in self._part]

    def geometry(self) -> dict[str, Any]:
        """Places are whole numbers of `step` metres, and are given for the points that lie on no edge."""
        places = self._pose.place(self.solid.points[:len(self._base_part)])[None]
        extent = np.ptp(places, axis=1).max()
        if self._mechanics and "displacement" in self._mechanics.names:
            moves = [self._read(self._mechanics, "displacement", time)[self._base_source] for time in self._times]
            # A failed solve may leave any displacement.
            places = places + self._pose.turn(np.clip(np.nan_to_num(moves), -10 * extent, 10 * extent))
        vertex_points, triangles = self.solid.smooth_patches()
        step = extent / STEPS_ACROSS
        return {"step": step, "places": pack(np.rint(places / step).astype(np.int64), min(len(places), 2)),
                "edges": pack(self._edges), "tetrahedra": pack(self._in_order(self.solid.tetrahedra)),
                "vertexPoints": pack(vertex_points), "triangles": pack(triangles)}

    def values(self, name: str, still: Callable[[Series], Array] | None = None) -> Array | None:
        """A row for each time, or the one row that `still` reads; NaN where there is none. A field of the mechanics has
        no columns for the points on edges."""
        sources = [source for source in self._fine_sources if name in source.series.names]
        count = len(self._part) if sources else len(self._base_part)
        if not sources and self._mechanics and name in self._mechanics.names:
            sources = [self._own(self._mechanics, name)]
        if not sources:
            return None
        frames = np.full((1 if still else len(self._times), count), np.nan)
        for source in sources:
            for frame, time in zip(frames, self._times):
                frame[source.targets] = source.taken(still(source.series) if still else
                                                     self._read(source.series, name, time))
        return frames

    @staticmethod
    def _read(series: Series, name: str, time: float) -> Array:
        return series.read(name, series.frame_at(time))

    @staticmethod
    def _in_order(tetrahedra: Indices) -> Indices:
        """Sorted, they pack smaller."""
        tetrahedra = np.sort(tetrahedra, axis=1)
        return tetrahedra[np.argsort(row_keys(tetrahedra))]

    def _mesh(self) -> tuple[Array, Indices, Indices]:
        if self._mechanics:
            parts = np.full(len(self._mechanics.cells), PASSIVE)
            labels = self._mechanics.read("label")
            for part, covered in enumerate(MUSCLES.values()):
                parts[np.isin(labels, covered)] = part
            return self._mechanics.points, self._mechanics.cells, parts
        starts = np.cumsum([0, *(len(series.points) for _, series in self._domains)])
        cells = [start + tetrahedra_of(series.cells) for start, (_, series) in zip(starts, self._domains)]
        return (np.vstack([series.points for _, series in self._domains]), np.vstack(cells),
                np.repeat([part for part, _ in self._domains], list(map(len, cells))))

    def _nearest(self, part: int, series: Series) -> _Source:
        """Weights fall with the square of the distance, and a point that both meshes have keeps its value."""
        targets = np.flatnonzero(self._part == part)
        distances, sources = cKDTree(series.points).query(self.solid.points[targets], NEIGHBOURS)
        weights = np.where(distances[:, :1] == 0, distances == 0, np.maximum(distances, 1e-30) ** -2)
        rows = np.repeat(np.arange(len(targets)), NEIGHBOURS)
        matrix = csr_matrix(((weights / weights.sum(axis=1, keepdims=True)).ravel(), (rows, sources.ravel())),
                            shape=(len(targets), len(series.points)))
        matrix.eliminate_zeros()
        return _Source(series, targets, matrix)

    def _own(self, series: Series, name: str) -> _Source:
        """A point takes the mean over the cells of its own muscle."""
        if not series.on_cells(name):
            targets = np.arange(len(self._base_part))
            return _Source(series, targets, csr_matrix((np.ones(len(targets)), (targets, self._base_source)),
                                                       shape=(len(targets), len(series.points))))
        count, width = series.cells.shape
        keys = (self._cell_parts[:, None] * len(series.points) + series.cells).ravel()
        touches = csr_matrix((np.ones(len(keys)), (keys, np.repeat(np.arange(count), width))))
        targets = np.flatnonzero(self._base_part != PASSIVE)
        touches = touches[self._base_part[targets] * len(series.points) + self._base_source[targets]]
        return _Source(series, targets, touches.multiply(1 / touches.sum(axis=1)).tocsr())
