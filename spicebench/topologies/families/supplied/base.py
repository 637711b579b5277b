"""A rectifier that may have a front end. Its valves and load are worked out on the source that they see."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from spicebench.case.rectifier import SuppliedCase
from spicebench.simulation.circuit import Circuit
from spicebench.simulation.scales import MOST_STEPS
from spicebench.theory.network import Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.topologies.families.rectifier.base import Rectifier
from spicebench.topologies.families.rectifier.characteristic import characteristic_points
from spicebench.topologies.families.rectifier.deck_values import STEPS_IN_A_RING
from spicebench.topologies.families.rectifier.diagram import rectifier_diagram
from spicebench.topologies.families.rectifier.ideal import add_load, add_valves
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.topologies.families.supplied.front_end import FrontEnd
from spicebench.topologies.families.supplied.measurements import as_supplied, front_losses, front_quantities
from spicebench.topologies.families.supplied.textbook import FRONT_ASSUMPTIONS, front_breach, front_methods
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.topology import Behaviour, SideCase
from spicebench.waveforms.measures import rms
from spicebench.waveforms.record import Waveforms

S = TypeVar("S", bound=SuppliedCase)

_SUPPLY_SIDE = ("is_", "is1_", "iprimary", "ifilter", "iconverter", "vs_", "vfilter")
_DIRECT_CURRENT = (
    "The transformer is ideal, so the secondary's direct current also passes through the resistance on its "
    "primary side. A real core keeps it out, and would give a little more output."
)


class SuppliedRectifier(Rectifier[S]):
    def front_end(self, case: S) -> FrontEnd | None:
        return FrontEnd(case, self.wiring(case)) if case.source.filter or case.source.transformer else None

    def plain(self, case: S, stiff_filter: bool = False) -> S:
        """The case on the plain source that its valves see."""
        front = self.front_end(case)
        return case.with_values({"source": front.seen_by_valves(stiff_filter)}) if front else case

    def circuit(self, case: S, estimate: Waveforms | None = None) -> Circuit:
        circuit, front = super().circuit(self.plain(case), estimate), self.front_end(case)
        if front is None:
            return circuit
        rest = {name: value for name, value in circuit.parameters.items() if name not in ("vs", "rs", "ls")}
        # A single phase can afford more steps, and needs them: its harmonics lie closer to any resonance.
        finer = 2 if case.PHASES == 1 else 1
        steps = finer * min(STEPS_IN_A_RING * front.fastest_ring() / case.source.omega, MOST_STEPS / 2)
        return replace(
            circuit,
            parameters=front.parameters() | rest,
            context={
                **circuit.context,
                "front_end": front.context(),
                "least_drop": _filtered(front.wiring, case).bypassed(self.plain(case)),
            },
            start=front.guess(circuit.start),
            sizes={**circuit.sizes, **front.sizes(circuit.current)},
            time_constants=None if case.source.filter else circuit.time_constants,
            steps_per_period=max(circuit.steps_per_period, math.ceil(steps)),
        )

    def network(self, case: S) -> Network | None:
        front, plain = self.front_end(case), self.plain(case)
        if front is None:
            return super().network(case)
        network = Network(case.source.f)
        front.add_to(network)
        add_valves(network, plain, _filtered(front.wiring, case))
        add_load(network, case.load)
        network.guess.update(front.guess(Sizing(plain, front.wiring).guess()).stored)
        return network

    def measure(self, case: S, waves: Waveforms) -> dict[str, float]:
        front = self.front_end(case)
        if front is None:
            return super().measure(case, waves)
        waves = as_supplied(front, waves)
        return front_quantities(front, waves, super().measure(self.plain(case), waves))

    def power_balance(self, case: S, waves: Waveforms) -> tuple[float, float, float]:
        front = self.front_end(case)
        if front is None:
            return super().power_balance(case, waves)
        plain = self.plain(case)
        impulsive = Sizing(plain, front.wiring).impulsive
        # The plain source's resistance stands for several, whose losses are counted one by one.
        drawn, taken, scale = super().power_balance(plain, waves)
        windings = [w.current for w in front.wiring.windings if w.current in waves]
        taken -= plain.source.resistance * sum(rms(waves, waves[name]) ** 2 for name in windings)
        apparent = case.source.rms * sum(rms(waves, waves[f"i_supply{end}"]) for end in front.wiring.phases)
        least = 0.01 * plain.source.peak * Sizing(plain, front.wiring).pulse_current
        scale = scale if impulsive else max(apparent, abs(taken), least)
        return drawn, taken + front_losses(front, waves), scale

    def full_scale(self, case: S, measured: Mapping[str, float]) -> Callable[[str], float]:
        scale, front = super().full_scale(self.plain(case), measured), self.front_end(case)
        if front is None:
            return scale

        def on_either_side(name: str) -> float:
            quantity = case.quantity(name)
            unit = quantity.unit if quantity else ""
            if unit in ("W", "var", "VA") and case.source.filter:
                return max(scale(name), measured.get("s", 0.0))
            if not name.startswith(_SUPPLY_SIDE) or not unit:
                return scale(name)
            if unit == "V":
                return scale(name) * front.ratio
            return max(scale(name) / front.ratio, measured.get("is_rms", 0.0))

        return on_either_side

    def runaway(self, case: S) -> str | None:
        limited_by_filter = case.source.filter and not case.load.C and case.load.E > 0
        return None if limited_by_filter else super().runaway(self.plain(case))

    def behaviour(self, case: S, waves: Waveforms) -> Behaviour:
        behaviour, front = super().behaviour(self.plain(case), waves), self.front_end(case)
        if front and front.passes_direct_current():
            return replace(behaviour, messages=(*behaviour.messages, _DIRECT_CURRENT))
        return behaviour

    def side_cases(self, case: S) -> Iterable[SideCase]:
        return characteristic_points(self.plain(case), self.wiring(case)) if not case.source.filter else ()

    def textbook(self, case: S) -> list[Sheet]:
        front, converter = self.front_end(case), self.converter(case)
        if front is None or converter is None:
            return super().textbook(case)
        return front_methods(front, self.plain(case, stiff_filter=True), converter)

    def breach(self, case: S, assumption: Assumption, waves: Waveforms) -> str | None:
        if assumption in FRONT_ASSUMPTIONS and (front := self.front_end(case)):
            return front_breach(front, assumption, waves)
        return super().breach(self.plain(case, stiff_filter=True), assumption, waves)

    def diagram(self, case: S) -> Diagram | None:
        front = self.front_end(case)
        return rectifier_diagram(case, self.wiring(case), front.feed if front else None)


def _filtered(wiring: Wiring, case: SuppliedCase) -> Wiring:
    return replace(wiring, filtered=case.source.filter is not None)
