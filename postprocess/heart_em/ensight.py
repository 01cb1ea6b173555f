"""The binary EnSight Gold files that heart_em writes. This is no reader for those of other programs."""
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .arrays import Array, Indices
from .errors import AS_WRITTEN, RunError, read_bytes, read_text

VERSION_LINE = "# heart_em fields, format_version 1"
RECORD = 80
POINTS_PER_CELL = {b"tetra4": 4, b"tetra10": 10, b"hexa8": 8}
COMPONENTS = {"scalar": 1, "vector": 3, "tensor symm": 6, "tensor asym": 9}
VARIABLE = re.compile(rf"^({'|'.join(COMPONENTS)}) per (node|element): ([12]) (\w+) ", re.MULTILINE)


@dataclass(frozen=True)
class Variable:
    on_cells: bool
    components: int
    constant: bool


@dataclass(frozen=True)
class Index:
    variables: dict[str, Variable]
    frame_times: Array
    mesh_times: Array
    """A series has a mesh for each time that it was started or continued."""


def read_index(file: Path) -> Index:
    text = read_text(file)
    if text.partition("\n")[0] != VERSION_LINE:
        raise RunError(f"{file} is not a series of format version 1. "
                       "Use the package that came with the program that wrote it.")
    variables = {name: Variable(place == "element", COMPONENTS[kind], time_set == "2")
                 for kind, place, time_set, name in VARIABLE.findall(text)}
    try:
        frames, meshes = (np.array(block.partition("time set:")[0].split(), dtype=np.float64)
                          for block in text.split("time values:")[1:])
        if not (len(frames) and len(meshes) and np.isfinite(frames).all() and meshes[0] <= frames.min()):
            raise ValueError
    except ValueError as error:
        raise RunError(f"{file}: its times are damaged. {AS_WRITTEN}") from error
    return Index(variables, frames, meshes)


def read_mesh(file: Path) -> tuple[Array, Indices]:
    """The points, and the points of each cell."""
    data = read_bytes(file)

    def block(start: int, kind: str, width: int) -> tuple[Array, int]:
        count = int(np.frombuffer(data, "i4", 1, start)[0])
        if count < 1:
            raise ValueError
        return np.frombuffer(data, kind, count * width, start + 4), start + 4 + 4 * count * width

    try:
        coordinates, end = block(8 * RECORD + 4, "f4", 3)
        width = POINTS_PER_CELL[data[end:end + RECORD].rstrip(b"\0")]
        cells = block(end + RECORD, "i4", width)[0].reshape(-1, width).astype(np.int64) - 1
        points = coordinates.reshape(3, -1).T.astype(np.float64)
        if cells.min() < 0 or cells.max() >= len(points) or not np.isfinite(points).all():
            raise ValueError
    except (ValueError, KeyError) as error:
        raise RunError(f"{file} is cut short or damaged. {AS_WRITTEN}") from error
    return points, cells


def read_values(file: Path, count: int, components: int) -> Array:
    """A row for each point or cell. A symmetric tensor is xx, yy, zz, xy, yz, xz."""
    data, start = read_bytes(file), 3 * RECORD + 4
    if len(data) != start + 4 * count * components:
        raise RunError(f"{file} does not hold {count * components} values, as its mesh needs. {AS_WRITTEN}")
    values = np.frombuffer(data, "f4", offset=start).reshape(components, count).T.astype(np.float64)
    return values[:, [0, 1, 2, 3, 5, 4]] if components == 6 else values
