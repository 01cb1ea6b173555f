"""Sets a heart upright, however its mesh lies."""
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..fields import Series
from .solid import unit_vectors

BASAL, APICAL, SEPTAL, LATERAL = range(1, 7), range(13, 18), (2, 3, 8, 9), (5, 6, 11, 12)
ATRIA = [(0,), (2,)]  # Left and right, among the labels of the series "mechanics".


@dataclass(frozen=True)
class Pose:
    axes: Array
    """Its rows point to the right of the picture, up, and at the reader."""
    origin: Array
    """Cuts pass through it."""

    def turn(self, vectors: Array) -> Array:
        return np.asarray(np.einsum("...j,ij->...i", vectors, self.axes))

    def place(self, points: Array) -> Array:
        return self.turn(points - self.origin)


def pose_of(fields: Mapping[str, Series]) -> Pose:
    """From the front, with the apex down and the septum on the left. Without AHA segments, z is up and x is right."""
    for series in sorted(fields.values(), key=lambda series: series.name != "mechanics"):
        if walls := _middles(series, "aha_segment", [BASAL, APICAL, SEPTAL, LATERAL]):
            base, apex, septum, side = walls
            # With atria, the plane that faces the reader is the one that opens all four chambers.
            atria = _middles(series, "label", ATRIA) if series.name == "mechanics" else []
            front = unit_vectors(np.cross(atria[0] - apex, atria[1] - apex) if atria else
                                 np.cross(side - septum, base - apex))
            rise = base - apex - front * np.dot(base - apex, front)
            up = unit_vectors(rise)
            return Pose(np.array([np.cross(up, front), up, front]), apex + 2 / 3 * rise)
    points = np.vstack([series.points for series in fields.values()])
    return Pose(np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]), (points.min(axis=0) + points.max(axis=0)) / 2)


def _middles(series: Series, field: str, groups: Sequence[Sequence[int]]) -> list[Array]:
    """Of the cells with each group of values; none unless all groups are there."""
    if field not in series.names:
        return []
    values = series.read(field)
    cells = [series.cells[np.isin(values, group)] for group in groups]
    return [series.points[own.ravel()].mean(axis=0) for own in cells] if all(map(len, cells)) else []
