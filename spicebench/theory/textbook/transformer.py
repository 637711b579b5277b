"""Carries a sheet that was worked on the secondary side through a transformer."""

import re

from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook.working import Working, times

_SUPPLY = re.compile(r"vs_rms|vs_peak|is_rms|is_peak|is1_rms|is_h\d+")
_REFERRED = {"vs_rms": "V_2", "vs_peak": "V_2m", "is_rms": "I_L", "is_peak": "I_Lpeak", "is1_rms": "I_L1rms"}


def start_from_secondary(w: Working, ratio: float) -> None:
    """Behind a transformer, the voltage that a sheet is given is not the supply's."""
    if ratio == 1:
        return
    voltage, lines = w["vs_rms"], w.sheet.lines
    rest = {name: line for name, line in lines.items() if name not in ("vs_rms", "Vm", "vs_peak")}
    lines.clear()
    w.sheet.given("vsecondary_rms", voltage, "V")
    w.let("Vm", "sqrt(2)*vsecondary_rms")
    lines |= rest


def add_transformer_lines(
    sheet: Sheet, ratio: float, phases: int, delta: bool = False, primary: str = "isecondary_rms"
) -> None:
    """The supply's figures become the primary's, and the windings get their currents and ratings.

    `primary` is the formula of a primary winding's current, if it had the turns of a secondary phase in star.
    """
    sheet.let("vsecondary_rms", "vs_rms", "V")
    sheet.let("isecondary_rms", "I_w" if "I_w" in sheet.lines else "is_rms", "A")
    sheet.let("I_p", primary, "A")
    sheet.let("va_primary", times(phases, "vsecondary_rms*I_p"), "VA")
    sheet.let("va_mean", "(va + va_primary)/2", "VA")
    sheet.let("tuf_primary", "p_dc/va_primary")
    sheet.let("tuf_mean", "p_dc/va_mean")
    sheet.given("ratio", ratio)
    sheet.let("iprimary_rms", "I_p/(sqrt(3)*ratio)" if delta else "I_p/ratio", "A")
    if ratio != 1:
        _refer_to_primary(sheet)


def _refer_to_primary(sheet: Sheet) -> None:
    supply = filter(_SUPPLY.fullmatch, sheet.lines)
    referred = {name: _REFERRED.get(name, name.replace("is_h", "I_L")) for name in supply}
    sheet.rename(referred)
    for name, secondary in referred.items():
        unit = sheet.lines[secondary].unit
        sheet.let(name, secondary + ("*ratio" if unit == "V" else "/ratio"), unit)
