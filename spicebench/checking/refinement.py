"""Simulates a case in the quickest way that meets its exact solution."""

from dataclasses import replace

from spicebench.case.model import Case
from spicebench.checking.columns import ExactColumn, SimulatedColumn, is_timed, simulated_column
from spicebench.checking.self_checks import gaps
from spicebench.errors import SimulationError
from spicebench.simulation.settings import FINER, LADDER, ONE_PULSE


def refined_column(case: Case, exact: ExactColumn, allow_code: bool) -> SimulatedColumn:
    """The first run that is as close to the exact solution as expected, or else the closest of up to five.

    A whole period, and then finer steps, remove an error of the method. A wrong deck stays as wrong, and
    fails its self-check.
    """
    if exact.solution is None or is_timed(case):
        return simulated_column(case, exact, allow_code)
    runs: list[tuple[float, SimulatedColumn]] = []
    for ladder in (ONE_PULSE, LADDER, *FINER):
        if ladder is LADDER and runs and runs[0][1].simulation.pulses == 1:
            continue  # the first run was a whole period already
        try:
            run = simulated_column(case, exact, allow_code, ladder)
        except SimulationError:
            if ladder is LADDER:
                raise
            continue
        runs.append((max(gaps(run, exact).values(), default=0.0), run))
        if runs[-1][0] <= 1:
            break
    _, best = min(runs, key=lambda each: each[0])
    periods, seconds = (sum(getattr(run.simulation, x) for _, run in runs) for x in ("periods", "seconds"))
    return replace(best, simulation=replace(best.simulation, periods=periods, seconds=seconds))
