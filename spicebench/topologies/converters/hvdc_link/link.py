"""An HVDC link as two converters, each of which sees the other as its load."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from spicebench.case.rectifier import Load, Source
from spicebench.topologies.converters.hvdc_link.parameters import HvdcCase
from spicebench.topologies.families.multipulse.stage import MultipulseStage
from spicebench.topologies.families.multipulse.wiring import Rails, star_and_delta, twelve_pulse_wiring
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

INVERTER = "_inverter"


@dataclass(frozen=True)
class Equivalent:
    """A converter in continuous conduction: `vdc = no_load cos(alpha) - (overlap + losses) idc - drop`."""

    no_load: float
    overlap: float
    losses: float
    drop: float

    @classmethod
    def of(cls, stage: MultipulseStage) -> "Equivalent":
        source, valve = stage.seen.source, stage.seen.valve
        return cls(
            no_load=6 * math.sqrt(6) / math.pi * source.rms,
            overlap=6 / math.pi * source.omega * source.Ls,
            losses=4 * (source.resistance + valve.resistance),
            drop=4 * valve.drop,
        )

    def emf(self, alpha: float) -> float:
        return self.no_load * math.cos(math.radians(alpha)) - self.drop


@dataclass(frozen=True)
class Link:
    """The line runs from `p` to `q`, and both converters return to `n`."""

    case: HvdcCase

    @cached_property
    def rectifier(self) -> MultipulseStage:
        return self._loaded(self._unloaded[0], self.case.alpha, self.equivalents[1], self.inverter_alpha)

    @cached_property
    def inverter(self) -> MultipulseStage:
        return self._loaded(self._unloaded[1], self.inverter_alpha, self.equivalents[0], self.case.alpha)

    @cached_property
    def equivalents(self) -> tuple[Equivalent, Equivalent]:
        return Equivalent.of(self._unloaded[0]), Equivalent.of(self._unloaded[1])

    @cached_property
    def resistance(self) -> float:
        """What the mean current meets at fixed firing angles (ohm)."""
        return self.case.line.R + sum(end.overlap + end.losses for end in self.equivalents)

    @cached_property
    def resistance_at_constant_margin(self) -> float:
        """To keep gamma the inverter advances, so that its voltage falls as the current rises (ohm)."""
        return self.resistance - 2 * self.equivalents[1].overlap

    @cached_property
    def inverter_alpha(self) -> float:
        """As given, or as a predictive control would set it to keep the margin (deg)."""
        given, (rectifier, inverter) = self.case.inverter, self.equivalents
        if given.gamma is None:
            return (given.alpha or 0.0) if given.beta is None else 180 - given.beta
        surplus = rectifier.emf(self.case.alpha or 0.0) + inverter.emf(180 - given.gamma)
        resistance = self.resistance_at_constant_margin
        current = max(surplus, 0.0) / resistance if resistance > 0 else 0.0
        advance = math.cos(math.radians(given.gamma)) - 2 * inverter.overlap * current / inverter.no_load
        return 180 - math.degrees(math.acos(max(advance, -1.0)))

    @cached_property
    def surplus(self) -> float:
        """The mean voltage that drives the current (V)."""
        return self.equivalents[0].emf(self.case.alpha or 0.0) + self.equivalents[1].emf(self.inverter_alpha)

    @cached_property
    def current(self) -> float:
        """A rough mean, to scale and seed (A)."""
        return max(self.surplus, 0.0) / self.resistance if self.resistance else 0.0

    @property
    def commutates(self) -> bool:
        """Whether the inverter's overlap ends before the voltage that drives it reverses."""
        inverter = self.equivalents[1]
        needed = 2 * inverter.overlap * self.current / inverter.no_load
        return needed <= 1 + math.cos(math.radians(self.inverter_alpha))

    def guess(self) -> State:
        ends = self.rectifier.state_at(self.current), self.inverter.state_at(self.current)
        stored = {**ends[0].stored, **ends[1].stored, "load": self.current}
        return State(stored, ends[0].conducting | ends[1].conducting)

    def at_inverter(self, waves: Waveforms) -> Waveforms:
        """The inverter's signals, under the names that a lone converter's have."""
        signals = {name: x for name, x in waves.signals.items() if "_supply_" not in name and name != "v_out"}
        signals |= {name.replace(INVERTER, ""): x for name, x in waves.signals.items() if INVERTER in name}
        if "v_inverter" in waves:
            signals["v_out"] = -waves["v_inverter"]
        return replace(waves, signals=signals)

    @cached_property
    def _unloaded(self) -> tuple[MultipulseStage, MultipulseStage]:
        case = self.case
        return (
            self._stage(case.source, case.valves, (("p", "m"), ("m", "n")), 1, ""),
            self._stage(case.inverter_source, "thyristor", (("n", "w"), ("w", "q")), 3, INVERTER),
        )

    def _stage(self, source: Source, valves: str, rails: Rails, bridge: int, tag: str) -> MultipulseStage:
        feed = Feed(source, source.transformer, star_and_delta(bridge), tag=tag)
        wiring = twelve_pulse_wiring(valves, rails, bridge)
        return MultipulseStage.of(self.case.end(source, valves=valves), feed, wiring)

    def _loaded(
        self, stage: MultipulseStage, alpha: float | None, other: Equivalent, its_alpha: float | None
    ) -> MultipulseStage:
        # The resistance is all of the loop's, since sizing counts only a little of a converter's own.
        load = Load.model_construct(R=self.resistance, L=self.case.line.L, E=-other.emf(its_alpha or 0.0))
        return replace(stage, seen=stage.seen.model_copy(update={"alpha": alpha, "load": load}))
