"""The injection rectifier's quantities, losses and departures from the textbook, from its waveforms."""

import math

import numpy as np

from spicebench.simulation.steady.scales import CONDUCTING
from spicebench.theory.sheet import Assumption
from spicebench.theory.textbook import injection as theory
from spicebench.theory.textbook.assumptions import CONTINUOUS, RIPPLE_FREE, STIFF_SOURCE
from spicebench.topologies.converters.injection_rectifier.circuit import EMULATOR_DIODES, MAIN_DIODES
from spicebench.topologies.converters.injection_rectifier.parameters import InjectionCase
from spicebench.topologies.families.rectifier.assumptions import NOTICEABLE
from spicebench.topologies.parts.terminals import dc_side, line_peak, supply_side, valve_stresses
from spicebench.waveforms.measures import mean, phasors, ripple_rms, rms
from spicebench.waveforms.record import Array, Waveforms

_PHASES = ("_a", "_b", "_c")
LEVELLED = 1e-3
"""The longest that the levelled steps after a jump last, in periods."""


def injection_quantities(case: InjectionCase, waves: Waveforms) -> dict[str, float]:
    found = dc_side(case.bridge, waves, math.sqrt(3) * case.source.peak)
    found |= supply_side(waves, case.source.f, _PHASES, case.harmonics) | line_peak(case, waves, _PHASES)
    if "v_out" in waves:
        found["vripple_pp"] = _crest(waves, waves["v_out"], case.source.f) - float(waves["v_out"].min())
    found |= valve_stresses(waves, "i_t1")
    for name, signal in (("piv", "v_t1"), ("emulator_piv", "v_dr1")):
        if signal in waves:
            found[name] = _crest(waves, -waves[signal], case.source.f)
    for name, signal in (("emulator_avg", "i_dr1"), ("vbuck", "v_buck")):
        if signal in waves:
            found[name] = mean(waves, waves[signal])
    for name, v, i in (("p_inject", "v_inject", "i_inject"), ("p_recovered", "v_out", "i_recovered")):
        if v in waves and i in waves:
            found[name] = mean(waves, waves[v] * waves[i])
    if "i_inject" in waves:
        spectrum = np.abs(phasors(waves, [waves["i_inject"]], case.source.f, case.harmonics)[0])
        found |= {f"inject_h{h}": float(x) for h, x in zip(case.harmonics, spectrum, strict=True)}
        found["inject_rms"] = rms(waves, waves["i_inject"])
        if found.get("idc"):
            found["k"] = found["inject_h3"] / found["idc"]
        if "v_emulator" in waves and found.get("p_supply"):
            found["emulator_rating"] = _sizing_voltage(case, waves) * found["inject_rms"] / found["p_supply"]
    return {name: value for name, value in found.items() if case.quantity(name)}


def _crest(waves: Waveforms, x: Array, f: float) -> float:
    """The highest value of a voltage that may jump, and then fall steeply, as the bridge's current stops.

    The simulation levels the first few steps after a jump, so the fall is followed back across them.
    """
    top = np.flatnonzero(x >= x.max() - 1e-12 * abs(x.max()))
    time = waves.time * f
    first, last = top[0], top[time[top] < time[top[0]] + LEVELLED][-1]
    later = min(last + 2, len(x) - 1)
    if time[later] <= time[last]:
        return float(x[first])
    return float(x[first] + (x[last] - x[later]) * (time[last] - time[first]) / (time[later] - time[last]))


def _sizing_voltage(case: InjectionCase, waves: Waveforms) -> float:
    """The rms of the sinusoid, at the supply's frequency, that gives the emulator's core the same flux."""
    v = waves["v_emulator"]
    flux = np.cumsum((v[1:] + v[:-1]) / 2 * np.diff(waves.time))
    return case.source.omega * float(np.ptp(flux)) / (2 * math.sqrt(2))


def injection_losses(case: InjectionCase, waves: Waveforms) -> float:
    """The power that the injection keeps from the load, by the case's own values (W)."""
    i = waves["i_inject"]
    if case.injection.tuned:
        lost = case.injection.R * mean(waves, i * i)
    else:  # the current source absorbs what the emulator leaves
        lost = mean(waves, (waves["v_inject"] - waves.signals.get("v_emulator", 0.0)) * i)
    for name in EMULATOR_DIODES if case.emulator != "none" else ():
        i = waves[f"i_{name.lower()}"]
        lost += case.valve.drop * mean(waves, i) + case.valve.resistance * mean(waves, i * i)
    if case.buck:
        lost += case.buck.R * rms(waves, waves["i_recovered"]) ** 2
    return lost


def idle_share(case: InjectionCase, waves: Waveforms) -> float:
    """The share of the time for which no upper diode of the bridge conducts."""
    upper = np.sum([waves[f"i_{name.lower()}"] for name in MAIN_DIODES[::2]], axis=0)
    return float(waves.weights @ (upper < CONDUCTING * case.load_current))


def regulation_error(waves: Waveforms) -> float:
    """What the active emulator's regulator should bring to zero, as a share of the bridge's current."""
    return abs(mean(waves, np.abs(waves["i_inject"])) / mean(waves, waves["i_link"]) - 1)


def departure(case: InjectionCase, assumption: Assumption, waves: Waveforms) -> str | None:
    """How the circuit breaks an assumption; None if it holds."""
    if assumption == STIFF_SOURCE:
        return "the source has an impedance" if case.source.Ls or case.source.resistance else None
    if assumption == theory.IDEAL_DIODES:
        return "the diodes have losses" if case.valve.drop or case.valve.resistance else None
    load, injected = mean(waves, waves["i_load"]), waves["i_inject"]
    if assumption == CONTINUOUS:
        share, text = idle_share(case, waves), "each rail's diodes are all off for {} of the time"
    elif assumption == RIPPLE_FREE:
        share, text = ripple_rms(waves, waves["i_out"]) / load, "the output current's rms ripple is {}"
    elif assumption == theory.IDEAL_BUCK:
        share = ripple_rms(waves, waves["i_recovered"]) / load
        text = "the buck converter's rms ripple is {} of the load current"
    elif assumption == theory.REGULATED:
        share, text = regulation_error(waves), "the two differ by {}"
    else:
        wanted = np.sin(3 * case.source.omega * waves.time)
        rest = injected - 2 * mean(waves, injected * wanted) * wanted
        share = rms(waves, rest) / max(rms(waves, injected), 1e-9 * load)
        text = "{} of the injected current's rms is in other harmonics or out of phase"
    return text.format(f"{100 * share:.2g} %") if share > NOTICEABLE else None
