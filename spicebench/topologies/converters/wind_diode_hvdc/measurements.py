"""The wind farm's quantities, from its waveforms."""

import math

import numpy as np
from numpy.typing import NDArray

from spicebench.control.schedule import last_event
from spicebench.topologies.converters.wind_diode_hvdc.parameters import GROUPS, WindCase
from spicebench.topologies.parts.terminals import supply_side
from spicebench.waveforms.measures import mean, phasors, rms, running_integral, thd
from spicebench.waveforms.record import Array, Waveforms

FLOWING = 1e-4
"""The share of the rated DC current above which current counts as flowing."""
STARTED, SETTLING_BAND = 0.01, 0.02
"""Shares of the rated DC current."""
LIVE = 1e-3
"""The share of its rated voltage under which the grid is dead."""
FORMED = 0.5
"""The share of its final voltage from which the grid has a frequency to speak of."""

_GRID = [f"v_supply_{x}" for x in "abc"]
_OF_A_CURRENT = ("thd", "dpf", "pf", "overlap")


def steady_quantities(case: WindCase, waves: Waveforms) -> dict[str, float]:
    found = supply_side(waves, case.source.frequency, ("_a", "_b", "_c"), case.harmonics)
    found |= _dc_side(case, waves) | _grid(case, waves) | _valves(case, waves)
    idle = found.get("idc", math.inf) < FLOWING * case.rated_idc
    return {n: x for n, x in found.items() if case.quantity(n) and not (idle and n in _OF_A_CURRENT)}


def course_quantities(case: WindCase, history: Waveforms) -> dict[str, float]:
    time, period = history.time, 1 / case.source.frequency
    current = _sliding_mean(time, history["i_load"], period / 12) / case.rated_idc
    start = last_event(case)
    outside = time[np.abs(current - current[-1]) > SETTLING_BAND]
    found = {"settling_time": float(outside.max(initial=start)) - start}
    if (current > STARTED).any():
        found["start_time"] = float(time[np.argmax(history["i_load"] > STARTED * case.rated_idc)])
    vector = _space_vector(history)
    size = _sliding_mean(time, np.abs(vector), period / 12)
    found["vac_max"] = math.sqrt(1.5) * float(size.max())
    if size[-1] < LIVE * case.base_voltage:
        return found
    formed = time[np.argmax(size > FORMED * size[-1])]
    turns = np.unwrap(np.angle(vector)) / (2 * math.pi)
    slips = (turns - np.interp(time - period, time, turns) - 1)[time > formed + period]
    return found | {"frequency_deviation": float(np.abs(slips).max(initial=0.0)) / period}


def power_flows(case: WindCase, waves: Waveforms) -> tuple[float, float]:
    """What the converters give, and what the case's own resistances and onshore voltage take of it (W)."""
    given = used = 0.0
    for name in (f"group{n}_{x}" for n in GROUPS for x in "abc"):
        i = waves[f"i_{name}"]
        given += mean(waves, waves[f"v_{name}"] * i)
        used += len(GROUPS) * case.turbines.resistance * case.base_impedance * mean(waves, i * i)
    return given, used + _cable_loss(case, waves) + case.onshore.voltage * mean(waves, waves["i_onshore"])


def _cable_loss(case: WindCase, waves: Waveforms) -> float:
    return case.cable.R / 2 * sum(rms(waves, waves[end]) ** 2 for end in ("i_load", "i_onshore"))


def _dc_side(case: WindCase, waves: Waveforms) -> dict[str, float]:
    found: dict[str, float] = {}
    if "v_out" in waves:
        found |= {"vdc": mean(waves, waves["v_out"]), "vripple_pp": float(np.ptp(waves["v_out"]))}
    if "i_load" in waves:
        i = waves["i_load"]
        found |= {"idc": mean(waves, i), "imax": float(i.max()), "imin": float(i.min())}
        if "vdc" in found:
            found["p_dc"] = found["vdc"] * found["idc"]
        if "i_onshore" in waves:
            found["p_cable"] = _cable_loss(case, waves)
    if "i_onshore" in waves and "v_onshore" in waves:
        found["p_onshore"] = mean(waves, waves["v_onshore"] * waves["i_onshore"])
    return found


def _grid(case: WindCase, waves: Waveforms) -> dict[str, float]:
    found: dict[str, float] = {}
    f = case.source.frequency
    if _GRID[0] in waves and rms(waves, waves[_GRID[0]]) < LIVE * case.base_voltage:
        return {"vac": math.sqrt(3) * rms(waves, waves[_GRID[0]])}
    if _GRID[0] in waves and (distortion := thd(waves, waves[_GRID[0]], f)) is not None:
        fundamental = float(abs(phasors(waves, [waves[_GRID[0]]], f, [1])[0, 0]))
        found |= {"vac": math.sqrt(1.5) * fundamental, "vac_thd": distortion}
    if not all(name in waves for name in _GRID):
        return found
    angle = np.unwrap(np.angle(_space_vector(waves)))
    found["frequency"] = float(angle[-1] - angle[0]) / (2 * math.pi * waves.span)
    voltages = [waves[name] for name in _GRID]
    for n in GROUPS:
        currents = [waves[name] for x in "abc" if (name := f"i_group{n}_{x}") in waves]
        if len(currents) < len(voltages):
            return found
        v1, i1 = (phasors(waves, side, f, [1])[:, 0] for side in (voltages, currents))
        found[f"p_group{n}"] = sum(mean(waves, v * i) for v, i in zip(voltages, currents, strict=True))
        found[f"q_group{n}"] = complex(v1 @ i1.conj()).imag / 2
    return found | {"q_turbines": sum(found[f"q_group{n}"] for n in GROUPS)}


def _valves(case: WindCase, waves: Waveforms) -> dict[str, float]:
    found: dict[str, float] = {}
    if "v_t1" in waves:
        found["piv"] = -float(waves["v_t1"].min())
    if "i_t1" in waves:
        found |= {"valve_avg": mean(waves, waves["i_t1"]), "valve_rms": rms(waves, waves["i_t1"])}
    if "i_t1" in waves and "i_t3" in waves:
        both = np.minimum(waves["i_t1"], waves["i_t3"]) > 1e-2 * FLOWING * case.rated_idc
        if both.any():
            found["overlap"] = 360 * float(waves.weights @ both)
    return found


def _space_vector(waves: Waveforms) -> NDArray[np.complex128]:
    a, b, c = (waves[name] for name in _GRID)
    return np.asarray((2 * a - b - c) / 3 + 1j * (b - c) / math.sqrt(3), dtype=complex)


def _sliding_mean(time: Array, x: Array, window: float) -> Array:
    """Over the `window` that ends at each sample."""
    area = running_integral(time, x)
    return np.asarray((area - np.interp(time - window, time, area)) / window, dtype=float)
