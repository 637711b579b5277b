"""Looks for the one change to the case, or to a probe, that reproduces a file which differs."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from spicebench.comparison.fit import Fit, Pair, gains
from spicebench.comparison.frequency import likely_frequency
from spicebench.comparison.result import percent
from spicebench.comparison.trial import Trial
from spicebench.topologies.registry import find_topology

_PROBES = tuple(m * 10.0**n for n in range(-4, 4) for m in (1, 2, 5))
_VOLTAGES = ("source.voltage", "source.line_voltage", "source.phase_voltage")
_SIZES = {
    **dict.fromkeys(_VOLTAGES, ("a supply voltage", "V rms")),
    "load.L": ("a load inductance", "H"),
    "load.R": ("a load resistance", "Ω"),
    "load.C": ("a capacitance", "F"),
    "load.E": ("a back-EMF", "V"),
    "load.I": ("a load current", "A"),
    "source.inductance": ("a source inductance", "H"),
    "source.reactance": ("a source reactance", "Ω"),
}


@dataclass(frozen=True)
class _Cause:
    text: str
    """Completes "The file is what you get ..."."""
    fit: Fit


def diagnose(trial: Trial, found: Fit, own_frequency: float | None) -> list[str]:
    """A cause is named only if the file then agrees, or if it takes away most of the error."""
    findings = []
    if own_frequency:
        nominal = trial.excerpt.frequency
        findings.append(f"The file's frequency is {own_frequency:.4g} Hz, but the case's is {nominal:g} Hz.")
        other = _at_frequency(trial, own_frequency)
        if other is None:
            return findings
        trial, found = other, other.fit()
        if found.holds:
            return [*findings, f"At {own_frequency:.4g} Hz the waveforms agree."]

    factors = _probe_factors(trial)
    if factors and (probed := trial.with_factors(factors).fit()).cost < 0.1 * found.cost:
        findings += [
            _probe_text(pair, factors[pair.column]) for pair in trial.pairs if pair.column in factors
        ]
        trial, found = trial.with_factors(factors), probed
        if found.holds:
            return [*findings, "With that corrected, the waveforms agree."]

    causes = []
    for cause in _causes(trial):
        causes.append(cause)
        if all(match.holds and match.error < match.tolerance / 8 for match in cause.fit.signals):
            break
    best = min(causes, key=lambda cause: (not cause.fit.holds, cause.fit.cost), default=None)
    # The simpler causes come first, and give way only to one that fits clearly better.
    best = best and next(
        c for c in causes if c.fit.holds == best.fit.holds and c.fit.cost <= 1.1 * best.fit.cost + 1e-7
    )
    if best and best.fit.holds:
        return [
            *findings,
            f"The file is what you get {best.text}: the error is then {percent(best.fit.worst)}.",
        ]
    if best and best.fit.worst < 0.3 * found.worst:
        left = f"The error falls from {percent(found.worst)} to {percent(best.fit.worst)} {best.text}"
        return [*findings, f"{left}; the rest is unexplained."]
    return [*findings, "No single change of a parameter or a probe reproduces the file."]


def _at_frequency(trial: Trial, frequency: float) -> Trial | None:
    if not hasattr(trial.case.value_at("source"), "frequency"):
        return None
    return trial.with_case(trial.case.with_values({"source.frequency": frequency}))


def _probe_factors(trial: Trial) -> dict[str, float]:
    """The columns that are a signal reversed, or times a factor that probes have."""
    factors = {}
    for column, gain in gains(trial.excerpt, trial.pairs, trial.patterns).items():
        nearest = min(_PROBES, key=lambda probe: abs(math.log(abs(gain) / probe)))
        if abs(abs(gain) / nearest - 1) < (0.15 if math.log10(nearest) % 1 == 0 else 0.02):
            factors[column] = math.copysign(nearest, gain)
    return {column: factor for column, factor in factors.items() if factor != 1}


def _probe_text(pair: Pair, factor: float) -> str:
    if factor == -1:
        return (
            f"Column {pair.column} is {pair.signal} with its sign reversed, as from a reversed probe. "
            f'If so, use --map "{pair.column}=-{pair.signal}".'
        )
    ratio = f"{abs(factor):g}" if abs(factor) > 1 else f"1/{1 / abs(factor):g}"
    return (
        f"Column {pair.column} is {factor:g} times {pair.signal}, as from a "
        f"{'reversed probe with a ' if factor < 0 else ''}probe factor of {ratio}. "
        f'If so, use --map "{pair.column}={factor:g}*{pair.signal}".'
    )


def _causes(trial: Trial) -> Iterator[_Cause]:
    case = trial.case
    if trial.is_repeatable:
        yield from _peak_for_rms(trial)
        for slip in find_topology(case.topology).slips(case):
            if other := trial.with_case(slip.case):
                yield _Cause(slip.text, other.fit())
        yield from _other_frequency(trial)
        yield from _fitted(trial)
    factors = gains(trial.excerpt, trial.pairs, trial.patterns)
    if factors := {column: gain for column, gain in factors.items() if abs(gain - 1) > trial.tolerance / 2}:
        listed = " and ".join(f"{gain:.4g} on {column}" for column, gain in factors.items())
        reversal = "a reversed probe and " if min(factors.values()) < 0 else ""
        yield _Cause(f"with {reversal}a probe factor of {listed}", trial.with_factors(factors).fit())


def _peak_for_rms(trial: Trial) -> Iterator[_Cause]:
    for path in _VOLTAGES:
        if rms := trial.case.value_at(path):
            peak = rms * math.sqrt(2)
            for value, text in (
                (rms / math.sqrt(2), f"{rms:.4g} V peak instead of {rms:.4g} V rms"),
                (peak, f"{peak:.4g} V rms instead of {peak:.4g} V peak"),
            ):
                if other := trial.with_case(trial.case.with_values({path: value})):
                    yield _Cause(f"from a supply of {text}, the peak-for-rms slip", other.fit())


def _other_frequency(trial: Trial) -> Iterator[_Cause]:
    nominal = trial.excerpt.frequency
    pair = max(trial.pairs, key=lambda p: trial.patterns[p.signal].ripple / trial.patterns[p.signal].scale)
    frequency = likely_frequency(trial.record, pair.column, trial.patterns[pair.signal].main_order, nominal)
    if frequency and abs(frequency / nominal - 1) > 0.002 and (other := _at_frequency(trial, frequency)):
        yield _Cause(f"at a frequency of {frequency:.4g} Hz instead of {nominal:g} Hz", other.fit())


def _fitted(trial: Trial) -> Iterator[_Cause]:
    case = trial.case
    if (alpha := case.value_at("alpha")) is not None:
        tries = np.clip(alpha + np.array([-90, -60, -35, -15, -5, 5, 15, 35, 60, 90]), 0, 179)
        if best := _minimise(trial, "alpha", tries.tolist(), 0.03):
            yield _Cause(f"with a firing angle (alpha) of {best[0]:.1f}° instead of {alpha:g}°", best[1])
    peak = case.value_at("source.peak")
    if (drop := case.value_at("valve.drop")) is not None and peak:
        tries = np.minimum([0, 0.7, 1.5, 4], peak / 5)
        if best := _minimise(trial, "valve.drop", tries.tolist(), 0.003):
            text = f"with a forward drop of {best[0]:.2f} V in each diode or thyristor (valve.drop)"
            yield _Cause(text + (f" instead of {drop:g} V" if drop else ""), best[1])
    for path, (what, unit) in _SIZES.items():
        value = case.value_at(path)
        if isinstance(value, float) and value and math.isfinite(value):
            tries = value * np.array([0.25, 0.6, 0.9, 1.1, 1.6, 4])
            if best := _minimise(trial, path, tries.tolist(), 1e-3 * abs(value)):
                yield _Cause(
                    f"with {what} ({path}) of {best[0]:.3g} {unit} instead of {value:g} {unit}", best[1]
                )


def _minimise(trial: Trial, path: str, tries: list[float], resolution: float) -> tuple[float, Fit] | None:
    """The value of a parameter that fits best: the best of some tries, refined between its neighbours."""
    from scipy.optimize import minimize_scalar

    fits: dict[float, Fit] = {}

    def cost(value: float) -> float:
        other = trial.with_case(trial.case.with_values({path: float(value)}))
        if other is None:
            return 1e12
        fits[float(value)] = other.fit()
        return fits[float(value)].cost

    tries = sorted(set(tries))
    best = int(np.argmin([cost(value) for value in tries]))
    bounds = tries[max(best - 1, 0)], tries[min(best + 1, len(tries) - 1)]
    if fits and bounds[0] < bounds[1]:
        minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": resolution, "maxiter": 12})
    return min(fits.items(), key=lambda item: item[1].cost, default=None)
