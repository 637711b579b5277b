"""The `events` section: parameters that change during a run."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar

from pydantic import ConfigDict

from spicebench.case.controller import MOST_CHANNELS, any_quantity
from spicebench.case.parameters import replaced, value_at
from spicebench.case.problems import Problem, spelled, suggestion
from spicebench.case.section import Section, parameters_of
from spicebench.case.units import Seconds
from spicebench.errors import InputError

C = TypeVar("C", bound=Section)

MOST_EVENTS = 100
CONTROLLER_PARAMETERS = "controller.parameters."
_FIXED = ("controller.", "duration", "solve.", "reference.")


class Event(Section):
    """A time, and the values that change then, written as in the case: `{at: 0.1 s, load: {R: 5 ohm}}`."""

    model_config = ConfigDict(extra="allow")

    at: Seconds

    def entries(self) -> Iterator[tuple[str, Any]]:
        """Each dotted path with its value, as they were written."""
        return _leaves("", self.model_extra or {})


def in_order(events: Iterable[Event]) -> list[Event]:
    return sorted(events, key=lambda event: event.at)


def changes(case: Section, event: Event) -> dict[str, float]:
    """The SI values that an event sets, by dotted path."""
    return dict(_read(case, path, written) for path, written in event.entries())


def apply_events(case: C, events: Iterable[Event]) -> C:
    """The case with the values that these events leave behind."""
    for event in in_order(events):
        for path, value in changes(case, event).items():
            own = path.startswith(CONTROLLER_PARAMETERS)  # Then the last key may hold dots.
            case = replaced(case, path.split(".", 2 if own else -1), value)
    return case


def event_problems(case: Section, events: Sequence[Event], duration: float | None) -> Iterator[Problem]:
    """What is wrong with a case's events, and with the duration that they or a controller need."""
    if not duration and (events or value_at(case, "controller") or duration is not None):
        yield Problem(("duration",), "is needed, above 0: how long to simulate, as in `duration: 0.5 s`.")
    if len(events) > MOST_EVENTS:
        yield Problem(("events",), f"has more than {MOST_EVENTS} entries, which is the limit.")
        return
    for index, event in enumerate(events):
        if duration and not 0 < event.at < duration:
            text = f"is {event.at:g} s, outside the run. Give a time between 0 and {duration:g} s."
            yield Problem(("events", index, "at"), text)
        if not any(event.entries()):
            yield Problem(("events", index), "changes nothing. Add a new value, as in load: {R: 5 ohm}.")
        for path, written in event.entries():
            try:
                _read(case, path, written)
            except InputError as error:
                yield Problem(("events", index, *path.split(".")), str(error))


def _leaves(prefix: str, entries: Mapping[Any, Any]) -> Iterator[tuple[str, Any]]:
    for key, value in entries.items():
        if isinstance(value, Mapping) and prefix.count(".") < 4:
            yield from _leaves(f"{prefix}{key}.", value)
        else:
            yield f"{prefix}{key}", value


def _read(case: Section, written_path: str, written: Any) -> tuple[str, float]:
    names = list(islice(value_at(case, "controller.parameters") or (), MOST_CHANNELS))
    for prefix in (CONTROLLER_PARAMETERS, "parameters."):
        if name := spelled(written_path, [prefix + name for name in names]):
            return CONTROLLER_PARAMETERS + name.removeprefix(prefix), any_quantity(written)
    units = {
        path: unit
        for path, unit in parameters_of(type(case)).items()
        if not path.startswith(_FIXED) and value_at(case, path) is not None
    }
    if path := spelled(written_path, units):
        return path, units[path].parse(written)
    choices = [*units, *(f"parameters.{name}" for name in names)]
    raise InputError(f"is not a number that this case gives. {suggestion(written_path, choices)}")
