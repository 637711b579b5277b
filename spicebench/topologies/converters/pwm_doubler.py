"""The voltage-doubler PWM rectifier: one leg, with the supply returning between two capacitors."""

from collections.abc import Mapping
from typing import ClassVar

from spicebench.case.quantities import Quantity
from spicebench.theory.textbook.pwm import HALF_BRIDGE, Modulation
from spicebench.topologies.families.active.base import ActiveRectifier, draw_link
from spicebench.topologies.families.active.controllers import SINGLE_PHASE, Bundled
from spicebench.topologies.families.active.parameters import BRIDGE_QUANTITIES, ActiveCase
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part, valves
from spicebench.topologies.schematic.supply_and_load import draw_supply


class PwmDoublerCase(ActiveCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {
        **BRIDGE_QUANTITIES,
        "vmid_pp": Quantity("V", "Peak-to-peak swing of the capacitors' midpoint about half the link"),
    }
    MODULATION: ClassVar[Modulation] = HALF_BRIDGE
    CONTROLS: ClassVar[Mapping[str, Bundled]] = {
        "pi": Bundled("pwm_doubler.c", (*SINGLE_PHASE, "i_supply", "v_lower"), ("duty_a",))
    }


class PwmDoubler(ActiveRectifier[PwmDoublerCase]):
    summary = "Single-phase voltage-doubler PWM rectifier: one leg and two capacitors"
    example = """\
title: Voltage-doubler PWM rectifier
topology: pwm_doubler
source: {voltage: 120 V, frequency: 60 Hz, inductance: 5 mH, resistance: 0.1 ohm}
output: {voltage: 400 V}          # the reference, across both capacitors
load: {C: 2200 uF, R: 160 ohm}    # C is each of the two
switching_frequency: 9 kHz
duration: 100 ms                  # for a load step, add events: [{at: 20 ms, load: {R: 120 ohm}}]
claims:
  vdc: {value: 400 V, tolerance: 1 %}
  is1_rms: 8.39 A
  vmid_pp: {value: 14.3 V, tolerance: 2 %}
  pf: {min: 0.99}
"""
    case_type = PwmDoublerCase

    def diagram(self, case: PwmDoublerCase) -> Diagram:
        d = Diagram()
        upper, lower = valves("transistor", 1, 2)
        first, second = (Part("C", name, case.load.C) for name in ("C1", "C2"))
        return draw_link(d, d.bridge(draw_supply(d, case.source, 1), [upper, first], [lower, second]), case)


TOPOLOGY = PwmDoubler()
