"""Dotted paths such as `load.R`, in a case and in the mapping that it is made from."""

from collections.abc import Collection, Mapping
from typing import Any

from spicebench.case.problems import folded, nearest, quoted, spelled
from spicebench.case.section import Section, keys_of
from spicebench.errors import InputError


def find_parameter(name: str, paths: Collection[str]) -> str:
    """The one path that is `name`, or ends in it. `load.R` goes before the deeper `source.filter.R`."""
    if path := name if name in paths else spelled(name, paths):
        return path
    matches = [path for path in paths if folded(path).endswith(f".{folded(name)}")]
    matches = [path for path in matches if path.endswith(f".{name}")] or matches
    depth = min((path.count(".") for path in matches), default=0)
    matches = [path for path in matches if path.count(".") == depth]
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(f"{quoted(name)} is ambiguous. Write {' or '.join(matches)}.")
    close = nearest(name, [*paths, *(path.rpartition(".")[2] for path in paths)])
    remedy = f"Did you mean {close}?" if close else f"Choose from: {', '.join(paths)}."
    raise InputError(f"{quoted(name)} is not a parameter here. {remedy}")


def value_at(section: Any, path: str) -> Any:
    """The value at an exact path, or None."""
    for key in path.split("."):
        section = section.get(key) if isinstance(section, Mapping) else getattr(section, key, None)
    return section


def replaced(section: Any, keys: list[str], value: Any) -> Any:
    """A copy with a value put in under these keys. It is not validated again."""
    if len(keys) > 1:
        value = replaced(value_at(section, keys[0]), keys[1:], value)
    if isinstance(section, Mapping):
        return {**section, keys[0]: value}
    return section.model_copy(update={keys[0]: value})


def entries(section: Section) -> dict[str, Any]:
    """The keys that a section was given, with their validated values."""
    given = section.model_fields_set
    known = {key: getattr(section, name) for key, name in keys_of(type(section)).items() if name in given}
    return known | (section.model_extra or {})


def entry_at(data: Any, path: str) -> Any:
    """What a mapping that is not yet validated has at a path, or None."""
    for key in path.split("."):
        data = entries(data) if isinstance(data, Section) else data
        data = data.get(spelled(key, data)) if isinstance(data, Mapping) else None
    return data


def is_given(data: Any, path: str) -> bool:
    """Whether a mapping that is not yet validated has a value, other than zero, at a path."""
    return entry_at(data, path) not in (None, 0, "0")


def put(data: dict[str, Any], path: str, value: Any) -> None:
    """Set a value in a mapping that is not yet validated. The mappings within it are copied, not changed."""
    first, _, rest = path.partition(".")
    key = spelled(first, data) or first
    inner = data.get(key)
    if not rest:
        data[key] = value
    elif inner is None or isinstance(inner, Mapping | Section):
        data[key] = entries(inner) if isinstance(inner, Section) else dict(inner or {})
        put(data[key], rest, value)
