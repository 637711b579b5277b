"""PWM rectifiers in the steady state: power balance, phasors, modulation limit, ripple and spectrum.

Phasors are rms, with the supply's voltage along the real axis. The three-phase ripple is the harmonic
distortion function of space-vector PWM (Hava, Kerkman and Lipo, 1999).
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from spicebench.theory.sheet import Assumption, Sheet

REGULATED = Assumption("regulated", "a link that is held at its reference")
IN_PHASE = Assumption("in_phase", "a line current in phase with the supply")
FED_FORWARD = Assumption("fed_forward", "a bridge that makes just the voltage that is fed forward")
SINUSOIDAL = Assumption("sinusoidal", "a line current that is a sinusoid but for its switching ripple")
CONTINUOUS = Assumption("continuous", "continuous conduction")
SMALL_RIPPLE = Assumption("small_ripple", "a small ripple on the link")
NO_SWITCHING_RIPPLE = Assumption(
    "no_switching_ripple", "a link that ripples only at twice the supply's frequency"
)

_ARCH = "M**2/2 - 8*M**3/(3*pi) + 3*M**4/8"
"""The mean of (m (1 - m))², where m = M |sin θ|."""
_SINE = (("1/2 + M/2*cos(theta)", "0", "pi"),)


@dataclass(frozen=True)
class Modulation:
    """What tells one PWM rectifier from another, as formulas for its sheet."""

    phases: int
    index: str
    """The modulation index M."""
    least_link: str
    """The lowest link voltage with which the modulator stays linear."""
    ripple: str
    """The rms of the line current's switching ripple."""
    duty: Sequence[tuple[str, str, str]] = ()
    """The first leg's duty ratio over half a period from its peak, in pieces: formula, start and end."""
    legs: int = 1
    """A sideband whose number is a multiple of 2 or 3 legs is common to them, and drives no current."""
    split_link: bool = False
    """The line current returns between two capacitors."""
    one_way: bool = False


SPACE_VECTOR = Modulation(
    phases=3,
    index="2*sqrt(2)*V_c/vdc",
    least_link="sqrt(6)*max(V_c, V_s)",
    ripple="vdc/(24*L*f_sw)*sqrt(3*M**2/2 - 4*sqrt(3)*M**3/pi + (27/16 - 81*sqrt(3)/(64*pi))*M**4)",
    duty=(
        ("1/2 + sqrt(3)*M/4*cos(theta - pi/6)", "0", "pi/3"),
        ("1/2 + 3*M/4*cos(theta)", "pi/3", "2*pi/3"),
        ("1/2 + sqrt(3)*M/4*cos(theta + pi/6)", "2*pi/3", "pi"),
    ),
    legs=3,
)
UNIPOLAR = Modulation(
    phases=1,
    index="sqrt(2)*V_c/vdc",
    least_link="sqrt(2)*max(V_c, V_s)",
    ripple=f"vdc/(2*L*f_sw)*sqrt(({_ARCH})/12)",
    duty=_SINE,
    legs=2,
)
HALF_BRIDGE = Modulation(
    phases=1,
    index="2*sqrt(2)*V_c/vdc",
    least_link="2*sqrt(2)*max(V_c, V_s)",
    ripple="vdc/(4*L*f_sw)*sqrt((1 - M**2 + 3*M**4/8)/12)",
    duty=_SINE,
    split_link=True,
)
BOOST = Modulation(
    phases=1,
    index="sqrt(2)*V_c/vdc",
    least_link="sqrt(2)*max(V_c, V_s)",
    ripple=f"vdc/(L*f_sw)*sqrt(({_ARCH})/12)",
    one_way=True,
)

_UNITS = {
    **dict.fromkeys(("V_s", "V_ref", "E"), "V"),
    **dict.fromkeys(("R_s", "R"), "ohm"),
    **dict.fromkeys(("f", "f_sw"), "Hz"),
    **dict.fromkeys(("T_s", "T_d"), "s"),
    **{"L": "H", "C": "F", "I": "A"},
}


def operating_point(modulation: Modulation, given: Mapping[str, float]) -> Sheet:
    """Power balance and phasors. The sheet stops short of `I_p` if the line cannot carry the power.

    `given` holds V_s, f, R_s and L of one phase; V_ref, f_sw, and C of one capacitor; and the load's I, or
    its R and E. With the sample time T_s and the delay T_d, the current is fed forward and not measured.
    """
    fed_forward = "T_s" in given
    s = Sheet("Feed-forward phasors" if fed_forward else "Power balance at unity power factor")
    for name, value in given.items():
        s.given(name, value, _UNITS[name])
    s.given("m", modulation.phases)
    s.let("omega", "2*pi*f", "rad/s")
    s.let("X", "omega*L", "ohm")
    s.let("vdc", "V_ref", "V", (REGULATED,))
    s.let("idc", "I" if "I" in given else "(vdc - E)/R", "A")
    s.let("p_load", "vdc*idc", "W", (SMALL_RIPPLE,))
    if fed_forward:
        _fed_forward_current(s)
    else:
        s.let("I_p", "2*p_load/m/(V_s + sqrt(V_s**2 - 4*R_s*p_load/m))", "A", (IN_PHASE,))
        s.let("I_q", "0", "A", (IN_PHASE,))
    s.let("is1_rms", "sqrt(I_p**2 + I_q**2)", "A")
    s.let("X_c", "X - 1/(2*omega*C)" if modulation.split_link else "X", "ohm")
    s.let("V_c", "sqrt((V_s - R_s*I_p + X_c*I_q)**2 + (X_c*I_p + R_s*I_q)**2)", "V")
    s.let("M", modulation.index)
    s.let("V_min", modulation.least_link, "V")
    return s


