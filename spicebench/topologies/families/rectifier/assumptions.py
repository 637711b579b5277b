"""Holds each assumption of the textbook methods against the circuit's waveforms."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spicebench.case.rectifier import RectifierCase
from spicebench.theory.sheet import Assumption
from spicebench.theory.textbook import assumptions as book
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.merit import reverse_voltage
from spicebench.theory.textbook.working import begin
from spicebench.waveforms.measures import mean, phasors, ripple_rms
from spicebench.waveforms.record import Array, Waveforms

NOTICEABLE = 2e-3
"""A departure from an assumption that is too small to explain a claim that is 0.5 % out."""


@dataclass(frozen=True)
class Observed:
    """A circuit's steady state, over whole periods, with the quantities measured on it."""

    case: RectifierCase
    converter: Converter
    waves: Waveforms
    measured: Mapping[str, float]

    @cached_property
    def current(self) -> Array:
        return self.waves["i_out"]

    @property
    def pulse_width(self) -> float:
        return 360 / self.converter.pulses

    @cached_property
    def idle_angle(self) -> float:
        """Degrees of each pulse for which no current flows."""
        if not self.measured.get("idc"):
            return self.pulse_width
        if "beta" in self.measured and "theta_on" in self.measured:
            return self.pulse_width - (self.measured["beta"] - self.measured["theta_on"])
        return self.pulse_width * mean(self.waves, 1.0 * (self.current < 1e-6 * self.current.max()))

    @property
    def output_ripple(self) -> Array:
        return self.waves["v_load" if "v_load" in self.waves else "v_out"]

    def unexplained(self, signal: Array, harmonics: int) -> float:
        """The rms of the ripple beyond its first harmonics, over the rms of all of it."""
        orders = [self.converter.pulses * k for k in range(1, harmonics + 1)]
        whole = ripple_rms(self.waves, signal)
        return rms_beyond(self.waves, signal, self.case.source.f, orders) / whole if whole else 0.0


def breach(seen: Observed, assumption: Assumption) -> str | None:
    """How, and by how much, the circuit breaks an assumption; None if it holds."""
    test = TESTS.get(assumption.key)
    return test(seen) if test else None


def rms_beyond(waves: Waveforms, signal: Array, frequency: float, orders: Sequence[int]) -> float:
    """The rms of what is left of a signal without its mean and these harmonics."""
    square = float(np.sum(np.abs(phasors(waves, [signal], frequency, orders)) ** 2)) / 2
    return math.sqrt(max(ripple_rms(waves, signal) ** 2 - square, 0.0))


def percent(fraction: float) -> str:
    return f"{100 * fraction:.2g} %" if fraction < 0.1 else f"{100 * fraction:.0f} %"


def _degrees(angle: float) -> str:
    return f"{angle:.2g}°" if angle < 10 else f"{angle:.0f}°"


def _continuous(seen: Observed) -> str | None:
    if seen.idle_angle < 0.05:
        return None
    if seen.idle_angle > seen.pulse_width - 0.05:
        return "no current flows"
    idle = f"{_degrees(seen.idle_angle)} of each {seen.pulse_width:g}°"
    return f"the current is discontinuous: it is zero for {idle}"


def _continuous_to_no_load(seen: Observed) -> str | None:
    if math.isinf(seen.case.load.L):
        return None
    return "the current breaks into pulses at light load, and the back-EMF rises towards the supply's peak"


def _ripple_free(seen: Observed) -> str | None:
    low, high, level = max(seen.current.min(), 0.0), seen.current.max(), mean(seen.waves, seen.current)
    if level <= 0 or high - low < NOTICEABLE * level:
        return None
    return f"the current ripples by {percent((high - low) / level)} of its mean, peak to peak"


def _few_harmonics(seen: Observed) -> str | None:
    rest = seen.unexplained(seen.current, 3)
    return f"higher harmonics are {percent(rest)} of the ripple, rms" if rest > 0.05 else None


