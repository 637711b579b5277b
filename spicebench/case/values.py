"""Reads a value as engineers type it: `20 mH`, `4k7`, `0,85 mH`, `pi/3`, `325 V peak`."""

import math
import numbers
import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from spicebench.case.problems import quoted
from spicebench.errors import InputError


class Dimension(NamedTuple):
    name: str
    spellings: dict[str, float]
    """Each way to write the unit, in lower case and without separators, and its factor."""


def _same(spellings: str, factor: float = 1.0) -> dict[str, float]:
    return dict.fromkeys(spellings.split(), factor)


_RPM = 2 * math.pi / 60
DIMENSIONS = {
    "V": Dimension("a voltage", _same("v volt volts")),
    "A": Dimension("a current", _same("a amp amps ampere amperes")),
    "ohm": Dimension("a resistance", _same("ohm ohms ω r")),
    "H": Dimension("an inductance", _same("h henry henries henrys")),
    "F": Dimension("a capacitance", _same("f farad farads")),
    "Hz": Dimension("a frequency", _same("hz hertz") | _same("rad/s", 1 / (2 * math.pi))),
    "s": Dimension("a time", _same("s sec second seconds")),
    "deg": Dimension(
        "an angle", _same("deg degs degree degrees °") | _same("rad radian radians", 180 / math.pi)
    ),
    "W": Dimension("a power", _same("w watt watts") | _same("hp", 745.7)),
    "var": Dimension("a reactive power", _same("var vars")),
    "VA": Dimension("an apparent power", _same("va")),
    "": Dimension("a ratio", _same("% percent", 0.01) | _same("pu")),
    "rpm": Dimension("a speed", _same("rpm r/min rev/min /min") | _same("rad/s", 1 / _RPM)),
    "rad/s": Dimension("a speed", _same("rad/s") | _same("rpm r/min rev/min /min", _RPM)),
    "N·m": Dimension("a torque", _same("nm")),
    "V·s/rad": Dimension("a machine constant", _same("vs/rad vs v/rad/s nm/a") | _same("v/rpm", 1 / _RPM)),
}
"""A unit that is not listed is read too, by its own symbol alone."""

_PREFIXES = {
    **{"p": -12, "n": -9, "u": -6, "μ": -6, "m": -3, "k": 3, "meg": 6, "g": 9},
    **{"pico": -12, "nano": -9, "micro": -6, "milli": -3, "kilo": 3, "mega": 6},
}
_NEVER_MEGA = ("H", "F", "s", "A", "deg", "")
_QUALIFIERS = {"rms": "rms", "ac": "rms", "peak": "peak", "pk": "peak", "p": "peak", "dc": "dc"}
_LONGEST = 100

_LOOKALIKES = str.maketrans(dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("º˚", "°") | {"’": "'"})
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_FRACTION = re.compile(r"([+-]?)([0-9]+(?:\.[0-9]+)?)? ?\*? ?(pi|π)?(?: ?/ ?([0-9]+(?:\.[0-9]+)?))?", re.I)
_INFIX = re.compile(r"([+-]?[0-9]+)([pnuμmkKMRr])([0-9]+)(?![0-9.,])")
_NUMBER = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[.,]?[0-9](?:[0-9.,]|[ '_](?=[0-9]{3}(?![0-9])))*)"
    r"(?:(?:[eE]| ?[x×*·] ?10 ?(?:\^|\*\*))(?P<exponent>[+-]?[0-9]{1,3}))?"
)


class Reading(NamedTuple):
    value: float
    last_digit: float
    """What one unit of the last written digit is worth; 0 for an exact fraction."""
    qualifier: str | None
    """`rms`, `peak` or `dc`, if it was written."""


def read_value(written: object, unit: str) -> Reading:
    """Read text or a Python number in an SI unit, "deg", or "" for a ratio."""
    text = _plain_text(written, unit)
    try:
        number, last_digit, suffix = _split_number(text, unit)
        power, factor, qualifier = _read_suffix(suffix, unit, text.removesuffix(suffix).strip())
    except InputError as error:
        raise InputError(f"{quoted(written)} {error}") from None
    if factor == 0.01:  # In decimal, so that 48.3 % is the same float as 0.483.
        power, factor = power - 2, 1.0
    value = float(number.scaleb(power))
    if factor != 1:  # Rounded, so that pi/3 is 60 deg and not a hair less.
        value = float(f"{value * factor:.15g}")
    step = float(last_digit.scaleb(power)) * factor
    if not math.isfinite(value + step):
        raise InputError(f"{quoted(written)} is too large.")
    return Reading(value + 0.0, step, qualifier)


def units_named(written: object) -> list[str]:
    """The units that a value may be in: all for a bare number, and none for what is no number."""
    try:
        symbol = _squeezed(_split_number(_plain_text(written, ""), "")[2])
    except InputError:
        return []
    return [u for u in DIMENSIONS if any(_match_unit(bare, u) for bare, _ in _without_qualifier(symbol, u))]


def _plain_text(written: object, unit: str) -> str:
    if isinstance(written, bool) or not isinstance(written, str | numbers.Real | Decimal):
        raise InputError(f"{quoted(written)} {_not_a_number(unit)}")
    if isinstance(written, int) and written.bit_length() > 1024:  # `str` may refuse it.
        raise InputError("The number is too large.")
    text = str(written)
    if len(text) > _LONGEST:
        raise InputError(f"{quoted(written)} is too long for a number.")
    text = _SUPERSCRIPT.sub(r"^\g<0>", text)
    return " ".join(unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).translate(_LOOKALIKES).split())


