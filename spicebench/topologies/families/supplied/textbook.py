"""The textbook's view of a rectifier behind a filter or a transformer, and the tests of what it assumes."""

import cmath
import math
from dataclasses import replace

from spicebench.case.quantities import DEFAULT_HARMONICS
from spicebench.case.rectifier import RectifierCase
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.assumptions import LOW_ORDERS, STIFF_BUS
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.front_end import through_filter, through_transformer
from spicebench.theory.textbook.methods import usual_methods
from spicebench.topologies.families.rectifier.assumptions import NOTICEABLE, percent, rms_beyond
from spicebench.topologies.families.supplied.front_end import FrontEnd
from spicebench.waveforms.measures import phasors
from spicebench.waveforms.record import Waveforms

FRONT_ASSUMPTIONS = (STIFF_BUS, LOW_ORDERS)


def front_methods(front: FrontEnd, plain: RectifierCase, converter: Converter) -> list[Sheet]:
    """`plain` is the case on the source that the valves see, with any filter taken as stiff."""
    source, feed = front.source, front.feed
    shared = feed is not None and not source.filter and bool(source.Ls or source.resistance)
    if feed and shared and converter.winding and source.Ls:
        # Both halves commutate through the one primary, whose current changes by twice as much.
        converter = replace(converter, swing=2 - feed.leakage / plain.source.Ls)
    sheets = usual_methods(plain, converter)
    one_way = bool(sum(converter.line))
    if feed and shared and one_way and (feed.delta or feed.secondaries[0].lag):
        # The return through the neutral does not reach the source, so its impedance counts only in overlap.
        usable = not source.resistance and converter.freewheel == "none"
        sheets = [sheet for sheet in sheets if usable and "R_c" in sheet.lines]
    for sheet in sheets:
        if feed:
            through_transformer(sheet, converter, feed.ratio, feed.delta, feed.secondaries[0].connection)
        if source.filter:
            through_filter(sheet, source, converter.phases, direct_current=one_way and not feed)
    return sheets


def front_breach(front: FrontEnd, assumption: Assumption, waves: Waveforms) -> str | None:
    end, f = front.wiring.phases[0], front.source.f
    if assumption == LOW_ORDERS:
        current = waves[f"i_supply{end}"]
        harmonics = rms_beyond(waves, current, f, [1])
        share = rms_beyond(waves, current, f, DEFAULT_HARMONICS) / harmonics if harmonics else 0.0
        return f"higher harmonics are {percent(share)} of the distortion, rms" if share > 0.03 else None
    behind = waves[f"v_filter{end}"]
    source, fundamental = phasors(waves, [waves[f"v_supply{end}"], behind], f, [1])[:, 0]
    gain, shift = cmath.polar(fundamental / source)
    distortion = math.sqrt(2) * rms_beyond(waves, behind, f, [1]) / abs(source)
    if max(abs(gain - 1), abs(shift), distortion) < NOTICEABLE / 10:
        return None
    return (
        f"that voltage is {percent(abs(gain - 1))} {'higher' if gain > 1 else 'lower'}, "
        f"{'leads' if shift > 0 else 'lags'} by {abs(math.degrees(shift)):.2g}° "
        f"and has {percent(distortion)} distortion"
    )
