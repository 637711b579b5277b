"""Works out the textbook, exact and simulated columns, each by its own route."""

import contextlib
import dataclasses
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from spicebench.case.model import Case
from spicebench.checking.derived import add_derived_lines, derived_values
from spicebench.checking.harmonic_limits import add_distortion_lines, spectrum_values, with_every_order
from spicebench.errors import NoSteadyState, SimulationError
from spicebench.simulation.circuit import Circuit, Simulation
from spicebench.simulation.settings import LADDER, Settings
from spicebench.simulation.steady.search import steady_state
from spicebench.theory.exact.periodic import Exact, NoExactSolution, exact_solution
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.topologies.parts.thyristor_limits import beyond_ideal, with_limits
from spicebench.topologies.registry import find_topology
from spicebench.topologies.topology import Topology
from spicebench.waveforms.record import Waveforms


@dataclass(frozen=True)
class Method:
    """One textbook calculation of a case."""

    sheet: Sheet
    values: Mapping[str, float]
    """Its quantities, in the units of the results."""
    assumptions: Mapping[str, tuple[Assumption, ...]]


@dataclass(frozen=True)
class ExactColumn:
    solution: Exact | None = None
    values: Mapping[str, float] = dataclasses.field(default_factory=dict)
    absence: str | None = None
    """Why there is no solution, where the topology has one in general."""

    @property
    def waves(self) -> Waveforms | None:
        return self.solution.waves if self.solution else None


@dataclass(frozen=True)
class SimulatedColumn:
    case: Case
    circuit: Circuit
    simulation: Simulation
    values: Mapping[str, float]


def topology_of(case: Case) -> Topology[Any]:
    return find_topology(case.topology)


def circuit_of(case: Case, exact: Waveforms | None = None) -> Circuit:
    return with_limits(topology_of(case).circuit(case, exact), case, exact is not None)


def is_timed(case: Case) -> bool:
    return bool(case.duration or case.controller or case.events)


def at_end(case: Case) -> Case:
    """The case as it stands while it is measured."""
    return case.after_events() if case.events else case


def textbook_methods(case: Case) -> list[Method]:
    methods, sheets = [], topology_of(case).textbook(with_every_order(at_end(case)))
    for sheet in sheets:
        add_distortion_lines(case, sheet)
        add_derived_lines(at_end(case), sheet, case.named_quantities)
    quantities = set(filter(case.quantity, {name for sheet in sheets for name in sheet.lines}))
    for sheet in sheets:
        values = _finite({name: sheet.reported(name) for name in sheet.lines if name in quantities})
        methods.append(Method(sheet, values, {name: sheet.lines[name].assumptions for name in values}))
    return methods


def exact_column(case: Case) -> ExactColumn:
    topology = topology_of(case)
    network = None if case.controller or case.events or topology.runaway(case) else topology.network(case)
    if network is None:
        return ExactColumn()
    try:
        solution = exact_solution(network)
    except NoExactSolution as error:
        return ExactColumn(absence=str(error))
    if reason := beyond_ideal(case, network, solution.waves):
        return ExactColumn(absence=reason)
    values = topology.measure(case, solution.waves)
    values |= spectrum_values(case, solution.waves, network.frequency, values)
    values |= derived_values(case, values, case.named_quantities)
    for side in topology.side_cases(case):
        if seen := exact_column(side.case).values:
            values |= side.quantities(seen)
    return ExactColumn(solution, _finite(values))


def simulated_column(
    case: Case, exact: ExactColumn, allow_code: bool, ladder: Sequence[Settings] = LADDER
) -> SimulatedColumn:
    topology, final = topology_of(case), at_end(case)
    topology.permit(case, allow_code)
    if reason := topology.runaway(final):
        raise NoSteadyState(reason)
    circuit = circuit_of(final, exact.waves)
    if is_timed(case):
        from spicebench.control.run import timed_run

        simulation = timed_run(case, circuit_of, allow_code, ladder[0].refine)
    else:
        if exact.solution:  # only as a first guess: the simulation must find that it repeats itself
            circuit = dataclasses.replace(circuit, start=exact.solution.start)
        simulation = steady_state(circuit, ladder)
    values = topology.measure(final, simulation.waves)
    values |= spectrum_values(final, simulation.waves, circuit.frequency, values)
    values |= derived_values(final, values, case.named_quantities)
    if simulation.history is not None:
        values |= topology.measure_course(case, simulation.history)
    for side in topology.side_cases(case):
        with contextlib.suppress(SimulationError):  # a claim of its quantities is then unverified
            values |= side.quantities(simulated_column(side.case, exact_column(side.case), allow_code).values)
    return SimulatedColumn(case, circuit, simulation, _finite(values))


def steady_waves(case: Case, allow_code: bool = False) -> Waveforms | None:
    """A case's waveforms by the quickest route, unchecked; None if there are none."""
    exact = exact_column(case)
    if exact.solution:
        return exact.waves
    try:
        return simulated_column(case, exact, allow_code).simulation.waves
    except SimulationError:
        return None


def _finite(values: Mapping[str, float | None]) -> dict[str, float]:
    return {name: float(x) for name, x in values.items() if x is not None and math.isfinite(x)}
