"""The single-phase half-wave rectifier: one valve."""

from spicebench.case.rectifier import SuppliedCase
from spicebench.theory.textbook.converter import Converter
from spicebench.topologies.families.rectifier.wiring import Winding, Wiring, midpoint_arms
from spicebench.topologies.families.supplied.base import SuppliedRectifier


class HalfWave(SuppliedRectifier[SuppliedCase]):
    summary = "Single-phase half-wave rectifier; `semi` is a thyristor with a freewheeling diode"
    case_type = SuppliedCase
    neighbours = ("bridge",)
    example = """\
title: Half-wave rectifier
topology: half_wave
valves: thyristor            # diode | thyristor | semi
freewheel: true              # a diode across the load
source: {voltage: 230 V, frequency: 50 Hz}     # rms; also inductance or reactance, resistance
alpha: 60 deg
load: {R: 10 ohm, L: 50 mH}  # also E, I, C; `L: large` is ripple-free
# A motor: load: {R: 2 ohm, L: 50 mH, motor: {constant: 1.2 V*s/rad, speed: 900 rpm}}, or its torque.
# Under source: transformer: {ratio: 2}, and filter: {L: 5 mH, C: 100 uF} or {h3: {C: 100 uF, Q: 30}}.
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 77.65 V
  idc: 7.765 A
"""

    def whole_wiring(self, case: SuppliedCase) -> Wiring:
        windings = (Winding("a", 0, "i_supply"),)
        return Wiring(
            windings=windings,
            neutral="n",
            arms=midpoint_arms(windings, 0, case.valves),
            pulses=1,
            freewheel=case.valves == "semi",
        )

    def converter(self, case: SuppliedCase) -> Converter:
        return Converter(line=(1,), piv="Vm", freewheel="diode" if self.wiring(case).freewheel else "none")


TOPOLOGY = HalfWave()
