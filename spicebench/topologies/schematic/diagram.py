"""Lays a circuit out from left to right, stage by stage.

Each builder takes the `Lines` that have been reached, draws a stage on them, and returns those that leave it:

    d = Diagram()
    ac = d.supply(Part("ac", "v_s", 230), phases=3)
    ac = d.series(ac, Part("L", "L_s", 1e-3))
    dc = d.bridge(ac, valves("thyristor", 1, 3, 5), valves("thyristor", 4, 6, 2))
    dc = d.shunt(dc, Part("diode", "D_F", reverse=True))
    d.load(dc, Part("R", "R", 10), Part("L", "L", 0.02), Part("dc", "E", 0))

What the builders do not cover is put on the grid with a `Drawing`'s `place`, `wire` and `text`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from spicebench.topologies.schematic.drawing import Drawing, Part, Point

PITCH = 1.6
"""Between the lines of a three-phase circuit."""
PART = 2.0
"""The room that a part takes, with its leads."""
_VALVE = 1.8
"""Shorter, so that an outer line crosses a leg clear of the valve's end."""


@dataclass(frozen=True)
class Lines:
    """Conductors that have reached `x`, by their heights from the top. The last may be a return."""

    x: float
    ys: tuple[float, ...]
    returns: bool = False
    """The last line is a neutral or a negative rail, which `series` leaves bare."""

    @property
    def live(self) -> tuple[float, ...]:
        return self.ys[:-1] if self.returns else self.ys

    @property
    def middle(self) -> float:
        return (self.ys[0] + self.ys[-1]) / 2


