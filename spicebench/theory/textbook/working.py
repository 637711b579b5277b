"""A sheet in the making: the case's values under the field's symbols, and the units of its lines."""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from spicebench.case.quantities import RECTIFIER_QUANTITIES, find_quantity
from spicebench.case.rectifier import RectifierCase
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.assumptions import LATCHES
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.motor import add_back_emf

_UNIT_BY_INITIAL = {"V": "V", "E": "V", "I": "A", "R": "Ω", "X": "Ω", "Z": "Ω", "L": "H", "C": "F", "f": "Hz"}
_ANGLES = ("alpha", "theta", "phi", "mu", "sigma")


class Arc(NamedTuple):
    """A stretch of a waveform: an expression in theta, and the formulas of its two ends."""

    curve: str
    start: str
    stop: str


@dataclass(frozen=True)
class Working:
    case: RectifierCase
    converter: Converter
    orders: tuple[int, ...]
    sheet: Sheet

    def __getitem__(self, name: str) -> float:
        return self.sheet[self._worded(name)]

    def __contains__(self, name: str) -> bool:
        return name in self.sheet.lines

    def value(self, name: str) -> float:
        """Zero for a part that the circuit lacks."""
        return self.sheet[name] if name in self.sheet.lines else 0.0

    def fork(self, method: str) -> "Working":
        """A new sheet that starts with the lines so far."""
        return Working(self.case, self.converter, self.orders, Sheet(method, dict(self.sheet.lines)))

    def given(self, name: str, value: float) -> None:
        self.sheet.given(name, value, _unit(name))

    def let(self, name: str, formula: str, *assuming: Assumption) -> None:
        self.sheet.let(name, self._worded(formula), _unit(name), assuming)

    def curve(self, name: str, formula: str, *assuming: Assumption) -> None:
        self.sheet.curve(name, self._worded(formula), _unit(name.upper()), assuming)

    def root(self, name: str, formula: str, start: float, stop: float, *assuming: Assumption) -> None:
        self.sheet.root(name, self._worded(formula), start, stop, assuming)

    def plus(self, symbol: str) -> str:
        """The term ` + E`, or nothing if the sheet has no such line."""
        return f" + {symbol}" if symbol in self else ""

    def minus(self, symbol: str) -> str:
        return f" - {symbol}" if symbol in self else ""

    def total(self, name: str, *symbols: str) -> str:
        """The symbol for the sum of those lines that the sheet has: `name`, added if there are several."""
        present = [symbol for symbol in symbols if symbol in self]
        if len(present) < 2:
            return "".join(present)
        self.let(name, " + ".join(present))
        return name

    @property
    def lossless(self) -> bool:
        """Nothing between the supply and the DC terminals takes power."""
        return "V_f" not in self and "R_f" not in self

    @property
    def impeded(self) -> bool:
        """An impedance in series with the valves slows their commutation."""
        return "X_s" in self or "R_f" in self

    @property
    def next_firing(self) -> float:
        return self["theta_f"] + 2 * math.pi / self.converter.pulses

    @property
    def two_arcs(self) -> bool:
        """A diode of a half-controlled three-phase bridge commutates within each pulse."""
        return self.converter.half_controlled and self["alpha"] < math.pi / 3

    @property
    def freewheels(self) -> bool:
        """A continuous current would spend part of each pulse in the freewheeling path."""
        if self.converter.half_controlled:
            return not self.two_arcs
        return self.converter.freewheel != "none" and self.next_firing > math.pi + 1e-12

    def _worded(self, formula: str) -> str:
        """The formula in fewer symbols, where Vp is simply Vm or the firing instant simply alpha."""
        if "Vp" in formula and self.converter.crest == "Vm":
            formula = formula.replace("Vp", "Vm")
        if "theta_f" in formula and not self.converter.natural_point:
            formula = formula.replace("theta_f", "alpha")
        return formula


def begin(case: RectifierCase, converter: Converter) -> Working:
    """The lines that every method starts from. A part that the circuit lacks gets no line."""
    w = Working(case, converter, tuple(case.harmonics), Sheet(""))
    source, load, valve = case.source, case.load, case.valve
    w.given("vs_rms", source.rms)
    w.let("Vm", "sqrt(2)*vs_rms", *([LATCHES] if valve.holding_current else []))
    w.let("vs_peak", "Vm")
    if converter.crest != "Vm":
        w.let("Vp", converter.crest)
    w.given("p", converter.pulses)
    w.given("f", source.f)
    w.let("omega", "2*pi*f")
    w.given("alpha", 0.0 if case.valves == "diode" else math.radians(case.alpha or 0.0))
    if converter.natural_point:
        w.let("theta_f", f"alpha + {converter.natural_point}")
    parts = {"R": load.R, "L": load.L, "C": load.C, "L_s": source.Ls, "R_s": source.resistance}
    parts |= {} if load.motor else {"E": load.E}
    for symbol, value in {**parts, "V_T": valve.drop, "R_T": valve.resistance}.items():
        if value and math.isfinite(value):
            w.given(symbol, value)
    add_back_emf(w.sheet, load)
    if load.I is not None:
        w.given("I", load.I)
    if "L" in w:
        w.let("X", "omega*L")
    if "L_s" in w:
        w.let("X_s", "omega*L_s")
    if "V_T" in w:
        w.let("V_f", times(converter.valves_in_series, "V_T"))
    counts = {"R_s": converter.lines_in_series, "R_T": converter.valves_in_series}
    if resistances := [times(count, symbol) for symbol, count in counts.items() if symbol in w]:
        w.let("R_f", " + ".join(resistances))
    return w


@cache
def times(factor: float, formula: str) -> str:
    """A product as a book writes it: `idc`, `2*idc`, `sqrt(2/3)*idc`, `idc/3`."""
    for divisor in range(1, 13):
        if math.isclose(factor * divisor, 1):
            return formula if divisor == 1 else f"{formula}/{divisor}"
    if math.isclose(factor, round(factor)):
        return f"{round(factor)}*{formula}"
    for divisor in range(1, 13):
        square = factor**2 * divisor
        if math.isclose(square, 1):
            return f"{formula}/sqrt({divisor})"
        if math.isclose(square, round(square)):
            return f"sqrt({round(square)}{f'/{divisor}' if divisor > 1 else ''})*{formula}"
    return f"{factor:.10g}*{formula}"


def integrals(arcs: list[Arc], integrand: str) -> str:
    """The integral over all the arcs; `{}` in `integrand` stands for an arc's curve."""
    terms = [f"integral({integrand.format(f'({arc.curve})')}, {arc.start}, {arc.stop})" for arc in arcs]
    return terms[0] if len(terms) == 1 else f"({' + '.join(terms)})"


@cache
def _unit(name: str) -> str:
    """A quantity's own unit, or the one that a symbol's letter stands for."""
    if quantity := find_quantity(name, RECTIFIER_QUANTITIES):
        return "rad" if quantity.unit == "deg" else quantity.unit
    if name == "omega":
        return "rad/s"
    return "rad" if name.startswith(_ANGLES) else _UNIT_BY_INITIAL.get(name[0], "")
