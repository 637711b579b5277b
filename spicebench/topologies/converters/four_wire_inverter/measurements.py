"""The inverter's quantities, from its waveforms."""

import cmath
import math
from collections.abc import Mapping

import numpy as np

from spicebench.control.schedule import last_event
from spicebench.topologies.converters.four_wire_inverter.parameters import PAIRS, PHASES, InverterCase
from spicebench.waveforms.measures import mean, phasors, rms, thd
from spicebench.waveforms.record import Array, Waveforms

SETTLING_BAND = 0.05
"""Of the final peak."""

_TURN = cmath.rect(1, 2 * math.pi / 3)


def steady_quantities(case: InverterCase, waves: Waveforms) -> dict[str, float]:
    frequency, reference = case.output.frequency, case.output.voltage
    found, fundamentals = {}, {}
    for index, x in enumerate(PHASES):
        if f"i_load_{x}" in waves:
            found[f"irms_{x}"] = rms(waves, waves[f"i_load_{x}"])
        if f"v_out_{x}" not in waves:
            continue
        v = waves[f"v_out_{x}"]
        fundamental = complex(phasors(waves, [v], frequency, [1])[0, 0])
        found[f"vrms_{x}"] = rms(waves, v)
        found[f"gain_{x}"] = abs(fundamental) / (math.sqrt(2) * reference)
        if found[f"gain_{x}"] > 1e-4 and (distortion := thd(waves, v, frequency)) is not None:
            fundamentals[x], found[f"thd_{x}"] = fundamental, distortion
            found[f"phase_{x}"] = math.degrees(cmath.phase(fundamental * _TURN**index))
    if all(f"vrms_{x}" in found for x in PHASES):
        found["vrms"] = max((found[f"vrms_{x}"] for x in PHASES), key=lambda v: abs(v - reference))
    if len(fundamentals) == len(PHASES):
        found |= {"thd": max(found[f"thd_{x}"] for x in PHASES), **_symmetry(fundamentals)}
    if "i_neutral" in waves:
        found["i_neutral"] = rms(waves, waves["i_neutral"])
    return found | _powers(waves) | _switching(waves)


def course_quantities(case: InverterCase, history: Waveforms) -> dict[str, float]:
    """Each phase is held against its own last period, repeated backwards.

    It has settled once it stays near that for a whole period: a stray pulse long after does not count.
    """
    period = 1 / case.output.frequency
    start = last_event(case)
    outputs = Waveforms(history.time, {x: history[f"v_out_{x}"] for x in PHASES})
    after, final = outputs.between(start, float(history.time[-1])), outputs.last(period)
    settled, overshoot = start, 0.0
    for x in PHASES:
        v, repeated = after[x], final[x]
        peak = float(np.abs(repeated).max())
        if peak < 1e-4 * case.output.voltage:
            return {}
        departure = np.abs(v - np.interp(after.time, final.time, repeated, period=period))
        settled = max(settled, _time_within(after.time, departure - SETTLING_BAND * peak, period))
        overshoot = max(overshoot, float(np.abs(v).max()) / peak - 1)
    return {"settling_time": settled - start, "overshoot": overshoot}


def _time_within(time: Array, excess: Array, period: float) -> float:
    """When `excess` first falls to zero and stays there for a period, between the samples either side."""
    outside = np.flatnonzero(excess > 0)
    if not len(outside) or time[outside[0]] - time[0] > period:
        return float(time[0])
    last = outside[np.argmax(np.diff(time[outside], append=np.inf) > period)]
    pair = [min(last + 1, len(time) - 1), last]
    return float(np.interp(0.0, excess[pair], time[pair]))


def _symmetry(v: Mapping[str, complex]) -> dict[str, float]:
    found = {f"spacing_{p}": math.degrees(cmath.phase(v[p[0]] / v[p[1]])) % 360 for p in PAIRS}
    positive = v["a"] + _TURN * v["b"] + _TURN**2 * v["c"]
    negative = v["a"] + _TURN**2 * v["b"] + _TURN * v["c"]
    return found | ({"unbalance": abs(negative) / abs(positive)} if positive else {})


def _powers(waves: Waveforms) -> dict[str, float]:
    found = {}
    if all(f"{signal}_{x}" in waves for signal in ("v_out", "i_load") for x in PHASES):
        found["p_load"] = sum(mean(waves, waves[f"v_out_{x}"] * waves[f"i_load_{x}"]) for x in PHASES)
    if "i_supply" in waves:
        found["idc"] = mean(waves, waves["i_supply"])
        if "v_supply" in waves:
            found["p_supply"] = mean(waves, waves["v_supply"] * waves["i_supply"])
    return found


def _switching(waves: Waveforms) -> dict[str, float]:
    bridges = [[f"gate_s{x}{number}" for number in range(1, 5)] for x in PHASES]
    if not all(gate in waves for bridge in bridges for gate in bridge):
        return {}

    def turn_ons(gate: str) -> int:
        on = waves[gate] > 0.5
        return int(np.count_nonzero(on & ~np.roll(on, 1)))

    busiest = [max(map(turn_ons, bridge)) for bridge in bridges]
    return {"switching_frequency": sum(busiest) / len(busiest) / waves.span}
