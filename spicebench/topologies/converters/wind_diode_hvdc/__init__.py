"""Wind turbines that form an offshore grid, and export through a twelve-pulse diode rectifier."""

import math
from collections.abc import Callable, Mapping

from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.diode_link import FOLLOWS, SINUSOIDAL_GRID, DiodeLink, link_sheet
from spicebench.topologies.converters.wind_diode_hvdc.measurements import (
    FLOWING,
    course_quantities,
    power_flows,
    steady_quantities,
)
from spicebench.topologies.converters.wind_diode_hvdc.parameters import GROUPS, WindCase
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.topology import Behaviour, Topology
from spicebench.waveforms.measures import mean, ripple_rms
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

NOTICEABLE = 0.005
"""A departure from a reference or an assumption that is worth naming."""
STAIRCASE = 7.0
"""Widens ngspice's limit on its error, which takes each sample's change of voltage for a fast transient."""


class WindDiodeHvdc(Topology[WindCase]):
    summary = (
        "Grid-forming wind turbines, a twelve-pulse diode rectifier and an HVDC cable, under a C controller"
    )
    example = """\
title: Offshore wind farm on a diode rectifier
topology: wind_diode_hvdc
source: {line_voltage: 66 kV, frequency: 50 Hz}   # the rated values of the grid that the turbines form
turbines: {rating: 400 MW, power: 300 MW}         # power is what the wind offers
filter: {susceptance: 30 %}                       # per unit, of the rating
transformer: {reactance: 12 %}                    # also secondary_voltage
reactor: {L: 200 mH}
cable: {R: 3 ohm, L: 30 mH, C: 20 uF}
onshore: {voltage: 320 kV}
duration: 0.3 s                                   # from a dead grid; add `events` for a step
claims:
  idc: 929.4 A
  p_onshore: 297.4 MW
  frequency: {value: 50 Hz, tolerance: 0.1 %}
"""
    case_type = WindCase

    def circuit(self, case: WindCase, estimate: Waveforms | None = None) -> Circuit:
        turbines, group = case.turbines, len(GROUPS) * case.base_impedance
        wind = len(GROUPS) * case.turbines.power / turbines.rating
        values = {
            "vbase": (case.base_voltage, "Rated peak phase voltage of the offshore grid (V)"),
            "ibase": (case.base_voltage / group, "Rated peak current of one turbine group (A)"),
            "power1": (wind * turbines.share, "Wind power of group 1, over its rating"),
            "power2": (wind * (1 - turbines.share), "Wind power of group 2, over its rating"),
            "vref": (turbines.voltage, "Voltage reference, over the rated voltage"),
            "lturbine": (turbines.reactance * group / case.omega, "Inductance of one group's phase (H)"),
            "rturbine": (turbines.resistance * group, "Its resistance (ohm)"),
            "cfilter": (case.capacitance, "Filter capacitance of one phase (F)"),
            "ratio": (case.ratio, "Primary voltage over secondary voltage"),
            "lk": (case.leakage / case.omega, "Leakage inductance in one secondary line (H)"),
            "lreactor": (case.reactor.L, "Smoothing reactor (H)"),
            "rhalf": (case.cable.R / 2, "Resistance of half the cable (ohm)"),
            "lhalf": (case.cable.L / 2, "Inductance of half the cable (H)"),
            "ccable": (case.cable.C, "Capacitance of the cable (F)"),
            "vonshore": (case.onshore.voltage, "DC voltage of the onshore terminal (V)"),
        }
        return Circuit(
            template="wind_diode_hvdc.cir.j2",
            frequency=case.source.frequency,
            parameters={name: Parameter(*each) for name, each in values.items()},
            voltage=math.sqrt(2) * case.secondary_voltage,
            current=case.rated_idc,
            title=case.title,
            start=State({"cable": case.onshore.voltage}),
            truncation=STAIRCASE,
        )

    def measure(self, case: WindCase, waves: Waveforms) -> dict[str, float]:
        return steady_quantities(case, waves)

    def measure_course(self, case: WindCase, history: Waveforms) -> dict[str, float]:
        return course_quantities(case, history)

    def power_balance(self, case: WindCase, waves: Waveforms) -> tuple[float, float, float]:
        given, used = power_flows(case, waves)
        return given, used, max(abs(used), 0.05 * case.turbines.rating)

    def full_scale(self, case: WindCase, measured: Mapping[str, float]) -> Callable[[str], float]:
        f, rating = case.source.frequency, case.turbines.rating
        by_unit = {"V": case.source.line_voltage, "A": case.rated_idc, "W": rating, "var": rating}
        by_unit |= {"deg": 360, "s": 1 / f, "Hz": f}
        return lambda name: by_unit.get(quantity.unit, 1.0) if (quantity := case.quantity(name)) else 1.0

    def textbook(self, case: WindCase) -> list[Sheet]:
        return [_sheet(case)]

    def behaviour(self, case: WindCase, waves: Waveforms) -> Behaviour:
        i, least, sheet = waves["i_load"], FLOWING * case.rated_idc, _sheet(case)
        conduction = (
            "none" if mean(waves, i) < least else "continuous" if i.min() > least else "discontinuous"
        )
        messages = []
        if sheet["I_ref"] < sheet["I_wind"]:
            messages.append(
                f"The voltage reference of {sheet['V_ref'] / 1e3:.4g} kV is too low to send all the wind's "
                f"power: the diodes need {sheet['v_threshold'] / 1e3:.4g} kV for a steady current to start. "
                "Raise turbines.voltage or transformer.secondary_voltage."
            )
        if shortfall := _shortfall(case, waves):
            messages.append(f"The turbines do not hold their references: {shortfall}.")
        return Behaviour(conduction, tuple(messages))

    def breach(self, case: WindCase, assumption: Assumption, waves: Waveforms) -> str | None:
        if assumption == FOLLOWS:
            return _shortfall(case, waves)
        if assumption == SINUSOIDAL_GRID:
            share, what = steady_quantities(case, waves).get("vac_thd", 0.0), "the voltage's distortion"
        else:
            current = max(mean(waves, waves["i_load"]), FLOWING * case.rated_idc)
            share, what = ripple_rms(waves, waves["i_load"]) / current, "the DC current's rms ripple"
        return f"{what} is {100 * share:.2g} %" if share > NOTICEABLE else None

    def diagram(self, case: WindCase) -> Diagram:
        d = Diagram()
        ac = d.supply(Part("ac", "turbines", f"{case.turbines.power / 1e6:.4g} MW"), phases=3)
        ac = d.series(ac, Part("L", "L_w", case.turbines.reactance * case.base_impedance / case.omega))
        ac = d.current(d.shunt(ac, Part("C", "C_F", case.capacitance)), "i_supply")
        bridges = []
        for first, lines, windings in zip((0, 6), d.fork(ac), ("Y / Y", "Y / Δ"), strict=True):
            upper, lower = (
                [Part("diode", f"T{first + number}") for number in row] for row in ((1, 3, 5), (4, 6, 2))
            )
            bridges.append(d.bridge(d.transformer(lines, windings), upper, lower))
        dc = d.current(d.voltage(d.stack(*bridges), "v_out"), "i_load")
        half = Part("R", "R/2", case.cable.R / 2), Part("L", "L/2", case.cable.L / 2)
        dc = d.shunt(d.series(dc, Part("L", "L_d", case.reactor.L), *half), Part("C", "C", case.cable.C))
        d.load(d.series(dc, *half), Part("dc", "onshore", case.onshore.voltage))
        return d


