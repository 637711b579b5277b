"""A source and its transformer in a schematic."""

from spicebench.topologies.parts.transformer.feed import Feed, Secondary
from spicebench.topologies.schematic.diagram import Diagram, Lines
from spicebench.topologies.schematic.drawing import Part

_LETTERS = {"star": "Y", "delta": "Δ", "zigzag": "Z", "double_star": "double Y"}


def label(feed: Feed, secondary: Secondary) -> str:
    """The connections, above the ratio."""
    ratio = f"{feed.ratio:.4g} : 1" if feed.ratio >= 1 else f"1 : {1 / feed.ratio:.4g}"
    if secondary.connection not in _LETTERS:
        return ratio
    return f"{'Δ' if feed.delta else 'Y'} / {_LETTERS[secondary.connection]}\n{ratio}"


def draw_secondary(d: Diagram, ac: Lines, feed: Feed, secondary: Secondary, neutral: bool = False) -> Lines:
    """From the primary's lines to one secondary's terminals, with its neutral if it is used."""
    if len(secondary.terminals) == 1:
        ac = d.transformer(ac, label(feed, secondary))
    else:
        ac = d.block(ac, label(feed, secondary), len(secondary.terminals) + neutral, neutral)
    return d.series(ac, *leakage_parts(feed))


def leakage_parts(feed: Feed) -> tuple[Part, Part]:
    return Part("R", "R_k", feed.transformer.resistance), Part("L", "L_k", feed.leakage)
