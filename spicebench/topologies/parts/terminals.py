"""The quantities at a converter's AC and DC terminals, from whichever of their signals a record holds."""

import math
from collections.abc import Sequence

import numpy as np

from spicebench.case.rectifier import Load, RectifierCase
from spicebench.waveforms.measures import mean, phasors, ripple_rms, rms
from spicebench.waveforms.record import Waveforms

NEGLIGIBLE = 1e-4
"""A ratio is left out where its denominator is under this share of its full scale."""


def dc_side(case: RectifierCase, waves: Waveforms, peak: float) -> dict[str, float]:
    """The quantities of `v_out`, `v_load`, `i_load` and `i_out`. `peak` is the voltage's full scale."""
    found: dict[str, float] = {}
    f, orders = case.source.f, case.harmonics
    if "v_out" in waves:
        v = waves["v_out"]
        found |= {"vdc": mean(waves, v), "vrms": rms(waves, v), "vripple_pp": float(np.ptp(v))}
        found["vripple_rms"] = ripple_rms(waves, v)
        if abs(found["vdc"]) > NEGLIGIBLE * peak:
            found["ff"] = found["vrms"] / abs(found["vdc"])
            found["rf"] = found["vripple_rms"] / abs(found["vdc"])
        found |= _spectrum("v", phasors(waves, [v], f, orders)[0], orders)
    across = "v_load" if case.load.C and ("v_load" in waves or case.load.L) else "v_out"
    if case.load.C and across in waves:
        v = waves[across]
        found |= {"vload": mean(waves, v), "vload_ripple_pp": float(np.ptp(v))}
        found["vload_ripple_rms"] = ripple_rms(waves, v)
        if abs(found["vload"]) > NEGLIGIBLE * peak:
            found["vload_rf"] = ripple_rms(waves, v) / abs(found["vload"])
    if "i_load" in waves:
        i = waves["i_load"]
        found |= {
            "idc": mean(waves, i),
            "irms": rms(waves, i),
            "imax": float(i.max()),
            "imin": float(i.min()),
            "iripple_pp": float(np.ptp(i)),
            "iripple_rms": ripple_rms(waves, i),
        }
        if found["idc"] > NEGLIGIBLE * found["irms"]:
            found["i_rf"] = found["iripple_rms"] / found["idc"]
        found |= _spectrum("i", phasors(waves, [i], f, orders)[0], orders)
        if across in waves:
            found["p_load"] = mean(waves, waves[across] * i)
        if case.load.E:
            found["p_emf"] = case.load.E * found["idc"]
        found |= motor_side(case.load, found["idc"])
        if "vdc" in found:
            found["p_dc"] = found["vdc"] * found["idc"]
            if found["vrms"] > NEGLIGIBLE * peak and found["irms"]:
                found["efficiency"] = found["p_dc"] / (found["vrms"] * found["irms"])
    if case.load.C and "i_out" in waves:
        i = waves["i_out"]
        found |= {"iout_rms": rms(waves, i), "iout_max": float(i.max()), "iout_min": float(i.min())}
    return found


def motor_side(load: Load, idc: float) -> dict[str, float]:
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
        if fundamental > NEGLIGIBLE * total:
            found["distortion_factor"] = fundamental / total
            found["thd"] = math.sqrt(max(total**2 - fundamental**2, 0.0)) / fundamental
    pairs = [(f"v_supply{p}", f"i_supply{p}") for p in phases]
    measured = [(waves[v], waves[i]) for v, i in pairs if v in waves and i in waves]
    if measured:
        share = len(phases) / len(measured)  # phases that the record lacks are taken to be like the others
        v1, i1 = (phasors(waves, side, f, [1])[:, 0] for side in zip(*measured, strict=True))
        complex_power = share * complex(v1 @ i1.conj()) / 2
        found["p_supply"] = share * sum(mean(waves, v * i) for v, i in measured)
        found["s"] = share * sum(rms(waves, v) * rms(waves, i) for v, i in measured)
        found |= {"q": complex_power.imag, "s1": abs(complex_power)}
        if found["s"]:
            found["pf"] = found["p_supply"] / found["s"]
        if found["s1"] > NEGLIGIBLE * found["s"]:
            found["dpf"] = complex_power.real / found["s1"]
    return found


def _spectrum(prefix: str, amplitudes: Sequence[complex], orders: Sequence[int]) -> dict[str, float]:
    return {f"{prefix}_h{order}": float(abs(value)) for order, value in zip(orders, amplitudes, strict=True)}
