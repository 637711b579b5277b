"""The quantities and losses of a rectifier's AC filter and transformer."""

import math
from dataclasses import replace

from spicebench.topologies.families.supplied.front_end import FrontEnd
from spicebench.topologies.parts.terminals import NEGLIGIBLE, distortion, supply_side
from spicebench.topologies.parts.transformer.ratings import with_ratings
from spicebench.waveforms.measures import mean, phasors, rms
from spicebench.waveforms.record import Waveforms

_RATIOS_OF_LINE_CURRENT = ("pf", "dpf", "thd", "distortion_factor", "tuf_primary")
"""They have no value where the secondary carries only a direct current."""


def as_supplied(front: FrontEnd, waves: Waveforms) -> Waveforms:
    """The ideal transformer passes on a secondary's direct current, which a real core does not."""
    if front.feed is None:
        return waves
    lines = {n: x for n, x in waves.signals.items() if n.startswith(("i_supply", "i_converter"))}
    return replace(waves, signals={**waves.signals, **{n: x - mean(waves, x) for n, x in lines.items()}})


def front_quantities(front: FrontEnd, waves: Waveforms, found: dict[str, float]) -> dict[str, float]:
    """`found`, which is what the converter's own measurements gave, with the front end's."""
    if "is_rms" not in found and "i_supply" + front.wiring.phases[0] in waves:
        return found  # the currents are impulses
    if front.source.filter:
        # The filter draws a current even where the converter does not.
        found = found | supply_side(waves, front.source.f, front.wiring.phases, front.case.harmonics)
        found |= _filter_side(front, waves, flowing="efficiency" in found)
    if front.feed:
        found = with_ratings(found, front.feed, waves)
        if found.get("is_rms", math.inf) * front.ratio < NEGLIGIBLE * found.get("irms", 0.0):
            found = {name: value for name, value in found.items() if name not in _RATIOS_OF_LINE_CURRENT}
    return found


def front_losses(front: FrontEnd, waves: Waveforms) -> float:
    """In the resistances of the source, the filter and the transformer (W)."""
    source, ends = front.source, front.wiring.phases
    resistances = {
        f"i_supply{end}": source.resistance + (source.filter.R if source.filter else 0) for end in ends
    }
    resistances |= {f"i_tuned{trap.order}{end}": trap.R for trap in front.traps for end in ends}
    if feed := front.feed:
        resistances |= {f"i_secondary_{node}": feed.transformer.resistance for node in feed.terminals}
    return sum(R * rms(waves, waves[name]) ** 2 for name, R in resistances.items())


def _filter_side(front: FrontEnd, waves: Waveforms, flowing: bool) -> dict[str, float]:
    found, end = {}, front.wiring.phases[0]
    for name, signal in (("vfilter", f"v_filter{end}"), ("iconverter", f"i_converter{end}")):
        if signal in waves:
            found[f"{name}_rms"] = rms(waves, waves[signal])
            fundamental = float(abs(phasors(waves, [waves[signal]], front.source.f, [1])[0, 0])) / math.sqrt(
                2
            )
            thd = distortion(found[f"{name}_rms"], fundamental)
            if thd is not None and (flowing or name == "vfilter"):
                found[f"{name}_thd"] = thd
    if f"i_converter{end}" in waves and f"i_supply{end}" in waves:
        found["ifilter_rms"] = rms(waves, waves[f"i_supply{end}"] - waves[f"i_converter{end}"])
    return found
