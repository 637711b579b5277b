"""A rectifier's quantities, from whichever of its signals a record holds."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

from spicebench.topologies.families.rectifier.angles import Timing
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import FREEWHEEL
from spicebench.topologies.parts.terminals import dc_side, line_peak, supply_side, valve_stresses
from spicebench.waveforms.measures import rms
from spicebench.waveforms.record import Waveforms

_RATIOS_OF_CURRENT = ("i_rf", "thd", "distortion_factor", "dpf", "pf", "efficiency", "tuf")


class Reading(NamedTuple):
    quantities: Mapping[str, float]
    conduction: str | None
    impulsive: bool
    """A thyristor charges the capacitor at a stroke."""


_readings: WeakKeyDictionary[Waveforms, tuple[Sizing, Reading]] = WeakKeyDictionary()
"""A record is asked again for its behaviour, and for each assumption that is held against it."""


def read(sizing: Sizing, waves: Waveforms) -> Reading:
    if waves not in _readings or _readings[waves][0] != sizing:
        timing = Timing(sizing, waves)
        _readings[waves] = sizing, Reading(_quantities(timing), timing.conduction, timing.impulsive)
    return _readings[waves][1]


def _quantities(timing: Timing) -> dict[str, float]:
    case, wiring, sizing, waves = timing.case, timing.wiring, timing.sizing, timing.whole
    found = dc_side(case, waves, sizing.voltage)
    if wiring.main.voltage in waves and not timing.floats:
        found["piv"] = max(-float(waves[wiring.main.voltage].min()), 0.0)
    if timing.impulsive:  # the valves' and the supply's currents then have no finite rms
        waves = replace(waves, signals={n: x for n, x in waves.signals.items() if n.startswith("v_")})
        found = {name: value for name, value in found.items() if not name.startswith("iout_")}
    found |= supply_side(waves, case.source.f, wiring.phases, case.harmonics)
    found |= line_peak(case, waves, wiring.phases)
    found |= valve_stresses(waves, wiring.main.current, FREEWHEEL.current if wiring.freewheel else "")
    windings = [rms(waves, waves[w.current]) for w in wiring.windings if w.current in waves]
    if windings and "vs_rms" in found:
        found["va"] = found["vs_rms"] * len(wiring.windings) * sum(windings) / len(windings)
        if found["va"] and "p_dc" in found:
            found["tuf"] = found["p_dc"] / found["va"]
    vanishing = math.isinf(case.load.L) and timing.conduction == "discontinuous"
    if vanishing or timing.conduction == "none":
        found = {name: value for name, value in found.items() if name not in _RATIOS_OF_CURRENT}
    return found | timing.angles()
