"""A dual converter's quantities."""

import numpy as np

from spicebench.topologies.converters.dual_converter.circuit import as_seen, assemble, leader
from spicebench.topologies.converters.dual_converter.parameters import DualConverterCase
from spicebench.topologies.families.bridges.assembly import Assembly
from spicebench.topologies.parts.terminals import dc_side
from spicebench.waveforms.measures import mean
from spicebench.waveforms.record import Waveforms

FLOWING = 1e-3
"""Of a run's highest load current: less than this is no current."""
_OF_ONE_BRIDGE = ("beta", "theta_on", "conduction_angle", "overlap", "gamma", "t_off")


def observed(case: DualConverterCase, waves: Waveforms) -> Assembly:
    """In a timed run, only the current shows which bridge carries it."""
    if (case.controller or case.events) and "i_load" in waves:
        return assemble(case, 1 if mean(waves, waves["i_load"]) >= 0 else 2)
    return assemble(case)


def dual_quantities(case: DualConverterCase, waves: Waveforms) -> dict[str, float]:
    """Valve stresses and angles are those of the bridge that carries the load current."""
    assembly = observed(case, waves)
    found = assembly.measure(as_seen(assembly, waves))
    if leader(assembly) == 2 or case.reactor:
        signed = dc_side(case, waves, assembly.sizing.voltage)
        found |= {name: x for name, x in signed.items() if name != "efficiency" or name in found}
    if case.alpha is not None and not case.controller:
        found["alpha2"] = case.second_alpha
    for k in (1, 2):
        if f"v_out{k}" in waves:
            found[f"vdc{k}"] = mean(waves, waves[f"v_out{k}"])
        if f"i_conv{k}" in waves:
            i = waves[f"i_conv{k}"]
            found |= {f"i_conv{k}_avg": mean(waves, i), f"i_conv{k}_peak": float(i.max())}
    if case.reactor is None:
        return found
    if "i_conv1" in waves and "i_conv2" in waves:
        common = np.minimum(waves["i_conv1"], waves["i_conv2"])
        found |= {"i_circ_avg": mean(waves, common), "i_circ_peak": float(common.max())}
    # The least loss lets the idle bridge pause, and for that instant the output is the other's alone.
    meaningless = {*_OF_ONE_BRIDGE, "vripple_pp"}
    low, high = found.get("imin", 0), found.get("imax", 0)
    if low > FLOWING * high or high < FLOWING * low:  # the load current keeps its sign
        meaningless -= {"overlap", "gamma"}
    if abs(found.get("idc", 0)) <= FLOWING * found.get("valve_peak", 0):
        meaningless |= {"efficiency", "i_rf"}
    return {name: x for name, x in found.items() if name not in meaningless}


def changeover_times(case: DualConverterCase, history: Waveforms) -> dict[str, float]:
    """Of the last time that the current passes from one bridge to the other."""
    current = history["i_out"]
    flowing = np.flatnonzero(np.abs(current) > FLOWING * np.abs(current).max())
    reversals = np.flatnonzero(np.diff(current[flowing] > 0))
    if not case.changes_over or not len(reversals):
        return {}
    ended, began = (float(history.time[flowing[reversals[-1] + k]]) for k in (0, 1))
    earlier = [event.at for event in case.events if event.at <= began]
    return {"t_zero": began - ended} | ({"t_reversal": began - max(earlier)} if earlier else {})
