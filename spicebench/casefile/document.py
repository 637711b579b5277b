"""Reads YAML into plain mappings, lists and text, remembering the line of each key.

Scalars stay text, so that `7.050` keeps its digits and `no` or `1e3` mean what their key makes of them.
The tree is built from the parser's events, so that its size and depth are limited while it is read.
"""

import re
import stat
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.reader import ReaderError

from spicebench.case.problems import Place, Problem, folded, quoted, shortened
from spicebench.casefile.finding import cases_under
from spicebench.casefile.repairs import with_plain_spacing, with_quoted_prose, without_smart_quotes
from spicebench.errors import InputError
from spicebench.runtime.text import decode_text, printable

MOST_BYTES = 1_000_000
MOST_VALUES = 10_000
DEEPEST = 20
_CHARACTERS_A_VALUE = 200
"""A long text counts as several values, so that aliases cannot multiply it."""

_NULLS = ("", "~", "null")
_COLON = re.compile(r"\s*:")


@dataclass
class Document:
    content: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    """Faults that did not stop the reading."""

    def line_of(self, place: Place) -> int | None:
        """The line of a key in any letter case, or of the nearest key around it."""
        for length in range(len(place), 0, -1):
            if line := self.lines.get(place[:length]) or self._by_folded.get(_folded(place[:length])):
                return line
        return None

    @cached_property
    def _by_folded(self) -> dict[Place, int]:
        return {_folded(place): line for place, line in self.lines.items()}


def _folded(place: Place) -> Place:
    return tuple(map(folded, place))


def document_of(content: object) -> Document:
    """Of a mapping made in Python, which is held to the same limits as a file."""
    level, size = [content], 0
    for _ in range(DEEPEST + 1):
        if any(isinstance(value, int) and value.bit_length() > 1024 for value in level):
            raise InputError("The case holds a whole number that is too large for any parameter.")
        size += sum(len(value) for value in level if isinstance(value, Mapping | list | tuple | set))
        if size > MOST_VALUES:
            raise InputError(f"The case is too large: it holds over {MOST_VALUES} values. Remove some.")
        if not (level := [part for value in level for part in _parts(value)]):
            return Document(content)
    raise InputError(f"The case is nested more than {DEEPEST} deep, or holds itself.")


def _parts(value: object) -> list[object]:
    if isinstance(value, Mapping):
        return [*value, *value.values()]
    return list(value) if isinstance(value, list | tuple | set) else []


def read_document(path: Path) -> Document:
    name = printable(str(path))
    written = decode_text(_read_bytes(path, name))
    text = with_plain_spacing(written)
    try:
        try:
            return _Builder(text, name).build()
        except YAMLError:
            return _Builder(with_quoted_prose(text), name).build()
    except YAMLError as error:
        raise InputError(_syntax_message(error, name, written, with_quoted_prose(text))) from None


def _read_bytes(path: Path, name: str) -> bytes:
    try:
        mode = path.stat().st_mode
        if stat.S_ISDIR(mode) and not cases_under(path):
            raise InputError(f"{name}: there are no case files (.yaml or .yml) in this folder.")
        if not stat.S_ISREG(mode):
            kind = "a folder" if stat.S_ISDIR(mode) else "a pipe or a device"
            raise InputError(f"{name}: this is {kind}, not a case file. Name a .yaml file.")
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{name}: there is no such file. Check its name and folder.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', error)}.") from None
    if len(data) > MOST_BYTES:
        raise InputError(f"{name}: is too large: a case file may hold 1 MB. Is this the right file?")
    return data


def _syntax_message(error: YAMLError, name: str, written: str, parsed: str) -> str:
    if isinstance(error, ReaderError):
        line = parsed.count("\n", 0, error.position) + 1
        return f"{name}:{line}: holds a control character. Is this a text file? Save it as plain UTF-8."
    if not isinstance(error, MarkedYAMLError) or error.problem_mark is None:
        return f"{name}: is not valid YAML. `spicebench new bridge` prints a case to start from."
    unclosed = re.search("flow|quoted|simple key", error.context or "") and error.context_mark
    lines = written.split("\n")
    line = min((unclosed or error.problem_mark).line + 1, len(lines))
    if re.search(r"^ *\t", written, re.M) and re.search(r"^ +\S", written, re.M):
        remedy = "The file is indented with both tabs and spaces; use spaces alone."
    elif unclosed and "simple key" not in error.context:
        remedy = "Close every bracket and quote, and put commas between entries."
    else:
        remedy = "Write key: value, line up the keys of a section, and put text with a colon in quotes."
    problem = shortened(error.problem or "")
    return f"{name}:{line}: {quoted(lines[line - 1].strip())} is not valid YAML ({problem}). {remedy}"


