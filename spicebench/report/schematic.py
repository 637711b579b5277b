"""Draws a `Diagram` as SVG. schemdraw draws each kind of symbol once, and the page reuses it."""

import math
import re
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any
from xml.etree import ElementTree

from markupsafe import Markup, escape

from spicebench.checking.wording import shown
from spicebench.topologies.schematic.drawing import Drawing, Kind, Part, Point

_SCALE = 28
"""Pixels to a unit of the grid."""
_LINE = 0.54
"""The height of a line of text, in units of the grid."""
_UNITS = {"R": "Ω", "L": "H", "C": "F", "ac": "V", "dc": "V", "current": "A", "motor": "V"}
_CLEARANCE = {"ac": 0.7, "current": 0.7, "motor": 0.7, "dc": 0.6, "transistor": 0.95}


def schematic(diagram: Drawing) -> Markup:
    """An `<svg>` element in the colour of the text around it."""
    canvas = _Canvas()
    for start, end in diagram.wires:
        canvas.wire(start, end)
    for part, start, end, flip in diagram.parts:
        canvas.part(part, start, end, flip)
    for text, (left, top), (right, bottom) in diagram.boxes:
        canvas.wire((left, top), (right, top), (right, bottom), (left, bottom), (left, top))
        canvas.text(
            [_symbol_or_text(line) for line in text.splitlines()], ((left + right) / 2, (top + bottom) / 2)
        )
    for text, at in diagram.texts:
        canvas.text([_symbol_or_text(text)], at)
    for name, (x, y) in diagram.arrows:
        canvas.shapes.append(f'<path class="solid" d="M{_xy((x + 0.15, y))}l-9 -4v8z"/>')
        canvas.text([_symbol_or_text(name)], (x, y + 0.55))
    for point in junctions(diagram):
        canvas.shapes.append(f'<circle class="solid" transform="translate({_xy(point)})" r="2.2"/>')
    return canvas.svg()


def junctions(diagram: Drawing) -> list[Point]:
    """Where three or more conductors meet. A wire that runs through a point counts there as two."""
    wires = [(_snap(a), _snap(b)) for a, b in diagram.wires]
    ends = Counter(point for wire in wires for point in wire)
    ends.update(_snap(point) for _, start, end, _ in diagram.parts for point in (start, end))
    return [p for p, count in ends.items() if count >= 3 or any(_inside(p, a, b) for a, b in wires)]


def _snap(point: Point) -> Point:
    return round(point[0], 3), round(point[1], 3)


def _inside(p: Point, a: Point, b: Point) -> bool:
    if a[0] == p[0] == b[0]:
        return min(a[1], b[1]) < p[1] < max(a[1], b[1])
    return a[1] == p[1] == b[1] and min(a[0], b[0]) < p[0] < max(a[0], b[0])


class _Canvas:
    def __init__(self) -> None:
        self.path: list[str] = []
        self.shapes: list[str] = []
        self.kinds: set[Kind] = set()
        self.extent: list[Point] = []

    def wire(self, *points: Point) -> None:
        self.path.append("M" + "L".join(map(_xy, points)))
        self.extent += points

    def part(self, part: Part, start: Point, end: Point, flip: bool) -> None:
        if part.kind == "transistor" and (start[1], -start[0]) > (end[1], -end[0]):
            start, end = end, start
        length = math.dist(start, end) or 1
        dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        half = _symbol(part.kind)[1] / 2
        self.wire(start, (x - dx * half, y - dy * half))
        self.wire((x + dx * half, y + dy * half), end)
        upright, side = abs(dy) > abs(dx), -1 if flip else 1
        # A symbol's own "up" is turned towards its label, which keeps a gate on the far side.
        mirror = side * (-dy if upright else dx) < 0
        turn = f" rotate({-math.degrees(math.atan2(dy, dx)):.0f}){' scale(1 -1)' * mirror}"
        turn = "" if part.kind == "ac" else turn
        self.kinds.add(part.kind)
        self.shapes.append(f'<use href="#part-{part.kind}" transform="translate({_xy((x, y))}){turn}"/>')
        reach = 1.1 if part.kind == "transistor" else 0.5
        self.extent += [(x - reach, y - reach), (x + reach, y + reach)]
        if part.kind == "motor":
            self.text([Markup("M")], (x, y))
        label, clearance = list(_label(part)), _CLEARANCE.get(part.kind, 0.45)
        if upright:
            self.text(label, (x + side * clearance, y), "end" if flip else "start")
        else:
            self.text(label, (x, y + side * (clearance - 0.05 + _LINE * len(label) / 2)))

    def text(self, lines: list[Markup], at: Point, anchor: str = "middle") -> None:
        for k, line in enumerate(lines):
            x, y = at[0], at[1] + _LINE * ((len(lines) - 1) / 2 - k)
            self.shapes.append(
                f'<text transform="translate({_xy((x, y - 0.16))})" text-anchor="{anchor}">{line}</text>'
            )
            width = 0.3 * len(line.striptags())
            left = x - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
            self.extent += [(left, y - 0.3), (left + width, y + 0.3)]

    def svg(self) -> Markup:
        xs, ys = zip(*self.extent or [(0, 0)], strict=True)
        width, height = (_SCALE * (max(values) - min(values) + 0.4) for values in (xs, ys))
        symbols = "".join(f'<g id="part-{kind}">{_symbol(kind)[0]}</g>' for kind in sorted(self.kinds))
        return Markup(
            f'<svg class="schematic" role="img" aria-label="Schematic" style="--width:{width:.0f}px" '
            f'viewBox="{_xy((min(xs) - 0.2, max(ys) + 0.2))} {width:.0f} {height:.0f}">'
            f'<defs>{symbols}</defs><path d="{"".join(self.path)}"/>{"".join(self.shapes)}</svg>'
        )


