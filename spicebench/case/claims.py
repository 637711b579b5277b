"""A number that the user wants checked."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import Field, WithJsonSchema

from spicebench.case.harmonics import Limit, read_limits, rms_current
from spicebench.case.problems import Problem, folded, quoted, refusal
from spicebench.case.quantities import Quantity
from spicebench.case.section import Section, keys_of
from spicebench.case.units import parse_value
from spicebench.case.values import Reading, read_value
from spicebench.errors import InputError

Verdict = Literal["agrees", "approximation", "wrong", "unverified"]
Written = Annotated[Any, WithJsonSchema({"type": ["number", "string"]})]
"""A value whose unit is that of its quantity, so that it is read only once the quantity is known."""

RELATIVE_TOLERANCE = 0.005
ANGLE_TOLERANCE = 0.5

_PLUS_MINUS = re.compile(r"±|\+/?-")
_LIMIT = re.compile(r"\s*(<=?|≤|>=?|≥)(.*)", re.DOTALL)
_POWER_FACTORS = ("Power factor", "Displacement factor")
_LAGGING = re.compile(r"\(?lag(ging)?\.?\)?\s*$", re.IGNORECASE)
_LEADING = re.compile(r"lead(ing)?\.?\)?\s*$", re.IGNORECASE)
_KINDS = {"rms": ("Rms",), "peak": ("Peak ", "Highest"), "dc": ("Mean",)}


class Claim(Section):
    """A value, or limits, in SI units: angles in degrees and ratios as fractions."""

    value: float | None = None
    text: str = ""
    """The claim as it was written."""
    tolerance: float = 0.0
    """The allowed deviation in the quantity's unit: the one given, or else the default."""
    tolerance_given: bool = False
    min: float | None = None
    max: float | None = None
    limits: dict[int, Limit] = Field(default_factory=dict)
    """Of `harmonics`, by order. The quantity is the highest ratio to them, so its `max` is 1."""
    expect: Verdict = "agrees"
    note: str = ""


class WrittenClaim(Section):
    """A claim in its long form: a value or limits, and what to expect of it."""

    value: Written = None
    """The claimed number, with the digits that it was printed with."""
    tolerance: Written = None
    """In % of the value, or in the quantity's unit. Default: 0.5 %, or half the last digit if more."""
    min: Written = None
    """The lowest value that passes."""
    max: Written = None
    """The highest value that passes."""
    expect: Verdict = "agrees"
    """The verdict that makes the case pass: `wrong` for a known misprint."""
    note: str = ""

    def conflicts(self) -> Iterator[Problem]:
        limited = self.min is not None or self.max is not None
        if self.value is None and not limited:
            yield Problem((), "has no value. Give one, or a limit with min or max.")
        if self.value is not None and limited:
            yield Problem((), "has both a value and a limit. Keep one of them.")


class WrittenLimits(Section):
    """Limits for the harmonics of the line current."""

    limits: dict[Any, Written] = Field(default_factory=dict)
    """By order or range, such as `5` or `15-39 odd`: an rms current, or a percentage."""
    relative_to: Written = None
    """The rms current that percentages are of. Default: the fundamental."""
    expect: Verdict = "agrees"
    """The verdict that makes the case pass."""
    note: str = ""


def read_limits_claim(given: object) -> Claim:
    """The table stands under `limits`, or beside the other keys. Raises pydantic's ValidationError."""
    if isinstance(given, Claim):
        return given
    entries = dict(given) if isinstance(given, Mapping) else {}
    nested = any(folded(key) == "limits" for key in entries)
    if not nested:
        orders = [key for key in entries if folded(key) not in keys_of(WrittenLimits)]
        entries["limits"] = {key: entries.pop(key) for key in orders}
    written = WrittenLimits.model_validate(entries)
    if not written.limits:
        raise refusal([Problem((), "needs a table of limits by order, as in {3: 2.3 A, 5-13 odd: 4 %}.")])
    try:
        rated = None if written.relative_to is None else rms_current(written.relative_to)
    except InputError as error:
        raise refusal([Problem(("relative_to",), str(error))]) from None
    limits, problems = read_limits(written.limits, rated, ("limits",) if nested else ())
    if problems:
        raise refusal(problems)
    text = f"within {len(limits)} limit{'s' if len(limits) > 1 else ''}"
    return Claim(text=text, max=1.0, limits=limits, expect=written.expect, note=written.note)


