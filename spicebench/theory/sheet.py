"""A textbook calculation, line by line. The formula that is shown is the one that was evaluated."""

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from spicebench.theory import calculus
from spicebench.theory.formula import Formula, compiled

_WORD = re.compile(r"\w+")
_NO_VALUE = (ArithmeticError, ValueError, KeyError, TypeError)
"""A KeyError is for a line that the sheet lacks, and a TypeError for a complex value."""


class Assumption(NamedTuple):
    """Something that a formula takes for granted."""

    key: str
    """Names the test of whether it holds, such as `continuous`, `ripple_free` or `small_ripple`."""
    text: str
    """A noun phrase: "continuous conduction"."""


class Line(NamedTuple):
    name: str
    value: float
    """In SI units, with angles in radians, as the formulas use them."""
    unit: str = ""
    """An SI symbol, or "rad". A line named after a quantity has that quantity's unit."""
    formula: str = ""
    """A Python expression over earlier lines; empty for a given value."""
    equation: bool = False
    """The value is the root of `formula`, which then mentions the line's own name."""
    assumptions: tuple[Assumption, ...] = ()
    curve: bool = False
    """The formula is a function of `theta`, and the line has no value of its own."""


@dataclass
class Sheet:
    """One method of calculation. A line named after a quantity is that quantity's textbook value."""

    method: str
    lines: dict[str, Line] = field(default_factory=dict)

    def __getitem__(self, name: str) -> float:
        return self.lines[name].value

    def given(self, name: str, value: float, unit: str = "") -> None:
        self.lines[name] = Line(name, value, unit)

    def let(self, name: str, formula: str, unit: str = "", assuming: tuple[Assumption, ...] = ()) -> None:
        """Add a line, which inherits the assumptions of those it uses.

        A formula that has no real value, or that uses a line which has none, is left off the sheet.
        """
        if formula == "0":  # most harmonics
            self.lines[name] = Line(name, 0.0, unit, formula, False, assuming)
            return
        code = compiled(formula)
        try:
            arguments, assuming = self._arguments(code, assuming)
            if code.plain:
                value = float(code.function(*arguments))
            else:
                with np.errstate(all="ignore"):
                    value = float(code.function(*arguments))
        except _NO_VALUE:
            return
        if math.isfinite(value):
            self.lines[name] = Line(name, value, unit, formula, False, assuming)

    def curve(self, name: str, formula: str, unit: str = "", assuming: tuple[Assumption, ...] = ()) -> None:
        """Add a function of `theta`, which later lines call: `integral(i(theta)**2, alpha, beta)`."""
        try:
            _, assuming = self._arguments(compiled(formula, "theta"), assuming)
        except _NO_VALUE:
            return
        self.lines[name] = Line(name, math.nan, unit, formula, assumptions=assuming, curve=True)

    def root(
        self, name: str, formula: str, start: float, stop: float, assuming: tuple[Assumption, ...] = ()
    ) -> None:
        """Add the first angle after `start` at which `formula` falls to zero, if there is one by `stop`."""
        self.drop(name)
        code = compiled(formula, name)
        try:
            arguments, assuming = self._arguments(code, assuming)
            with np.errstate(all="ignore"):
                angle = calculus.first_fall(partial(code.function, *arguments), start, stop)
        except _NO_VALUE:
            return
        if angle is not None:
            self.lines[name] = Line(name, angle, "rad", formula, True, assuming)

    def drop(self, *names: str) -> None:
        for name in names:
            self.lines.pop(name, None)

    def rename(self, names: Mapping[str, str]) -> None:
        """Give lines other names, also where formulas use them."""

        def renamed(text: str) -> str:
            return _WORD.sub(lambda word: names.get(word[0], word[0]), text)

        lines = [
            line._replace(name=renamed(line.name), formula=renamed(line.formula))
            for line in self.lines.values()
        ]
        self.lines = {line.name: line for line in lines}

    def assume(self, assumption: Assumption, names: Iterable[str]) -> None:
        """Add an assumption to lines that are already there."""
        for line in [self.lines[name] for name in names]:
            self.lines[line.name] = line._replace(assumptions=(*line.assumptions, assumption))

    def reported(self, name: str) -> float | None:
        """A line's value as results give it, with angles in degrees."""
        line = self.lines.get(name)
        if line is None:
            return None
        return math.degrees(line.value) if line.unit == "rad" else line.value

    def reworked(self, name: str, reported: float) -> "Sheet":
        """The sheet of someone who got this value for a line, and carried on from it without a fault."""
        while self.lines[name].formula in self.lines:  # only another name for an earlier line
            name = self.lines[name].formula
        sheet, changed, unit = Sheet(self.method, dict(self.lines)), {name}, self.lines[name].unit
        sheet.given(name, math.radians(reported) if unit == "rad" else reported, unit)
        for line in self.lines.values():
            if line.name in changed or not line.formula or changed.isdisjoint(compiled(line.formula).symbols):
                continue
            changed.add(line.name)
            if not line.curve:
                del sheet.lines[line.name]
            if not (line.curve or line.equation):
                sheet.let(line.name, line.formula, line.unit)
        return sheet

    def _arguments(
        self, code: Formula, assuming: tuple[Assumption, ...]
    ) -> tuple[list[Any], tuple[Assumption, ...]]:
        """What each symbol of a formula stands for, and `assuming` with the assumptions of those lines."""
        arguments = []
        for symbol in code.symbols:
            line = self.lines[symbol]
            arguments.append(self._function(line) if line.curve else line.value)
            if line.assumptions and line.assumptions != assuming:
                assuming += line.assumptions
        return arguments, tuple(dict.fromkeys(assuming)) if len(assuming) > 1 else assuming

    def _function(self, curve: Line) -> calculus.Curve:
        code = compiled(curve.formula, "theta")
        return partial(code.function, *self._arguments(code, ())[0])
