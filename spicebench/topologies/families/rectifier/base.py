"""The topologies that a line-commutated converter starts from."""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar, TypeVar

from spicebench.case.rectifier import RectifierCase
from spicebench.simulation.circuit import Circuit
from spicebench.theory.network import Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.methods import usual_methods
from spicebench.topologies.families.rectifier import assumptions
from spicebench.topologies.families.rectifier.characteristic import (
    characteristic_points,
    wants_characteristic,
)
from spicebench.topologies.families.rectifier.diagram import rectifier_diagram
from spicebench.topologies.families.rectifier.second_state import may_stall, with_second_state
from spicebench.topologies.families.rectifier.slips import neighbour_slip, rectifier_slips
from spicebench.topologies.families.rectifier.stage import Stage
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.topologies.parts.terminals import load_power
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.topology import Behaviour, SideCase, Slip, Topology
from spicebench.waveforms.record import Waveforms

R = TypeVar("R", bound=RectifierCase)


class Staged(Topology[R]):
    """A converter that is one `Stage` with the case's load on it."""

    @abstractmethod
    def stage(self, case: R) -> Stage: ...

    def circuit(self, case: R, estimate: Waveforms | None = None) -> Circuit:
        return self.stage(case).circuit(estimate)

    def network(self, case: R) -> Network:
        return self.stage(case).network()

    def measure(self, case: R, waves: Waveforms) -> dict[str, float]:
        return self.stage(case).measure(waves)

    def power_balance(self, case: R, waves: Waveforms) -> tuple[float, float, float]:
        return self.stage(case).power_balance(waves, load_power(case.load, waves))

    def full_scale(self, case: R, measured: Mapping[str, float]) -> Callable[[str], float]:
        return self.stage(case).full_scale(measured)

    def runaway(self, case: R) -> str | None:
        return self.stage(case).runaway()

    def behaviour(self, case: R, waves: Waveforms) -> Behaviour:
        seen = self.stage(case).behaviour(waves)
        return with_second_state(seen, self.network(case), waves) if may_stall(case, seen) else seen


class Rectifier(Staged[R]):
    """A train of equal pulses: it has only to give its wiring, and how the formulas see it."""

    neighbours: ClassVar[tuple[str, ...]] = ()
    """The topologies whose formulas are easily taken for this one's."""

    @abstractmethod
    def whole_wiring(self, case: R) -> Wiring:
        """The converter with all its valves, and no freewheeling diode unless its form needs one."""

    def wiring(self, case: R) -> Wiring:
        return self.whole_wiring(case).as_in(case)

    def stage(self, case: R) -> Stage:
        return Stage(case, self.wiring(case))

    def converter(self, case: R) -> Converter | None:
        """The converter as the textbook formulas see it; None if they do not describe it."""
        return None

    def in_formulas(self, case: R) -> RectifierCase:
        """The case whose values the formulas take."""
        return self.stage(case).seen

    def textbook(self, case: R) -> list[Sheet]:
        converter = self.converter(case)
        return usual_methods(self.in_formulas(case), converter) if converter else []

    def breach(self, case: R, assumption: Assumption, waves: Waveforms) -> str | None:
        converter = self.converter(case)
        if converter is None:
            return None
        seen = assumptions.Observed(self.in_formulas(case), converter, waves, self.stage(case).measure(waves))
        return assumptions.breach(seen, assumption)

    def side_cases(self, case: R) -> Iterable[SideCase]:
        if case.source.filter or not wants_characteristic(case):
            return ()
        stage = self.stage(case)
        return characteristic_points(stage.seen, stage.wiring)

    def slips(self, case: R) -> Iterable[Slip]:
        yield from rectifier_slips(case)
        if not case.replace and case.valves != "semi":
            yield from (neighbour_slip(case, name) for name in self.neighbours)

    def diagram(self, case: R) -> Diagram | None:
        return rectifier_diagram(case, self.wiring(case))