def read_claim(given: object, quantity: Quantity) -> Claim:
    """Read a claim in its short or long form. Raises pydantic's ValidationError."""
    if isinstance(given, Claim):
        return given
    long_form = isinstance(given, Mapping)
    written = WrittenClaim.model_validate(given if long_form else _long_form(given))
    readings: dict[str, Reading] = {}
    problems = []
    for key in ("value", "min", "max"):
        try:
            if (text := getattr(written, key)) is not None:
                readings[key] = read_quantity(text, quantity)
        except InputError as error:
            problems.append(Problem((key,) if long_form else (), str(error)))
    try:
        tolerance = _tolerance(written.tolerance, readings, quantity.unit)
    except InputError as error:
        problems.append(Problem(("tolerance",), str(error)))
    if "min" in readings and "max" in readings and readings["min"].value > readings["max"].value:
        problems.append(Problem(("min",), "is above max. Swap them."))
    if problems:
        raise refusal(problems)
    values: dict[str, Any] = {key: reading.value for key, reading in readings.items()}
    return Claim(
        **values,
        text=_text(written),
        tolerance=tolerance,
        tolerance_given=written.tolerance is not None,
        expect=written.expect,
        note=written.note,
    )


def read_quantity(written: object, quantity: Quantity) -> Reading:
    """A value of a quantity. The rms of a harmonic, or the peak of a supply, is converted."""
    if quantity.meaning.startswith(_POWER_FACTORS) and isinstance(written, str):
        if _LEADING.search(written):
            raise InputError(
                f"{quoted(written)} is marked leading, which this ratio cannot show. "
                "Remove the word, and claim q: it is negative when the current leads."
            )
        written = _LAGGING.sub("", written)
    reading = value, last_digit, qualifier = read_value(written, quantity.unit)
    if qualifier is None or quantity.meaning.startswith(_KINDS[qualifier]):
        return reading
    if qualifier == "rms" and quantity.meaning.startswith("Peak amplitude"):
        return Reading(value * math.sqrt(2), last_digit * math.sqrt(2), "peak")
    if qualifier == "peak" and quantity.meaning.startswith("Rms value of source."):
        return Reading(value / math.sqrt(2), last_digit / math.sqrt(2), "rms")
    raise InputError(
        f"{quoted(written)} is marked {qualifier}, but the quantity is: {quantity.meaning}. "
        "Remove the word, or claim another quantity."
    )


def _long_form(given: object) -> dict[str, object]:
    """`7 A`, `7 A ± 2 %` and `< 5 %`, as keys."""
    if not isinstance(given, str):
        return {"value": given}
    if limit := _LIMIT.fullmatch(given):
        return {"max" if limit[1][0] in "<≤" else "min": limit[2].strip()}
    return dict(zip(("value", "tolerance"), map(str.strip, _PLUS_MINUS.split(given, 1)), strict=False))


def _tolerance(written: object, readings: dict[str, Reading], unit: str) -> float:
    size = max((abs(reading.value) for reading in readings.values()), default=0.0)
    if written is None:
        if "value" not in readings:
            return 0.0
        floor = ANGLE_TOLERANCE if unit == "deg" else 0.0
        return max(RELATIVE_TOLERANCE * size, readings["value"].last_digit / 2, floor)
    if isinstance(written, str):
        written = _PLUS_MINUS.sub("", written, count=1)
    relative = str(written).strip().lower().endswith(("%", "percent"))
    tolerance = parse_value(written, "" if relative else unit)
    if tolerance < 0:
        raise InputError(f"{quoted(written)} is negative. Remove the sign.")
    if relative and readings and not size:
        raise InputError(f"{quoted(written)} of zero is zero. Give it in {unit or 'a plain number'} instead.")
    if not math.isfinite(tolerance := tolerance * size if relative else tolerance):
        raise InputError(f"{quoted(written)} is too large.")
    return tolerance


def _text(claim: WrittenClaim) -> str:
    if claim.value is not None:
        return str(claim.value).strip()
    if claim.min is not None and claim.max is not None:
        return f"{claim.min} to {claim.max}"
    return f"at most {claim.max}" if claim.min is None else f"at least {claim.min}"
