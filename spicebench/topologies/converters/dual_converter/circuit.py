"""A dual converter as an assembly of bridges, as a deck's values and as an ideal network."""

import math
from dataclasses import replace

from spicebench.case.events import apply_events, in_order
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.simulation.decks.deck import STEP_EDGE
from spicebench.simulation.steady.scales import fitted
from spicebench.theory.network import Branch, Network
from spicebench.topologies.converters.dual_converter.parameters import BLANKING, DualConverterCase
from spicebench.topologies.families.bridges.assembly import Assembly
from spicebench.topologies.families.bridges.bridge import Bridge, in_series, no_load_voltage
from spicebench.topologies.families.rectifier.deck_values import parameters
from spicebench.topologies.families.rectifier.ideal import add_load
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

CIRCULATING_STEPS = 1440
"""Steps in a period: the circulating current comes in short humps."""
_DC_SIGNALS = ("v_out", "v_load", "i_out", "i_load")


def assemble(case: DualConverterCase, leading: int | None = None) -> Assembly:
    """A circulating current needs a secondary for each bridge, or it would get round the reactor."""
    first = Bridge(1, case.PHASES, "p1" if case.reactor else "p", "n", case.alpha or 0.0)
    second = Bridge(2, case.PHASES, "n", "p2" if case.reactor else "p", case.second_alpha)
    secondaries = (first.secondary, second.secondary) if case.reactor else (first.secondary,)
    feed = Feed(case.source, case.source.transformer, secondaries)
    leading = leading or case.leading(no_load_voltage(case.PHASES, feed.referred.peak))
    if not case.reactor:
        first, second = replace(first, blocked=leading == 2), replace(second, winding=1, blocked=leading == 1)
    elif case.PHASES == 1 and case.gate_width is None and not (case.controller or case.events):
        first, second = (replace(bridge, blocked=bridge.alpha == 180) for bridge in (first, second))
    carrier, sign, load = (first, second)[leading - 1], 3 - 2 * leading, case.load
    turned = {"motor": None, "E": sign * load.E, "I": load.I and sign * load.I} if leading == 2 else {}
    if reactor := case.reactor:
        turned |= {"L": load.L + reactor.inductance / 2, "R": load.R + reactor.resistance / 2}
    alpha = None if case.alpha is None else carrier.alpha
    seen = {"source": feed.referred, "alpha": alpha, "load": load.model_copy(update=turned)}
    return Assembly(case.model_copy(update=seen), in_series((carrier,)), feed, (first, second))


def leader(assembly: Assembly) -> int:
    return assembly.wiring.bridges[0].number


def as_seen(assembly: Assembly, waves: Waveforms) -> Waveforms:
    """The waveforms in the polarity of the leading bridge, with its current as the output."""
    k, signals = leader(assembly), dict(waves.signals)
    if k == 2:
        signals |= {name: -waves[name] for name in _DC_SIGNALS if name in waves}
    if len(assembly.feed.secondaries) == 2 and f"i_conv{k}" in waves:
        signals["i_out"] = waves[f"i_conv{k}"]
    return replace(waves, signals=signals)


def circulation_scale(case: DualConverterCase, assembly: Assembly) -> float:
    """About the most that can circulate (A)."""
    if case.reactor is None:
        return 0.0
    reactance = case.source.omega * case.reactor.inductance
    return assembly.sizing.voltage / reactance / (1 if case.PHASES == 1 else 5)


