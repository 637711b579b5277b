"""A transformer's winding currents, ratings and losses, from waveforms."""

import math

from spicebench.topologies.parts.transformer.feed import Feed, Secondary
from spicebench.waveforms.measures import ripple_rms, rms
from spicebench.waveforms.record import Waveforms

COIL_VOLTS = {"delta": math.sqrt(3), "zigzag": 2 / math.sqrt(3)}
"""The voltage of the winding that carries a phase's current, over that phase's voltage."""


def with_ratings(measured: dict[str, float], feed: Feed, waves: Waveforms) -> dict[str, float]:
    """A rectifier's quantities, with its transformer's ratings in place of those of a plain source."""
    others = {name: value for name, value in measured.items() if name not in ("va", "tuf")}
    return others | _ratings(feed, waves, measured["p_dc"] if "tuf" in measured else None)


def _ratings(feed: Feed, waves: Waveforms, p_dc: float | None) -> dict[str, float]:
    """A rating is rms current times no-load voltage. A core passes no direct current to its primary."""
    found, volts = {}, feed.referred.rms
    if all(f"i_secondary_{terminal}" in waves for terminal in feed.terminals):
        currents = [winding_currents(secondary, waves) for secondary in feed.secondaries]
        found["vsecondary_rms"], found["isecondary_rms"] = volts, currents[0][0]
        found["va"] = sum(
            volts * COIL_VOLTS.get(secondary.connection, 1.0) * sum(own)
            for secondary, own in zip(feed.secondaries, currents, strict=True)
        )
    if all(f"i_primary{end}" in waves for end in feed.phases):
        primary = [ripple_rms(waves, waves[f"i_primary{end}"]) for end in feed.phases]
        found["iprimary_rms"], found["va_primary"] = primary[0], volts * feed.primary_turns * sum(primary)
    if "va" in found and "va_primary" in found:
        found["va_mean"] = (found["va"] + found["va_primary"]) / 2
    for side in ("", "_primary", "_mean"):
        if p_dc is not None and found.get(f"va{side}"):
            found[f"tuf{side}"] = p_dc / found[f"va{side}"]
    return found


def winding_currents(secondary: Secondary, waves: Waveforms) -> list[float]:
    """The rms current in each phase's winding (A)."""
    lines = [waves[f"i_secondary_{terminal}"] for terminal in secondary.terminals]
    if secondary.connection == "delta":
        lines = [(lines[k] - lines[(k + 1) % 3]) / 3 for k in range(3)]
    return [rms(waves, current) for current in lines]


def copper_loss(feed: Feed, waves: Waveforms) -> float:
    """In the resistances of the source and the transformer (W)."""
    primary = sum(rms(waves, waves[f"i_supply{end}"]) ** 2 for end in feed.phases)
    secondary = sum(rms(waves, waves[f"i_secondary_{terminal}"]) ** 2 for terminal in feed.terminals)
    return feed.grid.resistance * primary + feed.transformer.resistance * secondary
