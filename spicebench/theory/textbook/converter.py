"""What the formulas need to know about a converter."""

import cmath
import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

Freewheel = Literal["none", "diode", "main_valves", "other_valves"]
"""What carries the load current when the output would go negative."""


@dataclass(frozen=True)
class Converter:
    """A converter as a train of equal pulses, each driven by the voltage `Vp sin(theta)`.

    Formulas given here may use `Vm`, the peak voltage of one phase or half-winding.
    """

    line: tuple[float, ...]
    """For each pulse of a period, the first line's current over the output current."""
    piv: str
    """The highest reverse voltage that the supply puts on a valve."""
    crest: str = "Vm"
    """Vp, the peak of the voltage that drives a pulse."""
    phases: int = 1
    group: int | None = None
    """How many valves take turns to carry the output current, if not one for each pulse."""
    valves_in_series: int = 1
    lines_in_series: int = 1
    """How many source impedances the output current passes through."""
    swing: float = 1
    """The change of a line's current in a commutation, over the output current."""
    winding: tuple[float, ...] | None = None
    """As `line`, for a winding that feeds the valves, if its current is not the line's."""
    windings: int | None = None
    """How many such windings there are, if not one for each phase."""
    winding_voltage: str = "vs_rms"
    freewheel: Freewheel = "none"
    half_controlled: bool = False
    """Three thyristors over three diodes. Below 60°, a diode commutates within each pulse."""

    @cached_property
    def pulses(self) -> int:
        return len(self.line)

    @property
    def turns(self) -> int:
        """One main valve conducts for one turn in this many."""
        return self.group or self.pulses

    @cached_property
    def natural_point(self) -> str:
        """The angle that alpha counts from; empty where that is the zero of the driving voltage."""
        if self.pulses <= 2 or self.half_controlled:
            return ""
        return {3: "pi/6", 6: "pi/3"}.get(self.pulses, "pi/2 - pi/p")

    def line_gain(self, order: int) -> float:
        """A harmonic of the line current, over that of a single pulse in each period."""
        return _gain(self.line, order)


@cache
def _gain(weights: tuple[float, ...], order: int) -> float:
    turn = cmath.exp(2j * math.pi * order / len(weights))
    return round(abs(sum(weight * turn**k for k, weight in enumerate(weights))), 12)


SINGLE_PHASE_BRIDGE = Converter(line=(1, -1), piv="Vm", valves_in_series=2, swing=2)
SIX_PULSE_BRIDGE = Converter(
    line=(1, 1, 0, -1, -1, 0),
    piv="Vp",
    crest="sqrt(3)*Vm",
    phases=3,
    group=3,
    valves_in_series=2,
    lines_in_series=2,
)
