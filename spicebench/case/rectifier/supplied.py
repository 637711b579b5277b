"""A rectifier whose source may stand behind a filter and a transformer."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from spicebench.case.parameters import entry_at
from spicebench.case.problems import Problem, folded
from spicebench.case.quantities import RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier.ac_filter import FILTER_QUANTITIES
from spicebench.case.rectifier.model import RectifierCase
from spicebench.case.rectifier.transformer import TRANSFORMER_QUANTITIES


class SuppliedCase(RectifierCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {
        **RECTIFIER_QUANTITIES,
        **TRANSFORMER_QUANTITIES,
        **FILTER_QUANTITIES,
    }
    SOURCE_PARTS: ClassVar[tuple[str, ...]] = ("filter", "transformer")

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        unknown = entry_at(data, "solve.for") if isinstance(data.get("solve"), Mapping) else None
        if folded(unknown) in ("l", "c", "r") and entry_at(data, "source.filter") is not None:
            name = folded(unknown).upper()
            yield Problem(("solve", "for"), f"is ambiguous. Write load.{name} or source.filter.{name}.")
        yield from super().prepare(data)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        source, ac_filter, transformer = self.source, self.source.filter, self.source.transformer
        if ac_filter is None:
            return
        if not (ac_filter.L or ac_filter.R or source.Ls or source.resistance):
            text = "has no impedance before it, and so filters nothing. Add its L, or source.inductance."
            yield Problem(("source", "filter"), text)
        between = transformer and (transformer.leakage(source.omega) or transformer.resistance)
        limited = between or self.load.L or self.valve.resistance
        if ac_filter.C and self.load.C and self.valves != "diode" and not limited:
            text = "would be switched straight on to load.C by the thyristors. Add load.L between them."
            yield Problem(("source", "filter", "C"), text)
