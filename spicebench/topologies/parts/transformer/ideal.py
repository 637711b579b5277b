"""A source and its transformer in the ideal network."""

from spicebench.theory.network import Branch, Network, Winding
from spicebench.topologies.parts.source import add_line_signals, add_phase
from spicebench.topologies.parts.transformer.feed import Feed


def add_feed(network: Network, feed: Feed) -> None:
    """The source, its impedance and the transformer, up to the secondaries' terminals."""
    neutral = f"grid{feed.tag}"
    lines = [f"h{letter}{feed.tag}" for letter in "abc"[: len(feed.phases)]]
    for index, (line, end) in enumerate(zip(lines, feed.phases, strict=True)):
        add_phase(network, feed.grid, line, neutral, feed.angle - 120 * index)
        add_line_signals(network, line, neutral, end)
    add_windings(network, feed, lines, neutral)


def add_windings(network: Network, feed: Feed, lines: list[str], neutral: str) -> None:
    """The transformer alone, with its primary on `lines`."""
    for limb, (line, end) in enumerate(zip(lines, feed.phases, strict=True)):
        far = lines[(limb + 1) % 3] if feed.delta else neutral
        network.add(Winding(f"primary{end}", line, far, f"limb{end}", feed.primary_turns))
        network.currents[f"i_primary{end}"] = {f"primary{end}": 1.0}
    for secondary in feed.secondaries:
        for index, terminal in enumerate(secondary.terminals):
            node = secondary.neutral
            for limb, turns in secondary.coils[index].items():
                coil = f"{terminal}_coil{limb}"
                network.add(Winding(coil, coil, node, f"limb{feed.phases[limb]}", turns))
                node = coil
            network.add(Branch(f"k{terminal}", node, terminal, R=feed.transformer.resistance, L=feed.leakage))
            network.currents[f"i_secondary_{terminal}"] = {f"k{terminal}": 1.0}