def _xy(point: Point) -> str:
    return f"{round(point[0] * _SCALE, 1):g} {round(-point[1] * _SCALE, 1):g}"


def _label(part: Part) -> Iterator[Markup]:
    if part.name:
        yield _symbol_or_text(part.name)
    if isinstance(part.value, str):
        yield escape(part.value)
    elif part.value is not None:
        yield escape(
            "large" if math.isinf(part.value) else shown(part.value, _UNITS.get(part.kind, ""))
        ).replace("-", "−")


def _symbol_or_text(text: str) -> Markup:
    match = re.fullmatch(r"([^\W\d_])(?:_(\w+)|(\d+))?", text)
    if not match:
        return escape(text)
    subscript = Markup('<tspan class="sub" dy="3">{}</tspan>').format(match[2] or match[3] or "")
    return Markup('<tspan class="symbol">{}</tspan>').format(match[1]) + subscript


@cache
def _symbol(kind: Kind) -> tuple[str, float]:
    """A symbol's SVG, centred on the origin and pointing right, and its length between its leads."""
    schemdraw = _schemdraw()
    elements = schemdraw.elements
    element, length = {
        "R": (elements.ResistorIEEE, 1.0),
        "L": (elements.Inductor, 1.0),
        "C": (elements.Capacitor, 0.18),
        "ac": (elements.SourceSin, 1.0),
        "dc": (elements.BatteryCell, 0.19),
        "current": (elements.SourceI, 1.0),
        "motor": (elements.Source, 1.0),
        "diode": (elements.Diode, 0.35),
        "thyristor": (elements.SCR, 0.35),
        "transistor": (elements.BjtNpn2, 1.4),
        "switch": (elements.Switch, 1.0),
        "open": (elements.Gap, 0.6),
    }[kind]
    drawing = schemdraw.Drawing(canvas="svg", show=False, inches_per_unit=_SCALE / 72)
    ends = ((0, -length / 2), (0, length / 2)) if kind == "ac" else ((-length / 2, 0), (length / 2, 0))
    placed = element().endpoints(*ends)
    if kind == "transistor":
        placed.flip()
        drawing.add(elements.Diode().endpoints((-0.7, 0.5), (0.7, 0.5)))
        for x in (-0.7, 0.7):
            drawing.add(elements.Line().endpoints((x, 0), (x, 0.5)))
    drawing.add(placed)
    if kind == "open":
        for end in ends:
            drawing.add(elements.Dot(open=True).at(end))
    shapes = ElementTree.fromstring(drawing.get_imagedata("svg"))
    return "".join(_unstyled(shape) for shape in shapes), length


def _unstyled(shape: ElementTree.Element) -> str:
    """The shape alone, so that the page's style sheet colours it."""
    solid = ' class="solid"' if "fill:black" in shape.attrib.pop("style", "") else ""
    geometry = "".join(f' {name}="{value}"' for name, value in shape.attrib.items())
    return f"<{shape.tag.rpartition('}')[2]}{solid}{geometry}/>"


def _schemdraw() -> Any:
    """Import schemdraw without its matplotlib backend, which takes eight times as long as all the rest."""
    backend = "schemdraw.backends.mpl"
    if "schemdraw" not in sys.modules:
        sys.modules[backend] = None  # type: ignore[assignment]
        try:
            import schemdraw
        finally:
            del sys.modules[backend]
    import schemdraw

    return schemdraw
