"""What the two AC drives share: a bridge on the supply, a DC link, and a bridge on the machine."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import ClassVar, TypeVar

import numpy as np

from spicebench.case.quantities import Quantity
from spicebench.case.rectifier import Load, RectifierCase, Valve
from spicebench.errors import SimulationError
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.theory.network import Branch, Network
from spicebench.theory.sheet import Assumption
from spicebench.topologies.families.bridges.assembly import Assembly
from spicebench.topologies.families.bridges.bridge import Bridge, in_series, no_load_voltage
from spicebench.topologies.families.bridges.diagram import legs
from spicebench.topologies.families.drives.parameters import LEAST_SLIP, DriveCase
from spicebench.topologies.families.rectifier.angles import Timing
from spicebench.topologies.parts.terminals import supply_side
from spicebench.topologies.parts.transformer.diagram import draw_secondary
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.parts.transformer.slips import transformer_slips
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.schematic.supply_and_load import draw_supply
from spicebench.topologies.topology import Behaviour, Slip, Topology
from spicebench.waveforms.measures import mean, rms, running_integral
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

D = TypeVar("D", bound=DriveCase)

MOST_RIPPLE = 0.05
"""Of the link's current in a timed run, peak to peak, for it to count as ripple-free."""


def assemble(case: DriveCase) -> Assembly:
    """To the supply's bridge, the machine's is an EMF behind the resistance that its overlap acts as."""
    line = Bridge(1, 3, "p", "n", case.alpha or 0.0)
    far = Bridge(2, 3, "n", "m", case.alpha2 or 0.0, "diode" if case.alpha2 is None else "thyristor")
    feed, machine = Feed(case.source, case.source.transformer, (line.secondary,)), case.machine_source
    supply = feed.referred
    # Sizing counts a sixth of the supply's overlap and half of its resistance; the rest is added here.
    overlap = supply.omega * (3 * machine.Ls + 2.5 * supply.Ls) / math.pi
    R = case.link.R + overlap + 2 * machine.resistance + supply.resistance + 3 * case.valve.resistance
    E = 2 * case.valve.drop - far.share * no_load_voltage(3, machine.peak)
    seen = _plain(case, line, source=supply, load=Load.model_construct(R=R, L=case.link.L, E=E))
    return Assembly(seen, in_series((line,)), feed, (line, far))


def _plain(case: DriveCase, bridge: Bridge, **parts: object) -> RectifierCase:
    shared = {"topology": case.topology, "title": case.title, "claims": case.claims, **parts}
    valve = Valve.model_construct(drop=case.valve.drop, resistance=case.valve.resistance)
    return RectifierCase.model_construct(valves=bridge.valves, alpha=bridge.alpha, valve=valve, **shared)  # type: ignore[arg-type]


def at_machine(case: DriveCase, assembly: Assembly, waves: Waveforms) -> tuple[Assembly, Waveforms]:
    """The machine's bridge as a rectifier of its own, with the machine for its supply."""
    names = {"v_out2": "v_out", **{f"{x}_machine_{k}": f"{x}_supply_{k}" for x in "vi" for k in "abc"}}
    signals = {name: x for name, x in waves.signals.items() if name not in names.values()}
    signals |= {new: waves[old] for old, new in names.items() if old in waves}
    bridge, load = assembly.bridges[1], assembly.seen.load.model_copy(update={"E": 0.0})
    seen = _plain(case, bridge, source=case.machine_source, load=load)
    feed = Feed(seen.source, None, (bridge.secondary,))
    return Assembly(seen, in_series((bridge,)), feed, (bridge,)), replace(waves, signals=signals)


