"""What the case of an active rectifier says, and what can be claimed about it."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal, Self, cast

from pydantic import Field

from spicebench.case.model import Case
from spicebench.case.problems import Problem
from spicebench.case.quantities import RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier import RectifierCase, Source
from spicebench.case.section import Section
from spicebench.case.units import Henries, PositiveVolts, SignedAmperes, Unit, Volts
from spicebench.control.schedule import last_event
from spicebench.theory.textbook.pwm import Modulation
from spicebench.topologies.families.active.controllers import ActiveController, Bundled
from spicebench.topologies.families.active.limits import Stage, reach_problems
from spicebench.topologies.parts.switch import Switch

USUAL_CARRIER = 10e3
SETTLING_PERIODS = 8
"""A run lasts this long after its last event, unless the case gives a duration. It lasts twice as long from
a precharge, or if the pulses fall differently in each period."""
ENOUGH_PULSES = 40
"""In a period. With fewer, the bundled loops are slower in proportion, and the run is longer."""
MOST_SETTLING_PERIODS = 100
FEWEST_PULSES = 10
"""In a period of the supply, for the bundled controllers."""
MOST_PULSES = 200_000
"""In a run. That many take a few minutes."""

_SHARED = (
    *("vdc", "vrms", "vripple_pp", "vripple_rms", "rf", "vload", "idc", "irms", "p_dc", "p_load"),
    *("vs_rms", "vs_peak", "is_rms", "is1_rms", "thd", "distortion_factor", "dpf", "pf"),
    *("p_supply", "q", "s", "s1", "v_hN", "is_hN"),
)
QUANTITIES: Mapping[str, Quantity] = {
    **{name: RECTIFIER_QUANTITIES[name] for name in _SHARED},
    "is_ripple_rms": Quantity("A", "Rms of all but the fundamental of the line current"),
    "settling_time": Quantity(
        "s", "From the last event or the start, until the link's mean stays within 1 %"
    ),
    "vdc_min": Quantity("V", "Lowest link voltage since the last event or the start"),
    "vdc_max": Quantity("V", "Highest link voltage since the last event or the start"),
}
BRIDGE_QUANTITIES: Mapping[str, Quantity] = {
    **QUANTITIES,
    "modulation_index": Quantity("", "Twice the amplitude of the fundamental of a leg's duty ratio"),
}


class LineSource(Source):
    """A sinusoidal supply. Its inductance is the line inductor."""

    filter: None = None
    transformer: None = None

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        for key in ("filter", "transformer"):
            if data.pop(key, None) is not None:
                yield Problem(
                    (key,), "is not available here. Give the voltage and inductance that feed the bridge."
                )


class Link(Section):
    """The DC link."""

    voltage: Annotated[float, Unit("V", 1e-3, 1e7, typical=700)] | None = None
    """The reference that the controller holds it at."""
    precharge: PositiveVolts | None = None
    """Its voltage at the start; by default, the reference."""


class LinkLoad(Section):
    """C across the link, and beside it either R in series with E, or a constant current I."""

    C: Annotated[float, Unit("F", 1e-9, 1e5, typical=1e-3)] | None = None
    """In `pwm_doubler`, each of the two capacitors."""
    R: Annotated[float, Unit("ohm", 1e-6, 1e12, typical=100)] | None = None
    E: Volts = 0.0
    """A back-EMF. Above the link's voltage, it returns power to the supply."""
    I: SignedAmperes | None = None
    """Negative returns power to the supply."""
    L: Henries = 0.0
    """Only in `boost_pfc`: the boost inductor, behind the diode bridge."""

    def conflicts(self) -> Iterator[Problem]:
        if self.C is None:
            yield Problem(("C",), "is missing, and the DC link needs it. Add it, as in 1000 uF.")
        if self.R is None and self.I is None:
            yield Problem((), "draws nothing. Add R, or a constant current I (which may be 0 or negative).")
        if self.R is not None and self.I is not None:
            yield Problem(("I",), "and R are both given. Keep one of them.")
        if self.E and self.R is None:
            yield Problem(("E",), "needs a resistance in series. Give R in place of I.")


