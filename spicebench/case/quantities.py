"""The quantities that can be claimed: their names, units and meanings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True)
class Quantity:
    unit: str
    """An SI symbol, "deg" for an angle, or "" for a ratio, which is held as a fraction."""
    meaning: str
    """Its first words also say how a claim may be marked: `Mean` allows dc, `Rms` rms, and `Peak` peak."""


BOUNDARY_QUANTITIES: Mapping[str, Quantity] = {
    "critical_current": Quantity("A", "Mean current below which conduction is discontinuous, at this alpha"),
    "critical_emf": Quantity("V", "Back-EMF above which conduction is discontinuous, at this alpha"),
    "critical_torque": Quantity("N·m", "Torque of a motor at critical_current"),
    "critical_speed": Quantity("rad/s", "Speed of a motor at critical_emf"),
}
NO_LOAD_QUANTITIES: Mapping[str, Quantity] = {
    "no_load_speed": Quantity("rad/s", "Speed of a motor as its torque falls to zero, at this alpha"),
    "regulation": Quantity("", "Speed regulation: no_load_speed less speed, over speed"),
}

RECTIFIER_QUANTITIES: Mapping[str, Quantity] = {
    "vdc": Quantity("V", "Mean voltage at the converter's DC terminals"),
    "vrms": Quantity("V", "Rms voltage at the DC terminals"),
    "vripple_pp": Quantity("V", "Peak-to-peak voltage at the DC terminals"),
    "vripple_rms": Quantity("V", "Rms of the AC part of the voltage at the DC terminals"),
    "vload": Quantity("V", "Mean voltage across R and C, behind a filter"),
    "vload_ripple_pp": Quantity("V", "Peak-to-peak voltage across R and C, behind a filter"),
    "vload_ripple_rms": Quantity("V", "Rms of the AC part of the voltage across R and C, behind a filter"),
    "vload_rf": Quantity("", "Ripple factor of the voltage across R and C, behind a filter"),
    "idc": Quantity("A", "Mean load current"),
    "irms": Quantity("A", "Rms load current"),
    "imax": Quantity("A", "Highest load current"),
    "imin": Quantity("A", "Lowest load current"),
    "iripple_pp": Quantity("A", "Peak-to-peak load current"),
    "iripple_rms": Quantity("A", "Rms of the AC part of the load current"),
    "i_rf": Quantity("", "Ripple factor of the load current, iripple_rms over idc"),
    "iout_rms": Quantity("A", "Rms current from the converter into a filter, through its L"),
    "iout_max": Quantity("A", "Highest current from the converter into a filter"),
    "iout_min": Quantity("A", "Lowest current from the converter into a filter"),
    "p_dc": Quantity("W", "vdc times idc"),
    "p_load": Quantity("W", "Mean power into the load"),
    "p_emf": Quantity("W", "Mean power into E"),
    "torque": Quantity("N·m", "Mean torque of a motor"),
    "speed": Quantity("rad/s", "Speed of a motor; a claim may be written in rpm"),
    "speed_rpm": Quantity("rpm", "The same speed, in revolutions a minute"),
    "emf": Quantity("V", "Back-EMF of a motor"),
    "motor_constant": Quantity("V·s/rad", "Back-EMF over speed, and torque over current"),
    **NO_LOAD_QUANTITIES,
    **BOUNDARY_QUANTITIES,
    "vs_rms": Quantity("V", "Rms supply voltage: of one phase, or one half-winding"),
    "vs_peak": Quantity("V", "Peak supply voltage: of one phase, or one half-winding"),
    "is_rms": Quantity("A", "Rms supply line current"),
    "is_peak": Quantity("A", "Peak supply line current; measured when it or crest_factor is named"),
    "is1_rms": Quantity("A", "Rms of the line current's fundamental"),
    "thd": Quantity("", "Distortion of the line current: all harmonics, and any DC"),
    "distortion_factor": Quantity("", "is1_rms over is_rms"),
    "dpf": Quantity("", "Displacement factor; negative when inverting"),
    "pf": Quantity("", "Power factor; negative when inverting"),
    "p_supply": Quantity("W", "Mean power drawn from the supply"),
    "q": Quantity("var", "Fundamental reactive power drawn from the supply"),
    "s": Quantity("VA", "Apparent power of the supply"),
    "s1": Quantity("VA", "Fundamental apparent power of the supply"),
    "va": Quantity("VA", "Rating of the windings that feed the valves: the sum of rms volts times rms amps"),
    "ff": Quantity("", "Form factor, vrms over vdc"),
    "rf": Quantity("", "Ripple factor, vripple_rms over vdc"),
    "efficiency": Quantity("", "Rectification ratio, p_dc over vrms times irms"),
    "tuf": Quantity("", "Transformer utilisation, p_dc over va"),
    "beta": Quantity("deg", "Extinction angle, from the zero of the voltage that drives the pulse"),
    "theta_on": Quantity("deg", "Angle at which a current pulse starts, from the same zero as beta"),
    "conduction_angle": Quantity("deg", "Angle for which one main valve conducts in a period"),
    "overlap": Quantity("deg", "Commutation angle"),
    "gamma": Quantity("deg", "Inverter margin angle"),
    "t_off": Quantity("s", "Time for which a thyristor is reverse-biased after it conducts"),
    "valve_avg": Quantity("A", "Mean current of one main valve"),
    "valve_rms": Quantity("A", "Rms current of one main valve"),
    "valve_peak": Quantity("A", "Peak current of one main valve"),
    "piv": Quantity("V", "Peak reverse voltage of one main valve"),
    "freewheel_avg": Quantity("A", "Mean current of the freewheeling diode"),
    "freewheel_rms": Quantity("A", "Rms current of the freewheeling diode"),
    "v_hN": Quantity("V", "Peak amplitude of harmonic N of the output voltage"),
    "i_hN": Quantity("A", "Peak amplitude of harmonic N of the load current"),
    "is_hN": Quantity("A", "Peak amplitude of harmonic N of the line current"),
}

DEFAULT_HARMONICS = range(1, 14)
HIGHEST_HARMONIC = 200

_HARMONIC = re.compile(r"(\w+_h)([1-9][0-9]{0,2})")


@lru_cache(maxsize=1024)
def harmonic_order(name: str) -> int | None:
    """5 for `is_h5`; None for a quantity that is not a harmonic."""
    match = _HARMONIC.fullmatch(name)
    return int(match[2]) if match and int(match[2]) <= HIGHEST_HARMONIC else None


def find_quantity(name: str, known: Mapping[str, Quantity]) -> Quantity | None:
    """Look a name up, where an entry such as `v_hN` stands for every harmonic of its signal."""
    if harmonic_order(name):
        return known.get(name.rstrip("0123456789") + "N")
    return None if name.endswith("_hN") else known.get(name)
