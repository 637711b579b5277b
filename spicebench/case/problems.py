"""What is wrong with a case, and where: gathered, so that one reading reports everything."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from pydantic import ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from spicebench.case.synonyms import advice, meant
from spicebench.runtime.text import printable

Place = tuple[str | int, ...]

MISSING = "is missing. Add it."
MOST_PROBLEMS = 20
"""No more are shown. The search ends soon after, since each suggestion takes time."""

_LONGEST_QUOTE = 60
_LONGEST_WORD = 500
_MAPPING = "needs keys with values, as in {key: value}"
_NUMBER = "is not a number"
_WHOLE = "is not a whole number"
_WORDING = {
    **dict.fromkeys(("model_type", "dict_type", "model_attributes_type"), _MAPPING),
    **dict.fromkeys(("list_type", "tuple_type"), "is not a list, as in [a, b]"),
    **dict.fromkeys(("bool_type", "bool_parsing"), "is neither true nor false"),
    **dict.fromkeys(("float_type", "float_parsing", "finite_number"), _NUMBER),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), _WHOLE),
    "string_type": "is not text; put it in quotes",
}


class Problem(NamedTuple):
    place: Place
    """The keys that lead to it."""
    text: str
    """What is wrong, and the remedy."""


def refusal(problems: Iterable[Problem]) -> ValidationError:
    """The error for a validator to raise. Pydantic puts the enclosing keys before each place."""
    details = [
        InitErrorDetails(type=PydanticCustomError("case", "{text}", {"text": text}), loc=place, input=None)
        for place, text in (Problem(tuple(map(_printable_key, p)), printable(t)) for p, t in problems)
    ]
    return ValidationError.from_exception_data("case", details)


def problems_in(error: ValidationError) -> list[Problem]:
    """Pydantic's findings, in words for someone who is editing a case file."""
    problems = []
    for found in error.errors(include_url=False):
        kind, context, given = found["type"], found.get("ctx", {}), found["input"]
        if kind == "missing":
            text = MISSING
        elif kind == "literal_error":
            words = re.findall(r"'([^']*)'", context["expected"]) or [context["expected"]]
            text = f"{quoted(given)} is not a choice here. {suggestion(str(given), words)}"
            if found["loc"][-1:] == ("valves",) and isinstance(given, Mapping | list | tuple):
                text += " To mix them, write thyristor and add replace: {T2: diode}."
        elif kind in _WORDING:
            text = f"{quoted(given)} {_WORDING[kind]}."
        else:
            text = str(context["error"]) if kind == "value_error" else found["msg"]
        problems.append(Problem(found["loc"], text))
    return problems


def folded(word: object) -> str:
    """A key or word without its letter case, and with `_` between its parts."""
    return _folded(str(word)[:_LONGEST_WORD])


@lru_cache(maxsize=4096)
def _folded(word: str) -> str:
    return re.sub(r"[\s-]+", "_", unicodedata.normalize("NFKC", word).strip().lower())


def spelled(word: object, known: Iterable[str]) -> str | None:
    """The known word that this one is: the same, or else the only one that differs just in case."""
    wanted = folded(word)
    matches = [each for each in known if folded(each) == wanted]
    if len(matches) == 1:
        return matches[0]
    return str(word) if word in matches else None


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that a book's word stands for, or else the one that is spelt most like it."""
    by_folded = {folded(each): each for each in known}
    if names := meant(word, by_folded.values()):
        return names[0]
    close = difflib.get_close_matches(folded(word[:_LONGEST_QUOTE]), by_folded, n=1, cutoff=0.7)
    return by_folded[close[0]] if close else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """ "Did you mean ...?", or else the choices."""
    choices = list(known)
    if names := candidates(word, choices):
        return f"Did you mean {' or '.join(names)}? {advice(word, names)}".rstrip()
    return f"Choose from: {', '.join(choices)}."


def candidates(word: str, known: Collection[str]) -> list[str]:
    """What a word that is not known may have been meant as."""
    return meant(word, known) or list(filter(None, [nearest(word, known)]))


def quoted(value: Any) -> str:
    """A user's value, short enough for a message."""
    if value is None:
        return "An empty value"
    if isinstance(value, Mapping | list | tuple):
        return "A set of keys" if isinstance(value, Mapping) else "A list"
    return f'"{shortened(str(value))}"'


def shortened(text: str) -> str:
    return printable(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def _printable_key(key: str | int) -> str | int:
    return shortened(key) if isinstance(key, str) else key
