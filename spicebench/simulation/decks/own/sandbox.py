"""Renders a user's template in Jinja's sandbox, inside a worker that limits its time and memory."""

import contextlib
import dataclasses
import re
import signal
import traceback
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import BaseLoader, Environment, FileSystemLoader, TemplateNotFound, TemplateSyntaxError
from jinja2.environment import TemplateModule
from jinja2.exceptions import SecurityError, UndefinedError
from jinja2.runtime import LoopContext, Macro
from jinja2.sandbox import SandboxedEnvironment
from jinja2.utils import Cycler, Namespace

from spicebench import bundled
from spicebench.case.problems import nearest
from spicebench.errors import InputError
from spicebench.runtime.worker import Worker, WorkerLost
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.decks.templating import environment_of
from spicebench.simulation.own_template import OwnTemplate

CPU_SECONDS = 2.0
WALL_SECONDS = 20.0
"""For what no signal interrupts. It includes starting the worker."""
MOST_MEMORY = 256 << 20
"""Above what the worker holds already (bytes)."""
MOST_CHARACTERS = 200_000

_PLAIN = (str, int, float, bool, list, tuple, dict, set, frozenset, range)
_JINJAS = (LoopContext, Namespace, Cycler, Macro, TemplateModule)
_GIVEN = ("circuit", "settings", "driven", "gate_sources")
"""The fields of a deck that a template only reads."""
_DECLARABLE = re.compile(r"[\w .,#+\-*/()]{0,200}", re.ASCII)
_ENDLESS = "Look for a loop or a value that is far larger than was meant."
_TOO_LONG = f"it gives over {MOST_CHARACTERS:,} characters, the limit. {_ENDLESS}"

_worker = Worker(private_folder=True)


class _Sandbox(SandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """Jinja allows any public attribute, and those of a path or of a numpy number can write files."""
        record = dataclasses.is_dataclass(obj) and not isinstance(obj, type | OwnTemplate)
        return (record or type(obj) in _PLAIN + _JINJAS) and super().is_safe_attribute(obj, attr, value)


def sandboxed(deck: Deck, template: OwnTemplate) -> tuple[Deck, str]:
    """The deck with what the template declared, and the template's text."""
    try:
        declared, body = _worker.call(_render, deck, template, timeout=WALL_SECONDS)
    except WorkerLost as lost:
        raise template.fault(f"rendering was stopped: {lost}. {_ENDLESS}") from None
    return dataclasses.replace(deck, **declared), body


def _render(deck: Deck, template: OwnTemplate) -> tuple[dict[str, Any], str]:
    values = {name: float(parameter.value) for name, parameter in deck.circuit.parameters.items()}
    variables = {**values, **deck.circuit.context, "parameters": values, "deck": deck}
    environment, files = _environment()
    files.own = dict(template.files)
    _limit_memory()
    try:
        with _time_limit():
            body, size = [], 0
            rendering: Any = environment.get_template(template.name).generate(variables)
            for text in rendering:
                body.append(text)
                if (size := size + len(text)) > MOST_CHARACTERS:
                    rendering.throw(InputError(_TOO_LONG))  # from within, so that it gets a line
            declared = {name: value for name, value in vars(deck).items() if name not in _GIVEN}
            _require_plain(declared)
    except Exception as error:
        raise template.fault(_explanation(error, variables), *_place(error, template)) from None
    return declared, "".join(body)


class _Files(BaseLoader):
    """The user's files, as they were read beforehand, and then the bundled ones: nothing else."""

    def __init__(self) -> None:
        self.own: dict[str, str] = {}
        self._bundled = FileSystemLoader(bundled.TEMPLATES)

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        own = self.own.get(template)
        text, path, _ = (
            self._bundled.get_source(environment, template) if own is None else (own, template, None)
        )
        return text, path, lambda: self.own.get(template) == own


@cache
def _environment() -> tuple[_Sandbox, _Files]:
    """One for all templates, since compiling the macros takes longer than simulating a period."""
    environment = environment_of(_Sandbox, files := _Files())
    del environment.globals["lipsum"]
    return environment, files


def _require_plain(declared: Any) -> None:
    """Declared names are written into the deck, after its text has been vetted."""
    if dataclasses.is_dataclass(declared):
        declared = vars(declared)
    if isinstance(declared, dict | list | tuple | set):
        for part in declared.items() if isinstance(declared, dict) else declared:
            _require_plain(part)
    elif not isinstance(declared, int | float | None) and not (
        isinstance(declared, str) and _DECLARABLE.fullmatch(declared)
    ):
        raise InputError(f"{declared!r:.60} cannot be declared to the deck. Use letters, digits and _.")


@cache
def _limit_memory() -> None:
    with contextlib.suppress(ImportError, OSError, ValueError):  # only Linux has both
        import resource

        held = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (held + MOST_MEMORY, held + MOST_MEMORY))


@contextlib.contextmanager
def _time_limit() -> Iterator[None]:
    def interrupt(*_: object) -> None:
        raise InputError(f"rendering takes over {CPU_SECONDS:g} s, the limit. {_ENDLESS}")

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGPROF, interrupt)
    # It repeats, because Jinja swallows any error while it folds constants.
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS, CPU_SECONDS / 10)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _place(error: Exception, template: OwnTemplate) -> tuple[str | None, int | None]:
    """The innermost line of the user's own files."""
    names = dict(template.files)
    if isinstance(error, TemplateSyntaxError) and error.name in names:
        return error.name, error.lineno
    frames = [(frame.f_code.co_filename, line) for frame, line in traceback.walk_tb(error.__traceback__)]
    return next((frame for frame in reversed(frames) if frame[0] in names), (None, None))


def _explanation(error: Exception, variables: dict[str, Any]) -> str:
    said = str(error)[:300].rstrip(".")
    match error:
        case InputError():
            return str(error)
        case TemplateSyntaxError():
            return f"{said}. Check that each {{{{ }}}}, {{% %}} and block here is closed, and its spelling."
        case TemplateNotFound():
            return (
                f"there is no template {said} in the case's folder or among the bundled ones, and no other "
                "folder is read. Name it in quotes, by its path from the case's folder."
            )
        case SecurityError():
            return f"{said}. A template may use only its variables, the macros and `deck`."
        case UndefinedError():
            name = re.fullmatch(r"'(\w+)' is undefined", said)
            return f"{said}. {_definition(name[1], variables) if name else 'Check its spelling.'}"
        case MemoryError() | OverflowError() | RecursionError():
            return f"rendering outgrows its limits of size or depth. {_ENDLESS}"
    return f"{said} ({type(error).__name__}). Check the values and the arguments on this line."


def _definition(name: str, variables: dict[str, Any]) -> str:
    if name in variables:
        return "End each import of macros with the words `with context`."
    homes = {
        macro: path.name
        for path in sorted((bundled.TEMPLATES / "macros").glob("*.j2"), reverse=True)
        for macro in re.findall(r"macro (\w+)", path.read_text(encoding="utf-8"))
    }
    if name in homes:
        return f'Add {{% from "macros/{homes[name]}" import {name} with context %}} above.'
    close = nearest(name, [*variables, *homes])
    return f"Did you mean {close}?" if close else "Add it to the case's parameters, or put it in quotes."
