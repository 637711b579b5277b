"""The quantities at a converter's AC and DC terminals, from whichever of their signals a record holds."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from spicebench.case.derived import is_wanted
from spicebench.case.model import Case
from spicebench.case.rectifier import Load, RectifierCase
from spicebench.waveforms.measures import mean, phasors, rms
from spicebench.waveforms.record import Array, Waveforms

NEGLIGIBLE = 1e-4
"""A ratio is left out where its denominator is under this share of its full scale."""


def dc_side(case: RectifierCase, waves: Waveforms, peak: float) -> dict[str, float]:
    """The quantities of `v_out`, `v_load`, `i_load` and `i_out`. `peak` is the voltage's full scale."""
    found: dict[str, float] = {}
    f, orders = case.source.f, case.harmonics
    rippling = {prefix: waves[name] for prefix, name in (("v", "v_out"), ("i", "i_load")) if name in waves}
    spectra = (
        dict(zip(rippling, phasors(waves, list(rippling.values()), f, orders), strict=True))
        if rippling
        else {}
    )
    if "v_out" in waves:
        level, ripple, low, high = _levels(waves, waves["v_out"])
        found |= {"vdc": level, "vrms": math.hypot(level, ripple), "vripple_pp": high - low}
        found["vripple_rms"] = ripple
        if abs(found["vdc"]) > NEGLIGIBLE * peak:
            found["ff"] = found["vrms"] / abs(found["vdc"])
            found["rf"] = found["vripple_rms"] / abs(found["vdc"])
        found |= _spectrum("v", spectra["v"], orders)
    across = "v_load" if case.load.C and ("v_load" in waves or case.load.L) else "v_out"
    if case.load.C and across in waves:
        level, ripple, low, high = _levels(waves, waves[across])
        found |= {"vload": level, "vload_ripple_pp": high - low, "vload_ripple_rms": ripple}
        if abs(level) > NEGLIGIBLE * peak:
            found["vload_rf"] = ripple / abs(level)
    if "i_load" in waves:
        i = waves["i_load"]
        level, ripple, low, high = _levels(waves, i)
        found |= {"idc": level, "irms": math.hypot(level, ripple), "imax": high, "imin": low}
        found |= {"iripple_pp": high - low, "iripple_rms": ripple}
        if found["idc"] > NEGLIGIBLE * found["irms"]:
            found["i_rf"] = found["iripple_rms"] / found["idc"]
        found |= _spectrum("i", spectra["i"], orders)
        if across in waves:
            found["p_load"] = mean(waves, waves[across] * i)
        if case.load.E:
            found["p_emf"] = case.load.E * found["idc"]
        found |= _motor_side(case.load, found["idc"])
        if "vdc" in found:
            found["p_dc"] = found["vdc"] * found["idc"]
            if found["vrms"] > NEGLIGIBLE * peak and found["irms"]:
                found["efficiency"] = found["p_dc"] / (found["vrms"] * found["irms"])
    if case.load.C and "i_out" in waves:
        i = waves["i_out"]
        found |= {"iout_rms": rms(waves, i), "iout_max": float(i.max()), "iout_min": float(i.min())}
    return found


def _levels(waves: Waveforms, x: Array) -> tuple[float, float, float, float]:
    """A signal's mean, the rms of its ripple, and its lowest and highest values."""
    level = mean(waves, x)
    return level, rms(waves, x - level), float(x.min()), float(x.max())


def _motor_side(load: Load, idc: float) -> dict[str, float]:
    if load.motor is None:
        return {}
    speed = load.E / load.K
    found = {"torque": load.K * idc, "speed": speed, "speed_rpm": speed * 60 / (2 * math.pi)}
    return found | {"emf": load.E, "motor_constant": load.K}


def supply_side(waves: Waveforms, f: float, phases: Sequence[str], orders: Sequence[int]) -> dict[str, float]:
    """Currents are those of the first phase in the record; powers are those of the whole supply."""
    found: dict[str, float] = {}
    voltages = [waves[name] for phase in phases if (name := f"v_supply{phase}") in waves]
    currents = [waves[name] for phase in phases if (name := f"i_supply{phase}") in waves]
    if voltages:
        found |= {"vs_rms": rms(waves, voltages[0]), "vs_peak": float(np.abs(voltages[0]).max())}
    if currents:
        spectrum = phasors(waves, currents[:1], f, orders)[0]
        found |= _spectrum("is", spectrum, orders)
        total, fundamental = rms(waves, currents[0]), found["is_h1"] / math.sqrt(2)
        found |= {"is_rms": total, "is1_rms": fundamental}
        if (thd := distortion(total, fundamental)) is not None:
            found |= {"distortion_factor": fundamental / total, "thd": thd}
    pairs = [(f"v_supply{p}", f"i_supply{p}") for p in phases]
    measured = [(waves[v], waves[i]) for v, i in pairs if v in waves and i in waves]
    if measured:
        share = len(phases) / len(measured)  # phases that the record lacks are taken to be like the others
        v1, i1 = phasors(waves, [x for pair in measured for x in pair], f, [1]).reshape(-1, 2).T
        complex_power = share * complex(v1 @ i1.conj()) / 2
        found["p_supply"] = share * sum(mean(waves, v * i) for v, i in measured)
        found["s"] = share * sum(rms(waves, v) * rms(waves, i) for v, i in measured)
        found |= {"q": complex_power.imag, "s1": abs(complex_power)}
        if found["s"]:
            found["pf"] = found["p_supply"] / found["s"]
        if found["s1"] > NEGLIGIBLE * found["s"]:
            found["dpf"] = complex_power.real / found["s1"]
    return found


def line_peak(case: Case, waves: Waveforms, phases: Sequence[str]) -> dict[str, float]:
    """Only on request: a peak that nobody asks for should not have to pass the self-checks."""
    lines = [name for phase in phases if (name := f"i_supply{phase}") in waves]
    if not lines or not is_wanted("is_peak", case.named_quantities):
        return {}
    return {"is_peak": float(np.abs(waves[lines[0]]).max())}


def distortion(total: float, fundamental: float) -> float | None:
    """The THD, from the rms of a signal and of its fundamental; None if it has next to no fundamental."""
    if fundamental <= NEGLIGIBLE * total:
        return None
    return math.sqrt(max(total**2 - fundamental**2, 0.0)) / fundamental


def valve_stresses(waves: Waveforms, main: str, freewheel: str = "") -> dict[str, float]:
    """From the signals that are the currents of the main valve and of any freewheeling diode."""
    found: dict[str, float] = {}
    if main in waves:
        i = waves[main]
        found |= {"valve_avg": mean(waves, i), "valve_rms": rms(waves, i), "valve_peak": float(i.max())}
    if freewheel in waves:
        found |= {
            "freewheel_avg": mean(waves, waves[freewheel]),
            "freewheel_rms": rms(waves, waves[freewheel]),
        }
    return found


def _spectrum(prefix: str, row: NDArray[np.complex128], orders: Sequence[int]) -> dict[str, float]:
    return {f"{prefix}_h{order}": size for order, size in zip(orders, np.abs(row).tolist(), strict=True)}


def load_power(load: Load, waves: Waveforms) -> float:
    """What the load takes, by its own R, E or I (W)."""
    i = waves["i_load"]
    if load.I is not None:
        return load.I * mean(waves, waves["v_load" if load.C else "v_out"])
    return load.R * mean(waves, i * i) + load.E * mean(waves, i)
