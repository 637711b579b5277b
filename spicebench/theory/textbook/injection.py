"""A six-pulse diode bridge with a sinusoidal current of three times the supply's frequency injected.

Theta counts from the crest of phase a. The current `IY cos 3θ` leaves the two DC rails in equal halves, and
returns to the three lines in equal thirds. A passive emulator of ratio n hands `|iY|/n` to the load, which
the bridge then need not carry; `g` is 1/n, or 0 without one.
"""

import math
from dataclasses import dataclass

from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.assumptions import CONTINUOUS, RIPPLE_FREE, STIFF_SOURCE

PURE_THIRD = Assumption("pure_third", "an injected current that is a pure third harmonic, in phase")
IDEAL_DIODES = Assumption("ideal_diodes", "diodes without losses")
IDEAL_BUCK = Assumption("ideal_buck", "a lossless buck converter with a ripple-free output")
REGULATED = Assumption("regulated", "a mean of the rectified injected current that equals the bridge's")

_USUAL = (PURE_THIRD, RIPPLE_FREE, STIFF_SOURCE, IDEAL_DIODES)


def limit(g: float) -> float:
    """The ratio of the injected peak to the load current at which the bridge's current touches zero."""
    return 2 / (1 + 2 * g)


def optimum(g: float) -> float:
    """The ratio that gives the least distortion, up to the limit.

    The mean square is `a - 2bk + ck²`, and the fundamental goes as `1 + dk`.
    """
    a, b, c, d = 2 / 3, 4 * g / (3 * math.pi), g**2 / 3 + 1 / 36, (1 - 10 * g) / 16
    return min(max((a * d + b) / (c + b * d), 0.0), limit(g))


@dataclass(frozen=True)
class Injected:
    """What sets the injected current: `k` itself, or else a tuned branch of resistance `R`."""

    Vm: float
    """The peak of a phase voltage (V)."""
    I: float
    """The load current (A)."""
    emulator: str
    n: float
    k: float | None = None
    R: float = 0.0


def injection_sheet(circuit: Injected) -> Sheet:
    sheet = Sheet("Sinusoidal third-harmonic injection")
    sheet.given("Vm", circuit.Vm, "V")
    sheet.given("I", circuit.I, "A")
    sheet.let("vdc", "3*sqrt(3)*Vm/pi", "V", (STIFF_SOURCE, IDEAL_DIODES, CONTINUOUS))
    sheet.let("idc", "I", "A", _USUAL)
    sheet.let("p_load", "vdc*idc", "W")
    sheet.let("U3", "3*sqrt(3)*Vm/(8*pi)", "V")
    sheet.given("n", circuit.n)
    sheet.let("g", "1/n" if circuit.emulator == "passive" else "0")
    _injected_current(sheet, circuit)
    if "IY" in sheet.lines:
        _line_current(sheet)
        _stresses(sheet, circuit.emulator)
    return sheet


def _injected_current(sheet: Sheet, circuit: Injected) -> None:
    """`Ib` is the steady part of what the bridge delivers."""
    sheet.given("R", circuit.R, "Ω")
    if circuit.emulator == "active":
        # With IY = pi*Ib/2, the load current is Ib plus the recovered (U3*IY - R*IY**2)/(2*vdc).
        sheet.let("b", "1 + pi/32")
        sheet.let("Ib", "2*idc/(b + sqrt(b**2 - pi**2*R*idc/(2*vdc)))", "A", (IDEAL_BUCK, REGULATED))
        sheet.let("IY", "pi*Ib/2", "A")
        return
    sheet.let("Ib", "idc", "A")
    if circuit.k is not None:
        sheet.given("ratio", circuit.k)
        sheet.let("IY", "ratio*idc", "A")
        return
    sheet.let("UP3", "15*sqrt(3)*Vm*g/(4*pi)", "V")
    sheet.let("IY_limit", "2*idc/(1 + 2*g)", "A")
    if circuit.R:
        sheet.let("IY", "min(max(U3 - UP3, 0)/R, IY_limit)", "A")
    elif not math.isclose(sheet["U3"], sheet["UP3"]):  # if they balance, any current will do
        sheet.let("IY", "IY_limit" if sheet["U3"] > sheet["UP3"] else "0*idc", "A")


def _line_current(sheet: Sheet) -> None:
    sheet.let("k", "IY/idc")
    sheet.let("inject_h3", "IY", "A")
    sheet.let("inject_rms", "IY/sqrt(2)", "A")
    sheet.let("p_inject", "U3*IY/2", "W")
    sheet.let("is_rms", "sqrt(2*Ib**2/3 - 8*g*Ib*IY/(3*pi) + (g**2/3 + 1/36)*IY**2)", "A")
    sheet.let("is_h1", "2*sqrt(3)/pi*(Ib + (1 - 10*g)*IY/16)", "A")
    sheet.let("is1_rms", "is_h1/sqrt(2)", "A")
    sheet.let("thd", "sqrt((is_rms/is1_rms)**2 - 1)")
    sheet.let("pf", "is1_rms/is_rms")
    sheet.let("dpf", "1", "", _USUAL)
    sheet.let("p_supply", "3*Vm*is_h1/2", "W")
    sheet.curve("i_Y", "IY*cos(3*theta)", "A")
    for h in (5, 7, 11, 13):
        pieces = (
            f"integral((Ib + (1/6 - g)*i_Y(theta))*cos({h}*theta), 0, pi/6)"
            f" + integral((Ib + (1/6 + g)*i_Y(theta))*cos({h}*theta), pi/6, pi/3)"
            f" - integral(i_Y(theta)/3*cos({h}*theta), pi/3, pi/2)"
        )
        sheet.let(f"is_h{h}", f"4/pi*abs({pieces})", "A")


def _stresses(sheet: Sheet, emulator: str) -> None:
    sheet.let("piv", "sqrt(3)*Vm", "V", _USUAL)
    sheet.let("valve_avg", "(Ib - 2*g*IY/pi)/3", "A")
    if emulator != "none":
        sheet.let("emulator_avg", "IY/(pi*n)", "A")
    if emulator == "active":
        sheet.let("p_recovered", "vdc*(idc - Ib)", "W")
    if emulator == "passive":
        sheet.let("p_recovered", "15*sqrt(3)*Vm*IY/(8*pi*n)", "W")
        sheet.let("emulator_piv", "piv", "V")
        sheet.let("emulator_rating", "pi*vdc/(6*sqrt(2)*n)*inject_rms/p_supply")
