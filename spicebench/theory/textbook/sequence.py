"""Bridges in series, each at its own firing angle, with a ripple-free current."""

import math
from collections.abc import Sequence
from itertools import combinations

from spicebench.case.rectifier import RectifierCase
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook import merit
from spicebench.theory.textbook.assumptions import (
    COMMUTATES,
    CONTINUOUS,
    LEVEL_DROP,
    LINEAR_OVERLAP,
    NO_OVERLAP,
    RIPPLE_FREE,
)
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.motor import add_motor_lines
from spicebench.theory.textbook.transformer import start_from_secondary
from spicebench.theory.textbook.working import Working, begin, times

_MEAN_PRODUCTS = {
    (1, False): "(1 - 2*abs({j} - {k})/pi)",
    (1, True): "(1 - max({j}, {k})/pi)",
    (3, False): "(max(2*pi/3 - abs({j} - {k}), 0) - max(abs({j} - {k}) - pi/3, 0))/pi",
    (3, True): "(1/3 + (max(2*pi/3 - abs({j} - {k}), 0) - max({j} - pi/3, 0) - max({k} - pi/3, 0))/(2*pi))",
}
"""The mean product of two bridges' line currents over idc², by phases and whether they are semi."""
_MEAN_SQUARES = {
    (1, False): "1",
    (1, True): "(1 - {j}/pi)",
    (3, False): "2/3",
    (3, True): "min(2/3, 1 - {j}/pi)",
}


def sequence_control(
    case: RectifierCase, converter: Converter, angles: Sequence[float], ratio: float
) -> Sheet:
    """`case` has the source that one bridge sees, and `converter` is one fully controlled bridge."""
    w = begin(case, converter).fork("sequence control with a ripple-free current")
    start_from_secondary(w, ratio)
    alphas = ["alpha", *(f"alpha{k}" for k in range(2, len(angles) + 1))]
    for name, angle in zip(alphas[1:], angles[1:], strict=True):
        w.given(name, math.radians(angle))
    w.given("ratio", ratio)
    _output(w, alphas)
    if "idc" in w and w["idc"] > 0:
        w.let("irms", "idc", RIPPLE_FREE)
        merit.load_powers(w)
        _line_current(w, alphas, (RIPPLE_FREE, CONTINUOUS, *([NO_OVERLAP] if w.impeded else [])))
    add_motor_lines(w.sheet, case.load)
    return w.sheet


def _output(w: Working, alphas: list[str]) -> None:
    semi, single = w.case.valves == "semi", w.converter.phases == 1
    assuming = [CONTINUOUS]
    w.let("Vd0", "2*Vp/pi" if single else "3*Vp/pi")
    if "X_s" in w:
        w.let("R_c", times(3 if not single else 1 if semi else 2, "X_s/pi"), RIPPLE_FREE, LINEAR_OVERLAP)
        assuming.append(COMMUTATES)
    assuming += [] if w.lossless else [LEVEL_DROP]
    internal = w.total("R_i", "R_c", "R_f")
    drops = w.minus("V_f") + (f" - {internal}*idc" if internal else "")
    working = [alpha for alpha in alphas if not (semi and w[alpha] == math.pi)]
    for k, alpha in enumerate(alphas, start=1):
        formula = f"Vd0*(1 + cos({alpha}))/2" if semi else f"Vd0*cos({alpha})"
        w.sheet.let(f"V_{k}" if drops else f"vdc{k}", formula, "V", tuple(assuming))
    w.let("Vd", " + ".join(f"V_{k}" if drops else f"vdc{k}" for k in range(1, len(alphas) + 1)))
    resistances = [
        *(["R"] if "R" in w else []),
        *([times(len(working), internal)] if internal and working else []),
    ]
    driving = "Vd" + (f" - {times(len(working), 'V_f')}" if "V_f" in w and working else "") + w.minus("E")
    if "I" in w or resistances:
        w.let("idc", "I" if "I" in w else f"({driving})/({' + '.join(resistances)})")
    for k, alpha in enumerate(alphas if drops else (), start=1):
        w.sheet.let(f"vdc{k}", f"V_{k}{drops if alpha in working else ''}", "V")
    w.let("vdc", " + ".join(f"vdc{k}" for k in range(1, len(alphas) + 1)) if drops else "Vd")
    w.let("vdc_pu", f"vdc/({len(alphas)}*Vd0)")
    if single and not drops:
        w.let("vrms", f"Vm*sqrt(({_mean_square_voltage(alphas, semi)})/pi)", CONTINUOUS)
        merit.voltage_figures(w)


