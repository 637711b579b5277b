"""What the midpoint rectifiers on one special secondary share."""

from spicebench.topologies.families.multipulse.base import Multipulse, MultipulseCase
from spicebench.topologies.families.multipulse.diagram import valve_parts
from spicebench.topologies.families.multipulse.wiring import terminal_windings
from spicebench.topologies.families.rectifier.wiring import Wiring, midpoint_arms
from spicebench.topologies.parts.transformer.diagram import draw_secondary
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.supply_and_load import draw_load, draw_supply


class Midpoint(Multipulse[MultipulseCase]):
    case_type = MultipulseCase

    def whole_wiring(self, case: MultipulseCase) -> Wiring:
        windings = terminal_windings(self.feed(case).secondaries)
        lead = 90 - 180 / len(windings)
        return Wiring(
            windings=windings,
            neutral="n",
            arms=midpoint_arms(windings, lead, case.valves),
            pulses=len(windings),
            lead=lead,
            freewheel=case.valves == "semi",
            # Of six, a valve is forward-biased over its successor again at 240°.
            last_gate=240 if len(windings) == 3 else 225,
        )

    def diagram(self, case: MultipulseCase) -> Diagram:
        d, stage = Diagram(), self.stage(case)
        ac = draw_supply(d, stage.feed.grid, 3)
        ac = draw_secondary(d, ac, stage.feed, stage.feed.secondaries[0], neutral=True)
        draw_load(d, d.midpoint(ac, valve_parts(stage)), case.load, stage.wiring.freewheel)
        return d
