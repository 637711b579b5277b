"""An HVDC link with a ripple-free current: two twelve-pulse converters as EMFs behind resistances."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from spicebench.case.rectifier import Source, Valve
from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook.assumptions import (
    COMMUTATES,
    CONTINUOUS,
    LEVEL_DROP,
    LINEAR_OVERLAP,
    NO_OVERLAP,
    RIPPLE_FREE,
)

_STEADY = (CONTINUOUS, RIPPLE_FREE, COMMUTATES)


@dataclass(frozen=True)
class Station:
    """One converter of the link."""

    source: Source
    """As its bridges see it."""
    ratio: float
    """Of its transformer."""


def link_sheet(
    stations: tuple[Station, Station],
    R: float,
    valve: Valve,
    alpha: float,
    inverter_alpha: float,
    gamma: float | None,
    orders: Sequence[int],
) -> Sheet:
    """The rectifier comes first. Angles are in degrees, and a `gamma` to keep overrules `inverter_alpha`."""
    sheet = Sheet("ripple-free current")
    sheet.given("R", R, "Ω")
    sheet.given("V_T", valve.drop, "V")
    sheet.given("R_T", valve.resistance, "Ω")
    for end, station in zip("ri", stations, strict=True):
        _equivalent(sheet, end, station.source, station.ratio)
    sheet.given("alpha", math.radians(alpha), "rad")
    _operating_point(sheet, 180 - inverter_alpha, gamma)
    if "idc" in sheet.lines and sheet["idc"] > 0:
        _powers(sheet)
        _line_currents(sheet, orders)
        _valves(sheet)
    return sheet


def _equivalent(sheet: Sheet, end: str, source: Source, ratio: float) -> None:
    sheet.given(f"V_{end}", source.rms, "V")
    sheet.given(f"X_{end}", source.omega * source.Ls, "Ω")
    sheet.given(f"R_s{end}", source.resistance, "Ω")
    sheet.given(f"ratio_{end}", ratio)
    sheet.let(f"V_0{end}", f"2*3*sqrt(6)/pi*V_{end}", "V")
    sheet.let(f"R_c{end}", f"2*3*X_{end}/pi", "Ω")
    lossy = (LEVEL_DROP,) if sheet[f"R_s{end}"] or sheet["R_T"] else ()
    sheet.let(f"R_f{end}", f"4*(R_s{end} + R_T)", "Ω", lossy)


def _operating_point(sheet: Sheet, advance: float, gamma: float | None) -> None:
    driving, resistance = "V_0r*cos(alpha) - 8*V_T", "R + R_fr + R_fi + R_cr"
    if gamma is not None:
        sheet.given("gamma_0", math.radians(gamma), "rad")
        sheet.let("idc", f"max({driving} - V_0i*cos(gamma_0), 0)/({resistance} - R_ci)", "A", _STEADY)
        sheet.let("beta_i", "acos(cos(gamma_0) - 2*R_ci*idc/V_0i)", "rad")
    else:
        sheet.given("beta_i", math.radians(advance), "rad")
        sheet.let("idc", f"max({driving} - V_0i*cos(beta_i), 0)/({resistance} + R_ci)", "A", _STEADY)
    sheet.let("alpha_inverter", "pi - beta_i", "rad")
    if not sheet.reported("idc"):
        return
    sheet.let("vdc", "V_0r*cos(alpha) - (R_cr + R_fr)*idc - 4*V_T", "V")
    sheet.let("vdc_inverter", "vdc - R*idc", "V")
    sheet.let("mu_r", "acos(cos(alpha) - 2*R_cr*idc/V_0r) - alpha", "rad")
    sheet.let("gamma", "acos(cos(beta_i) + 2*R_ci*idc/V_0i)", "rad")
    sheet.let("mu_i", "beta_i - gamma", "rad")
    for name, end in (("overlap", "r"), ("overlap_inverter", "i")):
        if sheet[f"X_{end}"]:
            sheet.let(name, f"mu_{end}", "rad")


def _powers(sheet: Sheet) -> None:
    sheet.let("p_dc", "vdc*idc", "W")
    sheet.let("p_line", "R*idc**2", "W")
    sheet.let("p_supply", "(V_0r*cos(alpha) - R_cr*idc)*idc", "W")
    sheet.let("p_inverter", "(V_0i*cos(beta_i) + R_ci*idc)*idc", "W")
    sheet.let("efficiency", "p_inverter/p_supply")
    for end, suffix, angle, power in (
        ("r", "", "alpha", "p_supply"),
        ("i", "_inverter", "gamma", "p_inverter"),
    ):
        short = (LINEAR_OVERLAP,) if sheet[f"X_{end}"] else ()
        sheet.let(f"dpf{suffix}", f"(cos({angle}) + cos({angle} + mu_{end}))/2", "", short)
        sheet.let(f"q{suffix}", f"V_0{end}*idc*sqrt(1 - dpf{suffix}**2)", "var")
        rectangular = (NO_OVERLAP,) if sheet[f"X_{end}"] else ()
        sheet.let(f"is_rms{suffix}", f"(1 + 1/sqrt(3))*idc/ratio_{end}", "A", rectangular)
        sheet.let(f"pf{suffix}", f"{power}/(3*V_{end}*ratio_{end}*is_rms{suffix})")
        sheet.let(f"thd{suffix}", "sqrt((pi/12/sin(pi/12))**2 - 1)", "", (*_STEADY, *rectangular, LEVEL_DROP))


def _line_currents(sheet: Sheet, orders: Sequence[int]) -> None:
    rectangular = sheet.lines["is_rms"].assumptions
    sheet.let("vs_rms", "V_r*ratio_r", "V")
    sheet.let("is1_rms", "2*sqrt(6)/pi*idc/ratio_r", "A", rectangular)
    sheet.let("distortion_factor", "is1_rms/is_rms")
    sheet.let("s", "3*vs_rms*is_rms", "VA")
    sheet.let("s1", "3*vs_rms*is1_rms", "VA")
    for n in orders:
        sheet.let(f"is_h{n}", f"sqrt(2)*is1_rms/{n}" if n % 12 in (1, 11) else "0", "A", rectangular)
    sheet.let("vsecondary_rms", "V_r", "V")
    sheet.let("isecondary_rms", "sqrt(2/3)*idc", "A", rectangular)
    sheet.let("va", "6*V_r*isecondary_rms", "VA")
    sheet.let("va_primary", "s", "VA")
    sheet.let("va_mean", "(va + va_primary)/2", "VA")
    for side in ("", "_primary", "_mean"):
        sheet.let(f"tuf{side}", f"p_dc/va{side}")


def _valves(sheet: Sheet) -> None:
    for name in ("irms", "imax", "imin", "valve_peak"):
        sheet.let(name, "idc", "A")
    sheet.let("valve_avg", "idc/3", "A")
    sheet.let("valve_rms", "isecondary_rms/sqrt(2)", "A")
    sheet.let("piv", "sqrt(6)*V_r", "V", sheet.lines["is_rms"].assumptions)
