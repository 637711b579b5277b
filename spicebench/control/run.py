"""Simulates a case for its duration, with its controller and its events."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from spicebench.case.model import Case
from spicebench.control.link.plan import Plan, Recording
from spicebench.control.link.supervisor import supervise
from spicebench.control.measured import last_periods, waveforms_of
from spicebench.control.planning import (
    first_quiet_period,
    plan_run,
    recorded_signals,
)
from spicebench.control.replay import replayed
from spicebench.control.schedule import Build
from spicebench.control.settling import Settled
from spicebench.control.statistics import require_settled
from spicebench.errors import InputError, SetupError, SimulationError
from spicebench.simulation.circuit import Simulation
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.decks.rendering import render
from spicebench.simulation.engine.calls import too_old_for_transistors
from spicebench.simulation.engine.ngspice import Aborted
from spicebench.simulation.settings import LADDER, PLAIN, Settings
from spicebench.waveforms.record import Waveforms

NOTICEABLE_SCATTER = 0.005
UNLIMITED = 1e6
"""A `trtol` at which ngspice accepts every step."""


def timed_run(case: Case, build: Build, allow_code: bool = False, refine: float = 1.0) -> Simulation:
    """The last whole periods and the whole course. Raises SimulationError unless the run has settled.

    `refine` multiplies the steps of a run that has no controller.
    """
    plan, deck = plan_run(case, build, allow_code, refine)
    quiet = first_quiet_period(case, plan.period)
    if plan.periods - quiet < 2:
        raise SimulationError(
            f"the run is too short to show that it has settled: that takes two whole periods"
            f"{' after the last event' if case.events else ''}. "
            f"Give a duration of at least {(quiet + 2) * plan.period:.4g} s."
        )
    recording, printed, settings = _record(plan, deck)
    _require_changes_seen(plan, recording)
    settled = require_settled(plan, deck, recording, quiet)
    kept = waveforms_of(plan, deck, recording.rows)
    waves = last_periods(plan, deck, kept, settled.periods)
    return Simulation(
        waves=waves,
        periods=plan.periods,
        seconds=recording.seconds,
        drift=settled.drift,
        history=kept if recording.course is None else waveforms_of(plan, deck, recording.course),
        messages=tuple(_messages(plan, recording, waves, settled, printed)),
        circuit=deck.circuit,
        settings=settings,
        replay=partial(replayed, plan, deck, recording.edges, settings),
    )


def replay_deck(case: Case, build: Build, allow_code: bool = False) -> str:
    """A deck for plain `ngspice -b`, with the gates as they were recorded in a run."""
    plan, deck = plan_run(case, build, allow_code)
    if plan.periods < 1:
        raise InputError(f"the duration is less than the period of {plan.period:.4g} s. Give a longer one.")
    if not (plan.controller or plan.changes):
        return replayed(plan, deck, np.empty((0, 3)), _ladder(plan, deck)[0])
    recording, _, settings = _record(plan, deck)
    return replayed(plan, deck, recording.edges, settings)


def _ladder(plan: Plan, deck: Deck) -> tuple[Settings, ...]:
    """Settings to try in turn. The link finds switching instants itself, so no tight error limit has to.

    An open-loop run keeps that limit all the same: it is short, and may be held against the exact solution.
    """
    first = replace(LADDER[0], trtol=1) if plan.controller else LADDER[0]
    return (first, *LADDER[1:], PLAIN) if deck.valves else (PLAIN, LADDER[1])


def _record(plan: Plan, deck: Deck) -> tuple[Recording, str, Settings]:
    """The recording, the controller's last printed line, and the first settings that reached the end."""
    for settings in _ladder(plan, deck):
        # To ngspice's estimate of its error, the corner at an edge would look like a fast transient.
        applied = replace(settings, trtol=UNLIMITED) if plan.resumption == "AFTER_EDGES" else settings
        tried = render(deck.circuit, applied, cycles=plan.duration / plan.period, driven=True)
        # Stopping where a valve's voltage is all but zero can itself be what ngspice fails on.
        watched = () if settings is PLAIN and deck.valves else plan.valves
        attempt = replace(plan, deck=tried.text, signals=recorded_signals(tried), valves=watched)
        try:
            recording, printed = supervise(attempt)
        except Aborted as error:
            failure = error
            continue
        if not np.isfinite(recording.rms).all():
            raise SimulationError("the run gave values that are not finite.")
        return recording, printed, settings
    if "switch" in deck.needs and (reason := too_old_for_transistors()):
        raise SetupError(reason)
    raise failure


def _require_changes_seen(plan: Plan, recording: Recording) -> None:
    for time, name, _ in plan.changes if plan.controller else ():
        if recording.last_read[name] < time - plan.sample_time / 2:
            raise InputError(
                f"the event at {time:g} s changes the parameter {name}, but the controller does not read it "
                f"after that. List {name} in controller.inputs, or read it at every sample."
            )


def _messages(
    plan: Plan, recording: Recording, waves: Waveforms, settled: Settled, printed: str
) -> Iterator[str]:
    if settled.scatter > NOTICEABLE_SCATTER:
        yield f"The run does not repeat exactly: its last periods differ by {100 * settled.scatter:.1f} %."
    for each in plan.inputs:
        highest = each.lowest + each.step * (each.top_code + 1)
        x = waves.signals.get(each.name)
        if each.step and x is not None and not each.lowest - each.step <= x.min() <= x.max() <= highest:
            yield (
                f"The ADC clips {each.name}: it runs from {x.min():.4g} to {x.max():.4g}, and its range in "
                f"controller.adc is {each.lowest:.4g} to {highest:.4g}."
            )
    if plan.controller and (unread := [name for name, time in recording.last_read.items() if time < 0]):
        yield f"The controller never read these parameters, so they had no effect: {', '.join(unread)}."
    if idle := [drive.name for drive in plan.drives if drive.kind == "IDLE"]:
        yield f"No output drives these gates, so they stayed off: {', '.join(idle)}."
    if printed:
        yield f"The controller last printed: {printed}"
