"""Writes NIfTI-1 images byte by byte, so that they owe nothing to the reader under test."""
import gzip
import struct
from pathlib import Path
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

Array = np.ndarray[Any, Any]
TYPE_CODES = {"uint8": 2, "int16": 4, "int32": 8, "float32": 16, "float64": 64, "uint16": 512}
UNIT_CODES = {"": 0, "m": 1, "mm": 2, "um": 3}


def oblique(spacing: tuple[float, float, float], origin: tuple[float, float, float] = (0, 0, 0)) -> Array:
    """The matrix from indices to positions of a grid that lies along no axis."""
    affine = np.eye(4)
    affine[:3, :3] = Rotation.from_euler("xyz", [35, -50, 110], degrees=True).as_matrix() * spacing
    affine[:3, 3] = origin
    return affine


def write_nifti(file: Path, labels: Array, affine: Array, form: str = "sform", unit: str = "mm",
                slope: float = 0) -> Path:
    """`form` is the part of the header that holds `affine`: sform or qform."""
    spacing = np.linalg.norm(affine[:3, :3], axis=0)
    handedness = np.sign(np.linalg.det(affine))
    header = bytearray(352)
    struct.pack_into("<i", header, 0, 348)
    struct.pack_into("<8h", header, 40, labels.ndim, *labels.shape, *[1] * (7 - labels.ndim))
    struct.pack_into("<2h", header, 70, TYPE_CODES[labels.dtype.name], 8 * labels.itemsize)
    struct.pack_into("<8f", header, 76, handedness, *spacing, 1, 1, 1, 1)
    struct.pack_into("<3f", header, 108, len(header), slope, 0)
    header[123] = UNIT_CODES[unit]
    struct.pack_into("<2h", header, 252, form == "qform", form == "sform")
    if form == "qform":
        *turn, real = Rotation.from_matrix(affine[:3, :3] / spacing * [1, 1, handedness]).as_quat()
        struct.pack_into("<6f", header, 256, *np.copysign(1, real) * np.array(turn), *affine[:3, 3])
    else:
        struct.pack_into("<12f", header, 280, *affine[:3].ravel())
    header[344:348] = b"n+1\0"
    content = bytes(header) + labels.tobytes(order="F")
    file.write_bytes(gzip.compress(content, 1) if file.suffix == ".gz" else content)
    return file
