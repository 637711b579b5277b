"""The three-pulse rectifier on a zigzag secondary, which keeps direct current from magnetising the core."""

from spicebench.theory.textbook.converter import Converter
from spicebench.topologies.families.multipulse.base import MultipulseCase
from spicebench.topologies.families.multipulse.midpoint import Midpoint
from spicebench.topologies.parts.transformer.feed import Feed, Secondary


class ZigzagCase(MultipulseCase):
    SECONDARIES = ("zigzag",)


class Zigzag(Midpoint):
    summary = "Three-pulse rectifier on a zigzag transformer, which draws no direct current"
    case_type = ZigzagCase
    neighbours = ("six_pulse_midpoint", "six_pulse_bridge")
    example = """\
title: Zigzag rectifier
topology: zigzag
valves: thyristor            # diode | thyristor | semi
source:                      # without a transformer, the voltage and impedance of a whole zigzag phase
  line_voltage: 11 kV
  frequency: 50 Hz
  transformer: {secondary_voltage: 400 V, primary: star}   # or ratio; also inductance, resistance
alpha: 30 deg                # from the natural commutation point
load: {I: 100 A}             # or R, L, E, C; `L: large` is ripple-free
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 233.9 V
  is_rms: 1.714 A            # on the primary side
  va: 46.2 kVA               # of the six secondary coils
  va_primary: 32.7 kVA
"""

    def feed(self, case: MultipulseCase) -> Feed:
        return Feed(case.source, case.source.transformer, (Secondary("zigzag", ("a", "b", "c"), "n"),))

    def converter(self, case: MultipulseCase) -> Converter:
        stage = self.stage(case)
        return Converter(
            line=stage.line_pattern,
            piv="sqrt(3)*Vm",
            phases=3,
            winding=(1, 0, 0),
            windings=6,
            winding_voltage="vs_rms/sqrt(3)",
            freewheel="diode" if stage.wiring.freewheel else "none",
        )


TOPOLOGY = Zigzag()
