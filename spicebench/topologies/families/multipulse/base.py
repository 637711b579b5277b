"""The topology that a rectifier starts from when its transformer is part of the circuit."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar, TypeVar, cast

from spicebench.case.quantities import RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier import RectifierCase
from spicebench.case.rectifier.transformer import TRANSFORMER_QUANTITIES
from spicebench.simulation.circuit import Circuit
from spicebench.theory.network import Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.methods import usual_methods
from spicebench.theory.textbook.transformer import add_transformer_lines
from spicebench.theory.textbook.working import times
from spicebench.topologies.families.multipulse.stage import Stage
from spicebench.topologies.families.multipulse.wiring import GroupedWiring
from spicebench.topologies.families.rectifier import assumptions, balance
from spicebench.topologies.families.rectifier.base import Rectifier
from spicebench.topologies.families.rectifier.characteristic import characteristic_points
from spicebench.topologies.families.rectifier.ideal import add_load, add_valves
from spicebench.topologies.families.rectifier.slips import rectifier_slips
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.parts.transformer.ideal import add_feed
from spicebench.topologies.parts.transformer.slips import transformer_slips
from spicebench.topologies.topology import Behaviour, SideCase, Slip
from spicebench.waveforms.record import Waveforms


class MultipulseCase(RectifierCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {**RECTIFIER_QUANTITIES, **TRANSFORMER_QUANTITIES}
    PHASES = 3
    SOURCE_PARTS = ("transformer",)


M = TypeVar("M", bound=MultipulseCase)


class Multipulse(Rectifier[M]):
    @abstractmethod
    def feed(self, case: M) -> Feed:
        """The source and the transformer."""

    @abstractmethod
    def whole_wiring(self, case: M) -> GroupedWiring:
        """The converter with all its valves."""

    def stage(self, case: M) -> Stage:
        return Stage(case, self.feed(case), self.whole_wiring(case))

    def circuit(self, case: M, estimate: Waveforms | None = None) -> Circuit:
        return self.stage(case).circuit(estimate)

    def network(self, case: M) -> Network:
        stage, network = self.stage(case), Network(case.source.f)
        add_feed(network, stage.feed)
        add_valves(network, stage.seen, stage.wiring)
        add_load(network, case.load)
        network.guess.update(stage.guess().stored)
        return network

    def in_formulas(self, case: M) -> RectifierCase:
        """The case whose values the formulas take."""
        return self.stage(case).seen

    def textbook(self, case: M) -> list[Sheet]:
        converter = self.converter(case)
        if converter is None:
            return []
        stage = self.stage(case)
        feed = stage.feed
        primary = math.hypot(
            *(feed.primary_turns * feed.winding_currents(pulse)[0] for pulse in stage.pulses)
        )
        current = times(primary / math.hypot(*converter.winding or ()), "isecondary_rms")
        sheets = usual_methods(self.in_formulas(case), converter)
        for sheet in sheets:
            add_transformer_lines(sheet, feed.ratio, 3, feed.delta, current)
        return sheets

    def breach(self, case: M, assumption: Assumption, waves: Waveforms) -> str | None:
        converter = self.converter(case)
        if converter is None:
            return None
        seen = assumptions.Observed(self.in_formulas(case), converter, waves, self.measure(case, waves))
        return assumptions.breach(seen, assumption)

    def measure(self, case: M, waves: Waveforms) -> dict[str, float]:
        return self.stage(case).measure(waves)

    def power_balance(self, case: M, waves: Waveforms) -> tuple[float, float, float]:
        stage = self.stage(case)
        taken = balance.load_power(case, waves) + stage.losses(waves)
        return stage.supplied(waves), taken, max(stage.power_scale(waves), abs(taken))

    def full_scale(self, case: M, measured: Mapping[str, float]) -> Callable[[str], float]:
        stage = self.stage(case)
        secondary = balance.full_scale(stage.seen, stage.wiring, measured)
        return lambda name: secondary(name) * stage.feed.scale(name)

    def runaway(self, case: M) -> str | None:
        return self.stage(case).sizing.runaway()

    def slips(self, case: M) -> Iterable[Slip]:
        yield from transformer_slips(case)
        yield from rectifier_slips(case)

    def side_cases(self, case: M) -> Iterable[SideCase]:
        stage = self.stage(case)
        return characteristic_points(stage.seen, stage.wiring)

    def behaviour(self, case: M, waves: Waveforms) -> Behaviour:
        return super().behaviour(cast(M, self.stage(case).seen), waves)