class _Builder:
    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        self.events: Iterator[Any] = YAML(typ="base", pure=True).parse(text)
        self.document = Document()
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.size = 0
        self.last: Any = None

    def build(self) -> Document:
        while not isinstance(event := self._next(), events.StreamEndEvent):
            if isinstance(event, events.NodeEvent) and (content := self._node(event, ())) is not None:
                if self.document.content is not None:
                    raise self._refuse(event, "a second YAML document starts here. Keep one case a file.")
                self.document.content = content
        return self.document

    def _next(self) -> Any:
        try:
            self.last = next(self.events)
        except (AssertionError, ValueError, OverflowError) as error:  # A bad directive or escape code.
            raise YAMLError from error
        return self.last

    def _refuse(self, event: Any, text: str) -> InputError:
        return InputError(f"{self.name}:{event.start_mark.line + 1}: {text}")

    def _node(self, event: Any, place: Place) -> Any:
        if len(place) > DEEPEST:
            raise self._refuse(event, f"is nested more than {DEEPEST} deep, which no case needs.")
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                problem = f"the alias *{event.anchor} names no finished anchor"
                raise MarkedYAMLError(problem=problem, problem_mark=event.start_mark)
            value, size = self.anchors[event.anchor]
            self._grow(event, size)
            return value
        if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|bool|map|seq)", str(event.tag)):
            raise self._refuse(event, f"the YAML tag {quoted(event.tag)} has no meaning here. Remove it.")
        before = self.size
        self._grow(event, 1)
        if isinstance(event, events.ScalarEvent):
            self._grow(event, len(event.value) // _CHARACTERS_A_VALUE)
            value = _text_of(event) if event.style or event.value.lower() not in _NULLS else None
        elif isinstance(event, events.SequenceStartEvent):
            value = self._sequence(place)
        else:
            value = self._mapping(place, flow=bool(event.flow_style))
        if event.anchor:
            self.anchors[event.anchor] = value, self.size - before
        return value

    def _grow(self, event: Any, size: int) -> None:
        self.size += size
        if self.size > MOST_VALUES:
            raise self._refuse(
                event, f"is too large: over {MOST_VALUES} values once its aliases are expanded. Remove some."
            )

    def _sequence(self, place: Place) -> list[Any]:
        items: list[Any] = []
        while not isinstance(event := self._next(), events.SequenceEndEvent):
            self.document.lines[*place, len(items)] = event.start_mark.line + 1
            items.append(self._node(event, (*place, len(items))))
        return items

    def _mapping(self, place: Place, flow: bool) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        lines, previous, previous_end = self.document.lines, "", -2
        while not isinstance(event := self._next(), events.MappingEndEvent):
            if not isinstance(event, events.ScalarEvent):
                raise self._refuse(event, "a key must be a plain word, as in {R: 10 ohm}.")
            key, start = _text_of(event), event.start_mark.index
            self._grow(event, len(key) // _CHARACTERS_A_VALUE)
            value = self._node(self._next(), (*place, key))
            bare = flow and value is None and not _COLON.match(self.text, event.end_mark.index)
            if bare and start == previous_end + 1 and _splits_number(mapping.get(previous), key):
                mapping[previous] += f",{key}"
                previous_end = event.end_mark.index
                continue
            if bare and previous:
                text = "has no value. If it belongs to the text before the comma, put that in quotes."
                self.document.problems.append(Problem((*place, key), text))
            elif key in mapping:
                text = f"is repeated: line {lines[*place, key]} has it too. Keep one of them."
                self.document.problems.append(Problem((*place, key), text))
            else:
                mapping[key] = value
            lines[*place, key] = event.start_mark.line + 1
            previous, previous_end = key, self.last.end_mark.index
        return _merged(mapping)


def _text_of(scalar: Any) -> str:
    text: str = scalar.value
    if not scalar.style:
        return without_smart_quotes(text)
    # JSON writers escape an emoji as two halves, which no file can be written with until they are joined.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _splits_number(before: Any, after: str) -> bool:
    """Whether YAML has taken the comma of `{L: 0,85 mH}` for the end of an entry."""
    return isinstance(before, str) and before[-1:].isdigit() and after[:1].isdigit()


def _merged(mapping: dict[str, Any]) -> dict[str, Any]:
    """Apply YAML's merge key, `<<: *anchor`."""
    return mapping.pop("<<") | mapping if isinstance(mapping.get("<<"), dict) else mapping
