"""An active rectifier's quantities, from whichever of its signals a record holds."""

import math

import numpy as np

from spicebench.control.schedule import last_event
from spicebench.topologies.families.active.parameters import ActiveCase
from spicebench.topologies.parts.terminals import NEGLIGIBLE, supply_side
from spicebench.waveforms.measures import mean, phasors, ripple_rms, rms, running_integral
from spicebench.waveforms.record import Waveforms

SETTLING_BAND = 0.01
_POINTS_PER_PERIOD = 400


def phases_of(case: ActiveCase) -> tuple[str, ...]:
    """The endings of the supply's signals."""
    return ("_a", "_b", "_c") if case.MODULATION.phases == 3 else ("",)


def steady_quantities(case: ActiveCase, waves: Waveforms) -> dict[str, float]:
    f = case.source.f
    found = _link(case, waves) | supply_side(waves, f, phases_of(case), case.harmonics)
    if "is_rms" in found:
        found["is_ripple_rms"] = math.sqrt(max(found["is_rms"] ** 2 - found["is1_rms"] ** 2, 0.0))
    if "gate_s1" in waves and case.quantity("modulation_index"):
        found["modulation_index"] = 2 * float(abs(phasors(waves, [waves["gate_s1"]], f, [1])[0, 0]))
    if "v_upper" in waves and "v_lower" in waves:
        found["vmid_pp"] = float(np.ptp(waves["v_upper"] - waves["v_lower"])) / 2
    return found


def _link(case: ActiveCase, waves: Waveforms) -> dict[str, float]:
    found: dict[str, float] = {}
    if "v_out" in waves:
        v = waves["v_out"]
        vdc, ripple = mean(waves, v), ripple_rms(waves, v)
        found |= {"vdc": vdc, "vload": vdc, "vrms": rms(waves, v)}
        found |= {"vripple_pp": float(np.ptp(v)), "vripple_rms": ripple}
        if vdc > NEGLIGIBLE * case.source.peak:
            found["rf"] = ripple / vdc
        spectrum = np.abs(phasors(waves, [v], case.source.f, case.harmonics)[0])
        found |= {f"v_h{order}": float(peak) for order, peak in zip(case.harmonics, spectrum, strict=True)}
    if "i_load" in waves:
        i = waves["i_load"]
        found |= {"idc": mean(waves, i), "irms": rms(waves, i)}
        if "v_out" in waves:
            found |= {"p_dc": found["vdc"] * found["idc"], "p_load": mean(waves, waves["v_out"] * i)}
    return found


def course_quantities(case: ActiveCase, history: Waveforms) -> dict[str, float]:
    """The link is averaged over one cycle of its ripple, and held against its own final value."""
    period, end = 1 / case.source.f, float(history.time[-1])
    start = last_event(case)
    window = period / (2 * case.MODULATION.phases)
    t, v = history.time, history["v_out"]
    area = running_integral(t, v)
    times = np.arange(max(start, window / 2), end - window / 2, period / _POINTS_PER_PERIOD)
    smooth = (np.interp(times + window / 2, t, area) - np.interp(times - window / 2, t, area)) / window
    excess = np.abs(smooth - smooth[-1]) - SETTLING_BAND * abs(smooth[-1])
    settled = start
    if len(outside := np.flatnonzero(excess > 0)):
        last = outside[-1]
        settled = float(np.interp(0.0, excess[[last + 1, last]], times[[last + 1, last]]))
    after = history.between(start, end)["v_out"]
    return {"settling_time": settled - start, "vdc_min": float(after.min()), "vdc_max": float(after.max())}


def power_flows(case: ActiveCase, waves: Waveforms) -> tuple[float, float, float]:
    """The supply's power; what the case's own load, resistances and stores take; and the apparent power."""
    load, v = case.load, waves["v_out"]
    used = mean(waves, v * (v - load.E) / load.R if load.R else v * (load.I or 0.0))
    capacitors = (waves["v_upper"], waves["v_lower"]) if case.MODULATION.split_link else (v,)
    stored = sum((load.C or 0.0) * (x[-1] ** 2 - x[0] ** 2) / 2 for x in capacitors)
    supplied = apparent = 0.0
    for phase in phases_of(case):
        e, i = waves[f"v_supply{phase}"], waves[f"i_supply{phase}"]
        supplied += mean(waves, e * i)
        apparent += rms(waves, e) * rms(waves, i)
        used += case.resistance * mean(waves, i * i)
        stored += case.inductance * (i[-1] ** 2 - i[0] ** 2) / 2
    return supplied, used + float(stored) / waves.span, apparent
