"""The three-phase midpoint rectifier: one valve on each phase of a star."""

from spicebench.case.rectifier import SuppliedCase
from spicebench.theory.textbook.converter import Converter
from spicebench.topologies.families.rectifier.wiring import THREE_PHASES, Wiring, midpoint_arms
from spicebench.topologies.families.supplied.base import SuppliedRectifier


class ThreePulseCase(SuppliedCase):
    PHASES = 3
    SECONDARIES = ("star", "zigzag")


class ThreePulse(SuppliedRectifier[ThreePulseCase]):
    summary = "Three-phase midpoint rectifier; `semi` is three thyristors with a freewheeling diode"
    case_type = ThreePulseCase
    neighbours = ("six_pulse_bridge",)
    example = """\
title: Three-pulse rectifier
topology: three_pulse
valves: thyristor            # diode | thyristor | semi
freewheel: false             # a diode across the load
source: {phase_voltage: 230 V, frequency: 50 Hz}   # or line_voltage; also inductance, resistance
alpha: 45 deg                # from the natural commutation point, 30 deg after the phase's zero
load: {R: 10 ohm, L: large}  # also E, I, C; `L: large` is ripple-free
# A motor: load: {R: 2 ohm, L: 50 mH, motor: {constant: 1.2 V*s/rad, speed: 900 rpm}}, or its torque.
# Under source: transformer: {ratio: 2}, and filter: {L: 5 mH, C: 100 uF} or {h5: {C: 100 uF, Q: 30}}.
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 190.2 V
  valve_rms: 10.98 A
"""

    def whole_wiring(self, case: ThreePulseCase) -> Wiring:
        return Wiring(
            windings=THREE_PHASES,
            neutral="n",
            arms=midpoint_arms(THREE_PHASES, 30, case.valves),
            pulses=3,
            lead=30,
            freewheel=case.valves == "semi",
        )

    def converter(self, case: ThreePulseCase) -> Converter:
        return Converter(
            line=(1, 0, 0),
            piv="sqrt(3)*Vm",
            phases=3,
            freewheel="diode" if self.wiring(case).freewheel else "none",
        )


TOPOLOGY = ThreePulse()
