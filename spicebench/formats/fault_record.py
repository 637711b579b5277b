"""COMTRADE records (IEEE C37.111): a `.cfg` with its `.dat`, or one `.cff`."""

import re
import struct
from pathlib import Path

import numpy as np

from spicebench.errors import InputError
from spicebench.formats.labels import Label, read_unit
from spicebench.formats.recording import Recording, assemble, cut_off
from spicebench.runtime.text import decode_text

_CHANNEL_COUNTS = re.compile(r"^[ \t]*\d+[ \t]*,[ \t]*\d+[ \t]*A[ \t]*,[ \t]*\d+[ \t]*D\s*$", re.I | re.M)
_SECTION = re.compile(rb"^(?:\xef\xbb\xbf)?--- *file type: *(\w{1,9})[^\n]{0,99}\n", re.I | re.M)
_MOST_RATES = 999


def is_configuration(start: bytes) -> bool:
    return bool(_CHANNEL_COUNTS.search("\n".join(decode_text(start).split("\n")[:4])))


def sibling(path: Path, suffix: str) -> Path | None:
    candidates = (path.with_suffix(suffix), path.with_suffix(suffix.upper()))
    return next((candidate for candidate in candidates if candidate.is_file()), None)


def read_comtrade(path: Path) -> Recording:
    import comtrade

    configuration, samples = _parts(path)
    record = comtrade.Comtrade(use_numpy_arrays=True, use_double_precision=True, ignore_warnings=True)
    try:
        # The library sets room aside for all that is stated, before it has read any of it.
        _check_channel_counts(path, configuration)
        record.cfg.read(configuration)
        stated = record.cfg.sample_rates[-1][1]
        if len(record.cfg.sample_rates) > _MOST_RATES:
            raise ValueError(f"it has over {_MOST_RATES} sampling rates")
        if stated * (4 + record.cfg.analog_count + record.cfg.status_count // 8) > len(samples):
            raise cut_off(path, f"its data cannot hold the {stated} samples that it states")
        record.read(configuration, samples)
    except InputError:
        raise
    except (
        comtrade.ComtradeError,
        ValueError,
        LookupError,
        ArithmeticError,
        TypeError,
        struct.error,
    ) as error:
        raise InputError(
            f"{path}: this COMTRADE record is cut off or damaged ({error!s:.80}). Export it again."
        ) from None
    time = np.asarray(record.time, dtype=float)
    if len(time) > 1 and time[-1] == 0:  # The library leaves the rows that it did not find at zero.
        raise cut_off(path, f"it holds {int(np.argmax(time)) + 1} of the {stated} samples that it states")
    columns, notes = [], []
    for channel, values in zip(record.cfg.analog_channels, record.analog, strict=True):
        name = channel.name.strip() or f"channel{channel.n}"
        unit, scale = read_unit(channel.uu) or ("", 1.0)
        stepped = channel.primary and channel.secondary and channel.primary != channel.secondary
        if channel.pors.strip().upper() == "S" and stepped:
            scale *= channel.primary / channel.secondary
            notes.append("Values recorded on a transformer's secondary are referred to its primary.")
        columns.append((Label(name, unit, scale), np.asarray(values, dtype=float)))
    for name, values in zip(record.status_channel_ids, record.status, strict=True):
        columns.append((Label(name.strip() or "status"), np.asarray(values, dtype=float)))
    return assemble(path, "COMTRADE", time, columns, notes=notes)


def _check_channel_counts(path: Path, configuration: str) -> None:
    """The second line counts the channels, and each has a line of its own."""
    lines = configuration.split("\n")
    counts = [int(cell.strip()[:-1]) for cell in lines[1].split(",")[1:3]]
    if sum(map(abs, counts)) > len(lines):
        raise cut_off(path, "it has fewer lines than the channels that it states")


def _parts(path: Path) -> tuple[str, bytes]:
    """The configuration's text and the samples' bytes."""
    data = path.read_bytes()
    if _SECTION.match(data):
        pieces = _SECTION.split(data)
        sections = {kind.upper(): body for kind, body in zip(pieces[1::2], pieces[2::2], strict=True)}
        if b"CFG" not in sections or b"DAT" not in sections:
            raise cut_off(path, "it has no DAT section")
        return decode_text(sections[b"CFG"]), sections[b"DAT"]
    samples = sibling(path, ".dat")
    if samples is None:
        raise InputError(f"{path}: its samples are missing. Put {path.stem}.dat in the same folder.")
    return decode_text(data), samples.read_bytes()
