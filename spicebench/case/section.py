"""The base of every mapping in a case file."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import islice
from typing import Any, Literal, Self, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ModelWrapValidatorHandler, ValidationError, model_validator

from spicebench.case.problems import (
    MISSING,
    MOST_PROBLEMS,
    Place,
    Problem,
    folded,
    nearest,
    problems_in,
    refusal,
    spelled,
    suggestion,
)
from spicebench.case.synonyms import meant, same_choice
from spicebench.case.units import Unit


class Section(BaseModel):
    """Immutable, and strict about its keys. A field's docstring is its description in the schema.

    Keys and words are read in any letter case, and a key with no value counts as left out.
    """

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        defer_build=True,
        coerce_numbers_to_str=True,
    )

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        """Rewrite the entries in place before their fields read them, and yield what is wrong."""
        yield from ()

    def conflicts(self) -> Iterator[Problem]:
        """What is wrong between fields, once each of them is valid."""
        yield from ()

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, given: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(given, Mapping):
            return handler(given)
        data: dict[str, Any] = {}
        problems = _first(_take_entries(cls, given, data))
        misspelt = {nearest(str(problem.place[0]), keys_of(cls)) for problem in problems}
        problems += _first(cls.prepare(data))
        if len(problems) > MOST_PROBLEMS:
            raise refusal(problems)
        try:
            section = handler(data)
        except ValidationError as error:
            explained: set[Place] = {(key,) for key in misspelt if key and key not in data}
            explained |= {problem.place for problem in problems}
            others = [_with_keys(cls, p) for p in problems_in(error) if p.place not in explained]
            raise refusal(problems + others) from None
        if problems := problems + ([] if misspelt else _first(section.conflicts())):
            raise refusal(problems)
        return section


@cache
def keys_of(section: type[Section]) -> dict[str, str]:
    """Each key as it is written in a file, and the field that holds it."""
    return {field.alias or name: name for name, field in section.model_fields.items()}


@cache
def parameters_of(section: type[Section]) -> dict[str, Unit]:
    """Every number in a section and in those within it, by dotted path."""
    found: dict[str, Unit] = {}
    for name, field in section.model_fields.items():
        parts = [*field.metadata, *_parts(field.annotation, into_containers=False)]
        if unit := next((part for part in parts if isinstance(part, Unit)), None):
            found[name] = unit
        elif float in parts:
            found[name] = Unit("")
        for part in parts:
            if isinstance(part, type) and issubclass(part, Section):
                found |= {f"{name}.{path}": inner for path, inner in parameters_of(part).items()}
    return found


def _first(problems: Iterator[Problem]) -> list[Problem]:
    return list(islice(problems, MOST_PROBLEMS + 1))


def _take_entries(
    section: type[Section], given: Mapping[Any, Any], data: dict[str, Any]
) -> Iterator[Problem]:
    """Put the entries into `data` as the section spells them, and yield the keys that it does not have."""
    keys = keys_of(section)
    for written, value in given.items():
        key = written if written in keys else spelled(written, keys)
        if key is None and section.model_config.get("extra") == "allow":
            data[written] = value
        elif key is None:
            yield Problem((str(written),), f"is not a key here. {_remedy(section, str(written))}")
        elif key in data:
            yield Problem((str(written),), f"repeats {key}. Keep one of them.")
        elif value is not None:
            data[key] = _with_known_words(value, _words(section, keys[key]))


def _with_keys(section: type[Section], problem: Problem) -> Problem:
    """Where a whole section is missing, say what goes in it."""
    field = section.model_fields.get(str(problem.place[0])) if len(problem.place) == 1 else None
    kind = field.annotation if field and problem.text == MISSING else None
    if isinstance(kind, type) and issubclass(kind, Section):
        return Problem(problem.place, f"{MISSING} Its keys are: {', '.join(keys_of(kind))}.")
    return problem


def _remedy(section: type[Section], key: str) -> str:
    if meant(key, keys_of(section)):
        return suggestion(key, keys_of(section))
    paths = dict.fromkeys(path for own in parameters_of(section) for path in (own, own.rpartition(".")[0]))
    homes = [path for path in paths if folded(path).endswith(f".{folded(key)}")]
    homes = [path for path in homes if path.count(".") == min(home.count(".") for home in homes)]
    if homes := homes or [path for path in parameters_of(section) if folded(path) == folded(key)]:
        return "It belongs, indented, under " + " or ".join(f"{h.rpartition('.')[0]}:" for h in homes)
    return suggestion(key, keys_of(section))


@cache
def _words(section: type[Section], name: str) -> dict[str, Any]:
    """The fixed choices of a field, by their folded spelling."""
    parts = _parts(section.model_fields[name].annotation, into_containers=True)
    return {folded(word): word for part in parts if get_origin(part) is Literal for word in get_args(part)}


def _with_known_words(value: Any, words: dict[str, Any]) -> Any:
    def known(word: Any) -> Any:
        if not words or not isinstance(word, str):
            return word
        return words.get(same_choice(word, words) or folded(word), word)

    if words and isinstance(value, Mapping):
        return {key: known(word) for key, word in value.items()}
    return list(map(known, value)) if words and isinstance(value, list | tuple) else known(value)


def _parts(annotation: Any, *, into_containers: bool) -> Iterator[Any]:
    """An annotation, and all that it is made of."""
    yield annotation
    if into_containers or get_origin(annotation) not in (dict, list, tuple, Mapping):
        for argument in get_args(annotation):
            yield from _parts(argument, into_containers=into_containers)
