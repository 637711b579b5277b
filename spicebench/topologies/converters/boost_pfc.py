"""The boost power-factor corrector: a diode bridge, and a boost stage that shapes its current."""

from collections.abc import Mapping
from typing import ClassVar

from spicebench.case.quantities import Quantity
from spicebench.theory.textbook.pwm import BOOST, Modulation
from spicebench.topologies.families.active.base import ActiveRectifier, draw_link
from spicebench.topologies.families.active.controllers import SINGLE_PHASE, Bundled
from spicebench.topologies.families.active.parameters import QUANTITIES, ActiveCase
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part, valves
from spicebench.topologies.schematic.supply_and_load import draw_supply


class BoostPfcCase(ActiveCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = QUANTITIES
    MODULATION: ClassVar[Modulation] = BOOST
    CONTROLS: ClassVar[Mapping[str, Bundled]] = {
        "pi": Bundled("boost_pfc.c", (*SINGLE_PHASE, "i_boost"), ("duty_S1",), (*Bundled.reads, "carrier"))
    }
    SWITCHES_IN_SERIES: ClassVar[int] = 3


class BoostPfc(ActiveRectifier[BoostPfcCase]):
    summary = "Single-phase diode bridge with a boost power-factor corrector"
    example = """\
title: Boost power-factor corrector
topology: boost_pfc
source: {voltage: 230 V, frequency: 50 Hz}
output: {voltage: 400 V}                  # the DC link's reference
load: {L: 4 mH, C: 1000 uF, R: 100 ohm}   # L is the boost inductor
switching_frequency: 15 kHz
duration: 100 ms                          # for a load step, add events: [{at: 20 ms, load: {R: 80 ohm}}]
claims:
  vdc: {value: 400 V, tolerance: 1 %}
  is1_rms: 6.96 A
  vripple_pp: {value: 12.7 V, tolerance: 3 %}
  pf: {min: 0.99}
"""
    case_type = BoostPfcCase

    def diagram(self, case: BoostPfcCase) -> Diagram:
        d = Diagram()
        dc = d.bridge(draw_supply(d, case.source, 1), valves("diode", 1, 3), valves("diode", 4, 2))
        dc = d.current(d.series(dc, Part("L", "L", case.load.L)), "i_boost")
        return draw_link(d, d.series(d.shunt(dc, *valves("transistor", 1)), *valves("diode", 5)), case)


TOPOLOGY = BoostPfc()
