"""What a `four_wire_inverter` case says, and what can be claimed about it."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar

from pydantic import Field

from spicebench.case.controller import completed
from spicebench.case.model import Case
from spicebench.case.problems import Problem, folded
from spicebench.case.quantities import Quantity
from spicebench.case.section import Section
from spicebench.case.units import Hertz, Ohms, RmsVolts, Unit
from spicebench.topologies.parts.switch import Switch

PHASES = "abc"
PAIRS = ("ab", "bc", "ca")
DEFAULT_PERIODS = 4
DEFAULT_GAINS = {
    "kp_voltage": 0.15,
    "ki_voltage": 200.0,
    "kp_current": 1.0,
    "band": 0.05,
    "band_offset": 0.4,
    "current_limit": 9.5,
}

_SENSORS = {"v_ref": 400.0, "v_out": 400.0, "i_filter": 10.0}
_RANGES = {f"{signal}_{x}": most for x in PHASES for signal, most in _SENSORS.items()}


def _each(name: str, unit: str, meaning: str) -> dict[str, Quantity]:
    return {f"{name}_{x}": Quantity(unit, meaning.format(x)) for x in PHASES}


QUANTITIES: Mapping[str, Quantity] = {
    "vrms": Quantity("V", "Rms output voltage of the phase that is farthest from the reference"),
    **_each("vrms", "V", "Rms output voltage of phase {}, to neutral"),
    "thd": Quantity("", "Distortion of the output voltage in the worst phase: all harmonics, and any DC"),
    **_each("thd", "", "Distortion of phase {}'s output voltage"),
    **_each("irms", "A", "Rms load current of phase {}"),
    **_each("gain", "", "Fundamental of phase {}'s output voltage, over its reference"),
    **_each("phase", "deg", "Angle by which that fundamental leads the reference of phase {}"),
    **{
        f"spacing_{x}{y}": Quantity("deg", f"Angle by which phase {y} lags phase {x}")
        for x, y in map(list, PAIRS)
    },
    "unbalance": Quantity("", "Negative-sequence output voltage, over the positive sequence"),
    "i_neutral": Quantity("A", "Rms current in the neutral wire"),
    "switching_frequency": Quantity("Hz", "Turn-ons a second of each bridge's busiest switch, averaged"),
    "settling_time": Quantity(
        "s", "From the last event or the start, until within 5 % of the final waveform"
    ),
    "overshoot": Quantity("", "Highest output peak since the last event or the start, above the final peak"),
    "p_load": Quantity("W", "Mean power into the three loads"),
    "p_supply": Quantity("W", "Mean power drawn from the DC source"),
    "idc": Quantity("A", "Mean current of the DC source"),
}


class _Rating(Unit):
    def parse(self, written: object) -> float:
        return 0.0 if folded(written) == "open" else super().parse(written)


Lamp = Annotated[float, _Rating("W", 0, 1e9, typical=100)]


class DcSource(Section):
    voltage: Annotated[float, Unit("V", 1e-3, 1e6, typical=60)] = 60.0


class Output(Section):
    """The reference: three sinusoids, 120° apart."""

    voltage: RmsVolts = 220.0
    """Phase to neutral."""
    frequency: Hertz = 50.0


class Filter(Section):
    """L and R in series from each bridge, then C across the transformer's primary."""

    L: Annotated[float, Unit("H", 1e-9, 1e3, typical=1e-3)] = 1.5e-3
    R: Ohms = 0.1
    C: Annotated[float, Unit("F", 1e-12, 1e3, typical=1e-4)] = 100e-6


class Transformer(Section):
    """Ideal, with its rated voltages."""

    primary: RmsVolts = 30.0
    secondary: RmsVolts = 220.0

    @property
    def ratio(self) -> float:
        return self.secondary / self.primary


class Lamps(Section):
    """A resistor from each phase to neutral, given by its power at the rated secondary voltage, or `open`."""

    a: Lamp = 100.0
    b: Lamp = 100.0
    c: Lamp = 100.0


class InverterCase(Case):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = QUANTITIES

    source: DcSource = Field(default_factory=DcSource)
    output: Output = Field(default_factory=Output)
    switch: Switch = Field(default_factory=Switch)
    filter: Filter = Field(default_factory=Filter)
    transformer: Transformer = Field(default_factory=Transformer)
    load: Lamps = Field(default_factory=Lamps)

    def conductance(self, phase: str) -> float:
        """Of one phase's load (S)."""
        return float(getattr(self.load, phase)) / self.transformer.secondary**2

    @property
    def peak_at_primary(self) -> float:
        """The reference's peak, as the bridge must make it (V)."""
        return math.sqrt(2) * self.output.voltage / self.transformer.ratio

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        yield from super().prepare(data)
        if isinstance(given := data.get("controller", {}), Mapping):
            data["controller"] = _controller(given)
        if "duration" not in data and not data.get("events"):
            try:
                data["duration"] = DEFAULT_PERIODS / Output.model_validate(data.get("output", {})).frequency
            except ValueError:  # the field reports it
                data["duration"] = 1.0


def _controller(given: Mapping[Any, Any]) -> dict[str, Any]:
    """The bundled controller's settings fill the gaps. Its ADC goes with its inputs."""
    connections = {"sample_time": 20e-6, "outputs": [f"leg_{x}{number}" for x in PHASES for number in (1, 2)]}
    section = completed(given, connections, "bundled:four_wire.c", DEFAULT_GAINS)
    if "inputs" not in section:
        own = section.get("adc", {})
        adc = {"bits": 12, "range": _RANGES, **own} if isinstance(own, Mapping) else own
        section |= {"inputs": list(_RANGES), "adc": adc}
    return section
