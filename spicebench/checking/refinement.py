"""Simulates a case in the quickest way that meets its exact solution."""

import math
from dataclasses import replace

from spicebench.case.model import Case
from spicebench.checking.columns import ExactColumn, SimulatedColumn, is_timed, simulated_column
from spicebench.checking.self_checks import gaps, stray_currents
from spicebench.errors import NoSteadyState, SimulationError
from spicebench.simulation.settings import FINER, FINER_IN_TIME, LADDER, ONE_PULSE
from spicebench.simulation.steady.shooting import Unbounded

_ON_AN_EDGE = (
    "the ideal circuit has a steady state, but the simulation drifts away from it. It may lie on an edge, "
    "as at alpha = 180°, where the least leakage decides. Try a value just beside this one."
)


def refined_column(case: Case, exact: ExactColumn, allow_code: bool) -> SimulatedColumn:
    """The first run that is as close to the exact solution as expected, or else the closest.

    A whole period, and then finer steps, remove an error of the method. A wrong deck stays as wrong, and
    fails its self-check.
    """
    if exact.solution is None:
        return simulated_column(case, exact, allow_code)
    runs: list[SimulatedColumn] = []
    for ladder in (LADDER, *FINER_IN_TIME) if is_timed(case) else (ONE_PULSE, LADDER, *FINER):
        if ladder is LADDER and runs and runs[0].simulation.pulses == 1:
            continue  # the deck has no symmetry, so the first run was this one
        try:
            runs.append(simulated_column(case, exact, allow_code, ladder))
        except SimulationError as error:
            if ladder is not LADDER:
                continue
            if isinstance(error, Unbounded):
                raise NoSteadyState(_ON_AN_EDGE) from None
            raise
        if _worst_gap(runs[-1], exact, slivers=False) <= 1:
            best = runs[-1]
            break
    else:
        best = min(runs, key=lambda run: (max(_worst_gap(run, exact), 1), _worst_gap(run, exact, False)))
    periods = sum(run.simulation.periods for run in runs)
    seconds = sum(run.simulation.seconds for run in runs)
    return replace(best, simulation=replace(best.simulation, periods=periods, seconds=seconds))


def _worst_gap(run: SimulatedColumn, exact: ExactColumn, slivers: bool = True) -> float:
    if stray_currents(run, exact):
        return math.inf
    return max(gaps(run, exact, slivers).values(), default=0.0)
