"""Bridges in series under sequence control: one is phase-controlled, and the others stay at an end stop."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import reduce
from typing import ClassVar

import numpy as np
from pydantic import Field

from spicebench.case.problems import Problem
from spicebench.case.quantities import Quantity
from spicebench.case.units import FiringAngle
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.theory.network import Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.sequence import sequence_control
from spicebench.topologies.families.bridges.assembly import Assembly
from spicebench.topologies.families.bridges.bridge import Bridge, in_series, no_load_voltage
from spicebench.topologies.families.bridges.diagram import legs
from spicebench.topologies.families.bridges.parameters import BridgesCase
from spicebench.topologies.families.rectifier.base import Staged
from spicebench.topologies.families.rectifier.slips import rectifier_slips, voltage_path
from spicebench.topologies.parts.transformer.diagram import draw_secondary
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.parts.transformer.slips import transformer_slips
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.schematic.supply_and_load import draw_load, draw_supply
from spicebench.topologies.topology import Slip
from spicebench.waveforms.measures import mean
from spicebench.waveforms.record import Waveforms

MOST_BRIDGES = 4
SMOOTH = 0.1
"""The most ripple, peak to peak over the mean, at which a single converter's reactive power is known."""
_OF_EQUAL_PULSES = ("beta", "theta_on", "conduction_angle")


