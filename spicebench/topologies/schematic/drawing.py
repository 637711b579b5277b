"""Parts, wires and texts on a grid.

There x runs right and y up, and a symbol is one unit long. A dot appears wherever three ends meet or an end
lands on a wire; wires that merely cross are not joined.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal

Point = tuple[float, float]
Kind = Literal[
    "R", "L", "C", "ac", "dc", "current", "motor", "diode", "thyristor", "transistor", "switch", "open"
]


@dataclass(frozen=True)
class Part:
    """A diode or a current source points from its start to its end, and a voltage source has + at its start.

    Builders run left to right, and top to bottom. A transistor comes with its antiparallel diode, and always
    has its collector up or to the left. `open` is a gap.
    """

    kind: Kind
    name: str = ""
    """`T1` and `L_s` get subscripts."""
    value: float | str | None = None
    """In the SI unit of its kind, or any text. Builders leave out a part whose value is 0."""
    reverse: bool = False

    @property
    def label_width(self) -> float:
        value = len(self.value) if isinstance(self.value, str) else 0 if self.value is None else 7
        return 0.28 * max(len(self.name), value)


def valves(kind: Kind, *numbers: int) -> list[Part]:
    """Valves named by their numbers: D for diodes, T for thyristors and S for transistors."""
    letter = {"diode": "D", "thyristor": "T"}.get(kind, "S")
    return [Part(kind, f"{letter}{number}") for number in numbers]


@dataclass
class Drawing:
    """What is on the grid."""

    parts: list[tuple[Part, Point, Point, bool]] = field(default_factory=list)
    wires: list[tuple[Point, Point]] = field(default_factory=list)
    texts: list[tuple[str, Point]] = field(default_factory=list)
    arrows: list[tuple[str, Point]] = field(default_factory=list)
    boxes: list[tuple[str, Point, Point]] = field(default_factory=list)

    def place(self, part: Part, start: Point, end: Point, flip: bool = False) -> None:
        """Put a part between two points. Its label is above or to the right, unless `flip`."""
        self.parts.append((part, end, start, flip) if part.reverse else (part, start, end, flip))

    def wire(self, *points: Point) -> None:
        self.wires += [(a, b) for a, b in pairwise(points) if a != b]

    def text(self, text: str, at: Point) -> None:
        """A name or a few words, centred on a point."""
        self.texts.append((text, at))

    def chain(self, parts: Sequence[Part], start: Point, end: Point, flip: bool = False) -> None:
        """Parts in series, evenly spaced; a wire if there are none."""
        if not parts:
            self.wire(start, end)
            return
        (x, y), n = start, len(parts)
        points = [(x + (end[0] - x) * k / n, y + (end[1] - y) * k / n) for k in range(n + 1)]
        for part, (a, b) in zip(parts, pairwise(points), strict=True):
            self.place(part, a, b, flip)
