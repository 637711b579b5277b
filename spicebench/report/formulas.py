"""Typesets a textbook's formulas as MathML: once in symbols, and once with the numbers put in."""

import ast
import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from markupsafe import Markup, escape

from spicebench.theory.formula import FUNCTIONS, OVER_THETA
from spicebench.theory.sheet import Line, Sheet

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_GREEK = "alpha|beta|gamma|delta|theta|mu|pi|rho|sigma|tau|phi|psi|omega|eta"
_USUAL = {"overlap": "mu", "efficiency": "eta"}
_ACRONYMS = {"thd", "pf", "dpf", "ff", "rf", "tuf", "piv", "va"}
_TRIGONOMETRIC = {"sin", "cos", "tan"}
_DIGITS = 5
_THIN = '<mspace width="0.17em"></mspace>'


@dataclass(frozen=True)
class _Piece:
    xml: str
    binding: int = _ATOM
    """How tightly it holds together; a looser piece needs brackets inside a tighter one."""
    starts_with_digit: bool = False


def symbol(line: Line) -> Markup:
    return _math(_curve(line.name) + _bracketed(_name("theta")) if line.curve else _name(line.name))


def in_symbols(line: Line) -> list[Markup]:
    """An equals sign and the formula, in pieces between which a narrow page may break it."""
    match _parse(line.formula):
        case ast.Constant():
            return []
        case ast.Name(name) if _name(name) == _name(line.name):
            return []
    return _in_symbols(line.formula)


def with_numbers(line: Line, sheet: Sheet) -> list[Markup]:
    """The formula with each earlier line's value; empty if that would say nothing new."""
    used = (sheet.lines.get(name) for name in names_in(line.formula) if name != line.name)
    known = {other.name: other for other in used if other and not other.curve}
    tree = _parse(line.formula)
    if not known or isinstance(tree, ast.Name):
        return []
    return _Typesetter(known, degrees=line.unit == "rad" and not line.equation).terms(tree)


@cache
def names_in(formula: str) -> tuple[str, ...]:
    return tuple(node.id for node in ast.walk(_parse(formula or "0")) if isinstance(node, ast.Name))


@cache
def _in_symbols(formula: str) -> list[Markup]:
    return _Typesetter({}).terms(_parse(formula))


@cache
def _parse(formula: str) -> ast.expr:
    return ast.parse(formula.strip(), mode="eval").body


class _Typesetter:
    def __init__(self, known: dict[str, Line], degrees: bool = False) -> None:
        self.known = known
        self.degrees = degrees

    def terms(self, node: ast.expr) -> list[Markup]:
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                return [*self.terms(left), _math(self._next_term(operator, right))]
        return [_math(f'<mo form="infix">=</mo><mrow>{self.piece(node).xml}</mrow>')]

    def piece(self, node: ast.expr) -> _Piece:
        match node:
            case ast.Constant(int(value) | float(value)):
                return _number(value)
            case ast.Name(name) if name in self.known:
                line = self.known[name]
                if self.degrees and line.unit == "rad":
                    return _number(math.degrees(line.value), "°")
                return _number(line.value)
            case ast.Name(name):
                return _Piece(_name(name))
            case ast.UnaryOp(ast.USub(), operand):
                return _Piece(f'<mo form="prefix">−</mo>{self._held(operand, _PRODUCT).xml}', _SUM)
            case ast.BinOp(left, ast.Add() | ast.Sub() as operator, right):
                return _Piece(self.piece(left).xml + self._next_term(operator, right), _SUM)
            case ast.BinOp(left, ast.Mult(), right):
                return self._product(left, right)
            case ast.BinOp(left, ast.Div(), right):
                return _Piece(f"<mfrac>{self._row(left)}{self._row(right)}</mfrac>", _POWER)
            case ast.BinOp(left, ast.Pow(), right):
                base = self._held(left, _ATOM)
                xml = f"<msup><mrow>{base.xml}</mrow>{self._row(right)}</msup>"
                return _Piece(xml, _POWER, base.starts_with_digit)
            case ast.Call(ast.Name(function), arguments):
                return self._call(function, arguments)
        return self._as_written(node)

    def _as_written(self, node: ast.expr) -> _Piece:
        return _Piece(f"<mtext>{escape(ast.unparse(node))}</mtext>", _SUM)

    def _next_term(self, operator: ast.operator, term: ast.expr) -> str:
        sign = "+" if isinstance(operator, ast.Add) else "−"
        return f'<mo form="infix">{sign}</mo>{self._held(term, _PRODUCT).xml}'

    def _product(self, left: ast.expr, right: ast.expr) -> _Piece:
        first, second = self._held(left, _PRODUCT), self._held(right, _PRODUCT)
        if isinstance(left, ast.UnaryOp):  # −a b needs no brackets, but binds like the minus that leads it
            first = self.piece(left)
        # Side by side, 2 and ½ would read as two and a half.
        times = self.known or second.starts_with_digit or second.xml.startswith("<mfrac>")
        between = "<mo>·</mo>" if times else _THIN
        return _Piece(first.xml + between + second.xml, min(first.binding, _PRODUCT), first.starts_with_digit)

    def _call(self, function: str, arguments: list[ast.expr]) -> _Piece:
        if function == "sqrt":
            return _Piece(f"<msqrt>{self._row(arguments[0])}</msqrt>", _POWER)
        if function == "abs":
            return _Piece(f"<mrow><mo>|</mo>{self._row(arguments[0])}<mo>|</mo></mrow>")
        if function in OVER_THETA:
            return self._over_theta(function, *arguments)
        inner = _Typesetter(self.known, function in _TRIGONOMETRIC)
        name = f"arc{function[1:]}" if function[1:] in _TRIGONOMETRIC else function
        listed = "<mo>,</mo>".join(inner._row(argument) for argument in arguments)
        head = f"<mi>{name}</mi>" if function in FUNCTIONS else _curve(function)
        return _Piece(head + _bracketed(listed), _POWER if function in FUNCTIONS else _ATOM)

    def _over_theta(self, function: str, body: ast.expr, start: ast.expr, stop: ast.expr) -> _Piece:
        low, high, theta = self._row(start), self._row(stop), _name("theta")
        held = self._held(body, _PRODUCT).xml
        if function == "integral":
            step = f'{_THIN}<mi mathvariant="normal">d</mi>{theta}'
            return _Piece(f"<mrow><msubsup><mo>∫</mo>{low}{high}</msubsup>{held}{step}</mrow>", _PRODUCT)
        span = f"<mrow>{low}<mo>≤</mo>{theta}<mo>≤</mo>{high}</mrow>"
        return _Piece(f"<munder><mi>{function[:3]}</mi>{span}</munder>{_THIN}{held}", _SUM)

    def _row(self, node: ast.expr) -> str:
        return f"<mrow>{self.piece(node).xml}</mrow>"

    def _held(self, node: ast.expr, binding: int) -> _Piece:
        piece = self.piece(node)
        return piece if piece.binding >= binding else _Piece(_bracketed(piece.xml))


