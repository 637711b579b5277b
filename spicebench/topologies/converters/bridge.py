"""The single-phase bridge: uncontrolled, fully controlled, or half-controlled in three forms."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from spicebench.case.problems import Problem
from spicebench.case.rectifier import SuppliedCase
from spicebench.simulation.circuit import Circuit
from spicebench.theory.textbook.converter import SINGLE_PHASE_BRIDGE, Converter, Freewheel
from spicebench.topologies.families.rectifier.wiring import Winding, Wiring, bridge_arms
from spicebench.topologies.families.supplied.base import SuppliedRectifier
from spicebench.waveforms.record import Waveforms

_THYRISTORS = {"common_cathode": ("T1", "T3"), "common_anode": ("T2", "T4"), "asymmetric": ("T1", "T4")}


class BridgeCase(SuppliedCase):
    form: Literal["common_cathode", "common_anode", "asymmetric"] = "common_cathode"
    """With `valves: semi`, where the thyristors are: both at p, both at n, or both in one leg."""

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.form != "common_cathode" and self.valves != "semi":
            yield Problem(("form",), "is for a half-controlled bridge. Write valves: semi, or remove it.")


class Bridge(SuppliedRectifier[BridgeCase]):
    summary = "Single-phase bridge; with `semi`, `form` is common_cathode, common_anode or asymmetric"
    case_type = BridgeCase
    neighbours = ("half_wave",)
    example = """\
title: Full converter, discontinuous current
topology: bridge
valves: thyristor            # diode | thyristor | semi
freewheel: false             # a diode across the load
source: {voltage: 120 V, frequency: 60 Hz}     # rms; also inductance or reactance, resistance
alpha: 60 deg
load: {R: 10 ohm, L: 20 mH}  # also E, I, C; `L: large` is ripple-free
# A motor: load: {R: 2 ohm, L: 50 mH, motor: {constant: 1.2 V*s/rad, speed: 900 rpm}}, or its torque.
# Under source: transformer: {ratio: 2}, and filter: {L: 5 mH, C: 100 uF} or {h3: {C: 100 uF, Q: 30}}.
claims:                      # your own numbers; `spicebench list` names the quantities
  idc: 7.05 A
  beta: 216 deg
  p_load: {value: 0.7 kW, tolerance: 2 %}
"""

    def whole_wiring(self, case: BridgeCase) -> Wiring:
        arms = bridge_arms("ab", "p", "n", case.valves)
        if case.valves == "semi":
            arms = tuple(arm._replace(controlled=arm.name in _THYRISTORS[case.form]) for arm in arms)
        return Wiring(windings=(Winding("a", 0, "i_supply"),), neutral="b", arms=arms, pulses=2)

    def circuit(self, case: BridgeCase, estimate: Waveforms | None = None) -> Circuit:
        circuit = super().circuit(case, estimate)
        return replace(circuit, context={**circuit.context, "form": case.form})

    def converter(self, case: BridgeCase) -> Converter:
        freewheel: Freewheel = "none"
        if case.freewheel:
            freewheel = "diode"
        elif case.valves == "semi":
            freewheel = "other_valves" if case.form == "asymmetric" else "main_valves"
        return replace(SINGLE_PHASE_BRIDGE, freewheel=freewheel)


TOPOLOGY = Bridge()
