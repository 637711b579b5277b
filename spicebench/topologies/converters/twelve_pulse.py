"""Two six-pulse bridges on a star and a delta secondary: in series, or in parallel through a reactor."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Annotated, ClassVar, Literal

from pydantic import field_validator

from spicebench.case.problems import Problem
from spicebench.case.quantities import Quantity
from spicebench.case.rectifier import RectifierCase
from spicebench.case.units import Unit
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.theory.network import Branch, Network, Winding
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.twelve_pulse import EVEN_SHARING, add_bridge_lines
from spicebench.topologies.families.multipulse.base import Multipulse, MultipulseCase
from spicebench.topologies.families.multipulse.diagram import draw_bridges
from spicebench.topologies.families.multipulse.stage import twelve_pulse_converter
from spicebench.topologies.families.multipulse.wiring import (
    star_and_delta,
    twelve_pulse_wiring,
)
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.parts.transformer.ratings import winding_currents
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.schematic.supply_and_load import draw_load
from spicebench.topologies.topology import Slip
from spicebench.waveforms.measures import mean
from spicebench.waveforms.record import Waveforms

_RAILS = {"series": (("p", "m"), ("m", "n")), "parallel": (("p1", "n"), ("p2", "n"))}


class TwelvePulseCase(MultipulseCase):
    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {
        **MultipulseCase.QUANTITIES,
        "vdc_bridge": Quantity("V", "Mean voltage of the bridge on the star secondary"),
        "idc_bridge": Quantity("A", "Mean current of the bridge on the star secondary"),
        "idelta_rms": Quantity("A", "Rms current in one winding of the delta secondary"),
        "circulating_peak": Quantity("A", "Peak current that circulates between bridges in parallel"),
    }

    connection: Literal["series", "parallel"] = "series"
    """Of the bridges' outputs."""
    interphase_inductance: Annotated[float, Unit("H", 1e-12, 1e6, typical=1e-2, large=True)] | None = None
    """In parallel: of the centre-tapped reactor, from end to end. Left out or `large`, it is ideal."""

    @field_validator("interphase_inductance")
    @classmethod
    def _large_is_absent(cls, inductance: float | None) -> float | None:
        return None if inductance == math.inf else inductance

    @property
    def circulates(self) -> bool:
        return self.connection == "parallel" and self.interphase_inductance is not None

    def no_load_obstacle(self) -> str | None:
        return "interphase_inductance" if self.circulates else super().no_load_obstacle()

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.connection == "series" and self.interphase_inductance is not None:
            text = "joins bridges in parallel. Write connection: parallel, or remove it."
            yield Problem(("interphase_inductance",), text)
        elif self.connection == "parallel" and self.replace and not self.circulates:
            text = "unbalances the bridges, which an ideal reactor hides. Give interphase_inductance."
            yield Problem(("replace",), text)