def _bracketed(xml: str) -> str:
    fence = "<mo>" if "<mfrac>" in xml else '<mo stretchy="false">'
    return f"<mrow>{fence}(</mo>{xml}{fence})</mo></mrow>"


def _number(value: float, suffix: str = "") -> _Piece:
    mantissa, _, exponent = f"{abs(value):.{_DIGITS}g}".replace("inf", "∞").partition("e")
    xml, binding = f"<mn>{mantissa}{'' if exponent else suffix}</mn>", _ATOM
    if exponent:
        power = str(int(exponent)).replace("-", "−")
        xml += f"<mo>×</mo><msup><mn>10</mn><mn>{power}</mn></msup>{f'<mi>{suffix}</mi>' if suffix else ''}"
        binding = _PRODUCT
    if value < 0:
        return _Piece(f'<mo form="prefix">−</mo>{xml}', _SUM)
    return _Piece(xml, binding, starts_with_digit=True)


@cache
def _name(name: str) -> str:
    """`alpha` is α, `Vm` and `vdc` are V with a subscript, and a name of several words stays as it is."""
    name = _USUAL.get(name, name)
    if name in _ACRONYMS:
        return f"<mi>{name.upper()}</mi>"
    if match := re.fullmatch(rf"({_GREEK})(?:_(\w+)|(\d+))?", name):
        letter, subscript = unicodedata.lookup(f"GREEK SMALL LETTER {match[1].upper()}"), match[2] or match[3]
    elif name.startswith("valve"):
        letter, subscript = "I", name
    elif match := re.fullmatch(r"([A-Zvi]|[a-z](?=_|\d|$))_?(\w*)", name):
        letter, subscript = match[1].upper() if match[1] in "vipqs" and name != "p" else match[1], match[2]
    else:
        return f"<mi>{escape(name.replace('_', ' '))}</mi>"
    return _subscripted(letter, subscript)


def _curve(name: str) -> str:
    """A waveform keeps its small letter."""
    letter, _, subscript = name.partition("_")
    return _subscripted(letter, subscript)


def _subscripted(letter: str, subscript: str | None) -> str:
    if not subscript:
        return f"<mi>{letter}</mi>"
    return f"<msub><mi>{letter}</mi><mtext>{subscript.replace('_', ',')}</mtext></msub>"


def _math(xml: str) -> Markup:
    return Markup(f'<math displaystyle="true">{xml}</math>')
