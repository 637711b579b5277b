"""A multi-pulse converter's valves in a schematic."""

from dataclasses import replace

from spicebench.topologies.families.multipulse.stage import MultipulseStage
from spicebench.topologies.parts.transformer.diagram import draw_secondary, label, leakage_parts
from spicebench.topologies.schematic.diagram import Diagram, Lines
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.schematic.supply_and_load import draw_supply


def draw_bridges(d: Diagram, stage: MultipulseStage) -> tuple[Lines, Lines]:
    """From the supply to the rails of the upper bridge, and of the lower."""
    feed = stage.feed
    upper, lower = (
        d.bridge(draw_secondary(d, ac, feed, feed.secondaries[k]), *legs(stage, k))
        for k, ac in enumerate(d.fork(draw_supply(d, feed.grid, 3)))
    )
    return upper, lower


def draw_inverter(d: Diagram, dc: Lines, stage: MultipulseStage) -> None:
    """From the line, through two bridges in series and their transformers, to one grid."""
    feed, outputs = stage.feed, []
    for bridge, rails in zip((1, 0), d.unstack(dc), strict=True):
        cathodes, anodes = legs(stage, bridge, reverse=True)
        ac = d.series(d.inverter(rails, anodes, cathodes), *leakage_parts(feed))
        outputs.append(d.block(ac, label(feed, feed.secondaries[bridge])))
    upper, lower = (d.extend(ac, max(each.x for each in outputs) - ac.x) for ac in outputs)
    for k, (high, low) in enumerate(zip(upper.ys, lower.ys, strict=True)):
        x = upper.x + 0.5 * (k + 1)
        d.wire((lower.x, low), (x, low), (x, high))
    grid = feed.grid
    d.load(
        d.extend(upper, 2),
        Part("L", "L_s", grid.Ls),
        Part("R", "R_s", grid.resistance),
        Part("ac", "v_s", grid.rms),
    )


def legs(stage: MultipulseStage, bridge: int, reverse: bool = False) -> tuple[list[Part], list[Part]]:
    """A bridge's valves with their cathodes joined, and those with their anodes joined, in phase order."""
    parts = [replace(part, reverse=reverse) for part in valve_parts(stage)[6 * bridge : 6 * bridge + 6]]
    return [parts[0], parts[2], parts[4]], [parts[3], parts[5], parts[1]]


def valve_parts(stage: MultipulseStage) -> list[Part]:
    """In the order of their numbers, with a gap for one that is open."""
    kept = {arm.name: Part("thyristor" if arm.controlled else "diode", arm.name) for arm in stage.wiring.arms}
    return [kept.get(arm.name, Part("open", "open")) for arm in stage.whole.arms]
