"""What an `injection_rectifier` case says, and what can be claimed about it."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from spicebench.case.controller import completed
from spicebench.case.model import Case
from spicebench.case.problems import Problem, folded
from spicebench.case.quantities import RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier import Load, Source, Valve
from spicebench.case.section import Section
from spicebench.case.units import Ohms, Unit
from spicebench.theory.textbook.injection import limit, optimum
from spicebench.topologies.converters.six_pulse_bridge import SixPulseBridgeCase

ROUNDING = 2.5e-3
"""A `k` that is over its limit by no more than this share is the limit, rounded: 1.67 for 5/3."""
CLEARANCE = 2e-5
"""A current source keeps this share below the limit, where the bridge would leave it no path."""

_SHARED = (
    "vdc vrms vripple_pp vripple_rms vload vload_ripple_pp idc irms imax imin p_dc p_load p_emf vs_rms "
    "vs_peak is_rms is1_rms thd distortion_factor dpf pf p_supply q s s1 ff rf valve_avg valve_rms "
    "is_peak valve_peak piv v_hN i_hN is_hN"
)
QUANTITIES: Mapping[str, Quantity] = {
    **{name: RECTIFIER_QUANTITIES[name] for name in _SHARED.split()},
    "k": Quantity("", "Peak of the injected third harmonic, over the mean load current"),
    "inject_rms": Quantity("A", "Rms injected current"),
    "inject_hN": Quantity("A", "Peak amplitude of harmonic N of the injected current"),
    "p_inject": Quantity("W", "Mean power that the injection network takes from the DC rails"),
    "p_recovered": Quantity("W", "Mean power that the emulator hands to the load"),
    "emulator_avg": Quantity("A", "Mean current of one of the emulator's diodes"),
    "emulator_piv": Quantity("V", "Peak reverse voltage of one of the emulator's diodes"),
    "emulator_rating": Quantity(
        "", "Size of its transformer, in VA at the supply's frequency, over p_supply"
    ),
    "vbuck": Quantity("V", "Mean input voltage of the active emulator's buck converter"),
}

Inductance = Annotated[float, Unit("H", 1e-9, 1e3, typical=0.03)]
Capacitance = Annotated[float, Unit("F", 1e-12, 1e3, typical=4e-5)]

_CONTROLLER = {"sample_time": 200e-6, "inputs": ["i_link", "i_inject"], "outputs": ["duty_S"]}
_GAINS = {"kp": 0.05, "ki": 1.0}


class Injection(Section):
    """A sinusoidal current source, or a tuned branch if L or C is given."""

    k: Annotated[float, Unit("", 1e-3, 10, typical=1.2)] | None = None
    """The source's peak over the load current."""
    level: Literal["optimal", "limit"] | None = None
    """Where k is no number: the least distortion (the default), or the edge of discontinuous conduction."""
    L: Inductance | None = None
    C: Capacitance | None = None
    """Both capacitors together. With only one of L and C, the other tunes it to the third harmonic."""
    R: Ohms = 0.0
    """The branch's losses; without an emulator, the resistor that sets the current."""

    @property
    def tuned(self) -> bool:
        return bool(self.L or self.C)

    def conflicts(self) -> Iterator[Problem]:
        if self.tuned and (self.k or self.level):
            yield Problem(
                (), "has both k and a tuned branch, which sets its own current. Keep k, or L and C."
            )
        if self.R and not self.tuned:
            yield Problem(("R",), "belongs to a tuned branch. Add L, as in 30 mH, or remove R.")


class Buck(Section):
    """The active emulator's converter: C at its input, then the switch, and a choke of L and R."""

    C: Capacitance = 10e-6
    L: Inductance = 0.3
    R: Ohms = 20.0


class _PlainBridge(SixPulseBridgeCase):
    SOURCE_PARTS: ClassVar[tuple[str, ...]] = ()


