"""The six-phase midpoint rectifier: one valve on each half of three centre-tapped windings."""

from spicebench.theory.textbook.converter import Converter
from spicebench.topologies.families.multipulse.base import MultipulseCase
from spicebench.topologies.families.multipulse.midpoint import Midpoint
from spicebench.topologies.parts.transformer.feed import Feed, Secondary

_DOUBLE_STAR = Secondary("double_star", ("a1", "b1", "c1", "a2", "b2", "c2"), "n")


class SixPulseMidpoint(Midpoint):
    summary = "Six-phase midpoint rectifier on three centre-tapped windings"
    neighbours = ("three_pulse", "six_pulse_bridge")
    example = """\
title: Six-pulse midpoint rectifier
topology: six_pulse_midpoint
valves: thyristor            # diode | thyristor | semi
source:                      # without a transformer, the voltage and impedance of one half-winding
  phase_voltage: 230 V
  frequency: 50 Hz
  # transformer: {ratio: 10, primary: delta, inductance: 20 uH}
alpha: 30 deg                # from the natural commutation point, 60 deg after the phase's zero
load: {R: 2 ohm, L: large}   # also E, I, C; `L: large` is ripple-free
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 269.0 V
  valve_rms: 54.9 A
  piv: 651 V
"""

    def feed(self, case: MultipulseCase) -> Feed:
        return Feed(case.source, case.source.transformer, (_DOUBLE_STAR,), usual_primary="delta")

    def converter(self, case: MultipulseCase) -> Converter:
        stage = self.stage(case)
        return Converter(
            line=stage.line_pattern,
            piv="2*Vm",
            phases=3,
            winding=(1, 0, 0, 0, 0, 0),
            windings=6,
            freewheel="diode" if stage.wiring.freewheel else "none",
        )


TOPOLOGY = SixPulseMidpoint()