def _sheet(case: WindCase) -> Sheet:
    return link_sheet(
        DiodeLink(
            power=case.turbines.power,
            reference=case.turbines.voltage * case.source.line_voltage,
            frequency=case.source.frequency,
            capacitance=case.capacitance,
            ratio=case.ratio,
            reactance=case.leakage,
            resistance=case.cable.R,
            onshore=case.onshore.voltage,
        )
    )


def _shortfall(case: WindCase, waves: Waveforms) -> str | None:
    """The turbines should give all the wind's power, or else stand at their voltage reference."""
    measured, f = steady_quantities(case, waves), case.source.frequency
    if abs(measured.get("frequency", f) - f) > NOTICEABLE * f:
        return f"the grid runs at {measured['frequency']:.4g} Hz"
    reference = case.turbines.voltage * case.source.line_voltage
    at_reference = abs(measured.get("vac", 0.0) - reference) < NOTICEABLE * reference
    if at_reference or abs(measured["p_supply"] - case.turbines.power) < NOTICEABLE * case.turbines.rating:
        return None
    return (
        f"they give {measured['p_supply'] / 1e6:.4g} MW of the wind's {case.turbines.power / 1e6:.4g} MW, "
        "held back by a group's current limit or by the controller"
    )


TOPOLOGY = WindDiodeHvdc()
