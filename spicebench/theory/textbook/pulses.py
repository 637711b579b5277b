"""A current in separate pulses, or one that follows the voltage: resistive loads and extinction angles."""

import math
from dataclasses import dataclass

from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook import merit
from spicebench.theory.textbook.assumptions import DEAD_TRANSIENT, NO_OVERLAP, SMALL_DROP
from spicebench.theory.textbook.working import Arc, Working, integrals, times


@dataclass(frozen=True)
class _Loop:
    """The symbols for all that the driving voltage works against; empty for a part that is not there."""

    R: str
    X: str
    E: str

    @property
    def less_emf(self) -> str:
        return f" - {self.E}" if self.E else ""


def resistive(start: Working) -> list[Sheet]:
    """No inductance anywhere. With a valve drop, a second sheet takes it off the peak, as many books do."""
    sheets = _follow_voltage(start.fork("resistive load"))
    if sheets and "V_f" in start and "R" in start and "E" not in start and sheets[0]["idc"] > 0:
        sheets.append(_reduced_peak(start))
    return sheets


def extinction(start: Working) -> list[Sheet]:
    """Solve the load's equation from zero current to where it returns to zero. Empty if it does not."""
    if _never_stops(start):
        return []
    w = start.fork("extinction angle")
    if "X_s" in w:
        w.let("X_f", times(w.converter.lines_in_series, "X_s"))
    loop = _Loop(w.total("R_t", "R", "R_f"), w.total("X_t", "X", "X_f"), w.total("E_t", "E", "V_f"))
    if not _turn_on(w, loop):
        return _blocked(w, loop)
    limit = w["theta_on"] + 2 * math.pi if w.converter.pulses == 1 else w.next_firing
    _inductive_current(w, loop)
    if not (loop.R or loop.E or w.freewheels):
        w.let("beta", "2*pi - theta_on")
    else:
        w.root("beta", "i(beta)", w["theta_on"], math.pi if w.freewheels else limit)
    freewheeling = "beta" not in w and w.freewheels
    if freewheeling:
        _freewheel_until_extinction(w, loop)
    if "beta" not in w or w["beta"] > limit + 1e-12:
        return []
    estimate = w.fork("extinction angle from the load angle")
    _figures(w, loop, "pi" if freewheeling else "beta", freewheeling)
    if loop.E or not loop.R or w.freewheels or math.pi + w["phi"] > limit:
        return [w.sheet]
    estimate.let("beta", "pi + phi", DEAD_TRANSIENT)
    _means(estimate, loop, "beta")
    return [w.sheet, estimate.sheet] if estimate["idc"] > 0 else [w.sheet]


def _never_stops(w: Working) -> bool:
    """An E that aids the current keeps it flowing in the freewheeling path."""
    return w.case.load.E < 0 and w.freewheels


def _follow_voltage(w: Working) -> list[Sheet]:
    loop = _Loop(w.total("R_t", "R", "R_f"), "", w.total("E_t", "E", "V_f"))
    if not loop.R or _never_stops(w):
        return []
    if not _turn_on(w, loop):
        return _blocked(w, loop)
    w.curve("i", f"(Vp*sin(theta){loop.less_emf})/{loop.R}")
    w.let("beta", f"pi - asin({loop.E}/Vp)" if loop.E else "pi")
    if "beta" in w and w["beta"] < w.next_firing - 1e-12:
        _figures(w, loop, "beta")
    elif w.converter.pulses > 1:
        # The next valve takes the current over, so there is no pulse with a start and an end.
        w.sheet.drop("beta", "theta_on")
        w.let("theta_off", "theta_f + 2*pi/p", *([NO_OVERLAP] if "R_f" in w else []))
        _figures(w, loop, "theta_off")
    return [w.sheet] if "idc" in w else []


def _reduced_peak(start: Working) -> Sheet:
    w = start.fork("resistive load, with the valve drop taken off the peak")
    divider = "*R/(R + R_f)" if "R_f" in w else ""
    w.let("V_peak", f"(Vp - V_f){divider}", SMALL_DROP)
    w.let("theta_off", "min(theta_f + 2*pi/p, pi)")
    w.let("vdc", "p*V_peak/(2*pi)*(cos(theta_f) - cos(theta_off))")
    w.let("vrms", f"V_peak*sqrt(p/(4*pi)*{_square_of_sine('theta_f', 'theta_off')})")
    w.let("idc", "vdc/R")
    w.let("irms", "vrms/R")
    merit.voltage_figures(w)
    merit.load_powers(w)
    merit.valve_currents(w, "idc", "irms")
    return w.sheet


