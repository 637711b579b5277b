"""The deck that plain ngspice runs."""

from spicebench.case.model import Case
from spicebench.checking.columns import (
    SimulatedColumn,
    circuit_of,
    exact_column,
    is_timed,
    topology_of,
)
from spicebench.checking.refinement import refined_column
from spicebench.checking.solve import examine_solved
from spicebench.errors import InputError
from spicebench.simulation.decks.export import steady_deck


def stand_alone_deck(case: Case, allow_code: bool = False) -> str:
    """A deck that starts in the steady state, with the unknown of `solve` at its simulated value."""
    if case.solve:
        findings = examine_solved(case, allow_code)
        if findings.out_of_reach:
            raise InputError(findings.out_of_reach)
        if findings.failure:
            raise findings.failure
        assert findings.simulated is not None
        return deck_of(findings.simulated)
    if is_timed(case):
        return _replay(case, allow_code)
    exact = exact_column(case)
    return deck_of(refined_column(case, exact, allow_code))


def deck_of(simulated: SimulatedColumn) -> str:
    if simulated.simulation.replay:
        return simulated.simulation.replay()
    return steady_deck(simulated.circuit, simulated.simulation)


def _replay(case: Case, allow_code: bool) -> str:
    from spicebench.control.run import replay_deck

    topology_of(case).permit(case, allow_code)
    return replay_deck(case, circuit_of, allow_code)
