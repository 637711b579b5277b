"""The three-phase voltage-source PWM rectifier."""

from collections.abc import Mapping
from typing import ClassVar, Literal

from spicebench.theory.textbook.pwm import SPACE_VECTOR, Modulation
from spicebench.topologies.families.active.base import ActiveRectifier, draw_link
from spicebench.topologies.families.active.controllers import Bundled
from spicebench.topologies.families.active.parameters import ActiveCase
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import valves
from spicebench.topologies.schematic.supply_and_load import draw_supply

_VOLTAGES = ("v_supply_a", "v_supply_b", "v_supply_c")
_CURRENTS = ("i_supply_a", "i_supply_b", "i_supply_c")
_DUTIES = ("duty_a", "duty_b", "duty_c")


class PwmRectifierCase(ActiveCase):
    MODULATION: ClassVar[Modulation] = SPACE_VECTOR
    CONTROLS: ClassVar[Mapping[str, Bundled]] = {
        "pi": Bundled("pwm_rectifier_pi.c", ("v_ref", "v_out", "i_load", *_VOLTAGES, *_CURRENTS), _DUTIES),
        "fuzzy": Bundled(
            "pwm_rectifier_fuzzy.c", ("v_ref", "v_out", *_VOLTAGES), _DUTIES, senses_current=False
        ),
    }

    control: Literal["pi", "fuzzy"] = "pi"  # type: ignore[assignment]
    """The bundled controller: dq PI, or fuzzy feed-forward with no current sensor."""


class PwmRectifier(ActiveRectifier[PwmRectifierCase]):
    summary = "Three-phase PWM rectifier with space-vector modulation, under dq PI or fuzzy control"
    example = """\
title: Three-phase PWM rectifier
topology: pwm_rectifier
source: {line_voltage: 400 V, frequency: 50 Hz, inductance: 5 mH, resistance: 0.1 ohm}
output: {voltage: 700 V}          # the DC link's reference
load: {C: 1000 uF, R: 70 ohm}     # or a current I, which regenerates if it is negative
switching_frequency: 5 kHz
control: pi                       # or fuzzy; for your own, add controller: {source: mine.c}
duration: 100 ms                  # for a load step, add events: [{at: 40 ms, load: {R: 50 ohm}}]
claims:
  vdc: {value: 700 V, tolerance: 1 %}
  is1_rms: 10.15 A
  pf: {min: 0.99}
  thd: {max: 6 %}
"""
    case_type = PwmRectifierCase

    def diagram(self, case: PwmRectifierCase) -> Diagram:
        d = Diagram()
        ac = draw_supply(d, case.source, 3)
        return draw_link(d, d.bridge(ac, valves("transistor", 1, 3, 5), valves("transistor", 4, 6, 2)), case)


TOPOLOGY = PwmRectifier()
