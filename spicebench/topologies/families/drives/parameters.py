"""The cases of a synchronous drive and of a slip-power cascade."""

import math
from abc import abstractmethod
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar

from pydantic import Field

from spicebench.case.model import Case
from spicebench.case.parameters import is_given, put
from spicebench.case.problems import Problem, folded
from spicebench.case.quantities import RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier import RectifierCase, Source
from spicebench.case.section import Section
from spicebench.case.units import (
    FiringAngle,
    Henries,
    Hertz,
    LargeHenries,
    Ohms,
    PositiveVolts,
    RmsVolts,
    Unit,
)

LEAST_SLIP = 1e-3
"""Nearer synchronism, the rotor has no EMF to commutate its bridge."""

_LIGHT_END = {"alpha": ("alpha", 180), "speed": ("machine.speed", 1e4), "slip": ("machine.slip", -1)}
"""A torque is met again beyond pull-out, so the search starts from the end that has the least current."""

Speed = Annotated[float, Unit("rad/s", 1e-3, 1e6, typical=100)]

_OF_THE_SUPPLY_BRIDGE = (
    "vdc vrms vripple_pp idc irms p_dc vs_rms is_rms is1_rms thd distortion_factor dpf pf p_supply q s s1 "
    "is_peak overlap gamma valve_avg valve_rms valve_peak piv v_hN is_hN"
)
QUANTITIES: Mapping[str, Quantity] = {
    **{name: RECTIFIER_QUANTITIES[name] for name in _OF_THE_SUPPLY_BRIDGE.split()},
    "vdc2": Quantity("V", "Mean voltage of the machine's bridge; negative when it inverts"),
    "overlap2": Quantity("deg", "Commutation angle of the machine's bridge"),
    "gamma2": Quantity("deg", "Margin angle of the machine's bridge, when it inverts"),
    "im_rms": Quantity("A", "Rms current in one line of the machine, or of its rotor"),
    "im1_rms": Quantity("A", "Rms of that current's fundamental"),
    "dpf_machine": Quantity("", "Cosine of the angle between that fundamental and the EMF, in size"),
    "p_link": Quantity("W", "Loss in the link's resistance"),
    "p_mech": Quantity("W", "Torque times speed"),
    "torque": Quantity("N·m", "Mean electromagnetic torque"),
    "speed": Quantity("rad/s", "Shaft speed"),
    "speed_rpm": Quantity("rpm", "Shaft speed"),
    "f_machine": Quantity("Hz", "Frequency at the machine's bridge"),
}


class Link(Section):
    """The DC link between the two bridges."""

    R: Ohms = 0.0
    L: LargeHenries = math.inf
    """`large`, for a ripple-free current. Only a timed run takes a value, and needs one."""


class Losses(Section):
    """Of every valve."""

    drop: PositiveVolts = 0.0
    resistance: Ohms = 0.0


class Machine(Section):
    """A balanced EMF behind the commutating reactance and the resistance of one phase."""

    poles: int = Field(default=4, ge=2, le=200)
    speed: Speed | None = None
    """Write it in rpm or rad/s; a bare number is in rad/s."""
    inductance: Henries | None = None
    reactance: Ohms | None = None
    """Instead of the inductance: at a synchronous machine's `frequency`, or a rotor's at standstill."""
    resistance: Ohms = 0.0

    def conflicts(self) -> Iterator[Problem]:
        if self.poles % 2:
            yield Problem(("poles",), "is odd. Give the number of poles, which is twice that of pole pairs.")
        if self.inductance and self.reactance:
            yield Problem(("reactance",), "says the same as inductance. Keep one of them.")

    def synchronous_speed(self, frequency: float) -> float:
        return 4 * math.pi * frequency / self.poles

    def X(self, frequency: float) -> float:
        return self.reactance or 2 * math.pi * frequency * (self.inductance or 0.0)


class SynchronousMachine(Machine):
    """Its field is constant, so its EMF and reactance go with the speed, by default that of `frequency`."""

    line_voltage: RmsVolts
    """The EMF behind the commutating reactance at `frequency`, line to line."""
    frequency: Hertz