def dual_circuit(case: DualConverterCase, estimate: Waveforms | None) -> Circuit:
    assembly = assemble(case)
    own = parameters(case, assembly.sizing)
    values = {name: own.get(name) for name in ("alpha", "rload", "eload", "iload")}
    if case.alpha2 is not None:
        values["alpha2"] = Parameter(case.alpha2, "Firing angle of bridge 2 (deg)")
    if reactor := case.reactor:
        if math.isfinite(case.load.L) and "lload" in own:
            values["lload"] = replace(own["lload"], value=case.load.L) if case.load.L else None
        values["lcirc"] = Parameter(reactor.inductance, "Inductance of the whole reactor (H)")
        values["rhalf"] = Parameter(reactor.resistance / 2, "Resistance of half the reactor (ohm)")
    commanded = case.controller is not None and "converter" in map(str.lower, case.controller.outputs)
    if case.changes_over:
        blanking = BLANKING if case.blanking is None else case.blanking
        values["blanking"] = Parameter(blanking, "Pause between one bridge's current and the other's (s)")
        values["converter"] = None if commanded else _demand(case)
    circuit = assembly.circuit(estimate and as_seen(assembly, estimate), **values)
    last = assemble(case.after_events()) if case.events else assembly
    idle = [bridge.number for bridge in assembly.bridges if bridge.blocked and not case.changes_over]
    context = {"idle": idle, "main": last.wiring.main.name, "commanded": commanded}
    circuit = replace(circuit, context={**circuit.context, **context}, start=guess(case, assembly))
    if case.reactor is None:
        return circuit
    circuit = replace(
        circuit,
        current=max(0.0 if case.load.I == 0 else circuit.current, circulation_scale(case, assembly)),
        time_constants={**(circuit.time_constants or {}), **_reactor_time_constants(case, assembly)},
        steps_per_period=max(circuit.steps_per_period, 0 if case.duration else CIRCULATING_STEPS),
    )
    return fitted(circuit, estimate, [arm.name for arm in assembly.valves]) if estimate else circuit


def _demand(case: DualConverterCase) -> Parameter:
    """Left to follow alpha and E, its first value is a step too, so that it is the same after each event."""
    comment = "The bridge that is asked for"
    if case.converter or case.controller:
        return Parameter(case.converter or 1.0, comment)
    events = in_order(case.events)
    steps = {STEP_EDGE / case.source.f: leader(assemble(case))}
    for count, event in enumerate(events, start=1):
        steps[event.at] = leader(assemble(apply_events(case, events[:count])))
    return Parameter(1.5, f"{comment}: neither, until the first step", tuple(steps.items()))


def _reactor_time_constants(case: DualConverterCase, assembly: Assembly) -> dict[str, float]:
    """Unless the bridges' mean voltages drive it, the circulating current returns to zero in each period."""
    assert case.reactor is not None
    driven = (case.alpha or 0.0) + case.second_alpha < 180 - 1e-9
    resistance = assembly.sizing.resistance
    half = case.reactor.inductance / 2
    slowest = math.inf if driven else half / resistance if resistance else 0.0
    return dict.fromkeys(("half1", "half2"), slowest)


def guess(case: DualConverterCase, assembly: Assembly) -> State:
    plain, k = assembly.guess(), leader(assembly)
    stored = dict(plain.stored)
    for name in stored.keys() & {"load", "filter"}:
        stored[name] *= 3 - 2 * k
    if case.reactor:
        stored[f"half{k}"] = assembly.sizing.steady_current if plain.conducting else 0.0
    return State(stored, plain.conducting)


def dual_network(case: DualConverterCase) -> Network:
    assembly = assemble(case)
    network = Network(case.source.f)
    assembly.add_converter(network)
    add_load(network, case.load)
    for bridge in assembly.bridges:
        network.voltages[f"v_out{bridge.number}"] = (bridge.p, bridge.n)
        network.currents[f"i_conv{bridge.number}"] = {arm.name: 1.0 for arm in bridge.arms[::2]}
    if reactor := case.reactor:
        R, L = reactor.resistance / 2, reactor.inductance / 2
        network.add(Branch("half1", "p1", "p", R=R, L=L), Branch("half2", "p", "p2", R=R, L=L))
        network.voltages["v_reactor"] = ("p1", "p2")
    network.guess.update(guess(case, assembly).stored)
    return network
