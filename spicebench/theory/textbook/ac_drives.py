"""Two six-pulse bridges on a ripple-free link, one on the supply and one on an AC machine."""

import math
from dataclasses import dataclass

from spicebench.case.rectifier import RectifierCase
from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook.assumptions import (
    COMMUTATES,
    LEVEL_DROP,
    LINEAR_OVERLAP,
    NO_OVERLAP,
    RIPPLE_FREE,
)


@dataclass(frozen=True)
class End:
    """The machine at its rated frequency, which for a rotor is at standstill, and its bridge."""

    line_voltage: float
    frequency: float
    reactance: float
    resistance: float
    poles: int
    alpha: float | None
    """In degrees; None for diodes."""


def synchronous_drive(supply: RectifierCase, ratio: float, R_d: float, machine: End, speed: float) -> Sheet:
    """`supply` has the source as its bridge sees it, behind a transformer of this `ratio`."""
    sheet = _begin(supply, R_d, machine, speed)
    sheet.let("k", "speed/omega_s")
    _link(sheet, ratio)
    sheet.let("torque", "-P_m/speed", "N·m")
    sheet.let("p_mech", "torque*speed", "W")
    return sheet


def slip_power_cascade(supply: RectifierCase, ratio: float, R_d: float, rotor: End, speed: float) -> Sheet:
    sheet = _begin(supply, R_d, rotor, speed)
    sheet.let("slip", "1 - speed/omega_s")
    sheet.let("k", "abs(slip)")
    _link(sheet, ratio)
    sheet.let("p_slip", "P_m", "W")
    sheet.let("p_airgap", "p_slip/slip", "W")
    sheet.let("torque", "p_airgap/omega_s", "N·m")
    sheet.let("p_mech", "torque*speed", "W")
    return sheet


def _begin(supply: RectifierCase, R_d: float, machine: End, speed: float) -> Sheet:
    sheet, source = Sheet("two bridges on a ripple-free link"), supply.source
    for name, value, unit in (
        ("V_L", math.sqrt(3) * source.rms, "V"),
        ("X_s", source.omega * source.Ls, "Ω"),
        ("R_s", source.resistance + supply.valve.resistance, "Ω"),
        ("alpha", math.radians(supply.alpha or 0.0), "rad"),
        ("R_d", R_d, "Ω"),
        ("V_T", supply.valve.drop, "V"),
        ("E_N", machine.line_voltage, "V"),
        ("f_N", machine.frequency, "Hz"),
        ("X_N", machine.reactance, "Ω"),
        ("R_m", machine.resistance + supply.valve.resistance, "Ω"),
        ("alpha2", math.radians(machine.alpha or 0.0), "rad"),
        ("poles", machine.poles, ""),
        ("speed", speed, "rad/s"),
    ):
        sheet.given(name, value, unit)
    sheet.let("speed_rpm", "speed*60/(2*pi)", "rpm")
    sheet.let("omega_s", "4*pi*f_N/poles", "rad/s")
    return sheet


def _link(sheet: Sheet, ratio: float) -> None:
    """From `k`, the machine's frequency over its rated one, to `P_m`, the power that its EMF gives out."""
    assuming = (RIPPLE_FREE, COMMUTATES, *([LEVEL_DROP] if sheet["R_s"] or sheet["R_m"] else []))
    sheet.let("f_machine", "k*f_N", "Hz")
    sheet.let("Vd0", "3*sqrt(2)/pi*V_L", "V")
    sheet.let("Vd02", "3*sqrt(2)/pi*k*E_N", "V")
    sheet.let("R_c", "3*X_s/pi", "Ω")
    sheet.let("R_c2", "3*k*X_N/pi", "Ω")
    driving = "Vd0*cos(alpha) + Vd02*cos(alpha2) - 4*V_T"
    sheet.let("idc", f"({driving})/(R_d + R_c + R_c2 + 2*R_s + 2*R_m)", "A", assuming)
    if "idc" not in sheet.lines or not _one_at_a_time(sheet):
        sheet.drop("idc")
        return
    sheet.let("irms", "idc", "A")
    sheet.let("p_link", "R_d*idc**2", "W")
    for end, resistance, power in (("", "R_s", "p_supply"), ("2", "R_m", "P_m")):
        _bridge(sheet, end, resistance, power)
    rectangular = () if not (sheet["X_s"] or sheet["R_s"]) else (NO_OVERLAP,)
    sheet.given("ratio", ratio)
    sheet.let("p_dc", "vdc*idc", "W")
    sheet.let("valve_avg", "idc/3", "A")
    sheet.let("valve_rms", "idc/sqrt(3)", "A", rectangular)
    sheet.let("is_rms", "sqrt(2/3)*idc/ratio", "A", rectangular)
    sheet.let("is1_rms", "sqrt(6)/pi*idc/ratio", "A", rectangular)
    sheet.let("thd", "sqrt((is_rms/is1_rms)**2 - 1)")
    sheet.let("dpf", "cos(alpha) - R_c*idc/Vd0", "", (LINEAR_OVERLAP,))
    sheet.let("pf", "3/pi*dpf", "", rectangular)
    sheet.let("q", "Vd0*idc*sqrt(1 - dpf**2)", "var")
    sheet.let("im_rms", "sqrt(2/3)*idc", "A", (NO_OVERLAP,))
    sheet.let("im1_rms", "sqrt(6)/pi*idc", "A", (NO_OVERLAP,))
    sheet.let("dpf_machine", "abs(cos(alpha2) - R_c2*idc/Vd02)", "", (LINEAR_OVERLAP,))


def _one_at_a_time(sheet: Sheet) -> bool:
    """Whether a current flows, and each commutation ends within 60° and before its voltage reverses."""
    for end in ("", "2"):
        alpha = sheet[f"alpha{end}"]
        needed = 2 * sheet[f"R_c{end}"] * sheet["idc"]
        if needed > sheet[f"Vd0{end}"] * (math.cos(alpha) - math.cos(min(alpha + math.pi / 3, math.pi))):
            return False
    return sheet["idc"] > 0


def _bridge(sheet: Sheet, end: str, resistance: str, power: str) -> None:
    sheet.let(power, f"(Vd0{end}*cos(alpha{end}) - R_c{end}*idc)*idc", "W")
    sheet.let(f"vdc{end}", f"Vd0{end}*cos(alpha{end}) - (R_c{end} + 2*{resistance})*idc - 2*V_T", "V")
    overlap = f" - overlap{end}" if sheet[f"R_c{end}"] else ""
    if overlap:
        sheet.let(f"overlap{end}", f"acos(cos(alpha{end}) - 2*R_c{end}*idc/Vd0{end}) - alpha{end}", "rad")
    if sheet[f"alpha{end}"] >= math.pi / 2:
        sheet.let(f"gamma{end}", f"pi - alpha{end}{overlap}", "rad", sheet.lines["idc"].assumptions)
