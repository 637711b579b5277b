"""A harmonic filter between the source's impedance and what it feeds."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, NamedTuple

from spicebench.case.problems import Problem
from spicebench.case.quantities import Quantity
from spicebench.case.section import Section
from spicebench.case.units import Farads, Henries, Ohms, Unit

FILTER_QUANTITIES: Mapping[str, Quantity] = {
    "vfilter_rms": Quantity("V", "Rms voltage of one phase behind an AC filter"),
    "vfilter_thd": Quantity("", "Distortion of the voltage behind an AC filter"),
    "ifilter_rms": Quantity("A", "Rms current in one phase of an AC filter's shunt branches together"),
    "iconverter_rms": Quantity("A", "Rms line current that the converter draws behind an AC filter"),
    "iconverter_thd": Quantity("", "Distortion of the line current behind an AC filter"),
}

TUNED_ORDERS = (3, 5, 7, 11, 13)


class Tuned(Section):
    """R, L and C in series across each phase. Give L or C, and the other is tuned to the harmonic."""

    C: Annotated[float, Unit("F", 1e-12, 1e5, typical=1e-4)] | None = None
    L: Annotated[float, Unit("H", 1e-12, 1e6, typical=1e-2)] | None = None
    """With C too, the branch resonates wherever the two put it."""
    R: Ohms | None = None
    Q: Annotated[float, Unit("", 0.1, 1e4, typical=30)] | None = None
    """Instead of R: the inductor's reactance at resonance, over R."""

    def conflicts(self) -> Iterator[Problem]:
        if not (self.C or self.L):
            yield Problem(("C",), "is missing. Add it, as in 100 uF.")
        if self.Q and self.R is not None:
            yield Problem(("Q",), "says the same as R. Keep one of them.")


class Trap(NamedTuple):
    """A tuned branch, with all its values worked out."""

    order: int
    R: float
    L: float
    C: float


class AcFilter(Section):
    """Per phase: L and R in the line, and then C and the tuned branches from the line to the neutral."""

    L: Henries = 0.0
    R: Ohms = 0.0
    """In series with L."""
    C: Farads = 0.0
    h3: Tuned | None = None
    """A branch tuned to the 3rd harmonic, as in {C: 100 uF, Q: 30}. Likewise h5, h7, h11 and h13."""
    h5: Tuned | None = None
    h7: Tuned | None = None
    h11: Tuned | None = None
    h13: Tuned | None = None

    def conflicts(self) -> Iterator[Problem]:
        if not (self.C or self.traps(1.0)):
            remedy = "Add C, or a tuned branch such as h5: {C: 100 uF}. A choke alone is source.inductance."
            yield Problem((), f"has nothing across the supply. {remedy}")

    def traps(self, omega: float) -> list[Trap]:
        """On a supply of angular frequency `omega`."""
        found = []
        for order in TUNED_ORDERS:
            if branch := getattr(self, f"h{order}"):
                L = branch.L or 1 / ((order * omega) ** 2 * branch.C)
                C = branch.C or 1 / ((order * omega) ** 2 * L)
                found.append(Trap(order, math.sqrt(L / C) / branch.Q if branch.Q else branch.R or 0.0, L, C))
        return found