def _turn_on(w: Working, loop: _Loop) -> bool:
    """Add theta_on: the firing instant, or the later one at which the supply overtakes the back-EMF."""
    no_gate = w.converter.phases == 1 and w.case.gate_width is None and w["alpha"] >= math.pi
    if w.two_arcs or no_gate or not _gates_meet(w):
        return False
    ratio = w[loop.E] / w["Vp"] if loop.E else 0.0
    firing = w["theta_f"]
    if w.case.valves == "diode" and w.converter.pulses == 1 and loop.E:
        w.let("theta_on", f"asin({loop.E}/Vp)")
    elif math.sin(firing) > ratio or (firing == 0 and ratio == 0):
        w.let("theta_on", "theta_f")
    elif firing < math.pi / 2 and ratio < 1:
        w.let("theta_on", f"asin({loop.E}/Vp)")
        gate = w.case.gate_width if w.case.valves != "diode" else None
        return gate is None or w["theta_on"] <= firing + math.radians(gate)
    return "theta_on" in w


def _gates_meet(w: Working) -> bool:
    """In a three-phase bridge, a pulse starts only if the valve fired before is still gated."""
    converter, gate = w.converter, w.case.gate_width
    paired = w.case.valves == "thyristor" and converter.turns < converter.pulses
    return not paired or gate is None or gate > 360 / converter.pulses


def _blocked(w: Working, loop: _Loop) -> list[Sheet]:
    """The sheet of a converter whose valves are never forward-biased while gated."""
    if w.two_arcs or not _gates_meet(w) or w.case.load.E < 0:
        return []
    w.sheet.drop("theta_on")
    w.let("vdc", "E" if "E" in w else "0")
    for name in ("idc", "irms", "p_dc", "p_load"):
        w.let(name, "0")
    return [w.sheet]


def _inductive_current(w: Working, loop: _Loop) -> None:
    R, X, E = loop.R, loop.X, loop.E
    if not R:
        opposed = f" - {E}*(theta - theta_on)" if E else ""
        w.curve("i", f"(Vp*(cos(theta_on) - cos(theta)){opposed})/{X}")
        return
    w.let("Z", f"sqrt({R}**2 + {X}**2)")
    w.let("phi", f"atan({X}/{R})")
    decay = "exp((theta_on - theta)/tan(phi))"
    opposed = f" - {E}/{R}*(1 - {decay})" if E else ""
    w.curve("i", f"Vp/Z*(sin(theta - phi) - sin(theta_on - phi)*{decay}){opposed}")


def _freewheel_until_extinction(w: Working, loop: _Loop) -> None:
    """After the voltage zero, only a back-EMF can bring the current to an end."""
    if w.case.load.E <= 0 or not w.lossless or "X_s" in w:
        return
    w.let("I_pi", "i(pi)")
    if loop.R:
        w.curve("i_f", "(I_pi + E/R)*exp((pi - theta)/tan(phi)) - E/R")
    else:
        w.curve("i_f", "I_pi - E/X*(theta - pi)")
    w.root("beta", "i_f(beta)", math.pi, w.next_firing)


def _square_of_sine(start: str, stop: str) -> str:
    """Twice the integral of sin² between two angles."""
    return f"({stop} - {start} + (sin(2*{start}) - sin(2*{stop}))/2)"


def _start(w: Working) -> str:
    return "theta_on" if "theta_on" in w else "theta_f"


def _means(w: Working, loop: _Loop, driven_until: str) -> None:
    on, end = _start(w), "beta" if "beta" in w else driven_until
    area = f"Vp*(cos({on}) - cos({driven_until}))"
    if w.lossless and loop.R:
        idle = f" + E*(1 - p*({end} - {on})/(2*pi))" if "E" in w and "beta" in w else ""
        w.let("vdc", f"p/(2*pi)*{area}{idle}")
        w.let("idc", f"(vdc{w.minus('E')})/R")
        return
    if loop.R:
        opposed = f" - {loop.E}*({end} - {on})" if loop.E else ""
        w.let("idc", f"p/(2*pi*{loop.R})*({area}{opposed})")
    else:
        w.let("idc", f"p/(2*pi)*{integrals(_currents(w, driven_until), '{}')}")
    w.let("vdc", f"R*idc{w.plus('E')}" if "R" in w else "E" if "E" in w else "0")


