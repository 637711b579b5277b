"""A choke-input filter: L and C divide the ripple between them, or C is taken to hold its voltage."""

import math

import numpy as np

from spicebench.theory import calculus
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook import merit
from spicebench.theory.textbook.assumptions import IDEAL_FILTER, NO_OVERLAP, ONE_HARMONIC, SMALL_RIPPLE
from spicebench.theory.textbook.working import Arc, Working, times


def choke_input(output: Working) -> list[Sheet]:
    """From `continuous_output`: with the choke alone setting the ripple, then with both reactances."""
    return [
        _divided(output.fork("choke-input filter"), "{n}*X", IDEAL_FILTER),
        _divided(
            output.fork("choke-input filter, with both reactances"), "abs({n}*X - X_C/{n})", IDEAL_FILTER
        ),
    ]


def constant_voltage(start: Working) -> list[Sheet]:
    """Diodes whose current is discontinuous: try output voltages until the mean current is the load's."""
    if start.case.valves != "diode" or not start.lossless or "E" in start or "L" not in start:
        return []
    w = start.fork("constant output voltage, found by trial")
    demand = "I" if "I" in w else "vload/R"
    if "X_s" in w:
        w.let("X_t", f"X + {times(w.converter.lines_in_series, 'X_s')}")
    reactance = "X_t" if "X_t" in w else "X"
    pulses, peak = w.converter.pulses, w["Vp"]
    level = peak * _balancing_level(
        pulses, peak / w[reactance], w.value("I"), peak / (w.value("R") or math.inf)
    )
    w.given("vload", level)
    w.sheet.assume(SMALL_RIPPLE, ["vload"])
    w.let("theta_on", "asin(vload/Vp)")
    w.curve("i", f"(Vp*(cos(theta_on) - cos(theta)) - vload*(theta - theta_on))/{reactance}")
    # A pulse that is still flowing when the next valve's voltage is higher has another shape.
    w.root("beta", "i(beta)", math.pi / 2, 2 * math.pi if pulses == 1 else math.pi / 2 + math.pi / pulses)
    if "beta" not in w or not 0 < level < peak or (w["beta"] > math.pi and w.freewheels):
        return []
    w.let("I_mean", "p/(2*pi)*integral(i(theta), theta_on, beta)")
    w.let("vdc", "vload")
    for name in ("idc", "irms"):
        w.let(name, demand, SMALL_RIPPLE)
    merit.load_powers(w)
    w.let("iout_rms", "sqrt(p/(2*pi)*integral(i(theta)**2, theta_on, beta))")
    w.let("iout_max", "i(pi - theta_on)")
    w.let("valve_peak", "iout_max")
    merit.valve_currents(w, "idc", "iout_rms")
    merit.supply_rms(w, "iout_rms")
    merit.supply_power(w, "idc", "iout_rms")
    merit.supply_harmonics(w, Arc("i(theta)", "theta_on", "beta"))
    return [w.sheet]


def _balancing_level(pulses: int, short_circuit: float, constant: float, at_peak: float) -> float:
    """The output over the peak voltage. The load draws a constant current, or `at_peak` times that level."""

    def surplus(width: calculus.Array) -> calculus.Array:
        # A pulse of this width returns to zero only for one starting angle, which fixes the level.
        on = np.arctan2(1 - np.cos(width), width - np.sin(width))
        level = np.sin(on)
        area = width * np.cos(on) - np.sin(on + width) + level - level * width**2 / 2
        return np.asarray(pulses / (2 * np.pi) * short_circuit * area - (constant or at_peak * level))

    width = calculus.first_fall(lambda x: -surplus(x), 1e-3, 2 * math.pi)
    return 0.0 if width is None else math.sin(math.atan2(1 - math.cos(width), width - math.sin(width)))


def _divided(w: Working, reactance: str, assuming: Assumption) -> Sheet:
    p = w.converter.pulses
    w.let("X_C", "1/(omega*C)")
    w.let("I_r", f"v_h{p}/({reactance.format(n=p)})", assuming, ONE_HARMONIC)
    w.let("V_r", f"I_r*X_C/{p}")
    w.let("iout_rms", "sqrt(idc**2 + I_r**2/2)")
    w.let("iout_max", "idc + I_r")
    w.let("iout_min", "max(idc - I_r, 0)")
    w.let("valve_peak", "iout_max")
    w.let("vload_ripple_pp", "2*V_r")
    w.let("vload_rf", "V_r/(sqrt(2)*vload)")
    constant = "I" in w
    w.let("irms", "I" if constant else "sqrt(idc**2 + (V_r/R)**2/2)")
    w.let("imax", "I" if constant else "idc + V_r/R")
    w.let("imin", "I" if constant else "idc - V_r/R")
    for n in w.orders:
        through_load = f"v_h{n}*X_C/({n}*R*({reactance.format(n=n)}))"
        w.let(f"i_h{n}", "0" if constant or n % p else through_load, assuming)
    merit.load_powers(w)
    if not w.freewheels:
        instant = [NO_OVERLAP] if w.impeded else []
        merit.valve_currents(w, "idc", "iout_rms", *instant)
        merit.supply_rms(w, "iout_rms", *instant)
        merit.supply_power(w, "idc", "iout_rms")
    return w.sheet