class TwelvePulse(Multipulse[TwelvePulseCase]):
    summary = "Two bridges 30° apart: in series, or in parallel through an interphase reactor"
    case_type = TwelvePulseCase
    neighbours = ("six_pulse_bridge",)
    example = """\
title: Twelve-pulse converter
topology: twelve_pulse
connection: series           # series | parallel, which also takes interphase_inductance
valves: thyristor            # diode | thyristor | semi
source:                      # without a transformer, the voltage and impedance that each bridge sees
  line_voltage: 400 V
  frequency: 50 Hz
  # transformer: {ratio: 11 kV/400 V, inductance: 0.2 mH}
alpha: 30 deg                # from the natural commutation point
load: {I: 100 A}             # or R, L, E, C; `L: large` is ripple-free
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 935.6 V
  is_rms: 157.7 A            # on the primary side, where the 5th and 7th harmonics cancel
  thd: 15.2 %
"""

    def feed(self, case: TwelvePulseCase) -> Feed:
        return Feed(case.source, case.source.transformer, star_and_delta())

    def whole_wiring(self, case: TwelvePulseCase) -> Wiring:
        return twelve_pulse_wiring(case.valves, _RAILS[case.connection], separable=case.circulates)

    def circuit(self, case: TwelvePulseCase, estimate: Waveforms | None = None) -> Circuit:
        circuit = super().circuit(case, estimate)
        circuit = replace(circuit, context={**circuit.context, "parallel": case.connection == "parallel"})
        if not case.circulates:
            return circuit
        reactor = Parameter(case.interphase_inductance or 0.0, "Interphase reactor, from end to end (H)")
        source = self.stage(case).seen.source
        # With no impedance to set the bridges' shares, the even one that the run starts from stays.
        resistance = source.omega * source.Ls + source.resistance + case.valve.resistance
        settling = {"interphase": reactor.value / resistance} if resistance else {}
        return replace(
            circuit,
            parameters={**circuit.parameters, "lipr": reactor},
            time_constants={**(circuit.time_constants or {}), **settling},
        )

    def network(self, case: TwelvePulseCase) -> Network:
        network = super().network(case)
        network.voltages["v_bridge"] = _RAILS[case.connection][0]
        if case.connection == "parallel":
            network.add(Winding("half1", "p1", "p", "reactor", 1), Winding("half2", "p", "p2", "reactor", 1))
        if case.circulates:
            network.add(Branch("interphase", "p1", "p2", L=case.interphase_inductance or 0.0))
            network.currents["i_circulating"] = {"interphase": 1.0}
        return network

    def converter(self, case: TwelvePulseCase) -> Converter | None:
        return None if case.valves == "semi" else twelve_pulse_converter(self.stage(case))

    def in_formulas(self, case: TwelvePulseCase) -> RectifierCase:
        """In parallel, a valve's resistance counts as its line's does: twice, at half the current."""
        seen = super().in_formulas(case)
        if case.connection == "series":
            return seen
        resistance = seen.source.resistance + case.valve.resistance
        return seen.with_values({"source.resistance": resistance, "valve.resistance": 0.0})

    def textbook(self, case: TwelvePulseCase) -> list[Sheet]:
        sheets = super().textbook(case)
        for sheet in sheets:
            add_bridge_lines(sheet, case.connection == "parallel", case.interphase_inductance)
        return sheets

    def breach(self, case: TwelvePulseCase, assumption: Assumption, waves: Waveforms) -> str | None:
        if assumption != EVEN_SHARING:
            return super().breach(case, assumption, waves)
        peak, half = float(abs(waves["i_circulating"]).max()), mean(waves, waves["i_out"]) / 2
        if peak <= 1e-3 * half:
            return None
        return f"up to {peak:.3g} A circulates between the bridges, beside the {half:.3g} A that each carries"

    def measure(self, case: TwelvePulseCase, waves: Waveforms) -> dict[str, float]:
        stage = self.stage(case)
        found = stage.measure(waves)
        if case.valves == "semi":  # no one voltage drives a pulse
            found = {name: value for name, value in found.items() if name not in ("theta_on", "beta")}
        # While its valves all block, a bridge has whatever voltage their leakage gives it.
        if "v_bridge" in waves and not case.freewheel and stage.conduction(waves) == "continuous":
            found["vdc_bridge"] = mean(waves, waves["v_bridge"])
        if "isecondary_rms" in found:
            found["idelta_rms"] = winding_currents(stage.feed.secondaries[1], waves)[0]
        upper = [arm.current for arm in stage.wiring.arms if arm.group == 1]
        if "valve_avg" in found and all(name in waves for name in upper):
            found["idc_bridge"] = sum(mean(waves, waves[name]) for name in upper)
        if "i_circulating" in waves:
            found["circulating_peak"] = float(abs(waves["i_circulating"]).max())
        return found

    def slips(self, case: TwelvePulseCase) -> Iterable[Slip]:
        other = "parallel" if case.connection == "series" else "series"
        yield Slip(f"with the bridges in {other}", case.with_values({"connection": other}))
        yield from super().slips(case)

    def diagram(self, case: TwelvePulseCase) -> Diagram:
        d = Diagram()
        bridges = draw_bridges(d, self.stage(case))
        dc = d.stack(*bridges) if case.connection == "series" else d.parallel(*bridges, Part("L", "L_p"))
        draw_load(d, dc, case.load, case.freewheel)
        return d


TOPOLOGY = TwelvePulse()
