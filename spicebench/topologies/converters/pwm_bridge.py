"""The single-phase PWM rectifier in bridge connection, as in a UPS or a locomotive."""

from collections.abc import Mapping
from typing import ClassVar

from spicebench.theory.textbook.pwm import UNIPOLAR, Modulation
from spicebench.topologies.families.active.base import ActiveRectifier, draw_link
from spicebench.topologies.families.active.controllers import SINGLE_PHASE, Bundled
from spicebench.topologies.families.active.parameters import ActiveCase
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import valves
from spicebench.topologies.schematic.supply_and_load import draw_supply


class PwmBridgeCase(ActiveCase):
    MODULATION: ClassVar[Modulation] = UNIPOLAR
    CONTROLS: ClassVar[Mapping[str, Bundled]] = {
        "pi": Bundled("pwm_bridge.c", (*SINGLE_PHASE, "i_supply"), ("duty_a", "duty_b"))
    }
    SWITCHES_IN_SERIES: ClassVar[int] = 2


class PwmBridge(ActiveRectifier[PwmBridgeCase]):
    summary = "Single-phase PWM rectifier: a full bridge with unipolar switching, which can regenerate"
    example = """\
title: Single-phase PWM bridge
topology: pwm_bridge
source: {voltage: 230 V, frequency: 50 Hz, inductance: 5 mH, resistance: 0.1 ohm}
output: {voltage: 400 V}          # the DC link's reference
load: {C: 2200 uF, R: 80 ohm}     # or a current I, which regenerates if it is negative
switching_frequency: 5 kHz
duration: 120 ms                  # for a load step, add events: [{at: 20 ms, load: {R: 60 ohm}}]
claims:
  vdc: {value: 400 V, tolerance: 1 %}
  is1_rms: 8.73 A
  v_h2: {value: 3.62 V, tolerance: 2 %}
  pf: {min: 0.99}
"""
    case_type = PwmBridgeCase

    def diagram(self, case: PwmBridgeCase) -> Diagram:
        d = Diagram()
        ac = draw_supply(d, case.source, 1)
        return draw_link(d, d.bridge(ac, valves("transistor", 1, 3), valves("transistor", 4, 2)), case)


TOPOLOGY = PwmBridge()
