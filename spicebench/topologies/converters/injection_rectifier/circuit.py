"""The injection rectifier as the values of its template and, apart from that, as an ideal network."""

from dataclasses import replace

from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.simulation.steady.scales import fitted
from spicebench.theory.network import Branch, Capacitor, CurrentSource, Network, Switch, Winding
from spicebench.topologies.converters.injection_rectifier.parameters import InjectionCase
from spicebench.topologies.converters.six_pulse_bridge import TOPOLOGY as BRIDGE
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

MAIN_DIODES = tuple(f"T{number}" for number in range(1, 7))
EMULATOR_DIODES = {"DR1": ("s1", "e"), "DR2": ("s2", "e"), "DR3": ("n", "s1"), "DR4": ("n", "s2")}
STEPS_WHEN_TUNED = 5400
"""A step shifts the branch's resonance, which its Q then magnifies."""


def injection_circuit(case: InjectionCase, estimate: Waveforms | None) -> Circuit:
    bridge = BRIDGE.circuit(case.bridge)
    (L, C), tuned = case.branch, case.injection.tuned
    values = {"iinject": (case.injected_peak, "Peak injected current (A)")}
    if tuned:
        values = {
            "linject": (L, "Inductance of the tuned branch (H)"),
            "cinject": (C, "Its capacitance (F)"),
            "rinject": (case.injection.R, "Its resistance (ohm)"),
        }
    if case.emulator != "none":
        values["turns"] = (case.n, "Turns ratio of the emulator's transformer")
    stored = dict(bridge.start.stored)
    if case.buck:
        values["cbuck"] = (case.buck.C, "Input capacitance of the buck converter (F)")
        values["lbuck"] = (case.buck.L, "Inductance of its choke (H)")
        values["rbuck"] = (case.buck.R, "Resistance of its choke (ohm)")
        stored["emulator"] = case.ideal_vdc
    circuit = replace(
        bridge,
        template="injection_rectifier.cir.j2",
        parameters={**bridge.parameters, **{name: Parameter(*each) for name, each in values.items()}},
        context={**bridge.context, "emulator": case.emulator},
        time_constants=None if tuned else bridge.time_constants,
        start=State(stored),
    )
    if tuned and case.emulator != "active":
        circuit = replace(circuit, steps_per_period=max(circuit.steps_per_period, STEPS_WHEN_TUNED))
    return circuit if estimate is None else fitted(circuit, estimate, [*MAIN_DIODES, *EMULATOR_DIODES])


def injection_network(case: InjectionCase) -> Network | None:
    if case.emulator == "active":
        return None
    network = BRIDGE.network(case.bridge)
    # Ideal cores share the current: in halves between the rails, and in thirds between the lines.
    network.add(
        Winding("half_p", "p", "tap", "halves", 1),
        Winding("half_n", "n", "tap", "halves", -1),
        Winding("third_a", "z", "a", "thirds_ab", 1),
        Winding("third_b", "z", "zb", "thirds_ab", -1),
        Winding("third_b2", "zb", "b", "thirds_bc", 1),
        Winding("third_c", "z", "c", "thirds_bc", -1),
    )
    end = "y" if case.emulator == "passive" else "z"
    if case.injection.tuned:
        L, C = case.branch
        network.add(Capacitor("tuning", "tap", "x", C), Branch("inject", "x", end, R=case.injection.R, L=L))
    else:
        network.add(CurrentSource("inject", "tap", end, peak=case.injected_peak, phase=180, harmonic=3))
    network.currents["i_inject"] = {"inject": 1.0}
    network.voltages["v_inject"] = ("tap", "z")
    if case.emulator == "passive":
        network.add(
            Winding("primary", "y", "z", "emulator", 1), Winding("secondary", "s1", "s2", "emulator", case.n)
        )
        network.add(Branch("recovered", "e", "p"))
        for name, (anode, cathode) in EMULATOR_DIODES.items():
            network.add(Switch(name, anode, cathode, None, case.valve.drop, case.valve.resistance))
        network.currents["i_recovered"] = {"recovered": 1.0}
        network.voltages["v_emulator"] = ("y", "z")
    return network
