"""Carries a converter's sheet back to the source, through its transformer and its AC filter."""

import re

from spicebench.case.quantities import DEFAULT_HARMONICS
from spicebench.case.rectifier import Source
from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook.assumptions import LOW_ORDERS, STIFF_BUS
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.transformer import add_transformer_lines
from spicebench.theory.textbook.working import times

_OF_LINE_RMS = ("s", "pf", "thd", "distortion_factor")
_OF_FUNDAMENTAL = ("s1", "q", "dpf", "p_supply", "is1_rms")
_KEPT = re.compile(r"vs_rms|vs_peak|omega|X|K|E|speed|speed_rpm|emf|motor_constant")
"""Figures that do not depend on the voltage behind a filter."""


def through_transformer(
    sheet: Sheet, converter: Converter, ratio: float, delta_primary: bool, secondary: str
) -> None:
    """`sheet` was worked on the source as the secondary sees it. `secondary` is its connection."""
    if converter.winding:
        add_transformer_lines(sheet, ratio, converter.phases, primary="is_rms")
        return
    sheet.rename({"is_rms": "I_2"})
    sheet.drop(*_OF_LINE_RMS, "va", "tuf")
    if sum(converter.line) or delta_primary != (secondary in ("delta", "zigzag")):
        sheet.drop("is_peak")  # the line current has another shape than the secondary's
    primary = line = "I_2"
    if sum(converter.line):  # the core passes no direct current, and a delta or zigzag no triplen harmonic
        primary = line = "sqrt(I_2**2 - valve_avg**2)"
        if delta_primary or secondary == "zigzag":
            line = "sqrt(2/3)*I_2"
            primary = line if secondary == "zigzag" else primary
            for n in _orders(sheet):
                if n % 3 == 0:
                    sheet.let(f"is_h{n}", "0", "A", sheet.lines[f"is_h{n}"].assumptions)
    sheet.let("I_w", "I_2/sqrt(3)" if secondary == "delta" else "I_2", "A")
    sheet.let(
        "va", times(converter.phases * (2 / 3**0.5 if secondary == "zigzag" else 1), "vs_rms*I_2"), "VA"
    )
    sheet.let("tuf", "p_dc/va")
    sheet.let("is_rms", line, "A")
    _line_figures(sheet, converter.phases)
    add_transformer_lines(sheet, ratio, converter.phases, delta_primary, primary)


def through_filter(sheet: Sheet, source: Source, phases: int, direct_current: bool) -> None:
    """The converter is a source of harmonic currents, which divide between the shunts and the line.

    `sheet` was worked as if the source stood behind the filter. `direct_current` says that the line has one.
    """
    orders = _orders(sheet)
    sheet.drop("is_peak")
    sheet.rename(
        {"is_rms": "iconverter_rms", "thd": "iconverter_thd"} | {f"is_h{n}": f"I_c{n}" for n in orders}
    )
    sheet.rename({name: f"{name}_c" for name in (*_OF_LINE_RMS, *_OF_FUNDAMENTAL)})
    if source.transformer is None:
        sheet.drop("va", "tuf")
    worked = (name for name, line in sheet.lines.items() if line.formula and not _KEPT.fullmatch(name))
    sheet.assume(STIFF_BUS, worked)
    if "phi_1" not in sheet.lines:
        return
    _filter_values(sheet, source)
    for n in orders:
        if n > 1 and sheet.lines[f"I_c{n}"].formula == "0":
            sheet.let(f"is_h{n}", "0", "A", sheet.lines[f"I_c{n}"].assumptions)
            continue
        _division(sheet, source, n)
        if n > 1:
            sheet.let(f"is_h{n}", f"I_c{n}/sqrt(k_re{n}**2 + k_im{n}**2)", "A")
    _fundamental(sheet, phases)
    squares = [f"is_h{n}**2" for n in orders if n in DEFAULT_HARMONICS and sheet.reported(f"is_h{n}")]
    direct = " + valve_avg**2" if direct_current else ""
    sheet.let("is_rms", f"sqrt(({' + '.join(squares) or '0'})/2{direct})", "A", (LOW_ORDERS,))
    _line_figures(sheet, phases)


def _filter_values(sheet: Sheet, source: Source) -> None:
    assert source.filter is not None
    sheet.given("L_ac", source.Ls + source.filter.L, "H")
    sheet.given("R_ac", source.resistance + source.filter.R, "Ω")
    sheet.given("C_ac", source.filter.C, "F")
    for order, R, L, C in source.filter.traps(source.omega):
        for symbol, value, unit in (("R", R, "Ω"), ("L", L, "H"), ("C", C, "F")):
            sheet.given(f"{symbol}_h{order}", value, unit)


def _division(sheet: Sheet, source: Source, n: int) -> None:
    """At harmonic n, the shunts' admittance Y = G + jB, and k = 1 + ZY, which divides the current."""
    assert source.filter is not None
    omega = times(n, "omega")
    conductances, susceptances = [], [f"{omega}*C_ac"] if source.filter.C else []
    for trap in source.filter.traps(source.omega):
        h = f"h{trap.order}"
        R, X = f"R_{h}", f"X_{h}_{n}"
        sheet.let(X, f"{omega}*L_{h} - 1/({omega}*C_{h})", "Ω")
        conductances.append(f"{R}/({R}**2 + {X}**2)")
        susceptances.append(f"-{X}/({R}**2 + {X}**2)")
    sheet.let(f"G_{n}", " + ".join(conductances) or "0", "S")
    sheet.let(f"B_{n}", " + ".join(susceptances).replace("+ -", "- "), "S")
    sheet.let(f"k_re{n}", f"1 + R_ac*G_{n} - {omega}*L_ac*B_{n}")
    sheet.let(f"k_im{n}", f"R_ac*B_{n} + {omega}*L_ac*G_{n}")


def _fundamental(sheet: Sheet, phases: int) -> None:
    """The shunts draw a fundamental current of their own from the source."""
    sheet.let("I_d", "I_c1*cos(phi_1)/sqrt(2) + G_1*vs_rms", "A")
    sheet.let("I_q", "I_c1*sin(phi_1)/sqrt(2) - B_1*vs_rms", "A")
    volts, divisor = times(phases, "vs_rms"), "(k_re1**2 + k_im1**2)"
    sheet.let("is1_rms", f"sqrt((I_d**2 + I_q**2)/{divisor})", "A")
    sheet.let("is_h1", "sqrt(2)*is1_rms", "A")
    sheet.let("p_supply", f"{volts}*(I_d*k_re1 - I_q*k_im1)/{divisor}", "W")
    sheet.let("q", f"{volts}*(I_q*k_re1 + I_d*k_im1)/{divisor}", "var")
    sheet.let("s1", f"{volts}*is1_rms", "VA")
    sheet.let("dpf", "p_supply/s1")


def _line_figures(sheet: Sheet, phases: int) -> None:
    sheet.let("s", times(phases, "vs_rms*is_rms"), "VA")
    sheet.let("pf", "p_supply/s")
    sheet.let("distortion_factor", "is1_rms/is_rms")
    sheet.let("thd", "sqrt(max((is_rms/is1_rms)**2 - 1, 0))")


def _orders(sheet: Sheet) -> list[int]:
    return sorted(int(name[4:]) for name in sheet.lines if name.startswith("is_h"))
