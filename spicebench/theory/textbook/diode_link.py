"""The operating point of a wind farm that feeds an HVDC cable through a twelve-pulse diode rectifier.

The onshore terminal fixes the DC voltage, and the diodes then fix the offshore AC voltage. The turbines
deliver the wind's power, unless that would take more than their voltage reference.
"""

from dataclasses import dataclass

from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.assumptions import RIPPLE_FREE

SINUSOIDAL_GRID = Assumption("sinusoidal_grid", "a sinusoidal offshore voltage")
FOLLOWS = Assumption("follows", "turbines that hold their references")


@dataclass(frozen=True)
class DiodeLink:
    power: float
    """What the wind offers (W)."""
    reference: float
    """The turbines' voltage reference (V, line to line, rms)."""
    frequency: float
    capacitance: float
    """Of the filter, in each phase (F)."""
    ratio: float
    reactance: float
    """The leakage in each secondary line (ohm)."""
    resistance: float
    """Of the cable (ohm)."""
    onshore: float
    """Its DC voltage (V)."""


def link_sheet(link: DiodeLink) -> Sheet:
    sheet = Sheet("Power balance and commutation drop")
    for name, value, unit in (
        ("P", link.power, "W"),
        ("V_ref", link.reference, "V"),
        ("f", link.frequency, "Hz"),
        ("C", link.capacitance, "F"),
        ("a", link.ratio, ""),
        ("X", link.reactance, "ohm"),
        ("R", link.resistance, "ohm"),
        ("E", link.onshore, "V"),
    ):
        sheet.given(name, value, unit)
    smooth = (SINUSOIDAL_GRID, RIPPLE_FREE)
    sheet.let("frequency", "f", "Hz", (FOLLOWS,))
    sheet.let("v_threshold", "a*pi*E/(6*sqrt(2))", "V", smooth)
    sheet.let("I_wind", "2*P/(E + sqrt(E**2 + 4*R*P))", "A", (FOLLOWS,))
    sheet.let("I_ref", "max(6*sqrt(2)*V_ref/(pi*a) - E, 0)/(R + 6*X/pi)", "A", (FOLLOWS, *smooth))
    sheet.let("idc", "I_wind" if sheet["I_wind"] <= sheet["I_ref"] else "I_ref", "A")
    sheet.let("p_onshore", "E*idc", "W")
    sheet.let("p_cable", "R*idc**2", "W")
    sheet.let("p_supply", "p_onshore + p_cable", "W")
    if not sheet["idc"]:
        if link.power:  # in a calm, the grid keeps whatever voltage it had
            sheet.let("vac", "V_ref", "V", (FOLLOWS,))
            sheet.let("q_turbines", "-2*pi*f*C*vac**2", "var")
        return sheet
    sheet.let("vdc", "E + R*idc", "V")
    sheet.let("p_dc", "vdc*idc", "W")
    sheet.let("vac", "a*pi*(vdc + 6*X*idc/pi)/(6*sqrt(2))", "V", smooth)
    sheet.let("overlap", "acos(1 - sqrt(2)*a*X*idc/vac)", "rad")
    sheet.let("phi", "atan((2*overlap - sin(2*overlap))/(1 - cos(2*overlap)))", "rad")
    sheet.let("dpf", "cos(phi)")
    sheet.let("q", "p_supply*tan(phi)", "var")
    sheet.let("is1_rms", "p_supply/(sqrt(3)*vac*dpf)", "A")
    sheet.let("q_turbines", "q - 2*pi*f*C*vac**2", "var")
    sheet.let("valve_avg", "idc/3", "A")
    return sheet
