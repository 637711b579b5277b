"""The topology that a line-commutated rectifier starts from: it has only to give its wiring."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping
from typing import ClassVar, TypeVar

from spicebench.case.rectifier import RectifierCase
from spicebench.simulation.circuit import Circuit
from spicebench.theory.network import Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.methods import usual_methods
from spicebench.topologies.families.rectifier import assumptions, balance
from spicebench.topologies.families.rectifier.angles import Timing
from spicebench.topologies.families.rectifier.deck_values import rectifier_circuit
from spicebench.topologies.families.rectifier.diagram import rectifier_diagram
from spicebench.topologies.families.rectifier.ideal import rectifier_network
from spicebench.topologies.families.rectifier.measurements import rectifier_quantities
from spicebench.topologies.families.rectifier.sizing import Sizing
from spicebench.topologies.families.rectifier.slips import rectifier_slips
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.topology import Behaviour, Slip, Topology
from spicebench.waveforms.record import Waveforms

R = TypeVar("R", bound=RectifierCase)


class Rectifier(Topology[R]):
    neighbours: ClassVar[tuple[str, ...]] = ()
    """The topologies whose formulas are easily taken for this one's."""

    @abstractmethod
    def whole_wiring(self, case: R) -> Wiring:
        """The converter with all its valves, and no freewheeling diode unless its form needs one."""

    def wiring(self, case: R) -> Wiring:
        return self.whole_wiring(case).as_in(case)

    def circuit(self, case: R, estimate: Waveforms | None = None) -> Circuit:
        return rectifier_circuit(case, self.wiring(case), estimate)

    def network(self, case: R) -> Network | None:
        return rectifier_network(case, self.wiring(case))

    def converter(self, case: R) -> Converter | None:
        """The converter as the textbook formulas see it; None if they do not describe it."""
        return None

    def textbook(self, case: R) -> list[Sheet]:
        converter = self.converter(case)
        return usual_methods(case, converter) if converter else []

    def breach(self, case: R, assumption: Assumption, waves: Waveforms) -> str | None:
        converter = self.converter(case)
        if converter is None:
            return None
        seen = assumptions.Observed(case, converter, waves, self.measure(case, waves))
        return assumptions.breach(seen, assumption)

    def measure(self, case: R, waves: Waveforms) -> dict[str, float]:
        return rectifier_quantities(case, self.wiring(case), waves)

    def power_balance(self, case: R, waves: Waveforms) -> tuple[float, float, float]:
        return balance.power_balance(case, self.wiring(case), waves)

    def full_scale(self, case: R, measured: Mapping[str, float]) -> Callable[[str], float]:
        return balance.full_scale(case, self.wiring(case), measured)

    def runaway(self, case: R) -> str | None:
        return Sizing(case, self.wiring(case)).runaway()

    def slips(self, case: R) -> Iterable[Slip]:
        return rectifier_slips(case)

    def diagram(self, case: R) -> Diagram | None:
        return rectifier_diagram(case, self.wiring(case))

    def behaviour(self, case: R, waves: Waveforms) -> Behaviour:
        wiring = self.wiring(case)
        timing = Timing(case, wiring, waves)
        conduction = timing.conduction
        messages = []
        if conduction == "none":
            messages.append("No current flows: no valve is ever forward-biased while it may turn on.")
        elif conduction == "discontinuous" and math.isinf(case.load.L):
            messages.append(
                "The mean voltage cannot drive a steady current, so behind a large inductance the current "
                "vanishes."
            )
        if timing.impulsive:
            messages.append(
                "A thyristor closes on the capacitor with nothing in series, so the current is an impulse, "
                "and the supply and valve currents are left out. Add source.resistance or source.inductance."
            )
        return Behaviour(conduction, tuple(messages))
