"""The three-phase bridge: uncontrolled, fully controlled, or with thyristors in its upper half."""

import math
from dataclasses import replace

from spicebench.case.rectifier import SuppliedCase
from spicebench.theory.textbook.converter import SIX_PULSE_BRIDGE, Converter
from spicebench.topologies.families.rectifier.wiring import THREE_PHASES, Wiring, bridge_arms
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
        arms = bridge_arms("abc", "p", "n", case.valves)
        return Wiring(windings=THREE_PHASES, neutral="star", arms=arms, pulses=6, gain=math.sqrt(3), lead=60)

    def converter(self, case: SixPulseBridgeCase) -> Converter:
        converter = SIX_PULSE_BRIDGE
        if case.valves == "semi":
            converter = replace(converter, line=(1, -1, 0), freewheel="main_valves", half_controlled=True)
        return replace(converter, freewheel="diode") if case.freewheel else converter


TOPOLOGY = SixPulseBridge()
