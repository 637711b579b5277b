"""Figures that follow in the same way from any method's voltages and currents."""

import math
from functools import cache

from spicebench.case.derived import is_wanted
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.assumptions import COMMUTATES, IDLE_FREEWHEEL, SEES_CREST
from spicebench.theory.textbook.working import Arc, Working, integrals, times


def voltage_figures(w: Working) -> None:
    """From vdc and vrms."""
    if "vripple_rms" not in w:
        w.let("vripple_rms", "sqrt(vrms**2 - vdc**2)")
    if "vdc" in w and abs(w["vdc"]) > 1e-9 * w["Vm"]:
        mean = "vdc" if w["vdc"] > 0 else "abs(vdc)"
        w.let("ff", f"vrms/{mean}")
        w.let("rf", f"vripple_rms/{mean}")


def add_ripple_lines(sheet: Sheet) -> None:
    """The ripple of the load's current and voltage, from whichever of their figures a sheet has."""
    sheet.let("iripple_pp", "imax - imin", "A")
    sheet.let("iripple_rms", "sqrt(max(irms**2 - idc**2, 0))", "A")
    sheet.let("i_rf", "iripple_rms/idc")
    sheet.let("vload_ripple_rms", "vload_rf*abs(vload)", "V")


def voltage_swing(w: Working, arcs: list[Arc], levels: list[str], *assuming: Assumption) -> None:
    """The peak-to-peak value of an output made of these arcs and constant levels."""
    for name, over_arc, over_all in (("V_max", "maximum", "max"), ("V_min", "minimum", "min")):
        terms = [*(f"{over_arc}({arc.curve}, {arc.start}, {arc.stop})" for arc in arcs), *levels]
        w.let(name, terms[0] if len(terms) == 1 else f"{over_all}({', '.join(terms)})", *assuming)
    w.let("vripple_pp", "V_max - V_min")


def fourier_pair(w: Working, symbol: str, n: int, scale: str, arcs: list[Arc]) -> str:
    """Add the cosine and sine coefficients of order n, and return the formula of their amplitude."""
    cosine, sine = _coefficients(n, scale, *arcs)
    w.let(f"{symbol}_a{n}", cosine)
    w.let(f"{symbol}_b{n}", sine)
    return f"sqrt({symbol}_a{n}**2 + {symbol}_b{n}**2)"


@cache
def _coefficients(n: int, scale: str, *arcs: Arc) -> list[str]:
    return [integrals(list(arcs), f"{{}}*{wave}({times(n, 'theta')})") + scale for wave in ("cos", "sin")]


def voltage_harmonics(w: Working, arcs: list[Arc], orders: tuple[int, ...], *assuming: Assumption) -> None:
    """Of an output that is made of these arcs, and is zero between them."""
    for n in orders:
        if n % w.converter.pulses:
            w.let(f"v_h{n}", "0", *assuming)
        else:
            w.let(f"v_h{n}", fourier_pair(w, "V", n, "*p/pi", arcs), *assuming)


def current_harmonics(w: Working, orders: tuple[int, ...]) -> None:
    """Each voltage harmonic over the load's impedance at its frequency."""
    for n in orders:
        impedance = "R" if "X" not in w else f"({n}*X)" if "R" not in w else f"sqrt(R**2 + ({n}*X)**2)"
        voltage = w.sheet.lines.get(f"v_h{n}")
        formula = "0" if n % w.converter.pulses else f"v_h{n}/{impedance}"
        w.let(f"i_h{n}", formula, *(voltage.assumptions if voltage else ()))


def load_powers(w: Working) -> None:
    """From vdc, vrms, idc and irms."""
    w.let("p_dc", "vdc*idc")
    if "E" in w:
        w.let("p_emf", "E*idc")
    if "I" in w or "R" not in w:
        w.let("p_load", "vdc*idc")
    else:
        w.let("p_load", "irms**2*R" + w.plus("p_emf"))
    w.let("efficiency", "p_dc/(vrms*irms)")


def valve_currents(w: Working, mean: str, rms: str, *assuming: Assumption) -> None:
    """From the mean and rms of the current that the main valves carry between them."""
    turns = w.converter.turns
    bypassed = w.converter.freewheel == "diode" and not (w.freewheels or (w.lossless and "X_s" not in w))
    may_stall = "R_c" in w or w["alpha"] >= math.pi
    in_turn = [*([IDLE_FREEWHEEL] if bypassed else []), *([COMMUTATES] if may_stall else [])]
    w.let("valve_avg", times(1 / turns, mean), *in_turn)
    w.let("valve_rms", times(1 / math.sqrt(turns), rms), *assuming)


def reverse_voltage(w: Working, idle_output: str = "", *assuming: Assumption) -> None:
    """`idle_output` is the voltage that the load holds while no valve conducts."""
    piv = w.converter.piv
    if idle_output and w.converter.valves_in_series == 1:
        held = f"{w.converter.crest} + {idle_output}"
        piv = held if w.converter.pulses == 1 else f"max({piv}, {held})"
    w.let("piv", piv, SEES_CREST, *assuming)


def supply_rms(w: Working, rms: str, *assuming: Assumption) -> None:
    """From the rms of the output current, counted only while the supply carries it."""
    converter = w.converter

    def share(weights: tuple[float, ...]) -> float:
        return math.sqrt(sum(weight**2 for weight in weights) / converter.pulses)

    w.let("is_rms", times(share(converter.line), rms), *assuming)
    w.let("s", times(converter.phases, "vs_rms*is_rms"))
    if is_wanted("is_peak", w.case.named_quantities) and "is_rms" in w:
        highest = times(max(map(abs, converter.line)), "iout_max" if w.case.load.C else "imax")
        w.let("is_peak", highest if w["is_rms"] else "0", *assuming)
    if converter.winding:
        w.let("I_w", times(share(converter.winding), rms), *assuming)
    rating = f"{converter.winding_voltage}*{'I_w' if converter.winding else 'is_rms'}"
    w.let("va", times(converter.windings or converter.phases, rating))
    w.let("tuf", "p_dc/va")


def supply_power(w: Working, mean: str, rms: str) -> None:
    """The load's power and the losses, and the power factor."""
    losses = (f" + V_f*{mean}" if "V_f" in w else "") + (f" + R_f*{rms}**2" if "R_f" in w else "")
    w.let("p_supply", "p_load" + losses)
    w.let("pf", "p_supply/s")


def supply_fundamental(w: Working) -> None:
    """From is_rms, is1_rms and phi_1, the angle by which the fundamental lags."""
    w.let("distortion_factor", "is1_rms/is_rms")
    w.let("thd", "sqrt(max((is_rms/is1_rms)**2 - 1, 0))")
    w.let("dpf", "cos(phi_1)")
    w.let("s1", times(w.converter.phases, "vs_rms*is1_rms"))
    w.let("q", "s1*sin(phi_1)")


def supply_harmonics(w: Working, pulse: Arc) -> None:
    """The line current's spectrum, from one pulse of the current that the supply carries."""
    for n in sorted({1, *w.orders}):
        gain = w.converter.line_gain(n)
        w.let(f"is_h{n}", times(gain, fourier_pair(w, "I", n, "/pi", [pulse])) if gain else "0")
    w.let("is1_rms", "is_h1/sqrt(2)")
    if "I_b1" in w:
        w.let("phi_1", "-atan(I_a1/I_b1)" if w["I_b1"] > 0 else "pi/2 + atan(I_b1/I_a1)")
    supply_fundamental(w)
