"""Three H-bridges on one DC source, with filters, step-up transformers in star, and a neutral."""

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from spicebench.simulation.circuit import Circuit, Parameter, WholeSteps
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.double_loop import LINEAR, DoubleLoop, loop_sheet
from spicebench.topologies.converters.four_wire_inverter.measurements import (
    course_quantities,
    steady_quantities,
)
from spicebench.topologies.converters.four_wire_inverter.parameters import PHASES, InverterCase
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part, valves
from spicebench.topologies.topology import Behaviour, Topology
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms

OPEN = 1e12
"""The resistance of a phase with no load (ohm)."""
NOTICEABLE = 0.005
"""A departure from the linear model that is worth naming."""

_STEPS = WholeSteps(
    smooth=(*(f"{signal}_{x}" for signal in ("v_out", "i_load", "i_filter") for x in PHASES), "i_neutral"),
    least_steps=12,  # under a carrier the distortion is a few parts in ten thousand, and all of it ripple
)


class FourWireInverter(Topology[InverterCase]):
    summary = "Three H-bridges with step-up transformers and a neutral, under a C controller"
    example = """\
title: Four-wire inverter with an unbalanced load
topology: four_wire_inverter
source: {voltage: 60 V}                       # DC
output: {voltage: 220 V, frequency: 50 Hz}    # the reference, phase to neutral
filter: {L: 1.5 mH, R: 0.1 ohm, C: 100 uF}    # on the primary side
transformer: {primary: 30 V, secondary: 220 V}
load: {a: 100 W, b: 100 W, c: 40 W}           # lamps, or open
controller:                                   # the bundled one; add `source: mine.c` for your own
  sample_time: 20 us
  parameters: {kp_voltage: 0.15, ki_voltage: 200}
duration: 80 ms
claims:
  vrms: {value: 220 V, tolerance: 2 %}        # of the phase that is farthest off
  thd: {max: 5 %}
  i_neutral: {value: 0.273 A, tolerance: 2 %}
"""
    case_type = InverterCase

    def circuit(self, case: InverterCase, estimate: Waveforms | None = None) -> Circuit:
        parameters = {
            "vdc": Parameter(case.source.voltage, "DC source (V)"),
            "vref": Parameter(case.output.voltage, "Reference, phase to neutral (V, rms)"),
            "rswitch": Parameter(case.switch.resistance, "Resistance of a conducting switch (ohm)"),
            "lfilter": Parameter(case.filter.L, "Filter inductance (H)"),
            "rfilter": Parameter(case.filter.R, "Its resistance (ohm)"),
            "cfilter": Parameter(case.filter.C, "Filter capacitance (F)"),
            "ratio": Parameter(case.transformer.ratio, "Turns ratio, secondary over primary"),
        }
        for x in PHASES:
            resistance = 1 / max(case.conductance(x), 1 / OPEN)
            parameters[f"rload_{x}"] = Parameter(resistance, f"Load of phase {x} (ohm)")
        return Circuit(
            template="four_wire_inverter.cir.j2",
            frequency=case.output.frequency,
            parameters=parameters,
            voltage=case.source.voltage,
            current=max(abs(_filter_current(case, x)) for x in PHASES),
            title=case.title,
            whole_steps=_STEPS.if_resolved(case.output.frequency, *_time_constants(case)),
        )

    def measure(self, case: InverterCase, waves: Waveforms) -> dict[str, float]:
        return steady_quantities(case, waves)

    def measure_course(self, case: InverterCase, history: Waveforms) -> dict[str, float]:
        return course_quantities(case, history)

    def power_balance(self, case: InverterCase, waves: Waveforms) -> tuple[float, float, float]:
        """A limit cycle ends the periods with a little more or less in the filter, which counts as used."""
        used = scale = 0.0
        for x in PHASES:
            v, i = waves[f"v_out_{x}"], waves[f"i_filter_{x}"]
            stored = (case.filter.L * i**2 + case.filter.C * (v / case.transformer.ratio) ** 2) / 2
            used += case.conductance(x) * mean(waves, v * v) + _series_resistance(case) * mean(waves, i * i)
            used += float(stored[-1] - stored[0]) / waves.span
            scale += case.source.voltage * max(rms(waves, i), 0.01 * abs(_filter_current(case, x)))
        return case.source.voltage * mean(waves, waves["i_supply"]), used, scale

    def full_scale(self, case: InverterCase, measured: Mapping[str, float]) -> Callable[[str], float]:
        voltage = case.output.voltage
        current = max(abs(_filter_current(case, x)) for x in PHASES) / case.transformer.ratio
        period = 1 / case.output.frequency
        by_unit = {
            "V": voltage,
            "A": current,
            "W": voltage * current,
            "deg": 360,
            "s": period,
            "Hz": 1 / period,
        }
        return lambda name: by_unit.get(quantity.unit, 1.0) if (quantity := case.quantity(name)) else 1.0

    def textbook(self, case: InverterCase) -> list[Sheet]:
        loops = _loops(case)
        if not loops or not all(loop.stable for loop in loops.values()):
            return []
        return [loop_sheet(loops, case.transformer.ratio, case.output.voltage, case.output.frequency)]

    def diagram(self, case: InverterCase) -> Diagram:
        d = Diagram()
        dc = d.supply(Part("dc", "V_dc", case.source.voltage))
        ac = d.inverter(dc, valves("transistor", 1, 3), valves("transistor", 2, 4))
        ac = d.series(ac, Part("R", "R", case.filter.R), Part("L", "L", case.filter.L))
        ac = d.shunt(d.current(ac, "i_filter"), Part("C", "C", case.filter.C))
        ac = d.transformer(ac, f"{case.transformer.primary:g} : {case.transformer.secondary:g}")
        ac = d.voltage(d.current(ac, "i_load"), "v_out")
        d.load(ac, Part("R", "R_a", 1 / case.conductance("a")) if case.load.a else Part("open"))
        d.text("Phase a. Phases b and c share its DC source and its neutral.", (ac.x / 2, -4.4))
        return d

    def behaviour(self, case: InverterCase, waves: Waveforms) -> Behaviour:
        messages = []
        if shortfall := _shortfall(case):
            messages.append(f"The output cannot follow its reference: {shortfall}.")
        if unstable := [x for x, loop in _loops(case).items() if not loop.stable]:
            messages.append(
                f"The linear model is unstable in phase {', '.join(unstable)}, so it gives no values. "
                "Keep ki_voltage below kp_voltage over the sample time."
            )
        return Behaviour(messages=tuple(messages))

    def breach(self, case: InverterCase, assumption: Assumption, waves: Waveforms) -> str | None:
        measured = steady_quantities(case, waves)
        if assumption != LINEAR:
            distortion = measured.get("thd", 0.0)
            return f"the distortion is {100 * distortion:.2g} %" if distortion > NOTICEABLE else None
        s = 2j * math.pi * case.output.frequency
        apart = [measured[f"gain_{x}"] - abs(loop.voltage_gain(s)) for x, loop in _loops(case).items()]
        worst = float(np.abs(apart).max(initial=0.0))
        departure = f"the gain is {100 * worst:.2g} % from the model's" if worst > NOTICEABLE else None
        return _shortfall(case) or departure


