"""Holding and latching current, turn-off time and commutation failure, in any converter with thyristors."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from spicebench.case.model import Case
from spicebench.case.rectifier import RectifierCase, Valve
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.theory.network import Network, Switch
from spicebench.topologies.topology import Topology
from spicebench.waveforms.conduction import ALWAYS, CORE, Pulse, pulses, reverse_angle
from spicebench.waveforms.measures import mean
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

STEPS = 7200
"""A limit is reached between samples, so these are 0.05° apart."""
_NEAR = 0.2
"""A few such steps (deg)."""
_IDEAL = Valve()


def _valve(case: Case) -> Valve:
    """The limits of the case's thyristors, whatever its topology."""
    valve = getattr(case, "valve", None)
    only_diodes = isinstance(case, RectifierCase) and case.valves == "diode"
    return valve if isinstance(valve, Valve) and not only_diodes else _IDEAL


def _latching(valve: Valve) -> float:
    return max(valve.latching_current, valve.holding_current)


def with_limits(circuit: Circuit, case: Case, exact: bool = False) -> Circuit:
    """The circuit with the case's limits. `exact` says that the ideal solution never reaches them."""
    valve, added = _valve(case), {}
    if valve.turn_off_time:
        added["tq"] = Parameter(valve.turn_off_time, "Turn-off time of a thyristor (s)")
    if _latching(valve):
        added["ihold"] = Parameter(valve.holding_current, "Holding current of a thyristor (A)")
        added["ilatch"] = Parameter(_latching(valve), "Latching current of a thyristor (A)")
        load = getattr(case, "load", None)
        if load and load.I is None and math.isfinite(load.L):
            circuit = replace(circuit, start=State())  # it must latch before its current can build up
    if not added:
        return circuit
    steps = circuit.steps_per_period if exact else max(circuit.steps_per_period, STEPS)
    return replace(circuit, parameters={**circuit.parameters, **added}, steps_per_period=steps)


def beyond_ideal(case: Case, network: Network, ideal: Waveforms) -> str | None:
    """Why the ideal circuit's solution is not this circuit's; None if it is."""
    valve = _valve(case)
    if _latching(valve):
        return "ideal thyristors have no holding or latching current"
    if not valve.turn_off_time:
        return None
    for thyristor, pulse in _pulses(network, ideal):
        voltage = ideal[f"v_{thyristor.name.lower()}"] - thyristor.drop
        margin = None if pulse == ALWAYS else reverse_angle(ideal, voltage, pulse.end % 360)
        if margin is not None and margin / 360 / network.frequency < valve.turn_off_time:
            return (
                f"ideal thyristors would be reverse-biased for {margin:.3g}°, or "
                f"{margin / 360 / network.frequency * 1e6:.4g} µs, which is less than the turn-off time of "
                f"{valve.turn_off_time * 1e6:.4g} µs"
            )
    return None


def clamp_loss(case: Case, waves: Waveforms, circuit: Circuit) -> float:
    """The power that the assumed clamps take when thyristors cut a current off (W)."""
    if not _latching(_valve(case)):
        return 0.0
    voltages = (name for name in waves.signals if name.startswith("v_t") and f"i{name[1:]}" in waves)
    return sum(
        mean(waves, np.where(waves[v] > 2.5 * circuit.voltage, waves[v] * waves[f"i{v[1:]}"], 0.0))
        for v in voltages
    )