class Drive(Topology[D]):
    emf_name: ClassVar[str]
    """The machine's EMF in the schematic."""

    def circuit(self, case: D, estimate: Waveforms | None = None) -> Circuit:
        assembly, machine = assemble(case), case.machine_source
        values = {
            "alpha2": (case.alpha2, "Firing angle of the machine's bridge (deg)"),
            "rlink": (case.link.R or None, "Resistance of the link (ohm)"),
            "vm": (machine.rms, "EMF of one phase of the machine, at its speed (V, rms)"),
            "xm": (machine.reactance or None, "Commutating reactance of one phase, at that speed (ohm)"),
            "rm": (machine.resistance or None, "Resistance of one phase of the machine (ohm)"),
        }
        own = {name: None if x is None else Parameter(x, text) for name, (x, text) in values.items()}
        circuit = assembly.circuit(estimate, rload=None, eload=None, **own)
        voltage = max(circuit.voltage, math.sqrt(3) * machine.peak)
        return replace(circuit, voltage=voltage, start=State() if case.duration else _guess(case, assembly))

    def network(self, case: D) -> Network | None:
        if math.isfinite(case.link.L):
            return None
        assembly, machine = assemble(case), case.machine_source
        network = Network(case.source.f)
        assembly.add_converter(network)
        network.add(Branch("load", "p", "m", R=case.link.R, L=case.link.L))
        for k, x in enumerate("abc"):
            network.add(
                Branch(f"emf_{x}2", f"{x}2_emf", "star2", peak=machine.peak, phase=-120 * k),
                Branch(f"m{x}", f"{x}2_emf", f"{x}2", R=machine.resistance, L=machine.Ls),
            )
            network.voltages[f"v_machine_{x}"] = (f"{x}2_emf", "star2")
            network.currents[f"i_machine_{x}"] = {f"m{x}": 1.0}
        network.voltages.update(v_out=("p", "n"), v_out2=("n", "m"))
        network.currents.update(i_out={"load": 1.0}, i_load={"load": 1.0})
        network.guess.update(_guess(case, assembly).stored)
        return network

    def measure(self, case: D, waves: Waveforms) -> dict[str, float]:
        assembly = assemble(case)
        _require_smooth(case, waves)
        found = assembly.measure(waves)
        found |= {"speed": case.speed, "speed_rpm": case.speed * 30 / math.pi}
        found["f_machine"] = case.per_unit_frequency * case.rated[1]
        if "irms" in found:
            found["p_link"] = case.link.R * found["irms"] ** 2
        far, own = at_machine(case, assembly, waves)
        if "v_out" in own:
            found["vdc2"] = mean(own, own["v_out"])
        angles = Timing(far.sizing, own).angles()
        found |= {f"{name}2": angles[name] for name in ("overlap", "gamma") if name in angles}
        machine = supply_side(own, case.source.f, ("_a", "_b", "_c"), [1])
        if "dpf" in machine:
            found |= {"im_rms": machine["is_rms"], "im1_rms": machine["is1_rms"]}
            found |= {"dpf_machine": abs(machine["dpf"]), "torque": -machine["p_supply"] / case.field_speed}
            found["p_mech"] = found["torque"] * case.speed
        return {name: value for name, value in found.items() if case.quantity(name)}

    def power_balance(self, case: D, waves: Waveforms) -> tuple[float, float, float]:
        delivered = case.link.R * rms(waves, waves["i_load"]) ** 2
        for x in "abc":
            i = waves[f"i_machine_{x}"]
            delivered += mean(waves, (case.machine.resistance * i - waves[f"v_machine_{x}"]) * i)
        return assemble(case).power_balance(waves, delivered)

    def full_scale(self, case: D, measured: Mapping[str, float]) -> Callable[[str], float]:
        assembly = assemble(case)
        voltage = max(assembly.sizing.voltage, math.sqrt(3) * case.machine_source.peak)
        current = max(voltage / assembly.sizing.resistance / 10, measured.get("idc", 0.0))
        synchronous = case.machine.synchronous_speed(case.rated[1])
        by_unit = {"V": voltage, "A": current, "deg": 360.0, "": 1.0, "Hz": case.rated[1]}
        by_unit |= {"rad/s": synchronous, "rpm": synchronous * 30 / math.pi}
        by_unit["N·m"] = math.sqrt(2) * case.rated[0] * current / synchronous

        def scale(name: str) -> float:
            unit = (case.quantity(name) or Quantity("", "")).unit
            return by_unit.get(unit, voltage * current) * assembly.feed.scale(name)

        return scale

    def breach(self, case: D, assumption: Assumption, waves: Waveforms) -> str | None:
        assembly = assemble(case)
        far, own = at_machine(case, assembly, waves)
        ends = {"the supply": assembly.breach(assumption, waves), "the machine": far.breach(assumption, own)}
        return "; ".join(f"at {end} {how}" for end, how in ends.items() if how) or None

    def behaviour(self, case: D, waves: Waveforms) -> Behaviour:
        return assemble(case).behaviour(waves)

    def runaway(self, case: D) -> str | None:
        if case.per_unit_frequency < LEAST_SLIP:
            return "the machine's EMF is too small to commutate its bridge. Choose another speed."
        sizing = assemble(case).sizing
        if sizing.surplus <= 1e-9 * sizing.voltage and not case.controller:
            return (
                f"the link has no steady current: the mean voltages of the two bridges add up to "
                f"{sizing.surplus:.4g} V. Reduce alpha or change the speed, or find either with solve."
            )
        if not sizing.resistance:
            return "the circuit has no steady state: nothing limits the link's current. Add link.R."
        return None

    def slips(self, case: D) -> Iterable[Slip]:
        if case.machine.reactance or case.machine.inductance:
            ideal = {"machine.reactance": None, "machine.inductance": None}
            yield Slip("with the overlap at the machine left out", case.with_values(ideal))
        if case.source.Ls:
            stiff = {"source.reactance": None, "source.inductance": None}
            yield Slip("with the overlap at the supply left out", case.with_values(stiff))
        yield from transformer_slips(case)
        if case.link.R:
            yield Slip("with the link's resistance left out", case.with_values({"link.R": 0.0}))
        if case.machine.speed is None:
            yield Slip(
                "with poles taken for pole pairs", case.with_values({"machine.poles": 2 * case.machine.poles})
            )

    def diagram(self, case: D) -> Diagram:
        d, assembly, machine = Diagram(), assemble(case), case.machine_source
        feed, (line, far) = assembly.feed, assembly.bridges
        ac = draw_supply(d, case.source, 3)
        ac = draw_secondary(d, ac, feed, line.secondary) if feed.given else ac
        dc = d.current(d.voltage(d.bridge(ac, *legs(line)), "v_out"), "i_load")
        dc = d.series(dc, Part("L", "L_d", case.link.L), Part("R", "R_d", case.link.R))
        reactance = Part("L", "X_m", f"{machine.reactance:.4g} Ω") if machine.reactance else None
        parts = reactance, Part("R", "R_m", machine.resistance), Part("ac", self.emf_name, machine.rms)
        d.load(d.inverter(dc, *legs(far, reverse=True)), *parts)
        return d


