"""PSIM's binary `.smv` files.

The format is not published. This layout was worked out from a file that SIMVIEW wrote, so every size
and offset in a file is checked against the others, and a file that departs from it is refused.
"""

import struct
from itertools import pairwise
from pathlib import Path

import numpy as np

from spicebench.errors import InputError
from spicebench.formats.labels import Label
from spicebench.formats.recording import Recording, assemble

MAGIC = bytes.fromhex("cc94f0ed")
_COUNTS = 0x410
"""Where the numbers of columns and of rows are."""
_DIRECTORY = 0x844
"""An entry for the block of names, then one for each column: the block's offset and its size."""
_ENTRY = 124
"""The size of a directory entry, and of the preamble of each block."""
_REMEDY = "Open it in SIMVIEW, choose File > Save As, and save it as text (.txt) or CSV."


def read_smv(path: Path) -> Recording:
    data = path.read_bytes()
    try:
        count, rows = struct.unpack_from("<II", data, _COUNTS)
        (names_at, _), *blocks = (
            struct.unpack_from("<QI", data, _DIRECTORY + i * _ENTRY) for i in range(count + 1)
        )
        names = _names(data, names_at + _ENTRY, count)
        if names[:1] != ["Time"] or any(size != _ENTRY + 8 * rows for _, size in blocks):
            raise ValueError
        if any(offset + size > following for (offset, size), (following, _) in pairwise(sorted(blocks))):
            raise ValueError
    except (struct.error, ValueError, OverflowError):
        raise InputError(
            f"{path}: this PSIM .smv file is cut off, or has a structure that spicebench cannot check. "
            + _REMEDY
        ) from None
    if any(offset + size > len(data) for offset, size in blocks):
        raise InputError(f"{path}: this PSIM .smv file is cut off (truncated). Copy it again. Or: {_REMEDY}")
    time, *signals = (np.frombuffer(data, "<f8", rows, offset + _ENTRY).copy() for offset, _ in blocks)
    try:
        return assemble(path, "PSIM .smv", time, list(zip(map(Label, names[1:]), signals, strict=True)))
    except InputError as error:
        raise InputError(f"{error} {_REMEDY}") from None


def _names(data: bytes, position: int, count: int) -> list[str]:
    """Each is its column's index, its length in bytes, and UTF-16 text that ends in a zero."""
    names = []
    for expected in range(count):
        index, size = struct.unpack_from("<II", data, position)
        name = data[position + 8 : position + 8 + size].decode("utf-16-le")
        if index != expected or not name.endswith("\0") or not name[:-1].isprintable():
            raise ValueError
        names.append(name[:-1])
        position += 8 + size
    return names
