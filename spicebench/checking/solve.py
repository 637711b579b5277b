"""Finds the unknown of `solve` in each column separately."""

import dataclasses
from collections.abc import Mapping

from spicebench.case.model import Case
from spicebench.checking.accuracy import expected_error
from spicebench.checking.columns import (
    ExactColumn,
    Method,
    SimulatedColumn,
    exact_column,
    topology_of,
)
from spicebench.checking.findings import Findings, examine
from spicebench.checking.refinement import refined_column
from spicebench.checking.roots import Search
from spicebench.checking.self_checks import self_checks
from spicebench.checking.unknown import Unknown
from spicebench.checking.wording import listed, shown
from spicebench.errors import InputError, SimulationError

SIMULATION_PRECISION = 1e-5
_ROUNDING = 1e-3


class _Trials:
    """The simulations of one search."""

    def __init__(self, unknown: Unknown, allow_code: bool) -> None:
        self._unknown, self._allow_code = unknown, allow_code
        self.runs: dict[float, tuple[SimulatedColumn, ExactColumn]] = {}
        self.failure: SimulationError | None = None
        self.curve = unknown.curve(self.values, SIMULATION_PRECISION)

    def values(self, case: Case) -> dict[str, float]:
        exact = exact_column(case)
        try:
            simulated = refined_column(case, exact, self._allow_code)
        except SimulationError as error:
            self.failure = self.failure or error
            return {}
        self.runs[case.value_at(self._unknown.path)] = simulated, exact
        return dict(simulated.values)

    def on_target(self, value: float) -> bool:
        """Whether the run at this value meets the target as well as a simulation can."""
        if value not in self.runs:
            self.values(self._unknown.put(value))
        if value not in self.runs:
            return False
        simulated, unknown = self.runs[value][0], self._unknown
        quantity, reached = simulated.case.quantity(unknown.quantity), simulated.values.get(unknown.quantity)
        if quantity is None or reached is None:
            return False
        scale = topology_of(simulated.case).full_scale(simulated.case, simulated.values)(unknown.quantity)
        return abs(reached - unknown.target) <= expected_error(
            unknown.quantity, quantity.unit, reached, scale
        )

    def moves(self) -> bool:
        """Whether the runs so far show the target's quantity changing by more than the simulation's noise."""
        reached = [
            run.values.get(self._unknown.quantity, self._unknown.target) for run, _ in self.runs.values()
        ]
        return max(reached) - min(reached) > 10 * SIMULATION_PRECISION * abs(self._unknown.target)

    def column_at(self, value: float) -> SimulatedColumn:
        """That run, with the unknown among its quantities and the cost of the whole search."""
        simulated = self.runs[value][0]
        simulation = dataclasses.replace(
            simulated.simulation,
            periods=sum(run.simulation.periods for run, _ in self.runs.values()),
            seconds=sum(run.simulation.seconds for run, _ in self.runs.values()),
        )
        values = {self._unknown.name: value, **simulated.values}
        return dataclasses.replace(simulated, simulation=simulation, values=values)


def examine_solved(case: Case, allow_code: bool) -> Findings:
    """Each column holds the quantities at its own value of the unknown.

    Raises InputError if the target does not determine the unknown.
    """
    unknown = Unknown(case)
    trials = _Trials(unknown, allow_code)
    search, has_exact = _search_exact(unknown, trials)
    exact_root = search.root_near(unknown.hint)
    methods = unknown.in_textbook(exact_root if unknown.hint is None else unknown.hint)
    if not has_exact:
        search = _search_simulated(unknown, trials, methods)
    if search.flat:
        raise InputError(_undetermined(unknown, search.flat))
    if search.reach and not search.roots:
        return _out_of_reach(unknown, search, methods, allow_code)

    exact, root = ExactColumn(), search.root_near(unknown.hint)
    if exact_root is not None:
        case = unknown.put(exact_root)
        exact = exact_column(case)
        if exact.solution:
            exact = dataclasses.replace(exact, values={unknown.name: exact_root, **exact.values})
        root = unknown.root_beside(trials.curve, exact_root, 1e-3)
        if root is None and trials.on_target(exact_root):
            root = exact_root  # the curve only touches the target, as at alpha = 0
    if root is None:
        return Findings(case, methods, exact, failure=_failure(unknown, trials))
    return Findings(
        case if has_exact else unknown.put(root),
        methods,
        exact,
        trials.column_at(root),
        self_checks(*trials.runs[root]),
        messages=_other_roots(unknown, search),
    )


