"""The types of a case's parameters: each a float in SI units, read from text and held to a range.

To make another: `Torque = Annotated[float, Unit("N·m", min=0)]`.
"""

import math
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic_core import core_schema

from spicebench.case.problems import folded, quoted
from spicebench.case.values import read_value
from spicebench.errors import InputError

_LARGE = ("large", "very_large", "infinite", "infinity", "inf", ".inf", "∞")
_SMALLEST = 1e-15


@dataclass(frozen=True)
class Unit:
    symbol: str
    """An SI symbol, "deg", or "" for a ratio."""
    min: float = -1e12
    max: float = 1e12
    typical: float = 1.0
    sinusoid: bool = False
    """The value is an rms, and may be written as a peak."""
    large: bool = False
    """`large` is allowed, and is held as infinity."""

    def parse(self, written: object) -> float:
        """The value in SI units, if it is in range."""
        if self.large and isinstance(written, str | float) and folded(written) in _LARGE:
            return math.inf
        value = parse_value(written, self.symbol, sinusoid=self.sinusoid)
        if value < 0 <= self.min:
            raise InputError(f"{quoted(written)} is negative. Give a value from {self._range}.")
        if not self.min <= value <= self.max:
            remedy = ", or `large`" if self.large else ""
            raise InputError(f"{quoted(written)} is out of range. Give a value from {self._range}{remedy}.")
        if 0 < abs(value) < _SMALLEST and self.symbol not in ("", "deg"):
            raise InputError(f"{quoted(written)} is too small to simulate. Write 0.")
        return value

    @property
    def stand_in(self) -> float:
        """The value that the unknown of `solve` holds until it is found."""
        return self.typical if self.min <= self.typical <= self.max else (self.min + self.max) / 2

    @property
    def _range(self) -> str:
        return f"{self.min:g} to {self.max:g} {self.symbol}".strip()

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(self.parse, handler(source))

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> dict[str, Any]:
        return {"type": ["number", "string"], "examples": [f"{self.typical:g} {self.symbol}".strip()]}


def parse_value(text: object, unit: str, *, sinusoid: bool = False) -> float:
    """`parse_value("20 mH", "H")` is 0.02. Angles ("deg") are in degrees and ratios ("") are fractions.

    Takes Python numbers too. Raises InputError, with a message that quotes the text.
    """
    value, _, qualifier = read_value(text, unit)
    if sinusoid and qualifier == "dc":
        raise InputError(f"{quoted(text)} is DC, but this is a sinusoid. Give its rms, or add `peak`.")
    if not sinusoid and qualifier in ("rms", "peak"):
        raise InputError(f"{quoted(text)} is marked {qualifier}, but this is no sinusoid. Remove the word.")
    return value / math.sqrt(2) if qualifier == "peak" else value


Volts = Annotated[float, Unit("V", -1e8, 1e8)]
"""Of either sign."""
PositiveVolts = Annotated[float, Unit("V", 0, 1e8)]
RmsVolts = Annotated[float, Unit("V", 1e-6, 1e8, typical=230, sinusoid=True)]
Amperes = Annotated[float, Unit("A", 0, 1e7, typical=10)]
SignedAmperes = Annotated[float, Unit("A", -1e7, 1e7, typical=10)]
Ohms = Annotated[float, Unit("ohm", 0, 1e12)]
Henries = Annotated[float, Unit("H", 0, 1e6, typical=1e-3)]
LargeHenries = Annotated[float, Unit("H", 0, 1e6, typical=1e-2, large=True)]
Farads = Annotated[float, Unit("F", 0, 1e5, typical=1e-3)]
Hertz = Annotated[float, Unit("Hz", 1e-3, 1e9, typical=50)]
Seconds = Annotated[float, Unit("s", 0, 1e6, typical=1e-4)]
Degrees = Annotated[float, Unit("deg", -360, 360, typical=30)]
FiringAngle = Annotated[float, Unit("deg", 0, 180, typical=45)]
Watts = Annotated[float, Unit("W", typical=1e3)]
Ratio = Annotated[float, Unit("", 0, 1e6, typical=0.5)]
"""Not negative; written as a fraction or in %."""
Number = Annotated[float, Unit("")]
"""Of either sign, with no unit."""