def _not_a_number(unit: str) -> str:
    return f"is not a number. Write one such as {f'2.5 {unit}' if unit else '0.25 or 25 %'}."


def _split_number(text: str, unit: str) -> tuple[Decimal, Decimal, str]:
    """The number, the worth of its last digit, and the text after it."""
    fraction = _FRACTION.match(text)
    if fraction and (fraction[3] or (fraction[2] and fraction[4])) and "pico" not in text.lower():
        sign, above, pi, below = fraction.groups()
        if below and not Decimal(below):
            raise InputError("divides by zero.")
        number = Decimal(sign + (above or "1")) * Decimal(math.pi if pi else 1) / Decimal(below or 1)
        suffix = text[fraction.end() :].strip()
        return number, Decimal(0), suffix or ("rad" if pi and unit == "deg" else "")
    if infix := _INFIX.match(text):
        text = f"{infix[1]}.{infix[3]}{infix[2]}{text[infix.end() :]}"
        text = re.sub(r"(?i)r ?(ohms?|ω)$", "R", text)
    match = _NUMBER.match(text)
    if not match:
        raise InputError(_not_a_number(unit))
    number = Decimal(f"{match['sign']}{_plain_digits(match['digits'])}e{match['exponent'] or 0}")
    return number, Decimal(1).scaleb(int(number.as_tuple().exponent)), text[match.end() :].strip()


def _plain_digits(digits: str) -> str:
    """Without thousands separators, and with a decimal point."""
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise InputError(
            "is ambiguous: its comma may mark decimals or thousands. "
            f"Write {digits.replace(',', '.')} or {digits.replace(',', '')}."
        )
    digits = re.sub(r"[ '_]", "", digits)
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9][0-9]{{0,2}}(\{group}[0-9]{{3}})+(\{point}[0-9]*)?", digits):
            return digits.replace(group, "").replace(point, ".")
    raise InputError("is not a number: it has too many points or commas.")


def _read_suffix(suffix: str, unit: str, number: str) -> tuple[int, float, str | None]:
    """The prefix's power of ten, the unit's factor and the qualifier."""
    symbol = _squeezed(suffix)
    for bare, qualifier in _without_qualifier(symbol, unit):
        if found := _match_unit(bare, unit):
            prefix, factor = found
            if prefix == "M" and (unit in _NEVER_MEGA or bare.startswith("MOHM")):
                mega = "" if unit in _NEVER_MEGA else f", or {number} M{unit}"
                raise InputError(f"has M, which is mega. Did you mean {number} m{unit}{mega}?")
            return 6 if prefix == "M" else _PREFIXES.get(prefix.lower(), 0), factor, qualifier
    for other, dimension in DIMENSIONS.items():
        if found := _match_unit(symbol, other):
            remedy = f"Did you mean {number} {found[0]}{unit}?" if unit else "Write a fraction, or use %."
            raise InputError(f"is {dimension.name}, not {_dimension(unit).name}. {remedy}")
    raise InputError(f"has an unknown unit, {quoted(suffix)}. Write it in {unit or '% or as a fraction'}.")


def _without_qualifier(symbol: str, unit: str) -> list[tuple[str, str | None]]:
    words = _QUALIFIERS if unit in ("V", "A") else {}
    endings = [word for word in words if symbol.lower().endswith(word)]
    return [(symbol, None), *((symbol[: -len(word)], words[word]) for word in endings)]


def _match_unit(symbol: str, unit: str) -> tuple[str, float] | None:
    """The prefix as written, and the factor of the spelling that follows it."""
    for spelling, factor in (*_dimension(unit).spellings.items(), ("", 1.0)):
        if symbol.lower().endswith(spelling):
            prefix = symbol[: len(symbol) - len(spelling)]
            if not prefix or prefix.lower() in _PREFIXES:
                return prefix, factor
    return None


def _dimension(unit: str) -> Dimension:
    return DIMENSIONS.get(unit) or Dimension(f"a value in {unit}", {_squeezed(unit).lower(): 1.0})


def _squeezed(symbol: str) -> str:
    return re.sub(r"[ ·⋅*.()^]|(?<=[A-Za-z])-(?=[A-Za-z])", "", unicodedata.normalize("NFKC", symbol))
