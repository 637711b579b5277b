"""What lies between a rectifier's source and its valves: an AC filter, a transformer, or both."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from spicebench.case.rectifier import RectifierCase, Source
from spicebench.case.rectifier.ac_filter import Trap
from spicebench.simulation.circuit import Parameter
from spicebench.theory.network import Branch, Capacitor, Network
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.topologies.parts.source import add_line_signals, add_phase, nonzero, source_parameters, stiff
from spicebench.topologies.parts.transformer.feed import Connection, Feed, Secondary
from spicebench.topologies.parts.transformer.ideal import add_windings
from spicebench.waveforms.state import State


@dataclass(frozen=True)
class FrontEnd:
    """In order: the source and its impedance, the filter, the transformer."""

    case: RectifierCase
    wiring: Wiring

    @property
    def source(self) -> Source:
        return self.case.source

    @cached_property
    def traps(self) -> list[Trap]:
        return self.source.filter.traps(self.source.omega) if self.source.filter else []

    @cached_property
    def feed(self) -> Feed | None:
        return self._feed(self.source)

    @property
    def ratio(self) -> float:
        return self.feed.ratio if self.feed else 1.0

    @property
    def neutral(self) -> str:
        return "grid" if self.feed else self.wiring.neutral

    @cached_property
    def lines(self) -> list[tuple[str, str, float]]:
        """For each phase of the source: the node that it feeds, its signals' ending, and its phase (deg)."""
        prefix, shift = ("h", self.feed.angle) if self.feed else ("", 0.0)
        return [(prefix + "abc"[k], end, shift - 120 * k) for k, end in enumerate(self.wiring.phases)]

    def seen_by_valves(self, stiff_filter: bool = False) -> Source:
        """The source that commutation sees. A filter's C, or a `stiff_filter`, hides what is before it."""
        source, ac_filter = self.source, self.source.filter
        if ac_filter and (ac_filter.C or stiff_filter):
            source = stiff(source)
        elif ac_filter:
            series = {"inductance": source.Ls + ac_filter.L, "resistance": source.resistance + ac_filter.R}
            source = stiff(source).model_copy(update=series)
        feed = self._feed(source)
        return (feed.referred if feed else source).model_copy(update={"filter": None, "transformer": None})

    def passes_direct_current(self) -> bool:
        """Whether the ideal transformer lets a direct current through a resistance on its primary side."""
        feed, source = self.feed, self.source
        if feed is None or feed.delta or feed.secondaries[0].connection not in ("single", "star"):
            return False
        return self.wiring.neutral == "n" and bool(source.resistance or (source.filter and source.filter.R))

    def parameters(self) -> dict[str, Parameter]:
        """What `macros/supply.cir.j2` reads."""
        values = source_parameters(self.source)
        if ac_filter := self.source.filter:
            values["rac"] = Parameter(ac_filter.R, "AC filter: resistance in each line (ohm)")
            values["lac"] = Parameter(ac_filter.L, "AC filter: inductance in each line (H)")
            values["cac"] = Parameter(ac_filter.C, "AC filter: capacitance across each phase (F)")
        for order, R, L, C in self.traps:
            values[f"rh{order}"] = Parameter(R, f"Branch for harmonic {order}: resistance (ohm)")
            values[f"lh{order}"] = Parameter(L, f"Branch for harmonic {order}: inductance (H)")
            values[f"ch{order}"] = Parameter(C, f"Branch for harmonic {order}: capacitance (F)")
        return nonzero(**values) | (self.feed.parameters() if self.feed else {})

    def context(self) -> dict[str, Any]:
        """The template's `front_end`."""
        context: dict[str, Any] = {"tuned": [trap.order for trap in self.traps], "primary": None}
        if feed := self.feed:
            context["primary"] = feed.primary
            context["secondary"], context["shift"] = feed.secondaries[0].connection, round(feed.angle)
        return context

    def add_to(self, network: Network) -> None:
        source, ac_filter, neutral = self.source, self.source.filter, self.neutral
        for node, end, angle in self.lines:
            entry = f"{node}_in" if ac_filter else node
            add_phase(network, source, node, neutral, angle, to=entry)
            add_line_signals(network, node, neutral, end)
            if ac_filter is None:
                continue
            network.add(Branch(f"ac{node}", entry, node, R=ac_filter.R, L=ac_filter.L))
            shunts = [f"shunt{node}"] if ac_filter.C else []
            network.add(*(Capacitor(name, node, neutral, ac_filter.C) for name in shunts))
            for order, R, L, C in self.traps:
                coil = f"h{order}{node}"
                network.add(Branch(coil, node, coil, R=R, L=L), Capacitor(f"t{coil}", coil, neutral, C))
                network.currents[f"i_tuned{order}{end}"] = {coil: 1.0}
                shunts.append(coil)
            network.voltages[f"v_filter{end}"] = (node, neutral)
            network.currents[f"i_converter{end}"] = {f"s{node}": 1.0} | dict.fromkeys(shunts, -1.0)
        if self.feed:
            add_windings(network, self.feed, [node for node, _, _ in self.lines], neutral)

    def guess(self, plain: State) -> State:
        """From the guess for a plain source: its line currents passed on, and the capacitors charged."""
        stored = dict(plain.stored)
        terminals = {winding.node: stored.pop(f"s{winding.node}", 0.0) for winding in self.wiring.windings}
        drawn = self.feed.line_currents(terminals) if self.feed else list(terminals.values())
        if self.feed:
            stored |= {f"k{node}": current for node, current in terminals.items()}
        for (node, _, angle), current in zip(self.lines, drawn, strict=True):
            stored |= {f"s{node}": current, f"ac{node}": current}
            capacitors = [f"shunt{node}", *(f"th{trap.order}{node}" for trap in self.traps)]
            stored |= dict.fromkeys(capacitors, self.source.peak * math.sin(math.radians(angle)))
        return State(stored, plain.conducting)

    def sizes(self, current: float) -> dict[str, float]:
        """The working value of each store before the transformer, when the valves carry `current`."""
        source, shunt = self.source, self.source.filter.C if self.source.filter else 0.0
        charging = source.peak * source.omega * (shunt + sum(trap.C for trap in self.traps))
        tuned = [f"h{trap.order}" for trap in self.traps]
        sizes = dict.fromkeys(("s", "ac", *tuned), current / self.ratio + charging)
        sizes |= dict.fromkeys(("shunt", *(f"t{name}" for name in tuned)), source.peak)
        return {name + node: size for name, size in sizes.items() for node, _, _ in self.lines}

    def fastest_ring(self) -> float:
        """An upper bound for the filter's resonances (rad/s); zero without one."""
        source, ac_filter = self.source, self.source.filter
        if ac_filter is None:
            return 0.0
        squares = [1 / (trap.L * trap.C) for trap in self.traps]
        if ac_filter.C:
            beyond = (self.seen_by_valves().Ls + self.case.load.L / 2) * self.ratio**2
            inductances = [source.Ls + ac_filter.L, beyond, *(trap.L for trap in self.traps)]
            squares.append(sum(1 / L for L in inductances if L) / ac_filter.C)
        return math.sqrt(max(squares, default=0.0))

    def _feed(self, source: Source) -> Feed | None:
        if source.transformer is None:
            return None
        terminals = tuple(winding.node for winding in self.wiring.windings)
        by_count: dict[int, Connection] = {1: "single", 2: "centre_tap"}
        connection = by_count.get(len(terminals), source.transformer.secondary or "star")
        # A star primary would need a neutral for the currents that a midpoint group returns through its own.
        midpoint = self.wiring.neutral == "n"
        secondary = Secondary(connection, terminals, self.wiring.neutral)
        return Feed(source, source.transformer, (secondary,), "delta" if midpoint else "star")