def _fed_forward_current(s: Sheet) -> None:
    """The bridge makes (V_s - jX I* exp(-jωT_s/2)) exp(-jωT_d), as if there were no resistance.

    As the demand I* varies, the current moves along a line, I_q = I_0 + k I_p. The power fixes the point.
    """
    s.let("delta", "omega*T_d", "rad", (FED_FORWARD,))
    s.let("k", "tan(atan(R_s/X) - delta - omega*T_s/2)")
    s.let("I_0", "V_s*((R_s - k*X)*sin(delta) - (X + k*R_s)*(1 - cos(delta)))/(R_s**2 + X**2)", "A")
    s.let("V_1", "V_s - 2*R_s*k*I_0", "V")
    s.let("P_1", "p_load/m + R_s*I_0**2", "W")
    s.let("I_p", "2*P_1/(V_1 + sqrt(V_1**2 - 4*R_s*(1 + k**2)*P_1))", "A")
    s.let("I_q", "I_0 + k*I_p", "A")


def pwm_sheet(modulation: Modulation, given: Mapping[str, float], orders: Sequence[int], pwm: bool) -> Sheet:
    """All that follows from an operating point that exists. Without `pwm`, the switching is not known."""
    s = operating_point(modulation, given)
    for name, formula, unit in (
        ("vload", "vdc", "V"),
        ("p_dc", "vdc*idc", "W"),
        ("vs_rms", "V_s", "V"),
        ("vs_peak", "sqrt(2)*V_s", "V"),
        ("p_supply", "m*V_s*I_p", "W"),
        ("s1", "m*V_s*is1_rms", "VA"),
        ("dpf", "I_p/is1_rms", ""),
        ("is_h1", "sqrt(2)*is1_rms", "A"),
    ):
        s.let(name, formula, unit)
    s.let("q", "-m*V_s*I_q" if s["I_q"] else "0", "var", s.lines["I_q"].assumptions)
    if modulation.phases == 1:
        _link_ripple(s, modulation)
    if pwm:
        _switching_ripple(s, modulation)
        for order in orders:
            if order > 1:
                _harmonic(s, modulation, order)
    return s


def _link_ripple(s: Sheet, modulation: Modulation) -> None:
    """One phase's power pulsates at twice its frequency, by as much as the bridge's apparent power."""
    s.let("C_dc", "C/2" if modulation.split_link else "C", "F")
    has_battery = "E" in s.lines and s["E"]  # whose small resistance shares the pulsating current
    s.let("Y_2", "sqrt((2*omega*C_dc)**2 + 1/R**2)" if has_battery else "2*omega*C_dc", "S")
    s.let("v_h2", "V_c*is1_rms/(Y_2*vdc)", "V", (SINUSOIDAL,))
    s.let("vripple_pp", "2*v_h2", "V", (NO_SWITCHING_RIPPLE,))
    s.let("vripple_rms", "v_h2/sqrt(2)", "V", (NO_SWITCHING_RIPPLE,))
    s.let("rf", "vripple_rms/vdc")
    if modulation.split_link:
        s.let("vmid_pp", "sqrt(2)*is1_rms/(omega*C)", "V", (SINUSOIDAL,))


def _switching_ripple(s: Sheet, modulation: Modulation) -> None:
    if modulation.duty:
        s.let("modulation_index", "M", "", (SINUSOIDAL,))
    s.let("is_ripple_rms", modulation.ripple, "A", (SINUSOIDAL, *[CONTINUOUS] * modulation.one_way))
    s.let("is_rms", "sqrt(is1_rms**2 + is_ripple_rms**2)", "A")
    s.let("thd", "is_ripple_rms/is1_rms")
    s.let("distortion_factor", "is1_rms/is_rms")
    s.let("s", "m*V_s*is_rms", "VA")
    s.let("pf", "p_supply/s")


def _harmonic(s: Sheet, modulation: Modulation, order: int) -> None:
    """Centred pulses, one for each sample, have sidebands around each multiple of the carrier."""
    name, pulses = f"is_h{order}", s["f_sw"] / s["f"]
    carrier = round(order / pulses)
    sideband = order - carrier * round(pulses)
    if carrier == 0:
        s.let(name, "0", "A", (SINUSOIDAL,))
    elif not modulation.duty or not math.isclose(pulses, round(pulses)):
        return
    elif modulation.legs > 1 and sideband % modulation.legs == 0:
        s.let(name, "0", "A", (SINUSOIDAL,))
    else:
        q, gain = f"{order}*f/f_sw", 4 if modulation.legs == 2 else 2
        pieces = " + ".join(
            f"integral(sin({q}*pi*({duty}))*cos({abs(sideband)}*theta), {start}, {end})"
            for duty, start, end in modulation.duty
        )
        s.let(name, f"{gain}*vdc/({q}*pi**2)*abs({pieces})/({order}*X)", "A", (SINUSOIDAL,))
