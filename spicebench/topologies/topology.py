"""What a topology declares. Everything else in spicebench works through this interface."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

from spicebench.case.model import Case
from spicebench.simulation.circuit import Circuit
from spicebench.theory.network import Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.waveforms.record import Waveforms

C = TypeVar("C", bound=Case)


@dataclass(frozen=True)
class Behaviour:
    """What the waveforms show, in words."""

    conduction: str | None = None
    """`continuous`, `discontinuous` or `none`; None where the word does not apply."""
    messages: tuple[str, ...] = ()


@dataclass(frozen=True)
class Slip:
    """A mistake that someone may have made, as the case that they then really calculated."""

    text: str
    """Completes "The number is what you get ...": "at 60 Hz instead of 50 Hz"."""
    case: Case


@dataclass(frozen=True)
class SideCase:
    """The same converter at another operating point, which some quantities are measured on."""

    case: Case
    quantities: Callable[[Mapping[str, float]], Mapping[str, float]]
    """Gives them from what one column finds in that case."""


class Topology(ABC, Generic[C]):
    """One kind of converter. Its instances hold no state."""

    summary: ClassVar[str]
    """One line, for `spicebench list`."""
    example: ClassVar[str]
    """A commented case file that passes, for `spicebench new`."""
    case_type: type[C]

    @abstractmethod
    def circuit(self, case: C, estimate: Waveforms | None = None) -> Circuit:
        """The template and its values. `estimate`, a solution from elsewhere, only sets the scales."""

    @abstractmethod
    def measure(self, case: C, waves: Waveforms) -> dict[str, float]:
        """Every quantity that these whole periods allow: a signal that is missing costs only its own."""

    @abstractmethod
    def power_balance(self, case: C, waves: Waveforms) -> tuple[float, float, float] | None:
        """Power in, power out as the case's own values predict it, and the scale to judge them by (W).

        None only for a circuit whose losses are unknown; `behaviour` must then say so.
        """

    @abstractmethod
    def full_scale(self, case: C, measured: Mapping[str, float]) -> Callable[[str], float]:
        """For each quantity, the size against which a small value of it is judged."""

    def permit(self, case: C, allow_code: bool) -> None:
        """Raises InputError if building the circuit would run code without leave. It is called first."""
        return

    def unmeasured(self, case: C, name: str) -> str | None:
        """Why a quantity that was not measured may exist all the same; None if it does not."""
        return None

    def network(self, case: C) -> Network | None:
        """The ideal circuit, if it has an exact solution."""
        return None

    def textbook(self, case: C) -> list[Sheet]:
        """The usual methods of calculation, the most usual first."""
        return []

    def measure_course(self, case: C, history: Waveforms) -> dict[str, float]:
        """Quantities that need the whole of a timed run, such as a settling time."""
        return {}

    def side_cases(self, case: C) -> Iterable[SideCase]:
        return ()

    def behaviour(self, case: C, waves: Waveforms) -> Behaviour:
        return Behaviour()

    def breach(self, case: C, assumption: Assumption, waves: Waveforms) -> str | None:
        """How, and by how much, the circuit breaks an assumption; None if it holds."""
        return None

    def slips(self, case: C) -> Iterable[Slip]:
        return ()

    def runaway(self, case: C) -> str | None:
        """Why the circuit has no steady state, if that is plain before simulating it."""
        return None

    def diagram(self, case: C) -> Diagram | None:
        return None
