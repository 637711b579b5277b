"""Says why a circuit lacks a quantity that was claimed."""

import re

_NEEDS = {
    "beta|theta_on": "a current that flows in separate pulses",
    "overlap": "a commutation from valve to valve through the supply's inductance",
    "gamma": "a converter that is inverting",
    "t_off": "a thyristor that conducts and then turns off",
    "freewheel_.*": "a freewheeling diode",
    "vload.*|iout_.*|icap_rms": "a filter capacitor",
    "torque|speed.*|emf|motor_constant|no_load_speed": "a load.motor",
    "regulation": "a load.motor that turns forwards",
    "critical_(speed|torque)": "a load.motor, on a converter whose current can be continuous",
    ".filter_.*|iconverter_.*": "a source.filter",
    ".*(primary|secondary).*|va_mean|tuf_mean": "a source.transformer",
    "p_emf": "a load with an E",
    "efficiency_emf": "a load with an E, and power drawn from the supply",
    "efficiency_supply": "power drawn from the supply",
    "ff|rf|efficiency": "a mean output that is not zero",
    "thd.*|harmonics|dpf|pf|phi1|distortion_factor|tuf": "a supply current",
}


def absence(name: str, unit: str, conduction: str | None) -> str:
    text = f"{name} does not exist in this circuit"
    need = next((need for names, need in _NEEDS.items() if re.fullmatch(names, name)), None)
    if need is None:
        return f"{text}."
    if conduction == "none":
        return f"{text}: it needs {need}, and here no current flows."
    if conduction and unit == "deg":
        return f"{text}, where conduction is {conduction}: it needs {need}."
    return f"{text}: it needs {need}."
