"""What one bridge of a twelve-pulse converter carries, and what circulates between two in parallel."""

import math

from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.assumptions import CONTINUOUS, NO_OVERLAP

EVEN_SHARING = Assumption("even_sharing", "bridges that share the current evenly at every instant")


def add_bridge_lines(sheet: Sheet, parallel: bool, reactor: float | None) -> None:
    """`sheet` treats the converter as twelve pulses of the whole current. `reactor` is end to end (H)."""
    if parallel:
        for name in sheet.lines.keys() & {"valve_avg", "valve_rms", "valve_peak"}:
            line = sheet.lines[name]
            sheet.let(name, f"({line.formula})/2", "A", line.assumptions)
    sheet.let("vdc_bridge", "vdc" if parallel else "vdc/2", "V")
    sheet.let("idc_bridge", "3*valve_avg", "A")
    sheet.let("idelta_rms", "isecondary_rms/sqrt(3)", "A")
    if not parallel or reactor is None:
        return
    sheet.assume(EVEN_SHARING, (name for name, line in sheet.lines.items() if line.formula))
    _circulating_current(sheet, reactor)


def _circulating_current(sheet: Sheet, reactor: float) -> None:
    """The reactor integrates the difference of the bridges' voltages, 2 sin 15° √3 Vm cos θ.

    Its flux changes sign from one firing to the next, and below α = 15° it turns between them.
    """
    if "Vd0" not in sheet.lines:
        return
    sheet.given("L_p", reactor, "H")
    sheet.let("I_c", "2*sin(pi/12)*sqrt(3)*Vm/(omega*L_p)", "A")
    swing = "sin(pi/12)*sin(alpha)"
    if sheet["alpha"] < math.pi / 12:
        swing = f"max({swing}, 1 - cos(pi/12)*cos(alpha))"
    sheet.let("circulating_peak", f"I_c*{swing}", "A", (CONTINUOUS, NO_OVERLAP))