class Diagram(Drawing):
    def supply(
        self, source: Part, phases: int = 1, neutral: bool = False, at: Point = (0, 0), height: float = 2.2
    ) -> Lines:
        """One source between rails `height` apart, two with a centre tap, or a star of three or more."""
        x, y = at
        if phases == 1:
            self.place(source, (x, y + height / 2), (x, y - height / 2), flip=True)
            return self.extend(Lines(x, (y + height / 2, y - height / 2), returns=True), 0.6)
        if phases == 2:
            self.chain([source, source], (x, y + PART), (x, y - PART))
            self.wire((x, y), (x - 1, y), (x - 1, y - 3.2), (x, y - 3.2))
            return self.extend(Lines(x, (y + PART, y - PART, y - 3.2), returns=True), 2.4)
        ys = _heights(y, phases + neutral)
        self.wire((x, ys[0]), (x, ys[-1]))
        lines = self.series(Lines(x, ys, neutral), replace(source, reverse=True))
        for letter, height in zip("abc", ys if phases == 3 else (), strict=False):
            self.text(letter, (lines.x + 0.1, height + 0.35))
        return self.extend(lines, 0.5)

    def extend(self, lines: Lines, length: float = 1) -> Lines:
        for y in lines.ys:
            self.wire((lines.x, y), (lines.x + length, y))
        return replace(lines, x=lines.x + length)

    def series(self, lines: Lines, *parts: Part | None) -> Lines:
        """The same parts in every line but the return, labelled once."""
        for part in _present(parts):
            bare = replace(part, name="", value=None)
            lines = self.each(lines, [part, *[bare] * (len(lines.live) - 1)])
        return lines

    def each(self, lines: Lines, parts: Sequence[Part | None]) -> Lines:
        """One part in each line from the top, and a wire for None or where the parts run out."""
        end = lines.x + max([PART, *(part.label_width + 0.3 for part in _present(parts))])
        for k, y in enumerate(lines.ys):
            self.chain(_present(parts[k : k + 1]), (lines.x, y), (end, y))
        return replace(lines, x=end)

    def shunt(self, lines: Lines, *parts: Part | None) -> Lines:
        """A branch of parts in series across two rails, or a star of such branches under three lines."""
        branch = _present(parts)
        if not branch:
            return lines
        if len(lines.ys) == 2:
            return self.extend(self._across(lines, branch), 1 + max(part.label_width for part in branch))
        top = lines.ys[-1] - 0.2
        star = top - PART * len(branch)
        xs = [lines.x + 0.6 + 1.2 * k for k in range(len(lines.live))]
        for x, y in zip(xs, lines.live, strict=True):
            self.wire((x, y), (x, top))
            bare = [replace(part, name="", value=None) for part in branch]
            self.chain(branch if x == xs[-1] else bare, (x, top), (x, star))
        self.wire((xs[0], star), (xs[-1], star))
        if lines.returns:
            self.wire((lines.x, lines.ys[-1]), (lines.x, star), (xs[0], star))
        return self.extend(lines, xs[-1] - lines.x + 1 + max(part.label_width for part in branch))

    def load(self, lines: Lines, *parts: Part | None) -> None:
        """End the lines: in a branch across two rails, or in a star. An `ac` part makes it a second grid."""
        if len(lines.ys) == 2:
            self._across(lines, _present(parts))
        else:
            lines = self.series(lines, *parts)
            self.wire((lines.x, lines.ys[0]), (lines.x, lines.ys[-1]))

    def midpoint(self, ac: Lines, group: Sequence[Part]) -> Lines:
        """A valve in each line of a supply that has a neutral, with their cathodes joined."""
        ac = self.each(ac, group)
        self.wire((ac.x, ac.ys[0]), (ac.x, ac.live[-1]))
        return self.extend(Lines(ac.x, (ac.ys[0], ac.ys[-1]), returns=True), 0.8)

    def bridge(self, ac: Lines, upper: Sequence[Part], lower: Sequence[Part]) -> Lines:
        """AC to DC: a leg for each line, its valves pointing up. Any part, such as a C, may stand in one."""
        rails = (ac.ys[0] + PART, ac.ys[-1] - PART)
        xs = self._legs(ac.x + 0.6, rails, upper, lower)
        for x, y in zip(xs, ac.ys, strict=False):
            self.wire((ac.x, y), (x, y))
        return self.extend(Lines(xs[-1], rails, returns=True), 1 + upper[-1].label_width)

    def inverter(self, dc: Lines, upper: Sequence[Part], lower: Sequence[Part]) -> Lines:
        """DC to AC: a bridge entered from its rails. Valves point up; `reverse` those that point down."""
        ys = _heights(dc.middle, len(upper), PITCH if len(upper) > 2 else 2.2)
        dc = self.spread(dc, ys[0] - ys[-1] + 2 * PART)
        xs = self._legs(dc.x + 1, (dc.ys[0], dc.ys[1]), upper, lower)
        self.extend(dc, xs[0] - dc.x)
        for x, y in zip(xs, ys, strict=True):
            self.wire((x, y), (xs[-1] + 1.6, y))
        return Lines(xs[-1] + 1.6, ys, returns=len(ys) == 2)

    def block(self, lines: Lines, text: str, out: int | None = None, returns: bool = False) -> Lines:
        """A box for a stage that is not drawn in full. `out` lines leave it; by default, as many as enter."""
        after = lines
        if out is not None:
            after = Lines(
                0, _heights(lines.middle, out, PITCH if out > 2 else 2 * PITCH), returns or out == 2
            )
        left, ys = self.extend(lines, 0.4).x, lines.ys + after.ys
        right = left + 1 + 0.28 * max(map(len, text.splitlines() or [""]))
        self.boxes.append((text, (left, max(ys) + 0.5), (right, min(ys) - 0.5)))
        return self.extend(replace(after, x=right), 0.6)

    def transformer(self, ac: Lines, text: str = "", neutral: bool = False) -> Lines:
        """Two windings in one phase. In three, a box with `text`, such as "Y / Δ", and perhaps a neutral."""
        if len(ac.ys) > 2:
            return self.block(ac, text, len(ac.live) + neutral, neutral)
        ac = self.extend(ac, 0.4)
        (top, bottom), x = ac.ys, ac.x
        self.place(Part("L"), (x, top), (x, bottom))
        self.place(Part("L"), (x + 1, top), (x + 1, bottom), flip=True)
        for core in (x + 0.43, x + 0.57):
            self.wire((core, ac.middle + 0.6), (core, ac.middle - 0.6))
        self.text(text, (x + 0.5, top + 0.5))
        return self.extend(replace(ac, x=x + 1), 0.6)

    def fork(self, lines: Lines, drop: float = 9) -> tuple[Lines, Lines]:
        """The lines, and a copy of them `drop` lower, to feed a second converter."""
        ahead = self.extend(lines, 0.5 * len(lines.ys) + 0.5)
        for k, y in enumerate(lines.ys):
            x = ahead.x - 0.5 * (k + 1)
            self.wire((x, y), (x, y - drop), (ahead.x, y - drop))
        return ahead, replace(ahead, ys=tuple(y - drop for y in lines.ys))

    def stack(self, upper: Lines, lower: Lines) -> Lines:
        """Two DC outputs in series."""
        upper, lower = self._level(upper, lower)
        self.wire((upper.x, upper.ys[-1]), (lower.x, lower.ys[0]))
        return self.extend(Lines(upper.x, (upper.ys[0], lower.ys[-1]), returns=True), 0.8)

    def unstack(self, dc: Lines) -> tuple[Lines, Lines]:
        """The reverse of `stack`: upper and lower rails for two inverters in series."""
        dc = self.spread(dc, 16)
        top, bottom = dc.middle + 0.8, dc.middle - 0.8
        self.wire((dc.x, top), (dc.x, bottom))
        return Lines(dc.x, (dc.ys[0], top), True), Lines(dc.x, (bottom, dc.ys[1]), True)

    def parallel(self, upper: Lines, lower: Lines, reactor: Part | None = None) -> Lines:
        """Two DC outputs in parallel, their positive rails joined through two halves of a reactor."""
        upper, lower = self._level(upper, lower)
        x, top, bottom = upper.x + 1, upper.ys[0], lower.ys[-1]
        tap = (top + upper.ys[-1]) / 2
        self.wire((upper.x, upper.ys[-1]), (upper.x + 0.4, upper.ys[-1]), (upper.x + 0.4, bottom))
        self.wire((upper.x, top), (x, top), (x, tap + PART))
        self.chain(_present([reactor, reactor]), (x, tap + PART), (x, tap - PART))
        self.wire((x, tap - PART), (x, lower.ys[0]), (lower.x, lower.ys[0]))
        self.wire((lower.x, bottom), (x, bottom))
        return self.extend(Lines(x, (tap, bottom), returns=True), 3)

    def current(self, lines: Lines, name: str) -> Lines:
        """Mark the current in the top line."""
        self.arrows.append((name, (lines.x + 0.6, lines.ys[0])))
        return self.extend(lines, 1.2)

    def voltage(self, lines: Lines, name: str) -> Lines:
        """Mark the voltage between two rails."""
        for text, y in (("+", lines.ys[0] - 0.5), (name, lines.middle), ("−", lines.ys[-1] + 0.5)):
            self.text(text, (lines.x + 0.4, y))
        return self.extend(lines, 1.2)

    def spread(self, dc: Lines, height: float) -> Lines:
        """Move two rails apart, if they are closer than `height`."""
        if dc.ys[0] - dc.ys[-1] >= height - 1e-9:
            return dc
        ys = (dc.middle + height / 2, dc.middle - height / 2)
        for old, new in zip(dc.ys, ys, strict=True):
            self.wire((dc.x, old), (dc.x, new))
        return self.extend(replace(dc, ys=ys), 0.8)

    def _across(self, dc: Lines, branch: Sequence[Part]) -> Lines:
        dc = self.extend(self.spread(dc, 1.5 * len(branch)), 0.6)
        self.chain(branch, (dc.x, dc.ys[0]), (dc.x, dc.ys[1]))
        return dc

    def _legs(
        self, x: float, rails: tuple[float, float], upper: Sequence[Part], lower: Sequence[Part]
    ) -> list[float]:
        (top, bottom), xs = rails, []
        for high, low in zip(upper, lower, strict=True):
            wide = high.kind == "transistor"
            xs.append(x := x + 0.6 * wide)
            self.place(high, (x, top - _VALVE), (x, top))
            self.wire((x, top - _VALVE), (x, bottom + _VALVE))
            self.place(low, (x, bottom), (x, bottom + _VALVE))
            x += 1.3 + 0.6 * wide + max(high.label_width, low.label_width)
        for y in rails:
            self.wire((xs[0], y), (xs[-1], y))
        return xs

    def _level(self, a: Lines, b: Lines) -> tuple[Lines, Lines]:
        x = max(a.x, b.x)
        return self.extend(a, x - a.x), self.extend(b, x - b.x)


def _present(parts: Sequence[Part | None]) -> list[Part]:
    return [part for part in parts if part is not None and part.value != 0]


def _heights(middle: float, count: int, pitch: float = PITCH) -> tuple[float, ...]:
    return tuple(middle + pitch * ((count - 1) / 2 - k) for k in range(count))
