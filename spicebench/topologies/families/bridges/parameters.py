"""What the cases of the dual and the series converter share."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from pydantic import Field

from spicebench.case.problems import Problem
from spicebench.case.quantities import BOUNDARY_QUANTITIES, NO_LOAD_QUANTITIES, RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier import RectifierCase
from spicebench.case.rectifier.transformer import TRANSFORMER_QUANTITIES


class BridgesCase(RectifierCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {
        name: quantity
        for name, quantity in {**RECTIFIER_QUANTITIES, **TRANSFORMER_QUANTITIES}.items()
        if name not in BOUNDARY_QUANTITIES and name not in NO_LOAD_QUANTITIES
    }
    SOURCE_PARTS = ("transformer",)
    SECONDARIES = ("star",)

    phases: int | None = Field(default=None, ge=1, le=3)
    """When left out: 1 if the source has a `voltage`, else 3."""

    @property
    def PHASES(self) -> int:  # type: ignore[override]
        return self.phases or (3 if self.source.line_voltage or self.source.phase_voltage else 1)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.phases == 2:
            yield Problem(("phases",), "is 2. Write 1 or 3.")
        if self.replace:
            yield Problem(("replace",), f"is not available in {self.topology}. Remove it.")