def _loops(case: InverterCase) -> dict[str, DoubleLoop]:
    """The linear model of each phase, for a controller that takes the bundled one's gains; else nothing."""
    controller, n = case.controller, case.transformer.ratio
    if controller is None or not {"kp_voltage", "ki_voltage"} <= controller.parameters.keys():
        return {}
    Kp, Ki = n * controller.parameters["kp_voltage"], n * controller.parameters["ki_voltage"]
    Ts, L, C = controller.sample_time, case.filter.L, case.filter.C
    return {x: DoubleLoop(Kp, Ki, Ts, C, n**2 * case.conductance(x), Ts / L) for x in PHASES}


def _series_resistance(case: InverterCase) -> float:
    return case.filter.R + 2 * case.switch.resistance


def _time_constants(case: InverterCase) -> Iterator[float]:
    L, C = case.filter.L, case.filter.C
    yield math.sqrt(L * C)
    if R := _series_resistance(case):
        yield L / R
    if G := case.transformer.ratio**2 * max(map(case.conductance, PHASES)):
        yield C / G


def _filter_current(case: InverterCase, phase: str) -> complex:
    """The inductor's peak current when the output equals the reference (A)."""
    omega = 2 * math.pi * case.output.frequency
    admittance = case.transformer.ratio**2 * case.conductance(phase) + 1j * omega * case.filter.C
    return case.peak_at_primary * admittance


def _shortfall(case: InverterCase) -> str | None:
    impedance = _series_resistance(case) + 2j * math.pi * case.output.frequency * case.filter.L
    needed = max(abs(case.peak_at_primary + impedance * _filter_current(case, x)) for x in PHASES)
    if needed <= case.source.voltage:
        return None
    return f"the bridges need a peak of {needed:.3g} V, and the source has {case.source.voltage:.3g} V"


TOPOLOGY = FourWireInverter()