def _one_harmonic(seen: Observed) -> str | None:
    rest = seen.unexplained(seen.current, 1)
    return f"the other harmonics are {percent(rest)} of the ripple, rms" if rest > NOTICEABLE else None


def _overlap(seen: Observed) -> str | None:
    if overlap := seen.measured.get("overlap"):
        return f"each commutation takes {_degrees(overlap)}, which rounds off the edges of the line current"
    if seen.case.source.Ls or seen.case.source.resistance or seen.case.valve.resistance:
        return "the impedance in series with the valves makes them share the current while it changes over"
    return None


def _commutates(seen: Observed) -> str | None:
    converter = seen.converter
    valves = [current for name, current in seen.waves.signals.items() if name.startswith("i_t")]
    if not seen.idle_angle and any(current.min() > 1e-3 * seen.current.max() for current in valves):
        return "commutation fails: one valve never gives up the current"
    overlap = seen.measured.get("overlap", 0.0)
    if converter.pulses > 2 and overlap > seen.pulse_width - 0.05:
        return f"a commutation takes {_degrees(overlap)}, and so runs into the next"
    w = begin(seen.case, converter)
    if w.freewheels and "X_s" in w:
        flux = converter.lines_in_series * w["X_s"] * float(seen.current.max())
        needed, gap = math.acos(max(1 - flux / w["Vp"], -1)), w.next_firing - math.pi
        if flux > w["Vp"] * (1 + math.cos(w["theta_f"])):
            return "the supply's voltage reverses before it has taken over the whole current"
        if needed > gap:
            after = _degrees(math.degrees(gap))
            return (
                f"a thyristor is fired {after} after the voltage zero, before the supply's current has ended"
            )
    return None


def _latches(seen: Observed) -> str | None:
    holding = seen.case.valve.holding_current
    if seen.current.min() > holding:
        return None
    return f"a thyristor turns off as soon as its current is below the holding current, {holding:g} A"


def _stiff_source(seen: Observed) -> str | None:
    case, converter = seen.case, seen.converter
    series = converter.lines_in_series
    resistance = series * case.source.resistance + converter.valves_in_series * case.valve.resistance
    impedance = math.hypot(resistance, series * case.source.omega * case.source.Ls)
    if not impedance:
        return None
    return f"the current passes through {impedance:.3g} Ω on its way, at up to {seen.current.max():.4g} A"


def _level_drop(seen: Observed) -> str | None:
    w = begin(seen.case, seen.converter)
    drop = w.value("V_f") + w.value("R_f") * float(seen.current.max())
    return f"the losses take up to {percent(drop / w['Vp'])} of the peak voltage, unevenly" if drop else None


def _idle_freewheel(seen: Observed) -> str | None:
    carried, whole = seen.measured.get("freewheel_avg", 0.0), seen.measured.get("idc", 0.0)
    if whole <= 0 or carried < 1e-4 * whole:
        return None
    return f"the freewheeling diode carries {percent(carried / whole)} of the mean current"


def _small_drop(seen: Observed) -> str | None:
    w = begin(seen.case, seen.converter)
    if "V_f" not in w:
        return None
    return f"the drop is {percent(w['V_f'] / w['Vp'])} of the peak, and is lost all through the pulse"


def _dead_transient(seen: Observed) -> str | None:
    load, source = seen.case.load, seen.case.source
    inductance = load.L + seen.converter.lines_in_series * source.Ls
    if not inductance or "beta" not in seen.measured or "theta_on" not in seen.measured:
        return None
    duration = math.radians(seen.measured["beta"] - seen.measured["theta_on"]) / source.omega
    left = math.exp(-duration * load.R / inductance)
    return f"{percent(left)} of the transient is left when the current ends" if left > NOTICEABLE else None


def _sees_crest(seen: Observed) -> str | None:
    w = begin(seen.case, seen.converter)
    load = seen.case.load
    reverse_voltage(w, "Vp" if load.C and not load.L else "E" if load.E and seen.idle_angle else "")
    if "piv" not in seen.measured or abs(seen.measured["piv"] / w["piv"] - 1) < NOTICEABLE:
        return None
    return f"the valve's reverse voltage peaks at {percent(seen.measured['piv'] / w['piv'])} of that crest"


