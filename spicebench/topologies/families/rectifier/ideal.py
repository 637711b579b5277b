"""A rectifier as the ideal network that the exact solution takes. It never looks at a template."""

from spicebench.case.rectifier import Load, RectifierCase
from spicebench.theory.network import Branch, Capacitor, CurrentSource, Network, Switch
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import Wiring

LEAST_DROP = 1e-7
"""Of the supply's peak: enough for a freewheeling diode to take all the current from a leg beside it."""


def rectifier_network(case: RectifierCase, wiring: Wiring) -> Network:
    network = Network(case.source.f)
    add_supply(network, case, wiring)
    add_valves(network, case, wiring)
    add_load(network, case.load)
    network.guess.update(Sizing(case, wiring).guess().stored)
    return network


def add_supply(network: Network, case: RectifierCase, wiring: Wiring) -> None:
    source = case.source
    for winding in wiring.windings:
        node, inner = winding.node, f"{winding.node}_emf"
        network.add(
            Branch(f"emf_{node}", inner, wiring.neutral, peak=source.peak, phase=winding.angle),
            Branch(f"s{node}", inner, node, R=source.resistance, L=source.Ls),
        )
    for suffix, winding in zip(wiring.phases, wiring.windings, strict=False):
        # A line carries the ampere-turns of every winding on its limb.
        limb = {0: 1.0, 180: -1.0}
        turned = {other.node: (other.angle - winding.angle) % 360 for other in wiring.windings}
        network.voltages[f"v_supply{suffix}"] = (f"{winding.node}_emf", wiring.neutral)
        network.currents[f"i_supply{suffix}"] = {
            f"s{node}": limb[round(angle)] for node, angle in turned.items() if angle in limb
        }


def add_valves(network: Network, case: RectifierCase, wiring: Wiring) -> None:
    extra = LEAST_DROP * case.source.peak if wiring.bypassed(case) else 0.0
    resistance = Sizing(case, wiring).valve_resistance
    for arm in wiring.valves:
        gate = (arm.natural + (case.alpha or 0.0), wiring.gate_width(case)) if arm.controlled else None
        drop = case.valve.drop + (extra if arm in wiring.arms else 0.0)
        network.add(Switch(arm.name, arm.anode, arm.cathode, gate, drop, resistance))


def add_load(network: Network, load: Load, p: str = "p", n: str = "n") -> None:
    network.add(Branch("load", p, "out", L=load.L if load.C or load.I is None else 0.0))
    network.add(Branch("sink", "out", n if load.I is None else "sunk", R=load.R, E=load.E))
    if load.I is not None:
        network.add(CurrentSource("constant", "sunk", n, load.I))
    if load.C:
        network.add(Capacitor("filter", "out", n, load.C))
        network.voltages["v_load"] = ("out", n)
    network.voltages["v_out"] = (p, n)
    network.currents.update(i_out={"load": 1.0}, i_load={"sink": 1.0})
