"""A bridge among several, in a schematic."""

from spicebench.topologies.families.bridges.bridge import Bridge
from spicebench.topologies.schematic.drawing import Part


def legs(bridge: Bridge, reverse: bool = False) -> tuple[list[Part], list[Part]]:
    """The upper and the lower valves, by line. `reverse` turns the bridge upside down."""
    at_p = sorted(bridge.arms[::2], key=lambda arm: arm.anode)
    at_n = sorted(bridge.arms[1::2], key=lambda arm: arm.cathode)
    upper, lower = (
        [Part("thyristor" if arm.controlled else "diode", arm.name, reverse=reverse) for arm in group]
        for group in ((at_n, at_p) if reverse else (at_p, at_n))
    )
    return upper, lower
