"""Holds a case's reference file against its simulated waveforms."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from spicebench.case.model import Case
from spicebench.comparison.diagnosis import diagnose
from spicebench.comparison.evidence import (
    cautions,
    check_covered,
    check_decisive,
    check_resolved,
    check_sampled,
    check_telling,
)
from spicebench.comparison.excerpt import change, repeating_periods, take_excerpt
from spicebench.comparison.fit import Fit, Pair
from spicebench.comparison.frequency import own_frequency
from spicebench.comparison.matching import MAIN_SIGNALS, match_columns
from spicebench.comparison.names import Mapped, read_map
from spicebench.comparison.pattern import patterns_of
from spicebench.comparison.result import Comparison, percent
from spicebench.comparison.trial import Solver, Trial
from spicebench.formats.read import read_recording
from spicebench.runtime.text import printable
from spicebench.topologies.registry import find_topology
from spicebench.waveforms.conduction import CORE
from spicebench.waveforms.periods import period_from_end, require_period
from spicebench.waveforms.record import Waveforms

UNSETTLED = 0.002
"""The change from one period to the next, over the rms, that earns a warning."""
_PERIODS_KEPT = 13
"""As many as the search for another frequency looks at."""


def compare_reference(case: Case, simulated: Waveforms, frequency: float, solve: Solver) -> Comparison:
    """`solve` gives the waveforms of a changed case, and is called only on a difference or a doubt."""
    reference = case.reference
    assert reference is not None
    path = reference_path(case)
    source = printable(str(path))
    recording = read_recording(path)
    record, notes = recording.choose(reference.run)
    require_period(record, frequency, source)
    record = record.last(_PERIODS_KEPT / frequency)

    mapped = read_map(reference.map, record.signals, simulated.signals, source)
    columns = {name: x / mapped[name].factor if name in mapped else x for name, x in record.signals.items()}
    record = Waveforms(record.time, columns)
    last = take_excerpt(record, frequency)
    check_sampled(last, source)
    patterns = patterns_of(simulated, frequency, last.step)

    # Columns are told apart by their shapes over the file's own period, should that be another.
    orders = {patterns[name].main_order for name in MAIN_SIGNALS if name in patterns} or {1}
    own = own_frequency(record, orders, frequency)
    pairs = match_columns(
        take_excerpt(record, own) if own else last, recording.units, patterns, mapped, source
    )
    check_telling(case, pairs, patterns, list(columns), source)
    check_resolved(pairs, patterns, source)

    record = Waveforms(record.time, {pair.column: columns[pair.column] for pair in pairs})
    excerpt = take_excerpt(record, frequency, repeating_periods(record, record.signals, frequency))
    trial = Trial(case.after_events(), record, excerpt, pairs, patterns, reference.tolerance, solve)
    found = trial.fit()
    if found.holds:
        check_covered(trial, found, source)
        check_decisive(trial, source)
        own = None
    else:
        own = own_frequency(record, {patterns[pair.signal].main_order for pair in pairs}, frequency)

    aligned = _aligned(record, pairs, found.shift, frequency, float(simulated.time[-1]) - 1 / frequency)
    unused = tuple(column for column in columns if column not in record)
    warnings = [*notes, *_left_out(unused, mapped), *cautions(trial, found)]
    warnings += [] if own else _unsettled(record, frequency)
    return Comparison(
        file=source,
        layout=recording.layout,
        periods=excerpt.periods,
        step=excerpt.step,
        shift=360 * found.shift,
        signals=found.signals,
        unused=unused,
        waveforms=aligned,
        quantities=_quantities(trial.case, aligned, found),
        warnings=tuple(warnings),
        diagnosis=() if found.holds else tuple(diagnose(trial, found, own)),
    )


def reference_path(case: Case) -> Path:
    """A relative name starts from the case's folder, and may have been written on Windows."""
    assert case.reference is not None
    folder, name = case.path.parent if case.path else Path(), case.reference.file
    return folder / (name if os.path.lexists(folder / name) else name.replace("\\", "/"))


def _left_out(unused: Sequence[str], mapped: Mapping[str, Mapped]) -> Iterator[str]:
    """An unused column that is in the map was ignored on purpose."""
    if columns := ", ".join(column for column in unused if column not in mapped):
        yield f"Columns not compared: {columns}. Name their signals with --map to include them."


def _unsettled(record: Waveforms, frequency: float) -> list[str]:
    if record.span * frequency < 1.2:
        return []
    changes = {column: change(record, column, frequency) for column in record.signals}
    column = max(changes, key=changes.__getitem__)
    if changes[column] <= UNSETTLED:
        return []
    return [
        f"The record has not settled: {column} still changes by {percent(changes[column])} from one period "
        f"to the next. Run it for longer, or check that its frequency is {frequency:g} Hz."
    ]


def _aligned(
    record: Waveforms, pairs: Sequence[Pair], shift: float, frequency: float, start: float
) -> Waveforms:
    """The last period, turned so that it runs from `start` on the simulation's time axis."""
    last, period = period_from_end(record, frequency), 1 / frequency
    first = start + (float(last.time[0]) + shift * period - start) % period - period
    time = last.time - last.time[0] + first
    twice = Waveforms(
        np.concatenate((time, np.maximum(time + period, time[-1]))),
        {pair.signal: np.tile(last[pair.column], 2) for pair in pairs},
    )
    return twice.between(start, start + period)


def _quantities(case: Case, aligned: Waveforms, found: Fit) -> dict[str, float]:
    """Angles are left out where noise hides the instant at which a current stops."""
    noisy = any(match.noise > CORE / 4 for match in found.signals if match.signal.startswith("i_"))
    return {
        name: float(value)
        for name, value in find_topology(case.topology).measure(case, aligned).items()
        if np.isfinite(value)
        if not (noisy and (quantity := case.quantity(name)) and quantity.unit in ("deg", "s"))
    }