def _out_of_reach(unknown: Unknown, search: Search, methods: list[Method], allow_code: bool) -> Findings:
    """A target that is only a rounding away, as 207.1 V is from 207.07 V at alpha = 0, is taken as meant."""
    assert search.reach is not None and search.nearest is not None
    edge = min(search.reach, key=lambda value: abs(value - unknown.target))
    if 0 < abs(edge - unknown.target) <= _ROUNDING * abs(edge):
        rounded = unknown.case.with_values({"solve.target": {unknown.quantity: edge}})
        if unknown.unit == "deg":
            findings = examine_solved(rounded, allow_code)
            note = f"The target {_goal(unknown)} is taken as {_in_target_unit(unknown, edge)}, the limit."
            return dataclasses.replace(findings, messages=(note, *findings.messages))
        # Anything else reaches its edge either over a whole range, or only in the limit.
        if flat := Unknown(rounded).curve(lambda case: exact_column(case).values).search(unknown.grid).flat:
            raise InputError(_undetermined(Unknown(rounded), flat))
    nearest = examine(unknown.put(search.nearest), allow_code)
    return dataclasses.replace(nearest, methods=methods, out_of_reach=_shortfall(unknown, search, methods))


def _search_simulated(unknown: Unknown, trials: _Trials, methods: list[Method]) -> Search:
    """Beside the textbook's solution or the case's guess first: the whole range costs many simulations."""
    start, step = (methods[0].values[unknown.name], 1e-2) if methods else (unknown.hint, 0.2)
    if start is not None:
        root = unknown.root_beside(trials.curve, start, step)
        if root is not None and trials.moves():
            return Search((root,))
    return trials.curve.search(unknown.grid)


def _search_exact(unknown: Unknown, trials: _Trials) -> tuple[Search, bool]:
    """Also, whether the case has an exact solution at all.

    Where the solver gives up, the target may still be met: simulations fill those gaps before it is
    called out of reach.
    """
    columns: dict[float, tuple[Mapping[str, float], bool]] = {}

    def exact(case: Case) -> Mapping[str, float]:
        if (value := case.value_at(unknown.path)) not in columns:
            column = exact_column(unknown.bare(case))
            columns[value] = column.values, column.absence is not None
        return columns[value][0]

    def patched(case: Case) -> Mapping[str, float]:
        values = exact(case)
        return trials.values(case) if columns[case.value_at(unknown.path)][1] else values

    search = unknown.curve(exact).search(unknown.grid, unknown.hint)
    if search.reach and not search.roots and unknown.extend_grid(exact):
        search = unknown.curve(exact).search(unknown.grid, unknown.hint)
    if search.reach and not search.roots and any(gave_up for _, gave_up in columns.values()):
        search = unknown.curve(patched, SIMULATION_PRECISION).search(unknown.grid)
    return search, bool(search.reach or search.flat)


def _goal(unknown: Unknown) -> str:
    return f"{unknown.quantity} = {_in_target_unit(unknown, unknown.target)}"


def _in_target_unit(unknown: Unknown, value: float) -> str:
    quantity = unknown.case.quantity(unknown.quantity)
    return shown(value, quantity.unit if quantity else "", 5)


def _span(unknown: Unknown, low: float, high: float) -> str:
    return f"from {shown(low, unknown.unit, 3)} to {shown(high, unknown.unit, 3)}"


def _undetermined(unknown: Unknown, flat: tuple[float, float]) -> str:
    return (
        f"solve: the target does not determine {unknown.name}: {_goal(unknown)} for any {unknown.name} "
        f"{_span(unknown, *flat)}. Choose a target that changes with {unknown.name}."
    )


def _shortfall(unknown: Unknown, search: Search, methods: list[Method]) -> str:
    assert search.reach is not None
    noise = 1e-9 * min(max(map(abs, search.reach)), abs(unknown.target))
    low, high = (_in_target_unit(unknown, x if abs(x) > noise else 0.0) for x in search.reach)
    reach = f"stays at {low}" if low == high else f"only ranges from {low} to {high}"
    if search.reach[0] < unknown.target < search.reach[1]:
        reach = f"ranges from {low} to {high}, but jumps past the target or has no steady value there"
    text = (
        f"The target {_goal(unknown)} is out of reach: with {unknown.name} "
        f"{_span(unknown, unknown.grid[0], unknown.grid[-1])}, {unknown.quantity} {reach}."
    )
    if methods:
        value = shown(methods[0].values[unknown.name], unknown.unit)
        text += f" The textbook formula reaches it at {unknown.name} = {value}, but the circuit does not."
    return text


def _failure(unknown: Unknown, trials: _Trials) -> InputError | SimulationError:
    if trials.failure:
        return trials.failure
    if any(unknown.quantity in simulated.values for simulated, _ in trials.runs.values()):
        return SimulationError(
            f"The simulation disagrees with the exact solution: it does not reach {_goal(unknown)} "
            f"near the exact value of {unknown.name}."
        )
    return InputError(
        f"solve: {unknown.quantity} does not exist in this circuit for any {unknown.name}. Choose another."
    )


def _other_roots(unknown: Unknown, search: Search) -> tuple[str, ...]:
    chosen = search.root_near(unknown.hint)
    others = [shown(root, unknown.unit) for root in search.roots if root != chosen]
    if not others:
        return ()
    return (f"The target {_goal(unknown)} is also met with {unknown.name} at {listed(others[:4])}.",)
