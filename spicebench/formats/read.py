"""Reads a waveform file, recognising its layout by its content."""

from pathlib import Path

import numpy as np

from spicebench.errors import InputError
from spicebench.formats import fault_record, raw, smv
from spicebench.formats.recording import Recording
from spicebench.formats.text import read_text
from spicebench.runtime.text import decode_text, printable

_FOREIGN = {
    b"PK\x03\x04": "a spreadsheet or a zip archive",
    b"\xd0\xcf\x11\xe0": "a spreadsheet",
    b"\x1f\x8b": "a gzip archive",
    b"MATLAB": "a MATLAB file",
    b"\x89HDF": "an HDF5 file",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"%PDF": "a PDF document",
    b"version https://git-lfs": "a Git LFS pointer, without the data that it stands for",
}


def read_recording(path: Path) -> Recording:
    try:
        if "\0" in str(path):
            raise FileNotFoundError
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file. Name the waveform file itself.")
        with np.errstate(all="ignore"):  # What overflows is then refused as no measurement.
            return _read(path)
    except InputError as error:  # It may quote the file.
        raise InputError(printable(str(error))) from None
    except MemoryError:
        raise InputError(f"{path} is too large for this computer's memory. Save a shorter record.") from None
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the waveform file's name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _read(path: Path) -> Recording:
    start = _start(path)
    if start.startswith(smv.MAGIC):
        return smv.read_smv(path)
    if raw.is_raw(start):
        return raw.read_raw(path)
    if fault_record.is_configuration(start):
        return fault_record.read_comtrade(path)
    configuration = fault_record.sibling(path, ".cfg") if path.suffix.lower() == ".dat" else None
    if configuration and fault_record.is_configuration(_start(configuration)):
        return fault_record.read_comtrade(configuration)
    kind = next((kind for magic, kind in _FOREIGN.items() if start.startswith(magic)), None)
    if kind is None and sum(c < "\t" for c in decode_text(start).rstrip("\0")) > len(start) // 100:
        kind = "a binary file of a kind that spicebench does not read"
    if kind:
        how = "In SIMVIEW, use File > Save As to save" if path.suffix.lower() == ".smv" else "Save"
        raise InputError(f"{path} is {kind}. {how} the waveforms as text or CSV.")
    return read_text(path, start)


def _start(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(4096)
