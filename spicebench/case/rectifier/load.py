"""What a rectifier feeds: a passive load, a battery, a constant current or a DC motor."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

from pydantic import field_validator

from spicebench.case.problems import Problem
from spicebench.case.section import Section
from spicebench.case.units import Amperes, Farads, LargeHenries, Ohms, Unit, Volts

_NAMEPLATE = ("rated_voltage", "rated_current", "rated_speed")


class Motor(Section):
    """A DC machine with a constant field, at a steady speed. The load's R and L are its armature's."""

    constant: Annotated[float, Unit("V·s/rad", 1e-6, 1e6)] | None = None
    """Back-EMF over speed, which is also torque over current: in V·s/rad, N·m/A or V/rpm."""
    rated_voltage: Annotated[float, Unit("V", 1e-6, 1e8, typical=220)] | None = None
    """With rated_current and rated_speed, instead of the constant."""
    rated_current: Amperes | None = None
    rated_speed: Annotated[float, Unit("rad/s", 1e-3, 1e6, typical=150)] | None = None
    speed: Annotated[float, Unit("rad/s", -1e6, 1e6, typical=100)] | None = None
    """Write it in rpm or rad/s; a bare number is in rad/s. Negative when the load drives the motor back."""
    torque: Annotated[float, Unit("N·m", 1e-9, 1e9, typical=10)] | None = None
    """The load's. The speed is then found; or alpha is, if the speed is given too."""

    def conflicts(self) -> Iterator[Problem]:
        missing = [key for key in _NAMEPLATE if getattr(self, key) is None]
        if self.constant is None and len(missing) == len(_NAMEPLATE):
            remedy = "Add it, as in 1.2 V·s/rad, or give rated_voltage, rated_current and rated_speed."
            yield Problem(("constant",), f"is missing. {remedy}")
        elif self.constant is None:
            yield from (Problem((key,), "is missing, and the constant follows from it.") for key in missing)
        elif len(missing) < len(_NAMEPLATE):
            yield Problem(("constant",), "says the same as the rated values. Keep one or the other.")
        if self.speed is None and self.torque is None:
            yield Problem((), "has no speed or torque. Add one, as in speed: 1000 rpm or torque: 15 N·m.")


class Load(Section):
    """R, L, E and I in series. C stands across all of them but L."""

    R: Ohms = 0.0
    L: LargeHenries = 0.0
    """`large` means ripple-free, and is held as infinity."""
    E: Volts = 0.0
    """A back-EMF; positive opposes the current."""
    I: Amperes | None = None
    """A constant current."""
    C: Farads = 0.0
    motor: Motor | None = None
    """A DC motor, which sets E."""

    @field_validator("I")
    @classmethod
    def _zero_is_absent(cls, current: float | None) -> float | None:
        return current or None

    @property
    def K(self) -> float:
        """The machine constant (V·s/rad); zero without a motor."""
        motor = self.motor
        if motor is None:
            return 0.0
        if motor.rated_voltage and motor.rated_speed:
            return (motor.rated_voltage - self.R * (motor.rated_current or 0.0)) / motor.rated_speed
        return motor.constant or 0.0

    def model_post_init(self, context: Any) -> None:
        # Set past pydantic's record of what was given, so that a changed copy works it out afresh.
        super().model_post_init(context)
        if self.motor and "E" not in self.model_fields_set:
            self.__dict__["E"] = self.K * (self.motor.speed or 0.0)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A motor's E follows a change of its speed, and its speed follows a change of E."""
        values = dict(update or {})
        if self.motor and "E" in values and "motor" not in values:
            values["motor"] = self.motor.model_copy(update={"speed": values.pop("E") / self.K})
        copy = super().model_copy(update=values, deep=deep)
        copy.model_post_init(None)
        return copy

    def conflicts(self) -> Iterator[Problem]:
        if self.motor:
            yield from self._motor_conflicts()
        elif not (self.R or self.L or self.E or self.I or self.C):
            yield Problem((), "is empty. Give R, L, E, C or a constant current I, as in {R: 10 ohm}.")

    def _motor_conflicts(self) -> Iterator[Problem]:
        if "E" in self.model_fields_set:
            yield Problem(("E",), "follows from the motor's speed. Remove one of them.")
        if self.I is not None:
            yield Problem(("I",), "follows from the motor's torque. Write motor.torque and L: large instead.")
        if self.K <= 0:
            text = "is no more than the drop that rated_current makes in R. Check all three."
            yield Problem(("motor", "rated_voltage"), text)