def _guess(case: DriveCase, assembly: Assembly) -> State:
    near, far = assembly.guess(), in_series(assembly.bridges[1:])
    stored, carrying = dict(near.stored), far.carrying(case.alpha2)
    if case.machine_source.Ls:
        lines = far.terminal_currents(carrying, stored.get("load", 0.0))
        stored |= {f"m{line[0]}": current for line, current in lines.items()}
    return State(stored, near.conducting | {arm.name for arm in carrying})


def _require_smooth(case: DriveCase, waves: Waveforms) -> None:
    """The machine's ripple is simulated at the supply's frequency, and would be larger at a lower one."""
    if math.isinf(case.link.L) or not {"i_load", "v_out2"} <= waves.signals.keys():
        return
    slower = max(case.source.f / (case.per_unit_frequency * case.rated[1]), 1.0)
    current, far = waves["i_load"], waves["v_out2"]
    of_machine = np.ptp(running_integral(waves.time, far - mean(waves, far))) / case.link.L
    ripple, allowed = np.ptp(current) + (slower - 1) * of_machine, MOST_RIPPLE * mean(waves, current)
    if ripple > allowed:
        enough = f" to about {1.1 * case.link.L * ripple / allowed:.2g} H or more" if allowed > 0 else ""
        raise SimulationError(
            f"the link's current may ripple by more than {100 * MOST_RIPPLE:g} %, and this circuit "
            f"stands for the drive only while it is all but ripple-free. Raise link.L{enough}."
        )
