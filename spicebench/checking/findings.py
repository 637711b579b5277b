"""Everything that is known about a case before its claims are judged."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from spicebench.case.model import Case
from spicebench.checking.columns import (
    ExactColumn,
    Method,
    SimulatedColumn,
    at_end,
    exact_column,
    textbook_methods,
    topology_of,
)
from spicebench.checking.refinement import refined_column
from spicebench.checking.result import SelfCheck
from spicebench.checking.self_checks import self_checks
from spicebench.checking.wording import sentence
from spicebench.errors import SpicebenchError
from spicebench.topologies.parts.thyristor_limits import limits_reached
from spicebench.topologies.topology import Behaviour
from spicebench.waveforms.record import Waveforms


@dataclass(frozen=True)
class Findings:
    case: Case
    """With the unknown of `solve` filled in."""
    methods: list[Method] = field(default_factory=list)
    exact: ExactColumn = field(default_factory=ExactColumn)
    simulated: SimulatedColumn | None = None
    checks: tuple[SelfCheck, ...] = ()
    failure: SpicebenchError | None = None
    """Why there is no simulated column."""
    messages: tuple[str, ...] = ()
    out_of_reach: str | None = None
    """Says that the circuit cannot meet the target of `solve`. The columns are of its nearest approach."""

    @property
    def doubt(self) -> str | None:
        """Why no claim can be judged."""
        if self.failure:
            return sentence(str(self.failure))
        return " ".join(check.detail for check in self.checks if not check.holds) or None

    @property
    def measured(self) -> Mapping[str, float]:
        return self.simulated.values if self.simulated else {}

    @property
    def waves(self) -> Waveforms:
        """The circuit's waveforms: the exact ones, free of leakage, if the simulation bears them out."""
        assert self.simulated is not None
        return (None if self.doubt else self.exact.waves) or self.simulated.simulation.waves

    @cached_property
    def behaviour(self) -> Behaviour:
        if self.simulated is None:
            return Behaviour()
        topology, case = topology_of(self.case), at_end(self.case)
        seen = topology.behaviour(case, self.waves)
        limits = [] if seen.conduction == "none" else limits_reached(case, topology, self.waves)
        return Behaviour(seen.conduction, (*limits, *seen.messages))

    @cached_property
    def _full_scale(self) -> Callable[[str], float]:
        return topology_of(self.case).full_scale(at_end(self.case), {**self.measured, **self.exact.values})

    def full_scale(self, name: str) -> float:
        if self.case.unknown_path and name == self.case.unknown_name:
            return abs(float(self.case.value_at(self.case.unknown_path)))
        return self._full_scale(name)

    def unit(self, name: str) -> str:
        quantity = self.case.quantity(name)
        return quantity.unit if quantity else ""


def examine(case: Case, allow_code: bool) -> Findings:
    """The three columns of a case whose parameters are all known."""
    methods, exact = textbook_methods(case), exact_column(case)
    try:
        simulated = refined_column(case, exact, allow_code)
    except SpicebenchError as error:
        return Findings(case, methods, exact, failure=error)
    return Findings(case, methods, exact, simulated, self_checks(simulated, exact))
