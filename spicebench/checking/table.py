"""A result's figures as the text of a table, alike in the terminal, a notebook and a report."""

import math

from spicebench.case.quantities import harmonic_order
from spicebench.checking.result import COLUMNS, Figures, Result
from spicebench.checking.sizes import largest_by_unit
from spicebench.checking.wording import shown_as_claimed

_DIGITS = 5
_ROUNDING = 1e-10
"""Below this share of the largest value in its unit, a value is a zero with rounding errors."""
_FAINT = 1e-3


def values_of(figures: Figures) -> dict[str, float]:
    """By column, where there is one."""
    values = {column: getattr(figures, column) for column in COLUMNS}
    return {column: x for column, x in values.items() if x is not None and math.isfinite(x)}


class Table:
    def __init__(self, result: Result) -> None:
        self.columns = [column for column in COLUMNS if column != "reference" or result.comparison]
        self._quantities = result.quantities
        self._claims = {judgement.quantity: judgement.claim.text for judgement in result.claims}
        self._largest = largest_by_unit(
            (figures.unit, x) for figures in result.quantities.values() for x in values_of(figures).values()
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
