"""The usual quantities of a circuit that is no known converter, from the signals with the usual names."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from spicebench.case.rectifier import Load, RectifierCase
from spicebench.simulation.decks.deck import Deck
from spicebench.topologies.parts.terminals import dc_side, line_peak, supply_side, valve_stresses
from spicebench.waveforms.conduction import ALWAYS, Pulse, pulses
from spicebench.waveforms.measures import phasors
from spicebench.waveforms.record import Waveforms

LEAKAGE = 2e-5
"""A current below this share of the working current is the leakage of blocking valves."""


@dataclass(frozen=True)
class Unfamiliar:
    case: RectifierCase
    deck: Deck
    waves: Waveforms

    def quantities(self) -> dict[str, float]:
        case, waves = self.case, self.waves
        if self.deck.signals.get("i_load") != {"vload#branch": 1.0}:  # the case's load is not in the circuit
            case = case.with_values({"load": Load.model_construct()})
        phases = ("_a", "_b", "_c") if "v_supply_a" in self.deck.signals else ("",)
        found = dc_side(case, waves, self.deck.circuit.voltage)
        found |= supply_side(waves, case.source.f, phases, case.harmonics) | line_peak(case, waves, phases)
        found |= valve_stresses(waves, f"i_{self._main}", "i_df")
        if f"v_{self._main}" in waves:
            found["piv"] = max(-float(waves[f"v_{self._main}"].min()), 0.0)
        if f"i_{self._main}" in waves:
            found |= self._angles(self._pulses(f"i_{self._main}"))
        return found

    @cached_property
    def conduction(self) -> str | None:
        if self._output is None or not self.deck.valves:
            return None
        found = self._pulses(self._output)
        return "none" if not found else "continuous" if found == [ALWAYS] else "discontinuous"

    @cached_property
    def _main(self) -> str:
        """The first thyristor, or else the first diode."""
        valves = sorted(self.deck.valves, key=lambda name: self.deck.valves[name] != "thyristor")
        return valves[0].lower() if valves else ""

    @cached_property
    def _output(self) -> str | None:
        return next((name for name in ("i_out", "i_load") if name in self.waves), None)

    @cached_property
    def _period(self) -> Waveforms:
        period = 1 / self.case.source.f
        return self.waves if self.waves.span < 1.5 * period else self.waves.last(period)

    def _pulses(self, signal: str) -> list[Pulse]:
        return pulses(self._period, np.abs(self._period[signal]), LEAKAGE * self.deck.circuit.current)

    def _angles(self, own: list[Pulse]) -> dict[str, float]:
        """A pulse's ends only where their origin is plain: one supply, whose positive half starts it."""
        found = {"conduction_angle": sum(pulse.width for pulse in own)} if own else {}
        if len(own) != 1 or self._output is None or "v_supply" not in self.waves:
            return found
        period, f = self._period, self.case.source.f
        origin = 360 * f * period.time[0] + np.angle(
            phasors(period, [period["v_supply"]], f, [1])[0, 0], deg=True
        )
        for pulse in self._pulses(self._output):
            start = float(pulse.start + origin + 1) % 360 - 1
            if pulse != ALWAYS and abs((pulse.start - own[0].start + 180) % 360 - 180) < 0.5 and start < 180:
                found |= {"theta_on": start, "beta": start + pulse.width}
        return found