def _small_ripple(seen: Observed) -> str | None:
    voltage = seen.output_ripple
    if voltage.max() <= 0 or (swing := float(np.ptp(voltage) / voltage.max())) < NOTICEABLE:
        return None
    return f"the voltage ripples by {percent(swing)} of its peak"


def _brief_charging(seen: Observed) -> str | None:
    charging = seen.pulse_width - seen.idle_angle
    if charging < NOTICEABLE * seen.pulse_width:
        return None
    return f"the valves conduct for {_degrees(charging)} of each {seen.pulse_width:g}°"


def _ripple_shape(crest_factor: float, shape: str) -> Callable[[Observed], str | None]:
    def test(seen: Observed) -> str | None:
        voltage = seen.output_ripple
        ripple = ripple_rms(seen.waves, voltage)
        if not ripple or abs((ratio := float(np.ptp(voltage)) / ripple) / crest_factor - 1) < NOTICEABLE:
            return None
        return f"the ripple is {ratio:.3g} times its rms from peak to peak, and {shape} {crest_factor:.3g}"

    return test


def _unfiltered_current(seen: Observed) -> str | None:
    pulses = seen.converter.pulses
    form = 1 / math.pi if pulses == 1 else pulses / math.pi * math.sin(math.pi / pulses)
    gain = mean(seen.waves, seen.output_ripple) / (form * begin(seen.case, seen.converter)["Vp"]) - 1
    return f"the capacitor raises the load current by {percent(gain)}" if gain > NOTICEABLE else None


def _small_angle(seen: Observed) -> str | None:
    angle = math.radians(seen.measured.get("theta_on", 0.0))
    if not angle or (error := angle / math.sin(angle) - 1) < NOTICEABLE:
        return None
    return f"the angle is {_degrees(math.degrees(angle))}, and is {percent(error)} more than its sine"


def _ideal_filter(seen: Observed) -> str | None:
    load, omega = seen.case.load, seen.converter.pulses * seen.case.source.omega
    reactance = 1 / (omega * load.C)
    shares = {"the choke's": reactance / (omega * load.L), "R": reactance / load.R if load.R else 0.0}
    parts = [f"{percent(share)} of {name}" for name, share in shares.items() if share > NOTICEABLE]
    return f"at the ripple frequency its reactance is {' and '.join(parts)}" if parts else None


TESTS: Mapping[str, Callable[[Observed], str | None]] = {
    book.CONTINUOUS.key: _continuous,
    book.CONTINUOUS_TO_NO_LOAD.key: _continuous_to_no_load,
    book.RIPPLE_FREE.key: _ripple_free,
    book.FEW_HARMONICS.key: _few_harmonics,
    book.ONE_HARMONIC.key: _one_harmonic,
    book.NO_OVERLAP.key: _overlap,
    book.LINEAR_OVERLAP.key: _overlap,
    book.COMMUTATES.key: _commutates,
    book.LATCHES.key: _latches,
    book.STIFF_SOURCE.key: _stiff_source,
    book.LEVEL_DROP.key: _level_drop,
    book.IDLE_FREEWHEEL.key: _idle_freewheel,
    book.SMALL_DROP.key: _small_drop,
    book.DEAD_TRANSIENT.key: _dead_transient,
    book.SEES_CREST.key: _sees_crest,
    book.SMALL_RIPPLE.key: _small_ripple,
    book.BRIEF_CHARGING.key: _brief_charging,
    book.TRIANGULAR_RIPPLE.key: _ripple_shape(2 * math.sqrt(3), "a triangle"),
    book.SINUSOIDAL_RIPPLE.key: _ripple_shape(2 * math.sqrt(2), "a sine wave"),
    book.UNFILTERED_CURRENT.key: _unfiltered_current,
    book.SMALL_ANGLE.key: _small_angle,
    book.IDEAL_FILTER.key: _ideal_filter,
}
