"""Sets a heart upright, however its mesh lies."""
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..fields import Series
from .solid import unit_vectors

BASAL, APICAL, SEPTAL, LATERAL = range(1, 7), range(13, 18), (2, 3, 8, 9), (5, 6, 11, 12)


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
        if "aha_segment" in series.names:
            segment, places = series.read("aha_segment"), series.points[series.cells[:, 0]]
            groups = [places[np.isin(segment, group)] for group in (BASAL, APICAL, SEPTAL, LATERAL)]
            if all(map(len, groups)):
                base, apex, septum, side = (group.mean(axis=0) for group in groups)
                up = unit_vectors(base - apex)
                front = unit_vectors(np.cross(side - septum, up))
                return Pose(np.array([np.cross(up, front), up, front]), (2 * base + apex) / 3)
    points = np.vstack([series.points for series in fields.values()])
    return Pose(np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]), (points.min(axis=0) + points.max(axis=0)) / 2)
