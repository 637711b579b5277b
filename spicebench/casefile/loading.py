"""Makes a case of the right topology, or says everything that is wrong with it."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from spicebench.case.model import Case
from spicebench.case.parameters import entries, put
from spicebench.case.problems import (
    MOST_PROBLEMS,
    Problem,
    folded,
    nearest,
    problems_in,
    quoted,
    shortened,
    spelled,
    suggestion,
)
from spicebench.case.section import Section, parameters_of
from spicebench.casefile.document import Document, document_of, read_document
from spicebench.casefile.finding import case_file
from spicebench.errors import InputError
from spicebench.runtime.text import printable
from spicebench.topologies.registry import find_topology, topology_names

C = TypeVar("C", bound=Case)

_START = "`spicebench new bridge` prints a case to start from."


def load_case(path: str | os.PathLike[str]) -> Case:
    """Read a case file, or a bundled case by its name. Raises InputError, with a line for each fault."""
    file = case_file(Path(path))
    return _case_from(read_document(file), file)


def as_case(case: Case | Mapping[str, Any] | str | os.PathLike[str]) -> Case:
    """A case from any of the forms that the Python interface takes."""
    if isinstance(case, Case):
        return case
    return make_case(case) if isinstance(case, Mapping) else load_case(case)


def make_case(mapping: Mapping[str, Any], path: Path | None = None) -> Case:
    """A case from the keys of a case file. Files that it names are looked for beside `path`."""
    return _case_from(document_of(mapping), path)


def revalidated(case: C, values: Mapping[str, Any] | None = None) -> C:
    """A copy, checked like a new case, with text or SI values put in at dotted paths or short names."""
    data = entries(case)
    for section in {path.partition(".")[0] for path in parameters_of(type(case))}:
        if isinstance(data.get(section), Section):  # Opened, as `with_values` may have changed it.
            data[section] = entries(data[section])
    for name, value in (values or {}).items():
        put(data, case.parameter_path(name), value)
    try:
        copy = type(case).model_validate(data)
    except ValidationError as error:
        raise _refusal(problems_in(error), Document(), case.path) from None
    copy._path = case.path
    return copy


def topology_named(written: object) -> str:
    """The topology that a user means, in any letter case and in either spelling of "centre"."""
    if name := spelled(folded(written).replace("center", "centre"), topology_names()):
        return name
    raise InputError(f"{quoted(written)} is not a topology. {suggestion(str(written), topology_names())}")


def _case_from(document: Document, path: Path | None) -> Case:
    try:
        data = _with_topology(document.content)
    except _Unreadable as stop:
        raise _refusal([*document.problems, *stop.args], document, path) from None
    try:
        case = _case_type(data).model_validate(data)
    except ValidationError as error:
        raise _refusal(document.problems + problems_in(error), document, path) from None
    if document.problems:
        raise _refusal(document.problems, document, path)
    case._path = path
    return case


def _case_type(data: dict[str, Any]) -> type[Case]:
    """A case with a template has the keys of its topology, and those of a user's own circuit."""
    if not _has_template(data):
        return find_topology(data["topology"]).case_type
    from spicebench.topologies.converters.custom.keys import own_case_type

    return own_case_type(data["topology"], data)


def _has_template(data: dict[Any, Any]) -> bool:
    return data.get(spelled("template", data)) is not None


class _Unreadable(Exception):
    """Holds a Problem that leaves no way to judge the rest of the case."""


def _with_topology(content: Any) -> dict[str, Any]:
    if not isinstance(content, Mapping) or not content:
        fault = "holds no keys with values" if content else "is empty"
        raise _Unreadable(Problem((), f"The case {fault}. {_START}"))
    data = dict(content)
    version = data.get(spelled("format", data))
    if version is not None and str(version) != "1":
        text = (
            f"{quoted(version)} is not a format that this spicebench reads. Upgrade it, or write format: 1."
        )
        raise _Unreadable(Problem(("format",), text))
    key = next((key for key in data if folded(key) == "topology"), None)
    if key is None and (close := nearest("topology", map(str, data))):
        raise _Unreadable(Problem((close,), "is not a key here. Did you mean topology?"))
    if data.get(key) is None and _has_template(data):
        return {"topology": "custom"} | {other: value for other, value in data.items() if other != key}
    if data.get(key) is None:
        raise _Unreadable(Problem(("topology",), f"is missing. Add one of: {', '.join(topology_names())}."))
    try:
        return {"topology": topology_named(data.pop(key))} | data
    except InputError as error:
        raise _Unreadable(Problem(("topology",), str(error))) from None


def _refusal(problems: list[Problem], document: Document, path: Path | None) -> InputError:
    located = [(document.line_of(place), place, text) for place, text in problems[:MOST_PROBLEMS]]
    messages = []
    for line, place, text in sorted(located, key=lambda problem: problem[0] or 0):
        where = f"{path}:{line}: " if line else f"{path}: " if path else ""
        keys = ".".join(shortened(str(key)) for key in place)
        joint = "" if not keys else " " if text[:1].islower() else ": "
        messages.append(printable(where + keys + joint + text))
    if len(problems) > MOST_PROBLEMS:
        messages.append(f"... and more: only {MOST_PROBLEMS} faults are shown at a time.")
    return InputError("\n".join(messages))
