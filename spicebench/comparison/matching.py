"""Decides which column of a file holds which signal: by the map, else by name, else by shape."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from spicebench.comparison.excerpt import COARSE, Excerpt
from spicebench.comparison.fit import Pair, coarse_values, correlation
from spicebench.comparison.names import IGNORE, Mapped, kind_of, signals_named
from spicebench.comparison.pattern import Pattern
from spicebench.errors import InputError
from spicebench.waveforms.record import Array

MAIN_SIGNALS = ("v_out", "i_load", "v_supply", "i_supply", "v_supply_a", "i_supply_a")
MOST_BY_SHAPE = 500
"""Among more columns than this, a likeness means little, and the search takes long."""
_RESEMBLES = 0.5
"""The greatest distance at which a column is taken for a main signal."""
_TIE = 0.02
"""Two signals that are this nearly as close to a column cannot be told apart."""
_RIVAL = 0.12
"""A second column that is this nearly as close to a signal may be the one that was meant."""


def match_columns(
    excerpt: Excerpt,
    units: Mapping[str, str],
    patterns: Mapping[str, Pattern],
    mapped: Mapping[str, Mapped],
    source: str,
) -> list[Pair]:
    """With a map, the other columns are matched by name alone."""
    pairs = [Pair(column, to.signal, "map") for column, to in mapped.items() if to.signal != IGNORE]
    by_shape = not pairs
    columns = [column for column in excerpt.waves.signals if column not in mapped]
    pairs += _by_name(excerpt, columns, units, patterns, {pair.signal for pair in pairs}, source)
    if by_shape:
        taken = [excerpt.waves[pair.column] for pair in pairs]
        columns = [c for c in columns if not any(_same(excerpt.waves[c], x) for x in taken)]
        if 0 < len(columns) <= MOST_BY_SHAPE:
            pairs += _by_shape(excerpt, columns, units, patterns, pairs, source)
    order = list(excerpt.waves.signals)
    return sorted(pairs, key=lambda pair: order.index(pair.column))


def is_valve(signal: str) -> bool:
    return bool(re.match(r"[vi]_t\d", signal))


def _by_name(
    excerpt: Excerpt,
    columns: Sequence[str],
    units: Mapping[str, str],
    patterns: Mapping[str, Pattern],
    mapped: set[str],
    source: str,
) -> list[Pair]:
    holders: dict[str, str] = {}
    present = set(columns)
    # A name that the file repeats says nothing about which column is meant.
    named = {c: signals_named(c, units[c], patterns) for c in columns if f"{c}_2" not in present}
    for column in sorted(named, key=lambda c: (c not in patterns, len(named[c]))):
        meant = named[column]
        if len(meant) > 1:
            meant = sorted(
                meant, key=lambda s: round(_distance(excerpt.coarse(column), patterns[s]).min(), 2)
            )
        free = [signal for signal in meant if signal not in holders and signal not in mapped]
        if free and (free[0] == meant[0] or _same(patterns[free[0]].values, patterns[meant[0]].values)):
            holders[free[0]] = column
        elif meant and (rival := holders.get(meant[0])):
            repeats = _same(excerpt.waves[rival], excerpt.waves[column])
            if rival not in patterns and not repeats:
                raise _ambiguous(
                    source, f"columns {rival} and {column} may both be {meant[0]}", rival, meant[0]
                )
    return [Pair(column, signal, "name") for signal, column in holders.items()]


def _by_shape(
    excerpt: Excerpt,
    columns: Sequence[str],
    units: Mapping[str, str],
    patterns: Mapping[str, Pattern],
    named: Sequence[Pair],
    source: str,
) -> list[Pair]:
    held = [patterns[pair.signal].values for pair in named]
    taken = {pair.signal for pair in named}
    ranked = sorted(patterns, key=lambda s: MAIN_SIGNALS.index(s) if s in MAIN_SIGNALS else len(MAIN_SIGNALS))
    signals = [s for s in ranked if s not in taken and not patterns[s].is_idle]
    signals = [s for s in signals if s in MAIN_SIGNALS or not any(_same(patterns[s].values, x) for x in held)]
    curves: dict[tuple[str, str], Array] = {}
    total = np.zeros(COARSE)
    for pair in named:
        total += 2 * _distance(excerpt.coarse(pair.column), patterns[pair.signal])
    for column in columns:
        coarse, nearest = excerpt.coarse(column), np.full(COARSE, _RESEMBLES)
        for rank, signal in enumerate(signals):
            if signal.startswith(kind_of(column, units[column])):
                preference = 2e-4 * rank if signal in MAIN_SIGNALS else 0.005
                curves[column, signal] = _distance(coarse, patterns[signal]) + preference
                nearest = np.minimum(nearest, curves[column, signal])
        total += nearest
    shift = int(np.argmin(total))
    distance = {
        (column, signal): float(curve[shift])
        for (column, signal), curve in curves.items()
        if curve[shift] < _reach(signal)
    }

    chosen: dict[str, str] = {}
    least: dict[str, float] = {}
    for column, signal in sorted(distance, key=distance.__getitem__):
        nearest_distance = least.setdefault(column, distance[column, signal])
        alias = signal not in MAIN_SIGNALS and any(
            _same(patterns[signal].values, patterns[s].values) for s in chosen.values()
        )
        free = column not in chosen and signal not in chosen.values() and not alias
        if free and distance[column, signal] <= nearest_distance + _RIVAL:
            chosen[column] = signal
    _check_unambiguous(excerpt, patterns, distance, chosen, source)
    return [Pair(column, signal, "shape") for column, signal in chosen.items()]


def _reach(signal: str) -> float:
    """The valves have so many signals that one of them resembles almost anything, if scaled or reversed."""
    if signal in MAIN_SIGNALS:
        return _RESEMBLES
    return 0.05 if is_valve(signal) else _RESEMBLES / 2


def _check_unambiguous(
    excerpt: Excerpt,
    patterns: Mapping[str, Pattern],
    distance: Mapping[tuple[str, str], float],
    chosen: Mapping[str, str],
    source: str,
) -> None:
    for column, signal in chosen.items():
        own = distance[column, signal]
        for (other_column, other_signal), other in distance.items():
            if other_signal == signal and other_column not in chosen and other < own + _RIVAL:
                if not _same(excerpt.waves[column], excerpt.waves[other_column]):
                    doubt = f"columns {column} and {other_column} both look like {signal}"
                    raise _ambiguous(source, doubt, column, signal)
            elif other_column == column and other_signal not in chosen.values():
                alike = _same(patterns[signal].values, patterns[other_signal].values)
                if other < min(own + _TIE, 2 * own + 0.005) and not alike:
                    doubt = f"column {column} looks like both {signal} and {other_signal}"
                    raise _ambiguous(source, doubt, column, signal)


def _distance(coarse: Array, pattern: Pattern) -> Array:
    """For each shift: the error that is left after the best factor, plus a little for needing one."""
    model = coarse_values(pattern)
    size, model_size = math.sqrt(np.mean(coarse**2)), math.sqrt(np.mean(model**2))
    if not size or not model_size:
        return np.ones(COARSE)
    cosine = correlation(coarse, pattern) / (size * model_size)
    factor = abs(math.log(size / model_size))
    # A level line has no shape, so only its height can show what it is.
    if coarse.std() < 1e-3 * size and factor > 0.6:
        return np.ones(COARSE)
    distance: Array = np.sqrt(np.maximum(1 - cosine**2, 0)) + 0.1 * min(factor, 1) + 0.05 * (cosine < 0)
    return distance


def _same(x: Array, y: Array) -> bool:
    return bool(np.mean(np.abs(x - y)) <= 1e-3 * np.mean(np.abs(x)))


def _ambiguous(source: str, doubt: str, column: str, signal: str) -> InputError:
    return InputError(
        f"{source}: the match is ambiguous: {doubt}. Say which is which with --map, as in "
        f'--map "{column}={signal}", or with reference.map in the case.'
    )