def _currents(w: Working, driven_until: str) -> list[Arc]:
    driven = Arc("i(theta)", _start(w), driven_until)
    return [driven, Arc("i_f(theta)", "pi", "beta")] if "i_f" in w else [driven]


def _figures(w: Working, loop: _Loop, driven_until: str, freewheeling: bool = False) -> None:
    _means(w, loop, driven_until)
    _voltages(w, loop, driven_until, freewheeling)
    currents = _currents(w, driven_until)
    driven = currents[0]
    follows_voltage = not loop.X and w.lossless and "E" not in w
    w.let("irms", "vrms/R" if follows_voltage else f"sqrt(p/(2*pi)*{integrals(currents, '{}**2')})")
    w.let("imax", f"maximum(i(theta), {driven.start}, {driven.stop})")
    w.let("imin", "0" if "beta" in w else f"max(minimum(i(theta), {driven.start}, {driven.stop}), 0)")
    merit.current_harmonics(w, w.orders)
    merit.load_powers(w)
    mean, rms = ("I_mean", "I_on") if freewheeling else ("idc", "irms")
    if freewheeling:
        w.let(mean, f"p/(2*pi)*{integrals([driven], '{}')}")
        w.let(rms, f"sqrt(p/(2*pi)*{integrals([driven], '{}**2')})")
    _valves(w, driven, mean, rms)
    merit.supply_rms(w, rms)
    merit.supply_power(w, mean, rms)
    merit.supply_harmonics(w, driven)


def _voltages(w: Working, loop: _Loop, driven_until: str, freewheeling: bool) -> None:
    on = _start(w)
    idle = "E" if "E" in w and "beta" in w else ""
    rest = f" + E**2*(1 - p*(beta - {on})/(2*pi))" if idle else ""
    if w.lossless and "X_s" not in w:
        output = "Vp*sin(theta)"
        squares = f"p/(4*pi)*{_square_of_sine(on, driven_until)}"
        w.let("vrms", f"sqrt(Vp**2*{squares}{rest})" if idle else f"Vp*sqrt({squares})")
    else:
        output = "v(theta)"
        terminal = f"Vp*sin(theta){w.minus('V_f')}" + (" - R_f*i(theta)" if "R_f" in w else "")
        if "X_s" in w:
            resisted = f" - {loop.R}*i(theta)" if loop.R else ""
            terminal += f" - X_f/{loop.X}*(Vp*sin(theta){loop.less_emf}{resisted})"
        w.curve("v", terminal)
        w.let("vrms", f"sqrt(p/(2*pi)*integral(v(theta)**2, {on}, {driven_until}){rest})")
    merit.voltage_figures(w)
    levels = {idle or "0"} if "beta" in w else set()
    merit.voltage_swing(
        w, [Arc(output, on, driven_until)], sorted(levels | ({"0"} if freewheeling else set()))
    )
    above_idle = [Arc(f"{output} - E" if idle else output, on, driven_until)]
    merit.voltage_harmonics(w, above_idle + ([Arc("-E", "pi", "beta")] if freewheeling else []), w.orders)


def _valves(w: Working, driven: Arc, mean: str, rms: str) -> None:
    converter = w.converter
    keeps_current = converter.freewheel == "main_valves" and "beta" in w
    end = "beta" if keeps_current else driven.stop
    merit.valve_currents(w, *(("idc", "irms") if keeps_current else (mean, rms)))
    w.let("valve_peak", "imax")
    w.let("conduction_angle", times(converter.pulses / converter.turns, f"({end} - {driven.start})"))
    if converter.freewheel == "diode":
        w.let("freewheel_avg", "idc - I_mean" if "i_f" in w else "0")
        w.let("freewheel_rms", "sqrt(irms**2 - I_on**2)" if "i_f" in w else "0")
    merit.reverse_voltage(w, "E" if "E" in w and "beta" in w else "")
    clamped = w.case.valves == "semi" and converter.valves_in_series > 1
    if w.case.valves != "diode" and converter.phases == 1 and "beta" in w and not clamped and "X_s" not in w:
        if "E" not in w:
            w.let("t_off", "(2*pi - beta)/omega")
        elif converter.pulses == 1 and "i_f" in w and w["beta"] > 2 * math.pi:
            w.let("t_off", "pi/omega")
        elif converter.pulses == 1:
            w.let("t_off", f"(2*pi + asin(E/Vp) - {driven.stop})/omega")
