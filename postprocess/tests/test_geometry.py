"""Meshes as they are drawn, against closed forms."""
import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.spatial import Delaunay
from scipy.spatial.transform import Rotation

from heart_em.arrays import distinct_rows
from heart_em.geometry.pose import pose_of
from heart_em.geometry.raster import Camera
from heart_em.geometry.solid import TETRAHEDRON_EDGES, Solid

CORNERS = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]])


def cube(width, n=4):
    """From -1 to 1, with its points in a random order."""
    random = np.random.default_rng(width)
    if width == 8:
        lattice = random.permutation((n + 1) ** 3).reshape((n + 1,) * 3)
        points = (2 * np.indices(lattice.shape).reshape(3, -1).T / n - 1)[np.argsort(lattice.ravel())]
        return points, np.array([lattice[tuple((CORNERS + cell).T)] for cell in np.ndindex(n, n, n)])
    points = np.vstack([2.0 * CORNERS - 1, random.uniform(-0.9, 0.9, (40, 3))])
    cells = Delaunay(points).simplices.astype(np.int64)
    if width == 4:
        return points, cells
    edges, number = np.unique(np.sort(cells[:, TETRAHEDRON_EDGES].reshape(-1, 2)), axis=0, return_inverse=True)
    return np.vstack([points, points[edges].mean(axis=1)]), np.hstack([cells, len(points) + number.reshape(-1, 6)])


def solid_of(points, cells):
    return Solid.in_parts(points, cells, np.zeros(len(cells), dtype=np.int64))[0]


def measures(solid):
    """The volume of the cells, the volume within the surface, and its area."""
    cells, faces = solid.points[solid.tetrahedra], solid.points[solid.surface]
    return (np.abs(np.linalg.det(cells[:, 1:] - cells[:, :1])).sum() / 6, np.linalg.det(faces).sum() / 6,
            np.linalg.norm(np.cross(faces[:, 1] - faces[:, 0], faces[:, 2] - faces[:, 0]), axis=1).sum() / 2)


@pytest.mark.parametrize("width", [4, 8, 10])
def test_a_cube_keeps_its_volume_and_has_no_inner_surface(width):
    solid = solid_of(*cube(width))
    assert measures(solid) == pytest.approx((8, 8, 24))
    finer, edges = solid.subdivided()
    assert measures(finer) == pytest.approx((8, 8, 24))
    assert len(finer.points) == len(solid.points) + len(edges)


def test_parts_share_no_point_and_gain_no_surface():
    points, cells = cube(8)
    solid, part, source = Solid.in_parts(points, cells, (points[cells].mean(axis=1)[:, 0] > 0).astype(np.int64))
    assert len(solid.points) == 125 + 25 and np.array_equal(solid.points, points[source])
    assert np.ptp(part[solid.tetrahedra], axis=1).max() == 0
    assert measures(solid) == pytest.approx((8, 8, 24))


def test_a_coarser_cube_is_closed_and_nearly_as_large():
    solid = solid_of(*cube(8, 16))
    coarse, kept = solid.coarsened(600, np.zeros(len(solid.points), dtype=np.int64))
    assert 200 < len(kept) <= 600 and np.array_equal(coarse.points, solid.points[kept])
    edges = coarse.surface[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2).tolist()
    assert sorted(edges) == sorted(edge[::-1] for edge in edges)
    assert measures(coarse)[:2] == pytest.approx((8, 8), rel=0.1)


def test_the_faces_of_a_cube_are_shaded_apart():
    assert len(solid_of(*cube(8)).smooth_patches()[0]) == 6 * 25


def test_rows_match_also_where_their_keys_would_overflow():
    rows = np.array(list(itertools.product([0, 2**40], repeat=3)) * 2)
    first, number = distinct_rows(rows)
    assert first.tolist() == list(range(8)) and number.tolist() == 2 * list(range(8))


@pytest.mark.parametrize("cut, depth", [(False, 1.0), (True, 0.0)])
def test_a_picture_shows_the_nearest_surface_or_the_cut(cut, depth):
    solid = solid_of(*cube(4))
    picture = Camera(solid, solid.points @ [1, 10, 100]).picture(np.eye(3), 0.1, cut)
    x, y = np.meshgrid(*[np.linspace(-0.9, 0.9, 19)] * 2)
    np.testing.assert_allclose(picture.values[2:21, 2:21], x + 10 * y + 100 * depth, atol=1e-6)
    assert np.isnan(picture.light[0]).all()


@pytest.mark.parametrize("atria", [[], [[0.5, 4, 0], [-2, 3.5, 0]]])
def test_a_heart_is_set_upright_however_it_lies(atria):
    angles = np.radians([*(90 + 60 * np.arange(12)), 90, 180, 270, 0, 0])
    # Seen from the apex, the front wall is at the top of a bull's-eye and the septum on its left.
    upright = np.column_stack([np.cos(angles), np.repeat([2, 1, 0, -1], [6, 6, 4, 1]), np.sin(angles)])
    upright[16, 0] = 0
    upright = np.vstack([upright, *atria])
    fields = {"aha_segment": np.array([*range(1, 18), 0, 0]), "label": np.array([1] * 17 + [0, 2])}
    turn = Rotation.random(random_state=3)
    series = SimpleNamespace(name="mechanics", names=list(fields), points=turn.apply(upright) + 7,
                             cells=np.arange(len(upright))[:, None], read=lambda name: fields[name][:len(upright)])
    placed = pose_of({"mechanics": series}).place(series.points)
    np.testing.assert_allclose(placed - placed[0], upright - upright[0], atol=1e-12)
