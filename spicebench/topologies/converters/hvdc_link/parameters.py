"""The parameters of an HVDC link: a rectifier, a line and an inverter."""

import math
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from spicebench.case.model import Case
from spicebench.case.problems import Problem
from spicebench.case.quantities import RECTIFIER_QUANTITIES, Quantity
from spicebench.case.rectifier import RectifierCase, Source, Valve
from spicebench.case.rectifier.transformer import TRANSFORMER_QUANTITIES
from spicebench.case.section import Section
from spicebench.case.units import FiringAngle, Ohms, Unit

_AT_THE_RECTIFIER = (
    "vdc", "vrms", "vripple_pp", "vripple_rms", "rf", "idc", "irms", "imax", "imin", "p_dc",
    "vs_rms", "is_rms", "is1_rms", "thd", "distortion_factor", "dpf", "pf", "p_supply", "q", "s", "s1",
    "is_peak", "va", "tuf", "overlap", "valve_avg", "valve_rms", "valve_peak", "piv", "v_hN", "i_hN", "is_hN",
)  # fmt: skip

HVDC_QUANTITIES: Mapping[str, Quantity] = {
    **{name: RECTIFIER_QUANTITIES[name] for name in _AT_THE_RECTIFIER},
    **TRANSFORMER_QUANTITIES,
    "vdc_inverter": Quantity("V", "Mean voltage at the inverter's end of the line"),
    "alpha_inverter": Quantity("deg", "The inverter's firing angle"),
    "overlap_inverter": Quantity("deg", "The inverter's commutation angle"),
    "gamma": Quantity("deg", "The inverter's margin angle"),
    "t_off": Quantity("s", "Time for which a thyristor of the inverter is reverse-biased after it conducts"),
    "p_line": Quantity("W", "Power lost in the line"),
    "p_inverter": Quantity("W", "Mean power that the inverter delivers to its grid"),
    "q_inverter": Quantity("var", "Fundamental reactive power that the inverter draws from its grid"),
    "is_rms_inverter": Quantity("A", "Rms line current of the inverter's grid"),
    "thd_inverter": Quantity("", "Distortion of that current"),
    "dpf_inverter": Quantity("", "Displacement factor of the inverter; positive while it delivers power"),
    "pf_inverter": Quantity("", "Power factor of the inverter; positive while it delivers power"),
    "efficiency": Quantity("", "Of the link: p_inverter over p_supply"),
}


class Line(Section):
    """The whole DC loop between the converters, with its smoothing reactors."""

    R: Ohms = 0.0
    L: Annotated[float, Unit("H", 1e-12, 1e6, typical=1, large=True)] = math.inf
    """`large` means ripple-free."""


class Inverter(Section):
    """Give one of the three angles."""

    source: Source | None = None
    """Its grid and transformer. When left out, the same as the rectifier's."""
    alpha: Annotated[float, Unit("deg", 0, 180, typical=135)] | None = None
    """The firing angle, from the natural commutation point."""
    beta: FiringAngle | None = None
    """The angle of advance, 180° less alpha."""
    gamma: Annotated[float, Unit("deg", 0.01, 90, typical=18)] | None = None
    """The margin angle to keep. The valves are fired at the alpha that gives it to a ripple-free current."""

    def conflicts(self) -> Iterator[Problem]:
        given = [key for key in ("alpha", "beta", "gamma") if getattr(self, key) is not None]
        if not given:
            yield Problem((), "has no angle. Add alpha: 140 deg, beta: 40 deg or gamma: 18 deg.")
        for key in given[1:]:
            yield Problem((key,), f"sets the firing, as {given[0]} does. Keep one of them.")


class _End(RectifierCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {**HVDC_QUANTITIES, **RECTIFIER_QUANTITIES}
    PHASES = 3


class HvdcCase(Case):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = HVDC_QUANTITIES

    valves: Literal["diode", "thyristor"] = "thyristor"
    """The rectifier's. The inverter's are thyristors."""
    source: Source
    """The rectifier's grid and transformer."""
    alpha: Annotated[float, Unit("deg", 0, 180, typical=15)] | None = None
    """The rectifier's firing angle, from the natural commutation point."""
    line: Line = Field(default_factory=Line)
    inverter: Inverter
    valve: Valve = Field(default_factory=Valve)

    @property
    def inverter_source(self) -> Source:
        return (self.inverter.source or self.source).model_copy(update={"frequency": self.source.frequency})

    def end(self, source: Source, **values: Any) -> RectifierCase:
        """One converter as a case of its own, which is not validated."""
        shared = {key: getattr(self, key) for key in ("topology", "title", "valve", "claims", "solve")}
        return _End.model_construct(source=source, **shared, **values)

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        firing = {"valves": self.valves, "alpha": self.alpha, "controller": self.controller}
        yield from self.end(self.source, **firing).firing_conflicts()
        yield from self._source_conflicts(self.source, ())
        if self.inverter.source:
            yield from self._source_conflicts(self.inverter.source, ("inverter",))
        yield from self._frequency_conflicts()
        if self.inverter.gamma is not None and (self.controller or self.events):
            yield Problem(("inverter", "gamma"), "cannot be kept with a controller or events. Give alpha.")

    def _source_conflicts(self, source: Source, within: tuple[str, ...]) -> Iterator[Problem]:
        yield from (Problem((*within, *place), text) for place, text in self.end(source).voltage_conflicts())
        if source.filter:
            yield Problem((*within, "source", "filter"), f"is not available on {self.topology}. Remove it.")
        for place, text in source.transformer.connection_conflicts(3, ()) if source.transformer else ():
            yield Problem((*within, "source", *place), text)

    def _frequency_conflicts(self) -> Iterator[Problem]:
        own = self.inverter.source.frequency if self.inverter.source else None
        sources = (self.source, self.inverter_source)
        inductive = any(s.inductance or (s.transformer and s.transformer.inductance) for s in sources)
        timed = (
            self.duration or self.reference or self.valve.turn_off_time or "t_off" in self.named_quantities
        )
        if self.source.frequency is None and (own or inductive or timed or math.isfinite(self.line.L)):
            yield Problem(
                ("source", "frequency"), "is missing, and results depend on it. Add it, as in 50 Hz."
            )
        elif own and own != self.source.frequency:
            yield Problem(
                ("inverter", "source", "frequency"),
                "differs from the rectifier's, and both ends must repeat in one period. Remove it and give "
                "the inverter's reactance in ohms: with a ripple-free current, only t_off then changes.",
            )
