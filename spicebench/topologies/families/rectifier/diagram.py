"""A rectifier's schematic, from its wiring."""

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.topologies.parts.transformer.diagram import draw_secondary
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.schematic.supply_and_load import draw_load, draw_supply


def rectifier_diagram(case: RectifierCase, wiring: Wiring, feed: Feed | None = None) -> Diagram:
    """A place in a midpoint group or a bridge that `wiring` leaves without a valve is drawn as a gap."""
    d = Diagram()
    nodes = [winding.node for winding in wiring.windings]
    arms = {(arm.anode, arm.cathode): arm for arm in wiring.arms}

    def valve(anode: str, cathode: str) -> Part:
        arm = arms.get((anode, cathode))
        return Part("thyristor" if arm.controlled else "diode", arm.name) if arm else Part("open", "open")

    midpoint = wiring.neutral == "n"
    if feed:
        ac = draw_supply(d, case.source, len(feed.phases), neutral=midpoint and len(nodes) == 1)
        ac = draw_secondary(d, ac, feed, feed.secondaries[0], neutral=midpoint)
    else:
        ac = draw_supply(d, case.source, len(nodes), neutral=midpoint)
    if midpoint:
        dc = d.midpoint(ac, [valve(node, "p") for node in nodes])
    else:
        nodes += [wiring.neutral] if len(nodes) == 1 else []
        dc = d.bridge(ac, [valve(node, "p") for node in nodes], [valve("n", node) for node in nodes])
    draw_load(d, dc, case.load, wiring.freewheel)
    return d