class WoundRotor(Machine):
    """Values are referred to the rotor."""

    rotor_voltage: RmsVolts
    """Between two open slip rings at standstill."""
    slip: Annotated[float, Unit("", -1, 2, typical=0.3)] | None = None
    """Instead of the speed."""

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.slip is None and self.speed is None:
            yield Problem(("speed",), "is missing. Add it or the slip, or find either with solve.")
        elif self.slip is not None and self.speed is not None:
            yield Problem(("slip",), "says the same as speed. Keep one of them.")


class DriveCase(Case):
    ECHOED: ClassVar[tuple[str, ...]] = ("speed", "slip")
    PHASES: ClassVar[int] = 3

    source: Source
    alpha: FiringAngle | None = None
    """The firing angle of the supply's bridge."""
    alpha2: FiringAngle | None = None
    """The firing angle of the machine's bridge, from its own natural commutation point."""
    link: Link = Field(default_factory=Link)
    valve: Losses = Field(default_factory=Losses)
    machine: Machine

    @property
    @abstractmethod
    def rated(self) -> tuple[float, float]:
        """The machine's line EMF (V, rms) and the frequency at which it has it (Hz)."""

    @property
    @abstractmethod
    def speed(self) -> float:
        """Of the shaft (rad/s)."""

    @property
    @abstractmethod
    def field_speed(self) -> float:
        """Power into the EMF over torque (rad/s): how fast the winding moves against the field."""

    @property
    def per_unit_frequency(self) -> float:
        return abs(self.field_speed) / self.machine.synchronous_speed(self.rated[1])

    @property
    def machine_source(self) -> Source:
        """The machine with its own EMF and reactance, but at the supply's frequency.

        A ripple-free link passes only its mean, so each bridge's waveforms depend on its own angle alone.
        """
        (voltage, frequency), share = self.rated, self.per_unit_frequency
        return Source.model_construct(
            line_voltage=share * voltage,
            frequency=self.source.f,
            reactance=share * self.machine.X(frequency),
            resistance=self.machine.resistance,
        )

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        solve = data.get("solve")
        unknown = folded(solve.get("for")).removeprefix("machine.") if isinstance(solve, Mapping) else ""
        if unknown in _LIGHT_END and not is_given(data, _LIGHT_END[unknown][0]):
            put(data, *_LIGHT_END[unknown])
        yield from super().prepare(data)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from RectifierCase.voltage_conflicts(self)  # type: ignore[arg-type]
        if self.source.frequency is None:
            yield Problem(("source", "frequency"), "is missing. Add it, as in 50 Hz.")
        if self.source.filter:
            yield Problem(("source", "filter"), f"is not available on {self.topology}. Remove it.")
        if self.source.transformer:
            for place, text in self.source.transformer.connection_conflicts(3, ("star",)):
                yield Problem(("source", *place), text)
        if self.alpha is None and self.controller is None:
            yield Problem(
                ("alpha",), "is missing. Add the supply bridge's firing angle, or find it with solve."
            )
        if math.isfinite(self.link.L) and not (self.duration and self.link.L):
            text = "must be `large`: only a ripple-free link lets the two ends differ in frequency."
            yield Problem(("link", "L"), f"{text} Remove it.")


class SynchronousDriveCase(DriveCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = QUANTITIES

    alpha2: FiringAngle
    """The firing angle of the machine's bridge: 180° less the advance angle."""
    machine: SynchronousMachine

    @property
    def rated(self) -> tuple[float, float]:
        return self.machine.line_voltage, self.machine.frequency

    @property
    def speed(self) -> float:
        return self.machine.speed or self.machine.synchronous_speed(self.machine.frequency)

    @property
    def field_speed(self) -> float:
        return self.speed


class CascadeCase(DriveCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {
        **QUANTITIES,
        "slip": Quantity("", "Slip; negative above synchronous speed"),
        "p_slip": Quantity("W", "Power that the rotor's EMF gives out"),
        "p_airgap": Quantity("W", "Power across the air gap"),
    }

    alpha2: FiringAngle | None = None
    """The firing angle of the rotor's bridge. When left out, that bridge is of diodes."""
    machine: WoundRotor

    @property
    def rated(self) -> tuple[float, float]:
        return self.machine.rotor_voltage, self.source.f

    @property
    def synchronous_speed(self) -> float:
        return self.machine.synchronous_speed(self.source.f)

    @property
    def speed(self) -> float:
        return self.machine.speed or (1 - (self.machine.slip or 0.0)) * self.synchronous_speed

    @property
    def field_speed(self) -> float:
        return self.speed - self.synchronous_speed
