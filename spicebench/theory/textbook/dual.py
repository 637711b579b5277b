"""The dual converter: its circulating current, and the sheets of whichever bridge works alone."""

import math

from spicebench.case.rectifier import Load, RectifierCase
from spicebench.theory.sheet import Assumption, Line, Sheet
from spicebench.theory.textbook.assumptions import RIPPLE_FREE
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.motor import add_motor_lines
from spicebench.theory.textbook.transformer import start_from_secondary
from spicebench.theory.textbook.working import Working, begin

BOTH_CONDUCT = Assumption("both_conduct", "bridges that both conduct all the time")
IDEAL_LOOP = Assumption("ideal_loop", "a loop with nothing in it but the reactor")
IN_STEP = Assumption("in_step", "bridges that commutate at the same instants, as they do at alpha = 60°")

_REVERSED = {
    "vdc": "vdc2", "vload": "V_C", "idc": "I_2", "imax": "I_2max", "imin": "I_2min",
    "iout_max": "I_Lmax", "iout_min": "I_Lmin", "alpha": "alpha2", "E": "E_2",
}  # fmt: skip
"""The names that bridge 2's sheet gives to what has another sign or value at the load."""


def circulating(
    case: RectifierCase, converter: Converter, ratio: float, L_r: float, R_r: float
) -> list[Sheet]:
    """Both bridges fired, with alpha + alpha2 = 180°. `L_r` and `R_r` are those of the whole reactor."""
    start = begin(case, converter)
    start_from_secondary(start, ratio)
    start.given("L_r", L_r)
    if R_r:
        start.given("R_r", R_r)
    ideal = [] if start.lossless and "X_s" not in start and not R_r else [IDEAL_LOOP]
    _means(start, ideal)
    start.let("X_r", "omega*L_r", RIPPLE_FREE, *ideal)
    w = start.fork("circulating current")
    if converter.phases == 1:
        w.let("theta_r", "min(alpha, alpha2)")
        w.let("i_circ_peak", "2*Vp/X_r*(1 - cos(theta_r))")
        w.let("i_circ_avg", "4*Vp/(pi*X_r)*(sin(theta_r) - theta_r*cos(theta_r))")
    else:
        _six_pulse_circulation(w)
    _bridge_currents(w)
    # The short ways of the books: the load's peak as that of a resistor, and one formula for every alpha.
    quick = (w if converter.phases == 1 else start).fork("peak currents by the short formulas")
    if converter.phases == 3:
        quick.let("i_circ_peak", "sqrt(3)*Vp/X_r*(1 - sin(alpha))", IN_STEP)
    if "R" in quick and not (case.load.L or case.load.E or case.load.I is not None) and quick["vdc"] > 0:
        quick.sheet.drop("i_conv1_peak")
        quick.let("i_conv1_peak", "Vp/R + i_circ_peak", BOTH_CONDUCT)
    return (
        [w.sheet, quick.sheet] if converter.phases == 3 or quick.sheet.lines != w.sheet.lines else [w.sheet]
    )


def _means(w: Working, ideal: list[Assumption]) -> None:
    load = w.case.load
    w.let("alpha2", "pi - alpha")
    w.let("Vd0", "2*Vp/pi" if w.converter.phases == 1 else "3*Vp/pi")
    w.let("vdc1", "Vd0*cos(alpha)", BOTH_CONDUCT, *ideal)
    w.let("vdc2", "Vd0*cos(alpha2)", BOTH_CONDUCT, *ideal)
    w.let("vdc", "vdc1")
    w.let("idc", "I" if load.I is not None else f"(vdc{w.minus('E')})/R")
    w.let("p_dc", "vdc*idc")
    w.let("p_emf", "E*idc")
    add_motor_lines(w.sheet, load)


def _six_pulse_circulation(w: Working) -> None:
    """The current has two humps in each 60°, centred on the multiples of 30° either side of alpha.

    About a centre `theta_c`, the reactor's voltage is `-2 Vp sin(theta_c) sin(x)` for `|x| < sigma`.
    """
    w.given("theta_c1", math.pi / 6 * min(math.floor(w["alpha"] / (math.pi / 6) + 1e-12), 5))
    w.let("theta_c2", "theta_c1 + pi/6")
    w.let("sigma_1", "theta_c2 - alpha")
    w.let("sigma_2", "alpha - theta_c1")
    for k in (1, 2):
        w.let(f"V_r{k}", f"2*Vp*sin(theta_c{k})")
    w.let("i_circ_peak", "max(V_r1*(1 - cos(sigma_1)), V_r2*(1 - cos(sigma_2)))/X_r")
    areas = " + ".join(f"V_r{k}*(sin(sigma_{k}) - sigma_{k}*cos(sigma_{k}))" for k in (1, 2))
    w.let("i_circ_avg", f"6/(pi*X_r)*({areas})")


def _bridge_currents(w: Working) -> None:
    if "idc" not in w:
        return
    shares = (" + idc", "") if w["idc"] >= 0 else ("", " - idc")
    for k, share in enumerate(shares, start=1):
        for statistic in ("avg", "peak"):
            w.let(f"i_conv{k}_{statistic}", f"i_circ_{statistic}{share}")


def add_idle_bridge(sheet: Sheet, working: int, alpha: float, alpha2: float | None, load: Load) -> None:
    """Turn the sheet of the `working` bridge alone into the dual converter's."""
    if working == 1:
        if alpha2 is None:
            sheet.let("alpha2", "pi - alpha", "rad")
        _let_all(sheet, "V", vdc1="vdc", vdc2="-vdc")
        _let_all(sheet, "A", i_conv1_avg="idc", i_conv2_avg="0", i_conv2_peak="0")
        _let_all(sheet, "A", i_conv1_peak="iout_max" if load.C else "imax")
        return
    sheet.rename(_REVERSED)
    sheet.lines = {"alpha": Line("alpha", math.radians(alpha), "rad"), **sheet.lines}
    if alpha2 is None:
        sheet.let("alpha2", "pi - alpha", "rad")
    _let_all(sheet, "V", vdc="-vdc2", vdc1="vdc", vload="-V_C")
    _let_all(sheet, "A", idc="-I_2", imax="-I_2min", imin="-I_2max", iout_max="-I_Lmin", iout_min="-I_Lmax")
    _let_all(sheet, "A", i_conv1_avg="0", i_conv1_peak="0", i_conv2_avg="I_2")
    _let_all(sheet, "A", i_conv2_peak="I_Lmax" if load.C else "I_2max")
    add_motor_lines(sheet, load)


def _let_all(sheet: Sheet, unit: str, **formulas: str) -> None:
    for name, formula in formulas.items():
        sheet.let(name, formula, unit)
