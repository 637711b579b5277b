"""Tells the times of a text file's samples: from a column, or from a start and an interval."""

import re
from pathlib import Path

import numpy as np

from spicebench.errors import InputError
from spicebench.formats.labels import Label, unknown_time_unit
from spicebench.formats.recording import not_a_waveform
from spicebench.formats.text.header import Header
from spicebench.waveforms.record import Array

Columns = list[tuple[Label, Array]]

_LOOKED_AT = 1000
"""Rows that show whether a column counts or rises."""
_PROBED = re.compile(r"ch\d|[vi][(\d_-]|v(in|s)$", re.IGNORECASE)
_ANGLE = re.compile(r"angle|theta|deg|rad\b|°|[wω]t\b", re.IGNORECASE)
_UNNAMED = re.compile(r"column\d+|Source|Channel")
_NO_INTERVAL = "the first column counts samples, and no interval is given"


def time_and_signals(path: Path, header: Header, columns: Columns, notes: list[str]) -> tuple[Array, Columns]:
    """The times in seconds, and the other columns. A guess is added to `notes`."""
    label, first = columns[0]
    _check_time_unit(path, label)
    counts = len(first) > 2 and first[0].is_integer() and bool((np.diff(first[:_LOOKED_AT]) == 1).all())
    timed = [i for i, (other, _) in enumerate(columns) if other.is_time]
    # X or T may be a signal, where a column is plainly called time.
    timed.sort(key=lambda i: _is_letter(columns[i][0]) and (i > 0 or counts))
    start, interval = header.settings.start, header.settings.interval
    if counts and interval and label.unit != "s" and timed in ([], [0]):
        return start + interval * first, columns[1:]
    if timed:
        label, time = columns[timed[0]]
        _check_time_unit(path, label)
        if counts and not timed[0] and label.name.lower() == "x" and not label.unit:
            raise _no_time(path, _NO_INTERVAL)
        signals = _beside(path, time, columns[1:] if counts and timed[0] else columns)
        return time if label.scale == 1 else time * label.scale, signals
    if any(other.is_time for other in header.labels.values()):
        raise _no_time(path, "the time column holds dates or text, or is empty")
    rises = bool((np.diff(first[:_LOOKED_AT]) >= 0).all()) and first[-1] > first[0]
    probed = label.unit in ("V", "A") or bool(_PROBED.match(label.name))
    if header.settings.may_hold_counts and not rises:
        raise _no_time(path, "the samples are the oscilloscope's raw counts, as its fast mode saves them")
    if interval and (probed or not rises):
        return start + interval * np.arange(len(first), dtype=float), columns
    if counts or label.is_index:
        raise _no_time(path, _NO_INTERVAL)
    if probed or _ANGLE.search(label.name):
        raise not_a_waveform(path, f"a table against {label.name}")
    if not _UNNAMED.fullmatch(label.name):
        notes.append(f"No column is called time, so {label.name} is taken as the time in seconds.")
    return first, _beside(path, first, columns)


def _is_letter(label: Label) -> bool:
    return len(label.name) == 1 and label.unit != "s"


def _check_time_unit(path: Path, label: Label) -> None:
    unit = unknown_time_unit(label) or (label.unit if label.is_time else "")
    if unit and label.unit != "s":
        raise InputError(
            f'{path}: the time column is in "{unit}", which is no known unit of time. '
            "Head it s, ms, us or ns."
        )


def _beside(path: Path, time: Array, columns: Columns) -> Columns:
    """The signals, without the copies of the time column that some tools write before each one."""
    signals = []
    for label, x in columns:
        timelike = label.is_time and not _is_letter(label)
        if x is time or ((timelike or label.name.startswith(("column", "X--"))) and np.array_equal(x, time)):
            continue
        if timelike and bool((x[1:] >= x[:-1]).all()) and label.name.lower().startswith("time"):
            raise InputError(
                f"{path}: the file has time columns that differ. Export the signals on one time axis."
            )
        signals.append((label, x))
    return signals


def _no_time(path: Path, cause: str) -> InputError:
    return InputError(f"{path}: {cause}. Export the file with a column of times in seconds.")
