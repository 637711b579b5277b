"""Reads SPICE text as cards: an element or a dot command each, with its continuation lines."""

import re
from dataclasses import dataclass
from functools import cached_property

from spicebench.runtime.text import printable

_WORD = re.compile(r"(?:\{[^{}]*\}|'[^']*'|\S)+")
_COMMENT = re.compile(r";|\s\$|//")


@dataclass(frozen=True)
class Card:
    text: str
    """On one line, with no comment."""
    nested: bool
    """It is inside a `.subckt`."""
    lines: range

    @cached_property
    def words(self) -> list[str]:
        """In lower case. An expression in braces or quotes is one word."""
        return _WORD.findall(self.text.lower())

    @property
    def name(self) -> str:
        return self.text.split()[0]

    @property
    def kind(self) -> str:
        """An element's letter, or the whole of a dot command, in lower case."""
        return (self.name if self.text[0] == "." else self.text[0]).lower()

    @property
    def subcircuit(self) -> str:
        """The one that an X card calls."""
        head = re.split(r"params:|\S*\s*=", self.text.lower(), maxsplit=1)[0].split()
        return head[-1] if head else ""


def lines_of(text: str) -> list[str]:
    """With nothing in them that ngspice could take for another line end."""
    return [printable(line).strip() for line in text.splitlines()]


def cards_of(text: str) -> list[Card]:
    cards: list[Card] = []
    depth = 0
    for number, line in enumerate(lines_of(text)):
        line = _COMMENT.split(f" {line}", maxsplit=1)[0].strip()
        if not line or line[0] == "*":
            continue
        if line[0] == "+" and cards:
            last = cards.pop()
            cards.append(Card(f"{last.text} {line[1:]}", last.nested, range(last.lines.start, number + 1)))
            continue
        cards.append(Card(line, depth > 0, range(number, number + 1)))
        depth += {".subckt": 1, ".ends": -1}.get(cards[-1].kind, 0)
    return cards