def limits_reached(case: Case, topology: Topology[Any], waves: Waveforms) -> list[str]:
    """Each limit that these waveforms show, named once."""
    if case.controller:
        return []
    valve = _valve(case)
    may_fail = bool(valve.turn_off_time) or (isinstance(case, RectifierCase) and (case.alpha or 0) > 90)
    network = topology.network(case) if may_fail or _latching(valve) else None
    if network is None:
        return []
    period = 1 / network.frequency
    waves = waves.last(period) if waves.span > 1.5 * period else waves
    found: dict[str, str] = {}
    for thyristor, pulse in _pulses(network, waves):
        if may_fail and _fails_to_commutate(network, waves, thyristor, pulse):
            cause = " or its turn-off time" if valve.turn_off_time else ""
            found.setdefault(
                "commutation",
                f"Commutation failure: {thyristor.name} conducts out of turn, because the margin is too "
                f"small for the overlap{cause}. Reduce alpha.",
            )
        elif _latching(valve) and pulse != ALWAYS and (ending := _ending(valve, waves, thyristor, pulse)):
            found.setdefault(*ending)
    inductive = not isinstance(case, RectifierCase) or case.load.L or case.source.Ls
    if found.keys() & {"latch", "hold"} and inductive:
        found["clamp"] = (
            "A current is cut off in an inductance. Peak and rms voltages then rest on an assumed clamp, at "
            "three times the peak voltage, across each thyristor."
        )
    return list(found.values())


def _pulses(network: Network, waves: Waveforms) -> Iterator[tuple[Switch, Pulse]]:
    thyristors = [
        e for e in network.elements if isinstance(e, Switch) and e.gate and f"i_{e.name.lower()}" in waves
    ]
    carriers = [*(f"i_{each.name.lower()}" for each in thyristors), "i_load"]
    highest = max((float(waves[name].max()) for name in carriers if name in waves), default=0.0)
    for thyristor in thyristors:
        for pulse in pulses(waves, waves[f"i_{thyristor.name.lower()}"], CORE * highest):
            yield thyristor, pulse


def _fails_to_commutate(network: Network, waves: Waveforms, thyristor: Switch, pulse: Pulse) -> bool:
    """It starts without a gate, or outlasts the turn of a thyristor that was fired to take over from it."""
    assert thyristor.gate is not None
    start, width = thyristor.gate
    if pulse != ALWAYS and width + _NEAR < (pulse.start - start) % 360 < 360 - _NEAR:
        return True
    for rival in network.elements:
        shares_a_node = isinstance(rival, Switch) and (rival.a == thyristor.a) != (rival.b == thyristor.b)
        if isinstance(rival, Switch) and shares_a_node and rival.gate and f"i_{rival.name.lower()}" in waves:
            fired = (rival.gate[0] - pulse.start) % 360
            for other in pulses(waves, waves[f"i_{rival.name.lower()}"]):
                on_time = abs((other.start - rival.gate[0] + 180) % 360 - 180) < 5
                if on_time and (pulse == ALWAYS or fired + other.width + _NEAR < pulse.width):
                    return True
    return False


def _ending(valve: Valve, waves: Waveforms, thyristor: Switch, pulse: Pulse) -> tuple[str, str] | None:
    """Whether a pulse ends because of the latching or the holding current, and what to say of it."""
    assert thyristor.gate is not None
    gate_end = pulse.start + (sum(thyristor.gate) - pulse.start) % 360
    if pulse.end < gate_end - _NEAR:
        return None
    angles = np.arange(pulse.start, pulse.end, _NEAR / 4)
    current = np.interp(angles % 360, waves.degrees, waves[f"i_{thyristor.name.lower()}"])
    if not len(current) or (pulse.end < gate_end + _NEAR and current[-4:].max() < current.max() / 100):
        return None  # it has as good as ended under its gate
    if current.max() < _latching(valve):
        return "latch", (
            f"{thyristor.name} fails to latch: its current has reached only {current.max():.3g} A when its "
            f"gate ends, and it needs {_latching(valve):.3g} A. Lengthen gate_width."
        )
    # A current that another valve takes over at a stroke has not dropped out.
    last = int(np.flatnonzero(current >= valve.holding_current)[-1])
    slope = current[max(last - 8, 0)] - current[max(last - 4, 0)]
    if valve.holding_current and current[max(last - 4, 0)] - valve.holding_current <= 3 * abs(slope):
        return "hold", (
            f"{thyristor.name} drops out: its current falls below the holding current of "
            f"{valve.holding_current:.3g} A."
        )
    return None
