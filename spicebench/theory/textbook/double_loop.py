"""The linear model of an inverter with a PI voltage loop round a proportional current loop.

Everything is referred to the transformer's primary. The bridge makes `K_inv` volts for each unit of the
current loop's output, so that loop is a lag:

    I/Iref = Kc K_inv / (s L + Kc K_inv) = 1 / (tau s + 1)

A comparator that is sampled every Ts brings the current to its demand in one sample, on average, which
makes `Kc K_inv = L/Ts` whatever Kc is. The output voltage works against the bridge, and takes `Gi Vo` from
the demand, where `Gi = 1/(Kc K_inv)`. The voltage loop, with a load of conductance G, then gives

    Vo/Vref = (Kp s + Ki) / D        Vo/Id = -(tau s^2 + s) / D
    D = tau C s^3 + (C + tau G) s^2 + (Kp + G + Gi) s + Ki

where Id is any further current drawn from the output.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from spicebench.theory.sheet import Assumption, Sheet

LINEAR = Assumption("linear_loop", "a current loop that acts as a linear lag and never saturates")
SINUSOIDAL = Assumption("sinusoidal", "output voltages without harmonics")


@dataclass(frozen=True)
class DoubleLoop:
    """One phase."""

    Kp: float
    """A/V"""
    Ki: float
    """A/(V s)"""
    tau: float
    C: float
    G: float = 0.0
    Gi: float = 0.0

    def current_gain(self, s: complex) -> complex:
        return 1 / (self.tau * s + 1)

    def voltage_gain(self, s: complex) -> complex:
        return (self.Kp * s + self.Ki) / self._denominator(s)

    def output_impedance(self, s: complex) -> complex:
        return (self.tau * s**2 + s) / self._denominator(s)

    @property
    def coefficients(self) -> tuple[float, float, float, float]:
        """Of D, from s^3 down."""
        return self.tau * self.C, self.C + self.tau * self.G, self.Kp + self.G + self.Gi, self.Ki

    @property
    def stable(self) -> bool:
        """By Routh's criterion. Kp > tau Ki is enough."""
        a3, a2, a1, a0 = self.coefficients
        return a0 >= 0 and a2 * a1 > a3 * a0

    def _denominator(self, s: complex) -> complex:
        a3, a2, a1, a0 = self.coefficients
        return ((a3 * s + a2) * s + a1) * s + a0


def loop_sheet(loops: Mapping[str, DoubleLoop], n: float, Vref: float, f: float) -> Sheet:
    """Gain, phase and phasor sums of phases a, b and c, whose loops differ only in their load."""
    sheet, loop = Sheet("Linear model of the double loop"), loops["a"]
    for name, value, unit in (
        ("Vref", Vref, "V"),
        ("f", f, "Hz"),
        ("n", n, ""),
        ("L", loop.tau / loop.Gi, "H"),
        ("C", loop.C, "F"),
        ("Ts", loop.tau, "s"),
        ("Kp", loop.Kp, "A/V"),
        ("Ki", loop.Ki, "A/(V·s)"),
    ):
        sheet.given(name, value, unit)
    sheet.let("omega", "2*pi*f", "rad/s")
    sheet.let("Kc_Kinv", "L/Ts", "ohm", (LINEAR,))
    sheet.let("tau", "L/Kc_Kinv", "s")
    sheet.let("Gi", "1/Kc_Kinv", "S")
    sheet.let("Ki_max", "Kp/tau", "A/(V·s)")
    for x, each in loops.items():
        sheet.given(f"G_{x}", each.G, "S")
        _response(sheet, x)
    _phasor_sums(sheet)
    voltages = {x: sheet[f"vrms_{x}"] for x in loops if f"vrms_{x}" in sheet.lines}
    if voltages:
        sheet.let("vrms", f"vrms_{max(voltages, key=lambda x: math.fabs(voltages[x] - Vref))}", "V")
    return sheet


def _response(sheet: Sheet, x: str) -> None:
    sheet.let(f"Dre_{x}", f"Ki - (C + tau*G_{x})*omega**2")
    sheet.let(f"Dim_{x}", f"(Kp + G_{x} + Gi)*omega - tau*C*omega**3")
    sheet.let(f"gain_{x}", f"sqrt((Ki**2 + (Kp*omega)**2)/(Dre_{x}**2 + Dim_{x}**2))")
    # The angle of N times the conjugate of D, by the half-angle form, which holds in every quadrant.
    sheet.let(
        f"phase_{x}",
        f"2*atan((Kp*omega*Dre_{x} - Ki*Dim_{x})"
        f"/(gain_{x}*(Dre_{x}**2 + Dim_{x}**2) + Ki*Dre_{x} + Kp*omega*Dim_{x}))",
        "rad",
    )
    sheet.let(f"vrms_{x}", f"gain_{x}*Vref", "V", (SINUSOIDAL,))
    sheet.let(f"irms_{x}", f"vrms_{x}*G_{x}/n**2", "A")


def _phasor_sums(sheet: Sheet) -> None:
    for x, y in ("a", "b"), ("b", "c"), ("c", "a"):
        sheet.let(f"spacing_{x}{y}", f"2*pi/3 + phase_{x} - phase_{y}", "rad")

    def magnitude(size: str, b: str, c: str) -> str:
        """Of the sum of three phasors, where b and c are turned on by these angles."""
        real, imaginary = (
            f"{size}_a*{part}(phase_a) + {size}_b*{part}(phase_b{b}) + {size}_c*{part}(phase_c{c})"
            for part in ("cos", "sin")
        )
        return f"sqrt(({real})**2 + ({imaginary})**2)"

    sheet.let("i_neutral", magnitude("irms", " - 2*pi/3", " + 2*pi/3"), "A")
    sheet.let("V_positive", magnitude("vrms", "", "") + "/3", "V")
    sheet.let("V_negative", magnitude("vrms", " + 2*pi/3", " - 2*pi/3") + "/3", "V")
    sheet.let("unbalance", "V_negative/V_positive")
    sheet.let("p_load", "vrms_a*irms_a + vrms_b*irms_b + vrms_c*irms_c", "W")
