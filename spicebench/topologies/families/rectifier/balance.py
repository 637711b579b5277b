"""What the self-checks need of a rectifier: its power balance, and the full scale of each quantity."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms


def power_balance(case: RectifierCase, wiring: Wiring, waves: Waveforms) -> tuple[float, float, float]:
    """Power out comes from the case's own R, E and losses, so a deck with other values cannot balance."""
    sizing = Sizing(case, wiring)
    drawn = np.sum([waves[f"v_supply{end}"] * waves[f"i_supply{end}"] for end in wiring.phases], axis=0)
    windings = [rms(waves, waves[w.current]) for w in wiring.windings if w.current in waves]
    taken = load_power(case, waves) + case.source.resistance * sum(i * i for i in windings)
    currents = [waves[arm.current] for arm in wiring.valves]
    heat = sizing.valve_resistance * sum(mean(waves, i * i) for i in currents)
    taken += heat + case.valve.drop * sum(mean(waves, i) for i in currents)
    least = 0.01 * sizing.voltage * max(sizing.pulse_current, rms(waves, waves["i_load"]))
    # A tenth of an impulse's heat may go to the tiny resistances that a deck has in place of none.
    apparent = 20 * heat if sizing.impulsive else case.source.rms * sum(windings)
    return mean(waves, drawn), taken, max(apparent, abs(taken), least)


def load_power(case: RectifierCase, waves: Waveforms) -> float:
    load, i = case.load, waves["i_load"]
    if load.I is not None:
        return load.I * mean(waves, waves["v_load" if load.C else "v_out"])
    return load.R * mean(waves, i * i) + load.E * mean(waves, i)


def full_scale(case: RectifierCase, wiring: Wiring, measured: Mapping[str, float]) -> Callable[[str], float]:
    """Voltages go by the supply's peak, and currents by what that peak could drive."""
    sizing = Sizing(case, wiring)
    voltage = max(sizing.voltage, abs(case.load.E))
    current = max(sizing.pulse_current, measured.get("valve_peak", 0.0), measured.get("imax", 0.0))
    continuous = "beta" not in measured or math.isinf(case.load.L)
    if continuous and sizing.inductance and case.load.I is None:
        current = max(current, voltage / (sizing.resistance or case.source.resistance or math.inf))
    by_unit = {"V": voltage, "A": current, "deg": 360.0, "s": 1 / case.source.f, "": 1.0}
    if K := case.load.K:
        by_unit |= {"N·m": K * current, "rad/s": voltage / K, "rpm": 30 / math.pi * voltage / K, "V·s/rad": K}

    def scale(name: str) -> float:
        if name in ("ff", "rf") and measured.get("vdc"):  # as uncertain as the small mean that they divide by
            return max(1.0, measured.get(name, 0.0) * voltage / abs(measured["vdc"]))
        quantity = case.quantity(name)
        return by_unit.get(quantity.unit if quantity else "", voltage * current)

    return scale