class ActiveCase(Case):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = BRIDGE_QUANTITIES
    MODULATION: ClassVar[Modulation]
    CONTROLS: ClassVar[Mapping[str, Bundled]]
    SWITCHES_IN_SERIES: ClassVar[int] = 1
    """How many transistors and diodes the line current passes through, for each phase."""

    source: LineSource
    output: Link = Field(default_factory=Link)
    load: LinkLoad
    switch: Switch = Field(default_factory=Switch)
    switching_frequency: Annotated[float, Unit("Hz", 1, 1e8, typical=USUAL_CARRIER)] | None = None
    """By default the controller's sample rate if that is given, or else 10 kHz."""
    control: Literal["pi"] = "pi"
    """The bundled controller. Beside your own source, it passes the circuit's values to that too."""
    controller: ActiveController = Field(default_factory=ActiveController)

    @property
    def PHASES(self) -> int:
        return self.MODULATION.phases

    @property
    def inductance(self) -> float:
        """All that is in series with one phase (H)."""
        return self.source.Ls + self.load.L

    @property
    def resistance(self) -> float:
        """Likewise (ohm)."""
        return self.source.resistance + self.SWITCHES_IN_SERIES * self.switch.resistance

    @property
    def link_capacitance(self) -> float:
        return (self.load.C or 0.0) / (2 if self.MODULATION.split_link else 1)

    @property
    def carrier(self) -> float:
        """The switching frequency, from whichever key gives it (Hz)."""
        controller = self.controller
        if controller.gives("carrier") and controller.carrier:
            return controller.carrier
        usual = 1 / controller.sample_time if controller.gives("sample_time") else USUAL_CARRIER
        return self.switching_frequency or usual

    @property
    def bundled(self) -> Bundled | None:
        """The bundled controller, if that is what runs."""
        if not self.controller.gives("source"):
            return self.CONTROLS[self.control]
        return next((each for each in self.CONTROLS.values() if each.source == self.controller.source), None)

    def stage(self, voltage: float) -> Stage:
        """The values that the formulas take, with the link at this voltage."""
        load = self.load
        given = {"V_s": self.source.rms, "f": self.source.f, "R_s": self.resistance, "L": self.inductance}
        given |= {"V_ref": voltage, "f_sw": self.carrier, "C": load.C or 0.0}
        given |= {"R": load.R, "E": load.E} if load.R else {"I": load.I or 0.0}
        if self.bundled and not self.bundled.senses_current:
            sample = self.controller.sample_time
            given |= {"T_s": sample, "T_d": (self.controller.delay + 0.5) * sample}
        return Stage(self.MODULATION, given)

    def model_post_init(self, context: Any) -> None:
        super().model_post_init(context)
        self._complete()

    def with_values(self, values: Mapping[str, Any]) -> Self:
        case = super().with_values(values)
        case._complete()
        return case

    def _complete(self) -> None:
        # Set past pydantic's record of what was given, so that a changed copy works them out afresh.
        circuit = {
            "inductance": self.inductance,
            "resistance": self.resistance,
            "capacitance": self.link_capacitance,
            "voltage": self.source.rms,
            "frequency": self.source.f,
        }
        wanted = self.bundled or "control" in self.model_fields_set
        wiring = self.bundled or self.CONTROLS[self.control]
        self.__dict__["controller"] = self.controller.completed(
            wiring, self.carrier, circuit if wanted else None
        )
        if "duration" not in self.model_fields_set:
            self.__dict__["duration"] = self._usual_periods(wiring) / self.source.f

    def _usual_periods(self, wiring: Bundled) -> int:
        f = self.source.f
        pulses = self.carrier / f
        at_ease = self.output.precharge is None and math.isclose(pulses, round(pulses))
        periods = SETTLING_PERIODS * (1 if at_ease else 2) * max(ENOUGH_PULSES / pulses, 1)
        if not wiring.senses_current and self.resistance:  # an offset in the current decays with L/R
            periods += 6 * f * self.inductance / self.resistance
        before = math.ceil(f * last_event(self))
        return before + math.ceil(min(periods, MOST_SETTLING_PERIODS))

    def conflicts(self) -> Iterator[Problem]:
        problems = [*super().conflicts(), *self._circuit_conflicts(), *self._control_conflicts()]
        yield from problems or self._reach_conflicts()

    def _circuit_conflicts(self) -> Iterator[Problem]:
        yield from RectifierCase.voltage_conflicts(cast(RectifierCase, self))
        if self.source.frequency is None:
            yield Problem(("source", "frequency"), "is missing. Add it, as in 50 Hz.")
        if self.load.L and not self.MODULATION.one_way:
            yield Problem(("load", "L"), "has no place here. The line inductor is source.inductance.")
        elif not self.inductance:
            place = ("load", "L") if self.MODULATION.one_way else ("source", "inductance")
            yield Problem(place, "is missing, and the converter boosts through it. Add it, as in 5 mH.")

    def _control_conflicts(self) -> Iterator[Problem]:
        controller, bundled = self.controller, self.bundled
        for place, text in controller.completed_conflicts():
            yield Problem(("controller", *place), text)
        if self.switching_frequency and controller.gives("carrier"):
            yield Problem(
                ("controller", "carrier"), "says the same as switching_frequency. Keep one of them."
            )
        if (pulses := self.carrier * (self.duration or 0.0)) > MOST_PULSES:
            yield Problem(
                ("duration",),
                f"of {self.duration:g} s at {self.carrier:g} Hz is {pulses:,.0f} switching periods, and the "
                f"limit is {MOST_PULSES:,}. Shorten it, or check the unit of the switching frequency.",
            )
        if self.output.voltage is None and (bundled or "v_ref" in controller.inputs):
            yield Problem(("output",), "is missing: the DC link's reference. Add output: {voltage: 700 V}.")
        if bundled is None:
            return
        for key in ("inputs", "outputs"):
            if len(getattr(controller, key)) != len(names := getattr(bundled, key)):
                text = f"must be {', '.join(names)} for the bundled one. Remove it, or add a source."
                yield Problem(("controller", key), text)
        if min(self.carrier, 1 / controller.sample_time) < FEWEST_PULSES * self.source.f:
            yield Problem(
                ("controller", "sample_time")
                if controller.gives("sample_time")
                else ("switching_frequency",),
                f"gives fewer than {FEWEST_PULSES} pulses or samples in a period of the supply: too few to "
                f"shape the current. Switch at {FEWEST_PULSES * self.source.f:g} Hz or more.",
            )
        if not bundled.senses_current and not self.resistance:
            yield Problem(
                ("source", "resistance"),
                "is needed: with no current sensor, nothing else makes an offset in the current die away. "
                "Add it, as in 0.3 ohm.",
            )

    def _reach_conflicts(self) -> Iterator[Problem]:
        """The first and last stages must be within reach. One between them may be a passing overload."""
        for when, case in (("", self), (" after the last event", self.after_events())):
            if case.output.voltage and (found := list(reach_problems(case.stage(case.output.voltage), when))):
                yield from found
                return
