"""A rectifier as the ideal network that the exact solution takes. It never looks at a template."""

from collections.abc import Iterable

from spicebench.case.rectifier import Load, RectifierCase
from spicebench.theory.network import Branch, Capacitor, CurrentSource, Network, Switch
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import FREEWHEEL, Arm, Wiring
from spicebench.topologies.parts.source import add_phase

LEAST_DROP = 1e-7
"""Of the supply's peak: enough for a freewheeling diode to take all the current from a leg beside it."""


def add_supply(network: Network, case: RectifierCase, wiring: Wiring) -> None:
    for winding in wiring.windings:
        add_phase(network, case.source, winding.node, wiring.neutral, winding.angle)
    for suffix, winding in zip(wiring.phases, wiring.windings, strict=False):
        # A line carries the ampere-turns of every winding on its limb.
        limb = {0: 1.0, 180: -1.0}
        turned = {other.node: (other.angle - winding.angle) % 360 for other in wiring.windings}
        network.voltages[f"v_supply{suffix}"] = (f"{winding.node}_emf", wiring.neutral)
        network.currents[f"i_supply{suffix}"] = {
            f"s{node}": limb[round(angle)] for node, angle in turned.items() if angle in limb
        }


def add_valves(network: Network, sizing: Sizing, valves: Iterable[Arm]) -> None:
    case, wiring = sizing.case, sizing.wiring
    extra = LEAST_DROP * case.source.peak if wiring.bypassed(case) else 0.0
    for arm in valves:
        drop = case.valve.drop + (0.0 if arm == FREEWHEEL else extra)
        network.add(
            Switch(arm.name, arm.anode, arm.cathode, wiring.gate(arm, case), drop, sizing.valve_resistance)
        )


def add_load(network: Network, load: Load) -> None:
    network.add(Branch("load", "p", "out", L=load.L if load.C or load.I is None else 0.0))
    network.add(Branch("sink", "out", "n" if load.I is None else "sunk", R=load.R, E=load.E))
    if load.I is not None:
        network.add(CurrentSource("constant", "sunk", "n", load.I))
    if load.C:
        network.add(Capacitor("filter", "out", "n", load.C))
        network.voltages["v_load"] = ("out", "n")
    network.voltages["v_out"] = ("p", "n")
    network.currents.update(i_out={"load": 1.0}, i_load={"sink": 1.0})
