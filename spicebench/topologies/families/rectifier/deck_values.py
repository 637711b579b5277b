"""A rectifier case as the values that its template takes."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

from spicebench.case.rectifier import RectifierCase
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.simulation.steady.scales import MOST_STEPS, fitted
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import Arm, Wiring
from spicebench.waveforms.record import Waveforms

SURGE = 2e-3
"""With no inductance, only the capacitor's charge shows ngspice how fast its current changes."""
SLIM, STEPS_WHEN_SLIM = 0.06, 1800
"""A mean current that so small a share of the peak voltage drives magnifies the error of a step."""
STEPS_IN_A_RING = 360
"""Steps in a period of an LC resonance, whose phase error adds up over many swings."""


def rectifier_circuit(sizing: Sizing, estimate: Waveforms | None) -> Circuit:
    case, wiring = sizing.case, sizing.wiring
    if estimate is not None and math.isinf(case.load.L):
        sizing = Sizing(case, wiring, stalled=estimate["i_out"].min() < 1e-4 * sizing.steady_current)
    circuit = Circuit(
        template=f"{case.topology}.cir.j2",
        frequency=case.source.f,
        parameters=parameters(case, sizing),
        voltage=max(sizing.voltage, abs(case.load.E)),
        current=sizing.current,
        context={
            "valves": case.valves,
            "freewheel": wiring.freewheel,
            "replace": case.replace,
            "least_drop": wiring.bypassed(case),
            "main": wiring.main.name,
            "gate_rule": _gate_rule(case, wiring),
        },
        title=case.title,
        time_constants=sizing.time_constants(),
        start=sizing.guess(),
        truncation=SURGE if case.load.C and not (sizing.inductance or case.source.Ls) else 1.0,
    )
    ringing = (sizing.inductance + case.source.Ls) * case.load.C
    if ringing:
        steps = min(STEPS_IN_A_RING / (case.source.omega * math.sqrt(ringing)), MOST_STEPS / 2)
        circuit = replace(circuit, steps_per_period=max(circuit.steps_per_period, math.ceil(steps)))
    if sizing.inductance and 0 < sizing.surplus < SLIM * sizing.voltage:
        circuit = replace(circuit, steps_per_period=max(circuit.steps_per_period, STEPS_WHEN_SLIM))
    return refitted(circuit, sizing, estimate, wiring.valves)


def refitted(circuit: Circuit, sizing: Sizing, estimate: Waveforms | None, valves: Iterable[Arm]) -> Circuit:
    """With the current scale and the steps that suit these valves' currents in the estimate."""
    if estimate is None:
        return circuit
    better = fitted(circuit, estimate, [arm.name for arm in valves])
    # A vanishing current's size is set by the inductance that stands in for `large`, not by the estimate's.
    return replace(better, current=circuit.current) if sizing.vanishing else better


def on_supply(circuit: Circuit, supply: Mapping[str, Parameter], **context: object) -> Circuit:
    """With the values of a transformer or a filter, and of the source behind it, for the plain source's."""
    rest = {name: value for name, value in circuit.parameters.items() if name not in ("vs", "rs", "ls")}
    return replace(circuit, parameters={**supply, **rest}, context={**circuit.context, **context})


def parameters(case: RectifierCase, sizing: Sizing) -> dict[str, Parameter]:
    source, load = case.source, case.load
    large = ", standing for a ripple-free current" if math.isinf(load.L) else ""
    gated = case.valves != "diode"
    # A current that vanishes drops nothing across the supply, whose conductance would only cost digits.
    values = {
        "vs": (source.rms, "Supply voltage of one phase or half-winding (V, rms)"),
        "rs": (
            None if sizing.vanishing else source.resistance or None,
            "Supply resistance of one phase (ohm)",
        ),
        "ls": (source.Ls or None, "Supply inductance of one phase (H)"),
        "alpha": (case.alpha if gated else None, "Firing angle from the natural commutation point (deg)"),
        "gwidth": (case.gate_width if gated else None, "How long a gate is held (deg)"),
        "vdrop": (case.valve.drop or None, "Forward drop of a valve (V)"),
        "rvalve": (sizing.valve_resistance or None, "Resistance of a valve (ohm)"),
        "lload": (sizing.inductance or None, f"Load inductance (H){large}"),
        "cload": (load.C or None, "Filter capacitance (F)"),
        "rload": (load.R or None, "Load resistance (ohm)"),
        "eload": (load.E, "Back-EMF (V)"),
        "iload": (load.I, "Constant load current (A)"),
    }
    return {name: Parameter(value, comment) for name, (value, comment) in values.items() if value is not None}


def _gate_rule(case: RectifierCase, wiring: Wiring) -> str:
    """The gate's width as an expression of `{delay}`, so that it follows an edit of alpha in the deck."""
    if case.gate_width is not None:
        return "gwidth"
    return "180-{delay}" if wiring.pulses <= 2 else f"min(120,{wiring.last_gate:g}-{{delay}})"
