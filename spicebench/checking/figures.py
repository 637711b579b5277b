"""Each quantity's value in each column, and a table of them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from spicebench.case.quantities import harmonic_order
from spicebench.checking.sizes import largest_by_unit
from spicebench.checking.wording import shown_as_claimed

COLUMNS = ("textbook", "exact", "simulated", "reference")

_DIGITS = 5
_ROUNDING = 1e-10
"""Below this share of the largest value in its unit, a value is a zero with rounding errors."""
_FAINT = 1e-3


@dataclass(frozen=True)
class Figures:
    """One quantity in each column; None where a column has no value."""

    unit: str
    simulated: float | None = None
    exact: float | None = None
    textbook: float | None = None
    reference: float | None = None
    """From another tool's waveforms."""


def values_of(figures: Figures) -> dict[str, float]:
    """By column, where there is one."""
    values = {column: getattr(figures, column) for column in COLUMNS}
    return {column: x for column, x in values.items() if x is not None and math.isfinite(x)}


class Table:
    """The figures as text, alike in the terminal, a notebook and a report."""

    def __init__(
        self, quantities: Mapping[str, Figures], claims: Mapping[str, str], with_reference: bool
    ) -> None:
        """`claims` holds each claim as it was written."""
        self.columns = [column for column in COLUMNS if column != "reference" or with_reference]
        self._quantities, self._claims = quantities, claims
        self._largest = largest_by_unit(
            (figures.unit, x) for figures in quantities.values() for x in values_of(figures).values()
        )
        self._largest[""] = 1.0  # a form factor may be huge

    def cells(self, name: str) -> list[str]:
        """One for each of `columns`, with a dash where there is no value."""
        figures, claim = self._quantities.get(name, Figures("")), self._claims.get(name, "")
        noise = _ROUNDING * self._largest[figures.unit]
        texts = {
            column: shown_as_claimed(x if abs(x) > noise else 0.0, name, figures.unit, claim, _DIGITS)
            for column, x in values_of(figures).items()
        }
        return [texts.get(column, "-") for column in self.columns]

    def worth_listing(self) -> list[str]:
        """The quantities, less the harmonics that are all but absent."""
        return [
            name
            for name, figures in self._quantities.items()
            if not harmonic_order(name)
            or any(abs(x) > _FAINT * self._largest[figures.unit] for x in values_of(figures).values())
        ]
