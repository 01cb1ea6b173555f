"""A mesh of any cells as linear tetrahedra with their outer surface, at a size that suits a picture."""
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

from ..arrays import Array, Indices, Mask, distinct_rows, row_keys

# The points on the edges follow the corners, in VTK's order.
TETRAHEDRON_EDGES = [[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]]
TETRAHEDRON_CHILDREN = [[0, 4, 6, 7], [4, 1, 5, 8], [6, 5, 2, 9], [7, 8, 9, 3],
                        [4, 5, 6, 8], [4, 6, 7, 8], [6, 7, 8, 9], [5, 6, 8, 9]]
TRIANGLE_EDGES = [[0, 1], [1, 2], [2, 0]]
TRIANGLE_CHILDREN = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
OUTWARD_FACES = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]])
HEXAHEDRON_FACES = np.array([[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])
FACES_AWAY_FROM_CORNER = np.array([[face for face in HEXAHEDRON_FACES if corner not in face] for corner in range(8)])


def tetrahedra_of(cells: Indices) -> Indices:
    """Each cell gives the same number of tetrahedra, which follow each other."""
    if cells.shape[1] == 10:
        return cells[:, TETRAHEDRON_CHILDREN].reshape(-1, 4)
    if cells.shape[1] == 4:
        return cells
    # Cells and faces are both split from their least point, so that neighbours agree on the diagonal.
    faces = cells[np.arange(len(cells))[:, None, None], FACES_AWAY_FROM_CORNER[cells.argmin(axis=1)]]
    faces = np.take_along_axis(faces, (faces.argmin(axis=2)[..., None] + np.arange(4)) % 4, axis=2)
    bases = faces[..., [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)
    return np.column_stack([np.repeat(cells.min(axis=1), 6), bases])


@dataclass(frozen=True)
class Solid:
    points: Array
    tetrahedra: Indices
    surface: Indices
    """Triangles, anticlockwise from outside."""

    @classmethod
    def in_parts(cls, points: Array, cells: Indices, parts: Indices) -> tuple["Solid", Indices, Indices]:
        """Each part gets points of its own, so that a colour may jump at its border. Also gives the part of each new
        point, and its number in `points`."""
        tetrahedra = tetrahedra_of(cells).copy()
        a, b, c = (points[tetrahedra[:, corner]] - points[tetrahedra[:, 0]] for corner in (1, 2, 3))
        inverted = np.einsum("ij,ij->i", np.cross(a, b), c) < 0
        tetrahedra[inverted] = tetrahedra[inverted][:, [1, 0, 2, 3]]
        outer = _unmatched(np.sort(tetrahedra[:, OUTWARD_FACES].reshape(-1, 3), axis=1))

        keys = np.repeat(parts, len(tetrahedra) // len(cells))[:, None] * len(points) + tetrahedra
        used = np.bincount(keys.ravel()) > 0
        tetrahedra = (np.cumsum(used) - 1)[keys]
        part, source = np.divmod(np.flatnonzero(used), len(points))
        return cls(points[source], tetrahedra, tetrahedra[:, OUTWARD_FACES].reshape(-1, 3)[outer]), part, source

    def edge_length(self) -> float:
        ends = self.points[self.tetrahedra[::max(1, len(self.tetrahedra) // 1000)][:, TETRAHEDRON_EDGES]]
        return float(np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=2).mean())

    def subdivided(self) -> tuple["Solid", Indices]:
        """With a new point on each edge, after the old ones. Also gives the two ends of those edges."""
        inner, outer = self.tetrahedra[:, TETRAHEDRON_EDGES], self.surface[:, TRIANGLE_EDGES]
        edges = np.sort(np.concatenate([inner.reshape(-1, 2), outer.reshape(-1, 2)]), axis=1)
        first, number = distinct_rows(edges)
        on_inner, on_outer = np.split(len(self.points) + number, [6 * len(inner)])
        tetrahedra = np.hstack([self.tetrahedra, on_inner.reshape(-1, 6)])[:, TETRAHEDRON_CHILDREN].reshape(-1, 4)
        surface = np.hstack([self.surface, on_outer.reshape(-1, 3)])[:, TRIANGLE_CHILDREN].reshape(-1, 3)
        points = np.vstack([self.points, self.points[edges[first]].mean(axis=1)])
        return Solid(points, tetrahedra, surface), edges[first]

    def coarsened(self, limit: int, part: Indices) -> tuple["Solid", Indices]:
        """With at most `limit` points, by merging those of a part in each box of a grid. Also gives those that stay."""
        if len(self.points) <= limit:
            return self, np.arange(len(self.points))
        size, offsets = 0.7 * self.edge_length(), self.points - self.points.min(axis=0)
        while True:
            first, box = distinct_rows(np.column_stack([part, (offsets / size).astype(np.int64)]))
            if len(first) <= limit:
                break
            size *= max(1.05, (len(first) / limit) ** (1 / 3))
        # A point of the surface stands for its box where there is one, so that the wall keeps its thickness.
        is_inner = np.bincount(self.surface.ravel(), minlength=len(box)) == 0
        order = np.lexsort([np.linalg.norm(offsets / size % 1 - 0.5, axis=1), is_inner, box])
        kept = order[np.searchsorted(box[order], np.arange(len(first)))]
        return Solid(self.points[kept], _proper(box[self.tetrahedra]), _proper(box[self.surface])), kept

    def face_normals(self) -> Array:
        a, b, c = (self.points[corner] for corner in self.surface.T)
        return unit_vectors(np.cross(b - a, c - a))

    def smooth_patches(self) -> tuple[Indices, Indices]:
        """The surface with a vertex for each side of a sharp edge: the point of each vertex, and the triangles."""
        corners = np.arange(self.surface.size).reshape(-1, 3)[:, TRIANGLE_EDGES].reshape(-1, 2)
        keys = row_keys(np.sort(self.surface.ravel()[corners], axis=1))
        order = np.argsort(keys)
        shared = np.flatnonzero(np.diff(keys[order]) == 0)
        one, other = corners[order[shared]], corners[order[shared + 1]][:, ::-1]
        normals = self.face_normals()
        joined = ((np.einsum("ij,ij->i", normals[one[:, 0] // 3], normals[other[:, 0] // 3]) > 0.4)
                  & (self.surface.ravel()[one[:, 0]] == self.surface.ravel()[other[:, 0]]))
        links = coo_matrix((np.ones(2 * joined.sum()), (one[joined].ravel(), other[joined].ravel())),
                           shape=(self.surface.size,) * 2)
        count, vertex = connected_components(links, directed=False)
        point = np.zeros(count, dtype=np.int64)
        point[vertex] = self.surface.ravel()
        return point, vertex.reshape(-1, 3).astype(np.int64)


def unit_vectors(vectors: Array) -> Array:
    """Zero stays zero."""
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300))


def _unmatched(rows: Indices) -> Mask:
    keys = row_keys(rows)
    order = np.argsort(keys)
    changes = np.concatenate([[True], np.diff(keys[order]) != 0, [True]])
    alone = np.zeros(len(rows), dtype=np.bool_)
    alone[order] = changes[:-1] & changes[1:]
    return alone


def _proper(simplices: Indices) -> Indices:
    """Those whose corners all differ."""
    proper: Mask = np.diff(np.sort(simplices, axis=1), axis=1).all(axis=1)
    return simplices[proper]
