"""The part of a topology that every PWM rectifier shares."""

import math
from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np

from spicebench.simulation.circuit import Circuit, Parameter, WholeSteps
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook import pwm
from spicebench.topologies.families.active.measurements import (
    course_quantities,
    phases_of,
    power_flows,
    steady_quantities,
)
from spicebench.topologies.families.active.parameters import ActiveCase
from spicebench.topologies.schematic.diagram import Diagram, Lines
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.topology import Behaviour, Topology
from spicebench.waveforms.measures import mean
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

A = TypeVar("A", bound=ActiveCase)

NOTICEABLE = 0.005
"""A departure from an assumption that is worth naming."""
REGULATION = 0.01
"""How far from its reference a link may settle without remark."""
SMALL_RIPPLE = 0.1
"""Peak to peak, over the mean."""
NUMERICAL_LOSS = 5e-4
"""The share of the load's power that the integration may dissipate."""
MOST_STEPS_PER_PULSE = 32


class ActiveRectifier(Topology[A]):
    """Its template is named after it."""

    def circuit(self, case: A, estimate: Waveforms | None = None) -> Circuit:
        source, load = case.source, case.load
        split = case.MODULATION.split_link
        values = {
            "vs": (source.rms, "Supply, of one phase (V, rms)"),
            "rs": (source.resistance, "Line resistance (ohm)"),
            "ls": (source.Ls, "Line inductance (H)"),
            "lboost": (load.L or None, "Boost inductor (H)"),
            "rswitch": (case.switch.resistance, "Resistance of a conducting transistor or diode (ohm)"),
            "clink": (load.C, "Each of the link's capacitors (F)" if split else "Link capacitor (F)"),
            "rload": (load.R, "Load resistance (ohm)"),
            "iload": (load.I, "Load current (A)"),
            "eload": (load.E, "Back-EMF (V)"),
            "vref": (case.output.voltage, "Reference of the link (V)"),
        }
        charge = _link_voltage(case) if case.output.precharge is None else case.output.precharge
        return Circuit(
            template=f"{case.topology}.cir.j2",
            frequency=source.f,
            parameters={name: Parameter(x, text) for name, (x, text) in values.items() if x is not None},
            voltage=_link_voltage(case),
            current=_line_current(case),
            title=case.title,
            start=State({"upper": charge / 2, "lower": charge / 2} if split else {"link": charge}),
            steps_per_period=_steps_per_period(case.after_events()),
            whole_steps=_whole_steps(case),
        )

    def measure(self, case: A, waves: Waveforms) -> dict[str, float]:
        return steady_quantities(case, waves)

    def measure_course(self, case: A, history: Waveforms) -> dict[str, float]:
        return course_quantities(case, history)

    def power_balance(self, case: A, waves: Waveforms) -> tuple[float, float, float]:
        supplied, used, apparent = power_flows(case, waves)
        return supplied, used, max(apparent, 0.01 * case.source.rms * _line_current(case))

    def full_scale(self, case: A, measured: Mapping[str, float]) -> Callable[[str], float]:
        voltage, current = _link_voltage(case), _line_current(case)
        by_unit = {"V": voltage, "A": current, "s": 1 / case.source.f, "": 1.0}
        power = case.MODULATION.phases * case.source.peak * current / 2
        return lambda name: by_unit.get(quantity.unit, power) if (quantity := case.quantity(name)) else 1.0

    def textbook(self, case: A) -> list[Sheet]:
        """The ripple is given only for the bundled controllers, whose switching pattern is known."""
        stage = case.stage(case.output.voltage) if case.output.voltage else None
        if stage is None or not stage.carries_power or stage.sheet["V_ref"] < stage.sheet["V_min"]:
            return []
        return [pwm.pwm_sheet(case.MODULATION, stage.given, case.harmonics, case.bundled is not None)]

    def behaviour(self, case: A, waves: Waveforms) -> Behaviour:
        messages = []
        if departure := _off_reference(case, mean(waves, waves["v_out"]), REGULATION):
            messages.append(f"The controller does not hold the reference: {departure}.")
        if not case.switching_frequency and not {"carrier", "sample_time"} & case.controller.model_fields_set:
            messages.append(f"The case gives no switching_frequency, so it is {case.carrier / 1e3:g} kHz.")
        if "i_boost" not in waves:
            return Behaviour(messages=tuple(messages))
        return Behaviour("discontinuous" if _idle_share(waves) > 0.05 else "continuous", tuple(messages))

    def breach(self, case: A, assumption: Assumption, waves: Waveforms) -> str | None:
        measured = steady_quantities(case, waves)
        if assumption == pwm.REGULATED:
            return _off_reference(case, measured["vdc"], NOTICEABLE / 2)
        if assumption == pwm.SMALL_RIPPLE:
            ripple = measured["vripple_pp"]
            return (
                f"the link ripples by {ripple:.3g} V peak to peak"
                if ripple > SMALL_RIPPLE * measured["vdc"]
                else None
            )
        if assumption == pwm.NO_SWITCHING_RIPPLE:
            rest = measured["vripple_pp"] - 2 * measured["v_h2"]
            noticeable = rest > NOTICEABLE * measured["vripple_pp"]
            return f"switching and other harmonics add {rest:.2g} V peak to peak" if noticeable else None
        if assumption == pwm.CONTINUOUS:
            idle = _idle_share(waves)
            return f"the inductor is empty for {100 * idle:.2g} % of the time" if idle > NOTICEABLE else None
        if "dpf" not in measured:
            return "the line current has no fundamental"
        if assumption == pwm.SINUSOIDAL:
            return _low_harmonics(case, measured)
        lead = math.asin(-measured["q"] / measured["s1"])
        sheet = case.stage(_link_voltage(case)).sheet
        expected = math.asin(sheet["I_q"] / sheet["is1_rms"]) if sheet["is1_rms"] else 0.0
        if abs(lead - expected) < NOTICEABLE:
            return None
        return (
            f"the current is {abs(math.degrees(lead)):.2g}° out of phase, with q at {measured['q']:.3g} var"
        )


