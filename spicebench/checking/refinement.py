"""Simulates a case in the quickest way that meets its exact solution."""

from dataclasses import replace

from spicebench.case.model import Case
from spicebench.checking.columns import ExactColumn, SimulatedColumn, is_timed, simulated_column
from spicebench.checking.self_checks import gaps
from spicebench.errors import SimulationError
from spicebench.simulation.settings import FINER, LADDER, ONE_PULSE

PULSE_GAP = 0.5
"""A pulse repeats its own glitches all through the period, so it is held to half the expected error."""


def refined_column(case: Case, exact: ExactColumn, allow_code: bool) -> SimulatedColumn:
    """The first run that is as close to the exact solution as expected, or else the closest.

    A whole period, and then finer steps, remove an error of the method. A wrong deck stays as wrong, and
    fails its self-check.
    """
    if exact.solution is None or is_timed(case):
        return simulated_column(case, exact, allow_code)
    runs: list[SimulatedColumn] = []
    best, least = None, float("inf")
    for ladder in (ONE_PULSE, LADDER, *FINER):
        if ladder is LADDER and best:
            continue  # the deck has no symmetry, so the first run was this one
        try:
            runs.append(run := simulated_column(case, exact, allow_code, ladder))
        except SimulationError:
            if ladder is LADDER:
                raise
            continue
        gap = max(gaps(run, exact).values(), default=0.0)
        if (best is None or gap < least) and (run.simulation.pulses == 1 or gap <= PULSE_GAP):
            best, least = run, gap
        if least <= 1:
            break
    assert best is not None
    periods, seconds = (
        sum(run.simulation.periods for run in runs),
        sum(run.simulation.seconds for run in runs),
    )
    return replace(best, simulation=replace(best.simulation, periods=periods, seconds=seconds))
