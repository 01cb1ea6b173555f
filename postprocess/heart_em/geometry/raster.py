"""Draws a field on a solid into pixels, which needs no display and no graphics library."""
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices
from .solid import Solid, unit_vectors

LIGHT = unit_vectors(np.array([-0.35, 0.45, 0.82]))


@dataclass(frozen=True)
class Picture:
    values: Array
    """Rows run upwards."""
    light: Array
    """From 0 to 1, and NaN on the background."""


class Camera:
    """Looks at a solid along parallel rays."""

    def __init__(self, solid: Solid, values: Array) -> None:
        self._solid, self._values = solid, values
        self._vertex_points, self._triangles = solid.smooth_patches()
        normals = np.zeros((len(self._vertex_points), 3))
        np.add.at(normals, self._triangles, solid.face_normals()[:, None])
        self._normals = unit_vectors(normals)

    def picture(self, turn: Array, pixel: float, cut: bool = False) -> Picture:
        """The rows of `turn` point right, up and at the reader. A cut takes away all in front of the origin."""
        places = np.einsum("ij,kj->ik", self._solid.points, turn) / pixel
        places[:, :2] -= places[:, :2].min(axis=0) - 1
        width, height = (places[:, :2].max(axis=0) + 2).astype(int)
        values, light = np.full((2, height * width), np.nan)

        triangles = self._triangles[np.einsum("ij,j->i", self._solid.face_normals(), turn[2]) > 0]
        corners = self._vertex_points[triangles]
        owner, pixels, weights = _covered(places[corners][..., :2], width)
        depth = np.einsum("ij,ij->i", weights, places[corners[owner], 2])
        seen = np.argsort(depth)
        seen = seen[depth[seen] < 0] if cut else seen
        seen = seen[::-1][np.unique(pixels[seen[::-1]], return_index=True)[1]]
        values[pixels[seen]] = np.einsum("ij,ij->i", weights[seen], self._values[corners[owner[seen]]])
        normals = unit_vectors(np.einsum("ij,ijk->ik", weights[seen], self._normals[triangles[owner[seen]]]))
        lit = 0.58 + 0.42 * np.maximum(np.einsum("ij,j->i", normals, LIGHT @ turn), 0)
        light[pixels[seen]] = lit * (0.82 if cut else 1)

        if cut:
            in_front = (places[:, 2] >= 0)[self._solid.tetrahedra]
            crossed = self._solid.tetrahedra[in_front.any(axis=1) & ~in_front.all(axis=1)]
            owner, pixels, weights = _covered(places[crossed], width)
            values[pixels], light[pixels] = np.einsum("ij,ij->i", weights, self._values[crossed[owner]]), 1
        return Picture(values.reshape(height, width), light.reshape(height, width))


def _covered(corners: Array, width: int) -> tuple[Indices, Indices, Array]:
    """The pixels in triangles of the plane, or in tetrahedra at depth 0: each one's simplex, its number in a picture of
    this width, and its barycentric coordinates."""
    matrices = np.concatenate([corners, np.ones_like(corners[..., :1])], axis=2)
    low, high = np.ceil(corners[..., :2].min(axis=1)), np.floor(corners[..., :2].max(axis=1))
    sides = (high - low + 1).astype(np.int64)
    usable = np.flatnonzero((np.abs(np.linalg.det(matrices)) > 1e-9) & (sides > 0).all(axis=1))
    inverses, low, sides = np.linalg.inv(matrices[usable]), low[usable].astype(np.int64), sides[usable]
    counts = sides.prod(axis=1)
    owner = np.repeat(np.arange(len(usable)), counts)
    row, column = np.divmod(np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner], sides[owner, 0])
    x, y = low[owner, 0] + column, low[owner, 1] + row
    weights = x[:, None] * inverses[owner, 0] + y[:, None] * inverses[owner, 1] + inverses[owner, -1]
    inside = (weights > -1e-9).all(axis=1)
    return usable[owner[inside]], (y * width + x)[inside], weights[inside]
