"""The angles that a rectifier's waveforms show: where its currents start, stop and overlap."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import FREEWHEEL, Arm, Wiring
from spicebench.waveforms.conduction import ALWAYS, CORE, Pulse, pulses, reverse_angle, shared_angle
from spicebench.waveforms.record import Array, Waveforms

LEAKAGE = 2e-5
"""A current below this share of what the supply could drive is the leakage of blocking valves."""


@dataclass(frozen=True)
class Timing:
    sizing: Sizing
    whole: Waveforms
    _found: dict[Arm, list[Pulse]] = field(default_factory=dict, init=False)

    @property
    def case(self) -> RectifierCase:
        return self.sizing.case

    @property
    def wiring(self) -> Wiring:
        return self.sizing.wiring

    @cached_property
    def waves(self) -> Waveforms:
        period = 1 / self.case.source.f
        return self.whole if self.whole.span < 1.5 * period else self.whole.last(period)

    @cached_property
    def origin(self) -> float:
        """The supply's angle at the record's first sample (deg)."""
        return float(360 * self.waves.time[0] * self.case.source.f) % 360

    @cached_property
    def output(self) -> Array | None:
        """The current that leaves the converter."""
        names = ("i_out",) if self.case.load.C else ("i_out", "i_load")
        return next((self._capped(n) for n in names if n in self.waves), None)

    @cached_property
    def _ceiling(self) -> float:
        """More than the supply can drive through a capacitor, unless it closes on it."""
        return 3 * self.sizing.pulse_current if self.sizing.impulsive else math.inf

    def _capped(self, signal: str) -> Array:
        return np.minimum(self.waves[signal], self._ceiling) if self.sizing.impulsive else self.waves[signal]

    @property
    def impulsive(self) -> bool:
        """Whether a thyristor charges the capacitor at a stroke."""
        return self.sizing.impulsive and self.output is not None and self._peak >= self._ceiling

    @cached_property
    def _peak(self) -> float:
        """Of the output current."""
        return 0.0 if self.output is None else float(self.output.max())

    @cached_property
    def output_pulses(self) -> list[Pulse]:
        assert self.output is not None
        floor = LEAKAGE * self.sizing.pulse_current
        if math.isinf(self.case.load.L) and "i_out" in self.waves and self._valves_block():
            floor = math.inf
        elif math.isinf(self.case.load.L):
            floor = 0.0
        found = pulses(self.waves, self.output, floor)
        lone = self.wiring.pulses == 1 and not self.wiring.freewheel
        if lone and found == [ALWAYS] and self.output.min() < 1e-6 * self._peak:
            # With no loss, one valve's pulse ends just as the next begins.
            lowest = 360 * float(self.waves.time[self.output.argmin()] - self.waves.time[0]) / self.waves.span
            return [Pulse(lowest - 360, lowest)]
        return found

    @cached_property
    def conduction(self) -> str | None:
        if self.output is None:
            return None
        if not self.output_pulses:
            return "none"
        load = self.case.load
        # With nothing to oppose it, a freewheeling current decays for ever, and never gets to zero.
        endless = self.wiring.freewheels and load.L and not (load.C or load.E > 0 or self.case.valve.drop)
        return "continuous" if endless or self.output_pulses == [ALWAYS] else "discontinuous"

    @property
    def floats(self) -> bool:
        """Whether a three-phase bridge carries no current, and leakage alone sets its valves' voltages."""
        if self.wiring.in_series == 1 or self.wiring.pulses <= 2 or self.conduction is None:
            return False
        idle = self.wiring.main.current in self.waves and not self._pulses_of(self.wiring.main)
        vanishing = self.conduction == "discontinuous" and math.isinf(self.case.load.L)
        return self.conduction == "none" or idle or vanishing

    def angles(self) -> dict[str, float]:
        if self.conduction in (None, "none"):
            return {}
        found = self._pulse_ends() if self.conduction == "discontinuous" else {}
        main = self.wiring.main
        own = self._pulses_of(main)
        if not own or (found and math.isinf(self.case.load.L)):  # a vanishing current is lost in leakage
            return found
        found["conduction_angle"] = sum(pulse.width for pulse in own)
        if own == [ALWAYS]:
            return found
        if self.case.source.Ls:
            found |= self._overlap(main, own)
        if main.controlled:
            found |= self._recovery(main, self._turn(main, own)[-1])
        return found

    def _valves_block(self) -> bool:
        """Whether the output stays at E: no valve ever conducts."""
        swing = float(np.abs(self.waves["v_out"] - self.case.load.E).max()) if "v_out" in self.waves else 1.0
        return swing < 1e-3 * self.case.source.peak and not self.wiring.freewheels

    def _pulses_of(self, arm: Arm) -> list[Pulse]:
        if arm.current not in self.waves or self.output is None:
            return []
        if arm not in self._found:
            self._found[arm] = pulses(self.waves, self._capped(arm.current), CORE * self._peak)
        return self._found[arm]

    def _turn(self, arm: Arm, found: list[Pulse]) -> list[Pulse]:
        """Pulses in their order from the valve's firing, in degrees from its natural commutation point."""
        earliest = (self.case.alpha or 0.0) - 1 if arm.controlled else -89.0
        starts = [(pulse.start + self.origin - arm.natural - earliest) % 360 + earliest for pulse in found]
        shifted = (Pulse(start, start + pulse.width) for start, pulse in zip(starts, found, strict=True))
        return sorted(shifted, key=lambda pulse: pulse.start)

    def _pulse_ends(self) -> dict[str, float]:
        main = self.wiring.main
        turn = self._turn(main, self.output_pulses)
        earliest = -min(self.wiring.lead / 2, 180 / self.wiring.pulses) - 1
        first = next((pulse for pulse in turn if pulse.start > earliest), turn[0])
        lead = self.wiring.lead
        if self.wiring.half_controlled and first.start > lead - 1e-3:
            lead = 0.0  # the diodes have moved on to the next line voltage
        return {"theta_on": first.start + lead, "beta": first.end + lead}

    def _overlap(self, main: Arm, own: list[Pulse]) -> dict[str, float]:
        incoming = max(own, key=lambda pulse: pulse.width)
        outgoing = [pulse for rival in self.wiring.rivals(main) for pulse in self._pulses_of(rival)]
        shared = max((shared_angle(pulse, incoming) for pulse in outgoing if pulse != ALWAYS), default=0.0)
        return {"overlap": shared} if 0 < shared < incoming.width else {}

    def _recovery(self, main: Arm, last: Pulse) -> dict[str, float]:
        """The margin angle of an inverter, and the time for which the valve is reverse-biased."""
        found = {}
        inverting = (self.case.alpha or 0) > 90 - 1e-9 or (
            "v_out" in self.waves and self.waves.weights @ self.waves["v_out"] < 0
        )
        if inverting and self.conduction == "continuous" and not self.wiring.freewheels:
            successors = [(rival.natural - main.natural) % 360 for rival in self.wiring.rivals(main)]
            if successors:
                found["gamma"] = min(successors) + 180 - last.end
        # Between the pulses of a three-phase bridge, a valve's voltage is a matter of leakage alone.
        pauses = self.conduction != "continuous" or bool(self._pulses_of(FREEWHEEL))
        floating = pauses and self.wiring.in_series > 1 and self.wiring.pulses > 2
        if main.voltage in self.waves and not floating and not self.impulsive:
            off = (last.end + main.natural - self.origin) % 360
            reverse = reverse_angle(self.waves, self.waves[main.voltage] - self.case.valve.drop, off)
            if reverse is not None:
                found["t_off"] = reverse / 360 / self.case.source.f
        return found