class SeriesConverterCase(BridgesCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {
        **{name: x for name, x in BridgesCase.QUANTITIES.items() if name not in _OF_EQUAL_PULSES},
        **{
            f"vdc{k}": Quantity("V", f"Mean voltage of bridge {k}, if the current is continuous")
            for k in range(1, MOST_BRIDGES + 1)
        },
        "vdc_pu": Quantity("", "vdc over its ideal value with every bridge at alpha = 0"),
        "q_pu": Quantity("", "q over idc times that ideal voltage"),
        "q_single": Quantity("var", "Reactive power if all bridges were fired together for the same output"),
        "q_saved": Quantity("var", "q_single less q: what sequence control saves"),
    }

    bridges: int = Field(default=2, ge=2, le=MOST_BRIDGES)
    """How many are in series. `alpha` is the firing angle of the first."""
    alpha2: FiringAngle = 0.0
    """Of the second bridge: 0 for the upper half of the range; else 180, or a little less if full."""
    alpha3: FiringAngle = 0.0
    alpha4: FiringAngle = 0.0

    @property
    def angles(self) -> tuple[float, ...]:
        return (self.alpha or 0.0, self.alpha2, self.alpha3, self.alpha4)[: self.bridges]

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        for k in range(2, MOST_BRIDGES + 1):
            key = f"alpha{k}"
            if getattr(self, key) and k > self.bridges:
                yield Problem((key,), f"is for bridge {k}, and there are {self.bridges}. Add bridges: {k}.")
            elif getattr(self, key) and self.valves == "diode":
                yield Problem((key,), "needs gates. Give alpha, the first bridge's angle, too.")
            elif getattr(self, key) == 180 and self.valves == "thyristor":
                remedy = "Leave a margin, as in 170 deg; or write valves: semi to bypass the bridge."
                yield Problem((key,), f"is 180°, where a fully controlled bridge cannot commutate. {remedy}")


class SeriesConverter(Staged[SeriesConverterCase]):
    summary = "Two to four bridges in series under sequence control; one or three phases, semi or full"
    case_type = SeriesConverterCase
    example = """\
title: Two semiconverters under sequence control
topology: series_converter
valves: semi                 # semi | thyristor
source: {voltage: 230 V, frequency: 50 Hz}     # of each bridge; line_voltage makes it three-phase
alpha: 90 deg                # the bridge that is being controlled
alpha2: 0 deg                # the other: 0 is fully on, and 180 bypasses a semi bridge
load: {I: 100 A}             # or R, L, E, motor; `L: large` is ripple-free
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 310.6 V
  q: 10.35 kvar
  q_saved: 7.58 kvar
"""

    def stage(self, case: SeriesConverterCase) -> Assembly:
        rails = ["p", *(f"m{k}" for k in range(1, case.bridges)), "n"]
        bridges = tuple(
            Bridge(k + 1, case.PHASES, rails[k], rails[k + 1], alpha, case.valves)
            for k, alpha in enumerate(case.angles)
        )
        feed = Feed(case.source, case.source.transformer, tuple(bridge.secondary for bridge in bridges))
        seen = case.model_copy(update={"source": feed.referred})
        return Assembly(seen, in_series(bridges, case.freewheel), feed, bridges)

    def circuit(self, case: SeriesConverterCase, estimate: Waveforms | None = None) -> Circuit:
        assembly = self.stage(case)
        angles = {
            f"alpha{bridge.number}": Parameter(bridge.alpha, f"Firing angle of bridge {bridge.number} (deg)")
            for bridge in assembly.bridges[1:]
            if case.valves != "diode"
        }
        circuit = assembly.circuit(estimate, **angles)
        return replace(circuit, context={**circuit.context, "count": case.bridges})

    def network(self, case: SeriesConverterCase) -> Network:
        assembly = self.stage(case)
        network = assembly.network()
        network.voltages |= {f"v_out{bridge.number}": (bridge.p, bridge.n) for bridge in assembly.bridges}
        return network

    def textbook(self, case: SeriesConverterCase) -> list[Sheet]:
        if case.controller or case.events or case.load.C or (case.freewheel and case.valves == "thyristor"):
            return []
        assembly = self.stage(case)
        return [sequence_control(assembly.seen, assembly.converter, case.angles, assembly.feed.ratio)]

    def breach(self, case: SeriesConverterCase, assumption: Assumption, waves: Waveforms) -> str | None:
        return self.stage(case).breach(assumption, waves)

    def measure(self, case: SeriesConverterCase, waves: Waveforms) -> dict[str, float]:
        assembly = self.stage(case)
        found = {name: x for name, x in assembly.measure(waves).items() if case.quantity(name)}
        if assembly.sizing.vanishing:  # leakage then decides when the valves open, and so the extremes
            found.pop("vripple_pp", None)
        # While no current flows, only leakage shares the voltage among the bridges.
        flows = assembly.conduction(waves) == "continuous"
        for k in range(1, case.bridges + 1):
            if flows and f"v_out{k}" in waves:
                found[f"vdc{k}"] = mean(waves, waves[f"v_out{k}"])
        highest = case.bridges * no_load_voltage(case.PHASES, assembly.seen.source.peak)
        if "vdc" in found:
            found["vdc_pu"] = found["vdc"] / highest
        if "dpf" in found and found.get("idc"):
            base = highest * found["idc"]
            found["q_pu"] = found["q"] / base
            if np.ptp(waves["i_load"]) < SMOOTH * found["idc"] and not (case.controller or case.load.C):
                found["q_single"] = base * _fired_together(assembly, found["p_supply"] / base)
                found["q_saved"] = found["q_single"] - found["q"]
        return found

    def slips(self, case: SeriesConverterCase) -> Iterable[Slip]:
        if case.alpha is not None:
            others = [f"alpha{k}" for k in range(2, case.bridges + 1)]
            yield Slip(
                "with every bridge fired at alpha", case.with_values(dict.fromkeys(others, case.alpha))
            )
            if case.valves == "semi":
                yield Slip("from the first bridge alone", case.with_values(dict.fromkeys(others, 180.0)))
        path = voltage_path(case)
        shared = case.with_values({path: case.value_at(path) / case.bridges})
        yield Slip("with the supply's voltage shared among the bridges", shared)
        yield from transformer_slips(case)
        yield from rectifier_slips(case)

    def diagram(self, case: SeriesConverterCase) -> Diagram:
        d, assembly = Diagram(), self.stage(case)
        rest, outputs = draw_supply(d, assembly.feed.grid, case.PHASES), []
        for bridge in assembly.bridges:
            ac, rest = d.fork(rest) if bridge.number < case.bridges else (rest, rest)
            dc = d.bridge(draw_secondary(d, ac, assembly.feed, bridge.secondary), *legs(bridge))
            bypass = Part("diode", f"DF{bridge.number}", reverse=True) if case.valves == "semi" else None
            outputs.append(d.shunt(dc, bypass))
        draw_load(d, reduce(d.stack, outputs), case.load, case.freewheel)
        return d


def _fired_together(assembly: Assembly, power: float) -> float:
    """Per unit, the reactive power of bridges that have one firing angle and pass this active power."""
    if not assembly.seen.source.Ls:  # the angles give it exactly, even where the root is steep
        power = sum(bridge.share for bridge in assembly.bridges) / len(assembly.bridges)
    return math.sqrt(max(power * (1 - power) if assembly.wiring.half_controlled else 1 - power**2, 0.0))


TOPOLOGY = SeriesConverter()
