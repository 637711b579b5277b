"""What a `wind_diode_hvdc` case says, and what can be claimed about it.

Per-unit values are on the turbines' rating and the source's rated voltage.
"""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar

from pydantic import Field, PrivateAttr

from spicebench.case.controller import completed
from spicebench.case.model import Case
from spicebench.case.problems import Problem
from spicebench.case.quantities import RECTIFIER_QUANTITIES, Quantity
from spicebench.case.section import Section
from spicebench.case.units import Ohms, RmsVolts, Unit

GROUPS = (1, 2)
DEFAULT_DURATION = 0.4

_SHARED = (
    "vdc vripple_pp idc imax imin p_dc is_rms is1_rms thd dpf pf q overlap valve_avg valve_rms piv is_hN"
)
QUANTITIES: Mapping[str, Quantity] = {
    **{name: RECTIFIER_QUANTITIES[name] for name in _SHARED.split()},
    "vac": Quantity("V", "Rms fundamental of the offshore grid's voltage, line to line"),
    "vac_thd": Quantity("", "Distortion of that voltage"),
    "frequency": Quantity("Hz", "Frequency of the offshore grid"),
    "p_supply": Quantity("W", "Mean power from the offshore grid into the rectifier"),
    "q_turbines": Quantity("var", "Fundamental reactive power that all turbines give the offshore grid"),
    **{f"p_group{n}": Quantity("W", f"Mean power that turbine group {n} gives it") for n in GROUPS},
    **{f"q_group{n}": Quantity("var", f"Fundamental reactive power of turbine group {n}") for n in GROUPS},
    "p_cable": Quantity("W", "Mean power lost in the cable"),
    "p_onshore": Quantity("W", "Mean power into the onshore terminal"),
    "start_time": Quantity("s", "From the start until the rectifier carries 1 % of its rated current"),
    "settling_time": Quantity("s", "From the last event or the start, until idc stays within 2 % of rated"),
    "vac_max": Quantity("V", "Highest offshore voltage in the run, as an rms from line to line"),
    "frequency_deviation": Quantity("Hz", "Farthest that the frequency strays, over one period, once formed"),
}

_CONTROLLER = {
    "sample_time": 100e-6,
    "inputs": [
        *(f"pu_{signal}_{x}" for signal in ("v", "i1", "i2") for x in "abc"),
        *("pu_power1", "pu_power2", "pu_voltage", "clock"),
    ],
    "outputs": [f"pu_e{n}_{x}" for n in GROUPS for x in "abc"],
}
_GAINS = {
    "kp_current": 1.0,
    "ki_current": 100.0,
    "kp_voltage": 0.6,
    "ki_voltage": 80.0,
    "frequency_droop": 0.25,
    "current_limit": 1.2,
    "ramp_time": 0.05,
}

Inductance = Annotated[float, Unit("H", 1e-6, 1e3, typical=0.1)]


class Grid(Section):
    """The offshore grid that the turbines form: its rated values."""

    line_voltage: RmsVolts = 66e3
    frequency: Annotated[float, Unit("Hz", 1, 1e3, typical=50)] = 50.0


class Turbines(Section):
    """Two groups of equal rating, each an averaged converter behind its transformers."""

    rating: Annotated[float, Unit("W", 1, 1e11, typical=4e8)] = 400e6
    """Of the whole farm."""
    power: Annotated[float, Unit("W", 0, 1e11, typical=3e8)] = 400e6
    """What the wind offers at the offshore grid; by default the rating."""
    share: Annotated[float, Unit("", 0, 1, typical=0.5)] = 0.5
    """The part of that power that group 1 has."""
    voltage: Annotated[float, Unit("", 0.1, 1.5, typical=1.1)] = 1.1
    """The voltage reference, per unit. While the diodes hold the grid below it, all the power flows."""
    reactance: Annotated[float, Unit("", 0.01, 1, typical=0.15)] = 0.15
    resistance: Annotated[float, Unit("", 0, 0.2, typical=0.005)] = 0.005

    def model_post_init(self, context: Any) -> None:
        # Set past pydantic's record of what was given, so that a changed copy works it out afresh.
        super().model_post_init(context)
        if "power" not in self.model_fields_set:
            self.__dict__["power"] = self.rating


