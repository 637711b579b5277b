"""A transformer between the source and the valves."""

import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from spicebench.case.problems import Problem
from spicebench.case.quantities import Quantity
from spicebench.case.section import Section
from spicebench.case.units import Henries, Ohms, RmsVolts, Unit, parse_value
from spicebench.errors import InputError

TRANSFORMER_QUANTITIES: Mapping[str, Quantity] = {
    "vsecondary_rms": Quantity("V", "Rms no-load voltage of one secondary phase or half-winding"),
    "isecondary_rms": Quantity("A", "Rms current in one secondary winding"),
    "iprimary_rms": Quantity("A", "Rms current in one primary winding"),
    "va_primary": Quantity("VA", "Rating of the primary windings"),
    "va_mean": Quantity("VA", "Rating of the transformer: the mean of va and va_primary"),
    "tuf_primary": Quantity("", "Utilisation of the primary, p_dc over va_primary"),
    "tuf_mean": Quantity("", "Utilisation of the whole transformer, p_dc over va_mean"),
}


class Transformer(Section):
    """Ideal but for its leakage and resistance, which are per phase and referred to the secondary."""

    ratio: Annotated[float, Unit("", 1e-4, 1e5, typical=2)] | None = None
    """Primary voltage over secondary voltage, line to line in three phases: `10`, `10:1` or `11 kV/400 V`."""
    primary_voltage: RmsVolts | None = None
    """Rated, line to line in three phases. When left out, the source's."""
    secondary_voltage: RmsVolts | None = None
    """Instead of the ratio: at no load, line to line in three phases. A centre tap's is that of one half."""
    primary: Literal["star", "delta"] | None = None
    """The connection in three phases. A star's neutral is joined to the source's."""
    secondary: Literal["star", "delta", "zigzag"] | None = None
    """Likewise, where the converter leaves a choice."""
    inductance: Henries | None = None
    """The leakage."""
    reactance: Ohms | None = None
    """Instead of the inductance."""
    resistance: Ohms = 0.0

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        sides = re.split(r"[:/]", data["ratio"]) if isinstance(data.get("ratio"), str) else ()
        if len(sides) != 2:
            return
        try:
            primary, secondary = (parse_value(side.strip(), "V") for side in sides)
        except InputError:
            primary = secondary = 0.0
        if primary > 0 and secondary > 0:
            data["ratio"] = primary / secondary
        else:
            yield Problem(("ratio",), "needs two positive numbers, as in 10:1 or 11 kV/400 V.")

    def conflicts(self) -> Iterator[Problem]:
        if self.inductance and self.reactance:
            yield Problem(("reactance",), "says the same as inductance. Keep one of them.")
        if self.ratio and (self.primary_voltage or self.secondary_voltage):
            yield Problem(("ratio",), "says the same as the rated voltages. Keep the ratio or the voltages.")
        elif self.primary_voltage and not self.secondary_voltage:
            yield Problem(("secondary_voltage",), "is missing, and primary_voltage needs it to give a ratio.")

    def connection_conflicts(self, phases: int, secondaries: tuple[str, ...]) -> Iterator[Problem]:
        """For the case's own `conflicts`: `secondaries` are the connections that its converter can take."""
        for key in ("primary", "secondary"):
            if phases == 1 and getattr(self, key):
                yield Problem(("transformer", key), "is a three-phase connection. Remove it.")
        if phases > 1 and self.secondary and self.secondary not in secondaries:
            remedy = f"Write {' or '.join(secondaries)}." if secondaries else "Remove it."
            yield Problem(("transformer", "secondary"), f"cannot be {self.secondary} here. {remedy}")

    def step_down(self, supplied: float) -> float:
        """The ratio, on a source of `supplied` volts rms, line to line in three phases."""
        if self.secondary_voltage:
            return (self.primary_voltage or supplied) / self.secondary_voltage
        return self.ratio or 1.0

    def leakage(self, omega: float) -> float:
        """The leakage inductance (H)."""
        return self.reactance / omega if self.reactance else self.inductance or 0.0
