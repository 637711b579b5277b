"""Turns a case's events into the later values of its circuit's parameters."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from spicebench.case.events import CONTROLLER_PARAMETERS, changes, in_order
from spicebench.case.model import Case
from spicebench.case.rectifier import RectifierCase
from spicebench.case.section import parameters_of
from spicebench.errors import InputError
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.waveforms.state import State

Build = Callable[[Any], Circuit]
"""A topology's way from a case to its circuit."""

ALPHA = "alpha"


def scheduled_circuit(case: Case, build: Build) -> Circuit:
    """The circuit at the start, with a step wherever an event changes one of its parameters."""
    for path in parameters_of(type(case)):
        if case.value_at(path) == math.inf:
            raise InputError(
                f"{path} is `large`, which would never settle in a timed run. Give it a value, such as one "
                "that makes its time constant (L/R or RC) two periods, and a duration of eight time "
                "constants or more. For the steady state alone, remove duration, controller and events."
            )
    first = before = build(case)
    parameters, stage = dict(first.parameters), case
    for time, path, value in _circuit_changes(case):
        if value == stage.value_at(path):
            continue
        stage = stage.with_values({path: value})
        after = build(stage) if math.isfinite(value) else before
        differing = _differing(before, after)
        if not differing or (after.frequency, after.context) != (first.frequency, first.context):
            raise InputError(
                f"the event at {time:g} s changes {path} in a way that needs another circuit. Events can "
                "change resistances, source voltages, EMFs, constant currents, alpha and a controller's "
                "parameters."
            )
        for name, new in differing.items():
            old = parameters.get(name, Parameter(0.0, new.comment))
            steps = {**dict(old.steps), time: new.value}
            parameters[name] = replace(old, steps=tuple(steps.items()))
        before = after
        whole_steps = after.whole_steps and first.whole_steps
        first = replace(first, voltage=max(first.voltage, after.voltage), whole_steps=whole_steps)
    current = max(first.current, before.current)
    return replace(first, parameters=parameters, current=current, start=_start(case, first))


def last_event(case: Case) -> float:
    """Its time, or 0 if there is none."""
    return max((event.at for event in case.events), default=0.0)


def command_changes(case: Case) -> tuple[tuple[float, str, float], ...]:
    """The changes that the circuit does not see: to a controller's parameters, or else to alpha."""
    found = tuple(
        (event.at, path.removeprefix(CONTROLLER_PARAMETERS), value)
        for event in in_order(case.events)
        for path, value in changes(case, event).items()
        if _is_command(path)
    )
    if case.controller and any(ALPHA in changes(case, event) for event in case.events):
        raise InputError("an event cannot set alpha under a controller. Change a parameter of it instead.")
    return found


def _start(case: Case, circuit: Circuit) -> State:
    """A rectifier's own start is a guess at its steady state, which only a constant current needs."""
    if isinstance(case, RectifierCase) and (case.load.I is None or case.load.C):
        return State()
    return circuit.start


def _is_command(path: str) -> bool:
    return path == ALPHA or path.startswith(CONTROLLER_PARAMETERS)


def _circuit_changes(case: Case) -> Iterator[tuple[float, str, float]]:
    for event in in_order(case.events):
        for path, value in changes(case, event).items():
            if not _is_command(path):
                yield event.at, path, value


def _differing(before: Circuit, after: Circuit) -> dict[str, Parameter]:
    """The new value of each parameter that has changed. One that a circuit leaves out is 0."""
    gone = {name: replace(parameter, value=0.0) for name, parameter in before.parameters.items()}
    return {
        name: new
        for name, new in {**gone, **after.parameters}.items()
        if new.value != (before.parameters[name].value if name in before.parameters else 0.0)
    }