class Filter(Section):
    susceptance: Annotated[float, Unit("", 0.01, 2, typical=0.3)] = 0.3
    """Of the capacitor bank, per unit."""


class Transformer(Section):
    """The rectifier's: a star primary, and secondaries in star and delta."""

    secondary_voltage: RmsVolts | None = None
    """Line to line, at the rated primary voltage. By default, what carries the rating at that voltage."""
    reactance: Annotated[float, Unit("", 0.01, 0.4, typical=0.12)] = 0.12
    """The leakage, per unit."""


class Cable(Section):
    """One T section, of both conductors together."""

    R: Ohms = 3.0
    L: Inductance = 0.03
    C: Annotated[float, Unit("F", 1e-12, 1e3, typical=2e-5)] = 20e-6


class Reactor(Section):
    """Smooths the rectifier's current."""

    L: Inductance = 0.2


class Onshore(Section):
    """An inverter that holds its DC voltage."""

    voltage: Annotated[float, Unit("V", 1e-3, 1e8, typical=320e3)] = 320e3


class WindCase(Case):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = QUANTITIES

    source: Grid = Field(default_factory=Grid)
    turbines: Turbines = Field(default_factory=Turbines)
    filter: Filter = Field(default_factory=Filter)
    transformer: Transformer = Field(default_factory=Transformer)
    reactor: Reactor = Field(default_factory=Reactor)
    cable: Cable = Field(default_factory=Cable)
    onshore: Onshore = Field(default_factory=Onshore)

    _rated_vdc: float = PrivateAttr(default=0.0)

    def model_post_init(self, context: Any) -> None:
        # Copies keep it, so that an event on the onshore voltage does not rewind the transformer.
        super().model_post_init(context)
        self._rated_vdc = self.onshore.voltage

    @property
    def omega(self) -> float:
        return 2 * math.pi * self.source.frequency

    @property
    def base_voltage(self) -> float:
        """The rated peak of a phase voltage (V)."""
        return math.sqrt(2 / 3) * self.source.line_voltage

    @property
    def base_impedance(self) -> float:
        return self.source.line_voltage**2 / self.turbines.rating

    @property
    def rated_idc(self) -> float:
        return self.turbines.rating / self._rated_vdc

    @property
    def capacitance(self) -> float:
        """Of one phase of the filter (F)."""
        return self.filter.susceptance / (self.omega * self.base_impedance)

    @property
    def secondary_voltage(self) -> float:
        """The default solves Vdc = Vd0 - πx·Vd0²/(6·Vdc) for the no-load voltage Vd0."""
        if self.transformer.secondary_voltage:
            return self.transformer.secondary_voltage
        no_load = 2 * self._rated_vdc / (1 + math.sqrt(1 - 2 * math.pi * self.transformer.reactance / 3))
        return math.pi * no_load / (6 * math.sqrt(2))

    @property
    def ratio(self) -> float:
        return self.source.line_voltage / self.secondary_voltage

    @property
    def leakage(self) -> float:
        """The reactance in one line of a secondary, which has half of the rating (ohm)."""
        return self.transformer.reactance * self.secondary_voltage**2 / (self.turbines.rating / 2)

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        yield from super().prepare(data)
        if not data.get("events"):
            data.setdefault("duration", DEFAULT_DURATION)
        if isinstance(given := data.get("controller", {}), Mapping):
            data["controller"] = completed(given, _CONTROLLER, "bundled:grid_forming.c", _GAINS)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.turbines.power > 2 * self.turbines.rating:
            text = f"is over twice the rating of {self.turbines.rating / 1e6:g} MW. Give turbines.rating too."
            yield Problem(("turbines", "power"), text)
