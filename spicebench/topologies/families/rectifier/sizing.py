"""Rough sizes of a rectifier's currents and time constants. They scale and seed; they are never results."""

import math
from dataclasses import dataclass
from functools import cached_property

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.waveforms.state import State

IMPULSE = 1e-6
"""The time constant of a charging impulse, in periods."""
LARGE = 1e6
"""The reactance that stands for `L: large`, over the circuit's impedance: a ripple of a millionth."""


@dataclass(frozen=True)
class Sizing:
    case: RectifierCase
    wiring: Wiring
    stalled: bool = False
    """The circuit could keep a steady current flowing, but is in its other steady state, with none."""

    @cached_property
    def voltage(self) -> float:
        """The peak of the voltage that drives a pulse (V)."""
        return self.wiring.gain * self.case.source.peak

    @cached_property
    def resistance(self) -> float:
        """The least resistance that the mean current meets, with what overlap acts as (ohm)."""
        case = self.case
        overlap = case.source.omega * case.source.Ls / (2 * math.pi)
        supply = 0.0 if self.wiring.freewheels else case.source.resistance
        return case.load.R + case.valve.resistance + supply + overlap

    @cached_property
    def surplus(self) -> float:
        """The mean voltage that is left to drive a current that never stops (V)."""
        drop = self.wiring.in_series * self.case.valve.drop
        return self.wiring.mean_voltage(self.case) - self.case.load.E - drop

    @cached_property
    def steady_current(self) -> float:
        """The mean current if it never stops; zero or less if it must (A)."""
        if self.case.load.I is not None:
            return self.case.load.I
        resistance = self.resistance or self.case.source.resistance
        return self.surplus / resistance if resistance and not self.stalled else 0.0

    @cached_property
    def inductance(self) -> float:
        """The load's, with a finite value for `large`, and none in series with a constant current (H)."""
        load = self.case.load
        if load.I is not None and not load.C:
            return 0.0
        if math.isfinite(load.L):
            return load.L
        resistance = self.resistance or 1.0
        impedance = 40 * resistance if self.vanishing else self.voltage / self.steady_current
        return LARGE * min(impedance, 1e3 * resistance) / self.case.source.omega

    @property
    def vanishing(self) -> bool:
        """Whether `L: large` leaves no current, since the mean voltage cannot drive a steady one."""
        return math.isinf(self.case.load.L) and self.steady_current <= 0

    @cached_property
    def pulse_current(self) -> float:
        """What the peak voltage drives through the whole impedance (A)."""
        source, load = self.case.source, self.case.load
        series = (
            source.resistance + self.case.valve.resistance + 1j * source.omega * (source.Ls + self.inductance)
        )
        if load.C:
            conductance = 1 / load.R if load.R and load.I is None else 0.0
            beyond = 1 / abs(conductance + 1j * source.omega * load.C)
            return self.voltage / math.hypot(abs(series), beyond) + (load.I or 0.0)
        if load.I is not None:
            return load.I or 1.0
        return (self.voltage + max(-load.E, 0.0)) / (abs(series + load.R) or 1.0)

    @cached_property
    def current(self) -> float:
        return max(self.steady_current, self.pulse_current / 2)

    @cached_property
    def impulsive(self) -> bool:
        """Whether a thyristor can close on the capacitor with nothing in series."""
        case = self.case
        series = case.load.L or case.source.Ls or case.source.resistance or case.valve.resistance
        return bool(case.load.C) and not series and self.wiring.main.controlled

    @cached_property
    def valve_resistance(self) -> float:
        """The case's own, or else just enough to give an impulse a length (ohm)."""
        if not self.impulsive:
            return self.case.valve.resistance
        load = self.case.load
        return IMPULSE * min(1 / (self.case.source.f * load.C), load.R or math.inf)

    def time_constants(self) -> dict[str, float]:
        """Upper bounds for the inductor and the capacitor of the load (s)."""
        load = self.case.load
        inductance = self.inductance + 2 * self.case.source.Ls
        inductive = inductance / self.resistance if self.resistance else math.inf
        capacitive = 2 * load.R * load.C if load.I is None and load.R else math.inf
        if load.C and self.inductance:
            return dict.fromkeys(("load", "filter"), max(inductive, capacitive))
        return {"filter": capacitive} if load.C else {"load": inductive} if self.inductance else {}

    def guess(self) -> State:
        """The state at t = 0 if the current were steady and commutation took no time."""
        case, wiring = self.case, self.wiring
        # Driven by E alone, a single valve could also stay on for ever; from rest it need not.
        lone = wiring.pulses == 1 and not wiring.freewheel and math.isfinite(case.load.L) and not case.load.I
        current = 0.0 if lone else max(self.steady_current, 0.0)
        stored = {"load": current} if self.inductance else {}
        if case.load.C:
            stored["filter"] = max(wiring.mean_voltage(case), case.load.E)
        if not current or not (self.inductance or (case.load.I and not case.load.C)):
            return State(stored)
        carrying = wiring.carrying(case.alpha)
        if case.source.Ls:
            stored |= {f"s{line}": i for line, i in wiring.terminal_currents(carrying, current).items()}
        return State(stored, frozenset(arm.name for arm in carrying))

    def runaway(self) -> str | None:
        """Why the current has no limit, if it has none."""
        case, load = self.case, self.case.load
        remedy = "Add the resistance that the real circuit has, as load.R or source.resistance."
        if load.I is not None or load.R or case.valve.resistance:
            return None
        if load.C:
            return (
                "the circuit has no steady state of its own: nothing discharges the capacitor, so it keeps "
                "whatever charge it once had. Add load.R or load.I."
            )
        if self.wiring.freewheels and self.surplus - self.wiring.mean_voltage(case) > 0:
            return (
                f"the circuit has no steady state: E drives a current round the freewheeling path. {remedy}"
            )
        if case.source.resistance or case.source.Ls or case.replace:
            return None
        if load.L and self.surplus > 1e-9 * self.voltage:
            return (
                f"the circuit has no steady state: the mean voltage exceeds E by {self.surplus:.4g} V, and "
                f"with no resistance to limit it the current grows in every period. {remedy}"
            )
        firing = math.radians(max(self.wiring.lead + (case.alpha or 0.0), 90.0))
        if not load.L and self.voltage * math.sin(firing) > load.E:
            return f"the circuit has no steady state: no resistance limits the current into E. {remedy}"
        return None
