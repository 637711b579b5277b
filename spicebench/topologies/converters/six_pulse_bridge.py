"""The three-phase bridge: uncontrolled, fully controlled, or with thyristors in its upper half."""

import math

from spicebench.case.rectifier import SuppliedCase
from spicebench.theory.textbook.converter import Converter
from spicebench.topologies.families.rectifier.wiring import THREE_PHASES, Wiring, numbered
from spicebench.topologies.families.supplied.base import SuppliedRectifier


class SixPulseBridgeCase(SuppliedCase):
    PHASES = 3
    SECONDARIES = ("star", "delta", "zigzag")


class SixPulseBridge(SuppliedRectifier[SixPulseBridgeCase]):
    summary = "Three-phase bridge; `semi` has three thyristors above three diodes"
    case_type = SixPulseBridgeCase
    neighbours = ("three_pulse",)
    example = """\
title: Six-pulse bridge with overlap
topology: six_pulse_bridge
valves: thyristor            # diode | thyristor | semi
freewheel: false             # a diode across the load
source: {line_voltage: 400 V, frequency: 50 Hz, inductance: 1 mH}   # or phase_voltage
alpha: 30 deg                # from the natural commutation point, 30 deg after the phase's zero
load: {I: 100 A}             # or R, L, E, C; `L: large` is ripple-free
# A motor: load: {R: 2 ohm, L: 50 mH, motor: {constant: 1.2 V*s/rad, speed: 900 rpm}}, or its torque.
# Under source: transformer: {ratio: 2}, and filter: {L: 5 mH, C: 100 uF} or {h5: {C: 100 uF, Q: 30}}.
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 437.8 V
  overlap: 11.0 deg
"""

    def whole_wiring(self, case: SixPulseBridgeCase) -> Wiring:
        upper, lower = case.valves != "diode", case.valves == "thyristor"
        return Wiring(
            windings=THREE_PHASES,
            neutral="star",
            arms=numbered(
                [
                    ("a", "p", 30, upper),
                    ("n", "c", 90, lower),
                    ("b", "p", 150, upper),
                    ("n", "a", 210, lower),
                    ("c", "p", 270, upper),
                    ("n", "b", 330, lower),
                ]
            ),
            pulses=6,
            gain=math.sqrt(3),
            lead=60,
        )

    def converter(self, case: SixPulseBridgeCase) -> Converter:
        semi = case.valves == "semi"
        return Converter(
            line=(1, -1, 0) if semi else (1, 1, 0, -1, -1, 0),
            piv="Vp",
            crest="sqrt(3)*Vm",
            phases=3,
            group=3,
            valves_in_series=2,
            lines_in_series=2,
            freewheel="diode" if case.freewheel else "main_valves" if semi else "none",
            half_controlled=semi,
        )


TOPOLOGY = SixPulseBridge()
