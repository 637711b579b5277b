"""The topology that a rectifier starts from when its transformer is part of the circuit."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Mapping
from typing import ClassVar, TypeVar

from spicebench.case.quantities import RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier import RectifierCase
from spicebench.case.rectifier.transformer import TRANSFORMER_QUANTITIES
from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook.methods import usual_methods
from spicebench.theory.textbook.transformer import add_transformer_lines
from spicebench.theory.textbook.working import times
from spicebench.topologies.families.multipulse.stage import MultipulseStage
from spicebench.topologies.families.rectifier.base import Rectifier
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.parts.transformer.slips import transformer_slips
from spicebench.topologies.topology import Slip


class MultipulseCase(RectifierCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {**RECTIFIER_QUANTITIES, **TRANSFORMER_QUANTITIES}
    PHASES = 3
    SOURCE_PARTS = ("transformer",)


M = TypeVar("M", bound=MultipulseCase)


class Multipulse(Rectifier[M]):
    @abstractmethod
    def feed(self, case: M) -> Feed:
        """The source and the transformer."""

    def stage(self, case: M) -> MultipulseStage:
        return MultipulseStage.of(case, self.feed(case), self.whole_wiring(case))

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

    def slips(self, case: M) -> Iterable[Slip]:
        yield from transformer_slips(case)
        yield from super().slips(case)
