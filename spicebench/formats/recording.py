"""What a waveform file holds, whichever tool wrote it."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from spicebench.errors import InputError
from spicebench.formats.labels import Label, clean_name
from spicebench.waveforms.record import Array, Waveforms

_OVERLOAD = 9e37
"""Instruments write 9.9e37 for a sample that is off the scale."""
_SHORTEST = 1e-18
"""No record lasts less (s)."""


@dataclass(frozen=True)
class Recording:
    path: Path
    layout: str
    runs: tuple[Waveforms, ...]
    """One for each step of a stepped simulation, in SI units and under the columns' names."""
    units: Mapping[str, str]
    """Each column's SI unit; empty where the file gives none."""
    notes: tuple[str, ...] = ()
    """Whatever the reader left out or assumed."""

    def choose(self, run: int | None) -> tuple[Waveforms, tuple[str, ...]]:
        """A run, counted from 1 and by default the last, with the notes that go with it."""
        count = len(self.runs)
        if run is not None and not 1 <= run <= count:
            held = f"runs 1 to {count}" if count > 1 else "one run"
            raise InputError(f"{self.path}: there is no run {run}; the file holds {held}.")
        if run is None and count > 1:
            note = f"The file holds {count} runs, and the last is used. Choose another with --run."
            return self.runs[-1], (*self.notes, note)
        return self.runs[(run or count) - 1], self.notes


def assemble(
    path: Path,
    layout: str,
    time: Array,
    columns: Sequence[tuple[Label, Array]],
    *,
    notes: Sequence[str] = (),
    run_starts: Sequence[int] = (),
    place: Callable[[int], str] = lambda row: f"sample {row + 1}",
) -> Recording:
    """Check the samples, scale them to SI and cut them into runs. `place` names a row in a message."""
    if not columns:
        raise InputError(f"{path}: the file holds times but no signal. Export it again with a signal.")
    notes = list(notes)
    names = _distinct([clean_name(label.name) for label, _ in columns], notes)
    _check_measured(path, "time", time, place)
    scaled = []
    for name, (label, x) in zip(names, columns, strict=True):
        _check_measured(path, name, x, place)
        if label.scale != 1:
            _check_measured(path, name, x := x * label.scale, place)
        scaled.append(x)
    runs = []
    for first, last in pairwise(sorted({0, *run_starts, len(time)})):
        axis = _checked_time(path, time[first:last], first, place)
        if (even := _unrounded(axis)) is not None:
            axis = even
            notes.append("The times were saved with too few digits, so they are taken as evenly spaced.")
        runs.append(Waveforms(axis, {name: x[first:last] for name, x in zip(names, scaled, strict=True)}))
    if not runs:
        raise InputError(f"{path}: the file holds no samples. It may have been cut off; save it again.")
    units = {name: label.unit for name, (label, _) in zip(names, columns, strict=True)}
    return Recording(path, layout, tuple(runs), units, tuple(dict.fromkeys(notes)))


def cut_off(path: Path, evidence: str) -> InputError:
    return InputError(f"{path}: the file is cut off (truncated): {evidence}. Save or copy it again.")


def not_a_waveform(path: Path, what: str) -> InputError:
    return InputError(
        f"{path}: this is {what}, not a waveform against time. Export a transient (time-domain) run."
    )


def _distinct(names: list[str], notes: list[str]) -> list[str]:
    taken, seen, result = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        new = name
        if seen[name] > 1:
            while (new := f"{name}_{seen[name]}") in taken:
                seen[name] += 1
            taken.add(new)
            notes.append(f"The name {name} is repeated; a later column of that name is called {new}.")
        result.append(new)
    return result


def _check_measured(path: Path, name: str, x: Array, place: Callable[[int], str]) -> None:
    if len(x) and not (x.min() > -_OVERLOAD and x.max() < _OVERLOAD):
        row = int(np.argmin(np.abs(x) < _OVERLOAD))
        raise InputError(
            f"{path}: {place(row)}: {name} is {x[row]:g}, which is no measurement. "
            "The simulation diverged or the probe was off the scale; save the waveforms again."
        )


def _checked_time(path: Path, time: Array, offset: int, place: Callable[[int], str]) -> Array:
    backwards = time[1:] < time[:-1]
    if backwards.any():
        row = int(np.argmax(backwards)) + 1
        remedy = "Split runs that were joined" if time[row] <= time[0] < time[row - 1] else "Sort the rows"
        raise InputError(
            f"{path}: {place(offset + row)}: time runs backwards, from {time[row - 1]:.9g} s to "
            f"{time[row]:.9g} s. {remedy}, or export the waveforms again."
        )
    if len(time) == 1:
        raise InputError(f"{path}: {place(offset)} is a single sample, which is too short to be a waveform.")
    if time[-1] - time[0] < _SHORTEST:
        raise InputError(
            f"{path}: time stands still at {time[0]:g} s. Save the time column with more digits."
        )
    return time


def _unrounded(time: Array) -> Array | None:
    """Even times, if these are even times that were rounded until three or more became the same.

    Two equal times alone are how simulators mark a jump.
    """
    same = time[1:] == time[:-1]
    if not (same[1:] & same[:-1]).any() or same.mean() < 0.05:
        return None
    # Where the rounded time changes, the true time is midway between the two values.
    changes = np.flatnonzero(~same)
    if len(changes) < 2:
        return None
    sizes = time[changes + 1] - time[changes]
    weights = 1 / np.maximum(sizes / sizes.max(), 1e-6)
    step, start = np.polyfit(changes + 0.5, time[changes] + sizes / 2, 1, w=weights)
    even: Array = start + step * np.arange(len(time), dtype=float)
    fits = np.abs(even - time).max() <= 0.6 * sizes.max() + step
    return even if fits and even[-1] > even[0] else None