def draw_link(d: Diagram, dc: Lines, case: ActiveCase) -> Diagram:
    """The capacitor, unless it is part of the bridge, and the load."""
    load = case.load
    if not case.MODULATION.split_link:
        dc = d.shunt(dc, Part("C", "C", load.C))
    branch = (
        [Part("R", "R", load.R), Part("dc", "E", load.E)]
        if load.R
        else [Part("current", "I", load.I or "0 A")]
    )
    d.load(d.current(d.voltage(dc, "v_out"), "i_load"), *branch)
    return d


def _link_voltage(case: ActiveCase) -> float:
    """The reference; or, for a controller that keeps its own, what the diodes alone would charge it to."""
    modulation = case.MODULATION
    peaks = math.sqrt(3) if modulation.phases == 3 else 2 if modulation.split_link else 1
    return case.output.voltage or peaks * case.source.peak


def _line_current(case: ActiveCase) -> float:
    """About its peak, or that of its ripple if there is little load (A)."""
    voltage = _link_voltage(case)
    power = abs(case.stage(voltage).sheet["p_load"])
    ripple = voltage / (8 * case.inductance * case.carrier)
    return max(2 * power / (case.MODULATION.phases * case.source.peak), ripple)


def _whole_steps(case: ActiveCase) -> WholeSteps | None:
    L, C = case.inductance, case.link_capacitance
    decays = (L / case.resistance if case.resistance else math.inf, C * (case.load.R or math.inf))
    link = ("v_out", "i_load", "v_upper", "v_lower")
    if case.MODULATION.one_way:  # the diodes chop its line current, which is so left in straight lines
        steps = WholeSteps(link, one_way=("i_boost",), least_steps=6)
    else:
        steps = WholeSteps((*link, *(f"i_supply{phase}" for phase in phases_of(case))))
    return steps.if_resolved(case.source.f, math.sqrt(L * C), *decays)


def _steps_per_period(case: ActiveCase) -> int:
    """Where ngspice finds its own steps: without `WholeSteps`, and in a deck that replays the run.

    After each edge it takes a tenth of a step h by Euler's rule, which dissipates L Δi²/2.
    That comes to about f_sw (V h / 20)² / L, whatever the load, so a light load needs short steps. So does a
    boost inductor that often runs empty, since that instant is not located within a step.
    """
    voltage = _link_voltage(case)
    power = abs(case.stage(voltage).sheet["p_load"])
    step = 20 * math.sqrt(NUMERICAL_LOSS * power * case.inductance / case.carrier) / voltage
    if case.MODULATION.one_way and 2 * case.inductance * case.carrier * power < 0.8 * case.source.rms**2:
        step = 0.0
    step = max(step, 1 / (MOST_STEPS_PER_PULSE * case.carrier))
    return max(math.ceil(1 / (case.source.f * step)), Circuit.steps_per_period)


def _off_reference(case: ActiveCase, vdc: float, allowed: float) -> str | None:
    reference = case.output.voltage
    if reference is None or abs(vdc - reference) <= allowed * reference:
        return None
    return f"the link settles at {vdc:.4g} V, not {reference:.4g} V"


def _low_harmonics(case: ActiveCase, measured: Mapping[str, float]) -> str | None:
    orders = [order for order in case.harmonics if 1 < order < case.carrier / case.source.f / 2]
    share, order = max(((measured[f"is_h{n}"] / measured["is_h1"], n) for n in orders), default=(0.0, 0))
    return f"harmonic {order} is {100 * share:.2g} % of the fundamental" if share > NOTICEABLE / 5 else None


def _idle_share(waves: Waveforms) -> float:
    """Of the time, for which the boost inductor carries nothing."""
    current = waves["i_boost"]
    return mean(waves, np.asarray(current < 1e-3 * current.max(), dtype=float))