class InjectionCase(Case):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = QUANTITIES
    ECHOED: ClassVar[tuple[str, ...]] = ("k",)

    valves: Literal["diode"] = "diode"
    source: Source
    load: Load
    valve: Valve = Field(default_factory=Valve)
    injection: Injection = Field(default_factory=Injection)
    emulator: Literal["passive", "active", "none"] = "passive"
    """What hands the injection's power to the load: diodes, diodes and a buck converter, or nothing."""
    turns_ratio: Annotated[float, Unit("", 1, 1e3, typical=11)] | None = None
    """Of the emulator's transformer: by default 10, or 14 for the active one."""
    buck: Buck | None = None

    @property
    def bridge(self) -> SixPulseBridgeCase:
        """The same supply, diodes and load without any injection."""
        shared = ("title", "source", "load", "valve", "claims", "solve")
        values = {key: getattr(self, key) for key in shared}
        return _PlainBridge.model_construct(topology="six_pulse_bridge", **values)

    @property
    def n(self) -> float:
        return self.turns_ratio or (14.0 if self.emulator == "active" else 10.0)

    @property
    def g(self) -> float:
        """The share of the injected current that a passive emulator hands to the load."""
        return 1 / self.n if self.emulator == "passive" else 0.0

    @property
    def ideal_vdc(self) -> float:
        return 3 * math.sqrt(3) * self.source.peak / math.pi

    @property
    def load_current(self) -> float:
        """At the ideal bridge's mean voltage (A)."""
        return self.load.I or ((self.ideal_vdc - self.load.E) / self.load.R if self.load.R else 0.0)

    @property
    def injected_ratio(self) -> float:
        """The current source's k."""
        named = limit(self.g) if self.injection.level == "limit" else optimum(self.g)
        return min(self.injection.k or named, limit(self.g))

    @property
    def injected_peak(self) -> float:
        """Of the current source (A)."""
        return min(self.injected_ratio, (1 - CLEARANCE) * limit(self.g)) * self.load_current

    @property
    def branch(self) -> tuple[float, float]:
        """The tuned branch's inductance (H) and capacitance (F)."""
        L, C, product = self.injection.L, self.injection.C, (3 * self.source.omega) ** -2
        return L or product / (C or 1.0), C or product / (L or 1.0)

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        if isinstance(data.get("injection"), Mapping):  # so that solve does not take a word for its guess
            data["injection"] = _with_level(data["injection"])
        yield from super().prepare(data)
        if "emulator" in data:
            word = folded(str(data["emulator"]))
            data["emulator"] = {"false": "none", "true": "passive"}.get(word, data["emulator"])
        if data.get("emulator") != "active":
            return
        data.setdefault("buck", {})
        data.setdefault("injection", {"L": 0.03, "R": 0.3})
        if not data.get("events"):
            data.setdefault("duration", 0.4)
        if isinstance(given := data.get("controller", {}), Mapping):
            data["controller"] = completed(given, _CONTROLLER, "bundled:adaptive_injection.c", _GAINS)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if problems := list(self.bridge.model_copy(update={"topology": self.topology}).conflicts()):
            yield from problems
            return
        yield from self._emulator_conflicts()
        if self.injection.tuned and self.source.frequency is None:
            yield Problem(
                ("source", "frequency"), "is missing, and the branch needs it. Add it, as in 50 Hz."
            )
        for key in sorted(self.valve.model_fields_set - {"drop", "resistance"}):
            yield Problem(("valve", key), "is for thyristors, and these are diodes. Remove it.")
        if self.load.motor:
            yield Problem(("load", "motor"), "is not a load of this topology. Give its R, L and E instead.")
        elif self.load_current <= 0:
            text = f"must draw a current at {self.ideal_vdc:.4g} V. Give I, or R with any E below that."
            yield Problem(("load",), text)
        if (self.injection.k or 0.0) > (1 + ROUNDING) * limit(self.g):
            yield Problem(
                ("injection", "k"),
                f"is over {limit(self.g):.4g}, where the bridge's current falls to zero and no more can be "
                "injected. Write k: limit, or give a tuned branch (L and R) to see discontinuous conduction.",
            )

    def _emulator_conflicts(self) -> Iterator[Problem]:
        if self.emulator == "none" and self.turns_ratio:
            yield Problem(("turns_ratio",), "belongs to an emulator. Write emulator: passive, or remove it.")
        if self.emulator != "active":
            for key in ("buck", "controller"):
                if getattr(self, key):
                    yield Problem((key,), "belongs to the active emulator. Write emulator: active.")
        elif not self.injection.tuned:
            yield Problem(("injection",), "needs a tuned branch for the active emulator. Give L, not k.")


def _with_level(injection: Mapping[Any, Any]) -> dict[Any, Any]:
    """`k: optimal` stands for `level: optimal`."""
    return {
        "level" if folded(key) == "k" and folded(value) in ("optimal", "limit") else key: value
        for key, value in injection.items()
    }