def _mean_square_voltage(alphas: list[str], semi: bool) -> str:
    """The integral of the output's square over a half-cycle, over Vm²."""

    def after(angle: str) -> str:
        return f"((pi - {angle})/2 + sin(2*{angle})/4)"

    pairs = list(combinations(alphas, 2))
    if semi:
        return " + ".join([*map(after, alphas), *(f"2*{after(f'max({j}, {k})')}" for j, k in pairs)])
    return " - ".join([f"{len(alphas) ** 2}*pi/2", *(f"4*abs({after(j)} - {after(k)})" for j, k in pairs)])


def _line_current(w: Working, alphas: list[str], rectangular: tuple[Assumption, ...]) -> None:
    """Each bridge draws rectangles, whose harmonics add as phasors."""
    phases, semi, count = w.converter.phases, w.case.valves == "semi", len(alphas)
    w.let("I_1", "4*idc/(pi*ratio)" if phases == 1 else "2*sqrt(3)*idc/(pi*ratio)", *rectangular)
    for n in sorted({1, *w.orders}):
        absent = (n % 3 == 0 and phases == 3) or (n % 2 == 0 and not (semi and phases == 3))
        if absent:
            w.let(f"is_h{n}", "0", *rectangular)
            continue
        cosines, sines = (" + ".join(f"{f}({times(n, alpha)})" for alpha in alphas) for f in ("cos", "sin"))
        if semi:
            cosines, sines = f"({cosines} {'+' if n % 2 else '-'} {count})/2", f"({sines})/2"
        w.let(f"a_{n}", cosines)
        w.let(f"b_{n}", sines)
        w.let(f"is_h{n}", f"{f'I_1/{n}' if n > 1 else 'I_1'}*sqrt(a_{n}**2 + b_{n}**2)")
    squares = [_MEAN_SQUARES[phases, semi].format(j=j) for j in alphas]
    products = [f"2*{_MEAN_PRODUCTS[phases, semi].format(j=j, k=k)}" for j, k in combinations(alphas, 2)]
    w.let("is_rms", f"idc/ratio*sqrt({' + '.join(squares + products)})", *rectangular)
    w.let("is1_rms", "is_h1/sqrt(2)")
    w.let("p_supply", "Vd0*idc*a_1", *rectangular)
    w.let("q", "Vd0*idc*b_1", *rectangular)
    w.let("s1", "sqrt(p_supply**2 + q**2)")
    w.let("s", times(phases, "ratio*Vm/sqrt(2)*is_rms"))
    if w.value("is1_rms") > 1e-9 * w["I_1"]:
        w.let("dpf", "p_supply/s1")
        w.let("pf", "p_supply/s")
        w.let("distortion_factor", "is1_rms/is_rms")
        w.let("thd", "sqrt((is_rms/is1_rms)**2 - 1)")
    w.let("q_pu", f"b_1/{count}", *rectangular)
    w.let("P_n", f"a_1/{count}", *rectangular)
    together = "P_n*(1 - P_n)" if semi else "1 - P_n**2"
    w.sheet.let("q_single", f"{count}*Vd0*idc*sqrt({together})", "var")
    w.sheet.let("q_saved", "q_single - q", "var")
