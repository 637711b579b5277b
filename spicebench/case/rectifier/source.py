"""What feeds a rectifier."""

import math
from collections.abc import Iterator

from spicebench.case.problems import Problem
from spicebench.case.rectifier.ac_filter import AcFilter
from spicebench.case.rectifier.transformer import Transformer
from spicebench.case.section import Section
from spicebench.case.units import Henries, Hertz, Ohms, RmsVolts

NOMINAL_FREQUENCY = 50.0
"""Used where the case gives none, which it may only when no result depends on it (Hz)."""


class Source(Section):
    """A sinusoidal supply. Impedances are per phase, or per half-winding."""

    voltage: RmsVolts | None = None
    """Single-phase: rms, unless written `325 V peak`. A centre tap's is that of one half-winding."""
    line_voltage: RmsVolts | None = None
    """Three-phase: line to line."""
    phase_voltage: RmsVolts | None = None
    """Three-phase: line to neutral."""
    frequency: Hertz | None = None
    """May be left out where no finite inductance, capacitance or time depends on it."""
    inductance: Henries | None = None
    reactance: Ohms | None = None
    """Instead of the inductance."""
    resistance: Ohms = 0.0
    filter: AcFilter | None = None
    """A harmonic filter after that impedance, as in {L: 5 mH, C: 100 uF} or {h5: {C: 100 uF, Q: 30}}."""
    transformer: Transformer | None = None
    """Between the source and the valves, as in {ratio: 2}. The source's values are then the primary's."""

    def conflicts(self) -> Iterator[Problem]:
        if self.inductance and self.reactance:
            yield Problem(("reactance",), "says the same as inductance. Keep one of them.")

    @property
    def rms(self) -> float:
        """Of one phase or half-winding (V)."""
        if self.line_voltage is not None:
            return self.line_voltage / math.sqrt(3)
        return self.voltage or self.phase_voltage or 0.0

    @property
    def peak(self) -> float:
        """Of one phase or half-winding (V)."""
        return math.sqrt(2) * self.rms

    @property
    def f(self) -> float:
        return self.frequency or NOMINAL_FREQUENCY

    @property
    def omega(self) -> float:
        return 2 * math.pi * self.f

    @property
    def Ls(self) -> float:
        return self.reactance / self.omega if self.reactance else self.inductance or 0.0
