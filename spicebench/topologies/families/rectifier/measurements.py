"""A rectifier's quantities, from whichever of its signals a record holds."""

import math
from dataclasses import replace
from weakref import WeakKeyDictionary

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.families.rectifier.angles import Timing
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import FREEWHEEL, Wiring
from spicebench.topologies.parts.terminals import dc_side, supply_side
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms

_RATIOS_OF_CURRENT = ("i_rf", "thd", "distortion_factor", "dpf", "pf", "efficiency", "tuf")

_measured: WeakKeyDictionary[Waveforms, tuple[RectifierCase, Wiring, dict[str, float]]] = WeakKeyDictionary()
"""A record is measured again for each assumption that is held against it."""


def rectifier_quantities(case: RectifierCase, wiring: Wiring, waves: Waveforms) -> dict[str, float]:
    if waves not in _measured or _measured[waves][:2] != (case, wiring):
        _measured[waves] = case, wiring, _quantities(case, wiring, waves)
    return dict(_measured[waves][2])


def _quantities(case: RectifierCase, wiring: Wiring, waves: Waveforms) -> dict[str, float]:
    sizing, timing = Sizing(case, wiring), Timing(case, wiring, waves)
    found = dc_side(case, waves, sizing.voltage)
    if wiring.main.voltage in waves and not timing.floats:
        found["piv"] = max(-float(waves[wiring.main.voltage].min()), 0.0)
    if timing.impulsive:  # the valves' and the supply's currents then have no finite rms
        waves = replace(waves, signals={n: x for n, x in waves.signals.items() if n.startswith("v_")})
        found = {name: value for name, value in found.items() if not name.startswith("iout_")}
    found |= supply_side(waves, case.source.f, wiring.phases, case.harmonics)
    found |= _stresses(wiring, waves)
    windings = [rms(waves, waves[w.current]) for w in wiring.windings if w.current in waves]
    if windings and "vs_rms" in found:
        found["va"] = found["vs_rms"] * len(wiring.windings) * sum(windings) / len(windings)
        if found["va"] and "p_dc" in found:
            found["tuf"] = found["p_dc"] / found["va"]
    vanishing = math.isinf(case.load.L) and timing.conduction == "discontinuous"
    if vanishing or timing.conduction == "none":
        found = {name: value for name, value in found.items() if name not in _RATIOS_OF_CURRENT}
    return found | timing.angles()


def _stresses(wiring: Wiring, waves: Waveforms) -> dict[str, float]:
    found: dict[str, float] = {}
    if wiring.main.current in waves:
        i = waves[wiring.main.current]
        found |= {"valve_avg": mean(waves, i), "valve_rms": rms(waves, i), "valve_peak": float(i.max())}
    if wiring.freewheel and FREEWHEEL.current in waves:
        i = waves[FREEWHEEL.current]
        found |= {"freewheel_avg": mean(waves, i), "freewheel_rms": rms(waves, i)}
    return found
