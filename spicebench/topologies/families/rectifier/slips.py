"""The usual ways to misread a rectifier problem, each as the case that was then really calculated."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import Any

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.registry import find_topology
from spicebench.topologies.topology import Slip

_ROOT_2, _ROOT_3 = math.sqrt(2), math.sqrt(3)
_OTHER_MAINS = {50.0: 60.0, 60.0: 50.0}


def rectifier_slips(case: RectifierCase) -> Iterator[Slip]:
    """The most plausible first."""
    for misreadings in (_frequency, _voltage, _speed, _left_out, _firing, _valves, _smoothing):
        for text, values in misreadings(case):
            yield Slip(text, case.with_values(values))


def neighbour_slip(case: RectifierCase, name: str) -> Slip:
    """The same values in another topology."""
    kind = find_topology(name).case_type
    shared = {key: value for key, value in case if key in kind.model_fields}
    return Slip(
        f"with the formula of another topology, {name}", kind.model_construct(**shared | {"topology": name})
    )


def voltage_path(case: RectifierCase) -> str:
    """Where the case gives the supply's voltage."""
    paths = ("source.voltage", "source.line_voltage", "source.phase_voltage")
    return next(path for path in paths if case.value_at(path) is not None)


Misreadings = Iterator[tuple[str, dict[str, Any]]]


def _frequency(case: RectifierCase) -> Misreadings:
    f = case.source.frequency
    if f in _OTHER_MAINS:
        yield f"at {_OTHER_MAINS[f]:g} Hz instead of {f:g} Hz", {"source.frequency": _OTHER_MAINS[f]}


def _voltage(case: RectifierCase) -> Misreadings:
    path = voltage_path(case)
    voltage = case.value_at(path)
    yield (
        "with the supply's rms voltage in place of its peak (a factor of √2 left out)",
        {path: voltage / _ROOT_2},
    )
    yield (
        "with the supply's peak voltage in place of its rms (a factor of √2 too many)",
        {path: voltage * _ROOT_2},
    )
    if case.PHASES == 3:
        yield "with the line voltage in place of the phase voltage (√3 too high)", {path: voltage * _ROOT_3}
        yield "with the phase voltage in place of the line voltage (√3 too low)", {path: voltage / _ROOT_3}


def _speed(case: RectifierCase) -> Misreadings:
    paths = ("load.motor.speed", "load.motor.rated_speed")
    in_rpm = {path: speed * math.pi / 30 for path in paths if (speed := case.value_at(path))}
    in_rpm.pop(case.unknown_path or "", None)
    for count in range(len(in_rpm), 0, -1):
        for chosen in combinations(in_rpm, count):
            yield (
                f"with {' and '.join(chosen)} in rpm: a bare number is read as rad/s, so write its unit",
                {path: in_rpm[path] for path in chosen},
            )


def _left_out(case: RectifierCase) -> Misreadings:
    transformer = case.source.transformer
    if case.source.Ls or (transformer and transformer.leakage(case.source.omega)):
        sections = ("source", "source.transformer") if transformer else ("source",)
        no_inductance = {
            f"{section}.{key}": None for section in sections for key in ("inductance", "reactance")
        }
        yield "with overlap left out, as if the supply had no inductance", no_inductance
    if case.valve.drop:
        yield "with the valves' forward drop left out", {"valve.drop": 0.0}
    if case.load.E and case.load.R:
        yield "with the load's E left out", {"load.E": 0.0}
        yield "with the sign of E reversed", {"load.E": -case.load.E}


def _firing(case: RectifierCase) -> Misreadings:
    alpha = case.alpha
    if alpha is None:
        return
    yield "with alpha left out, as if the valves were diodes", {"alpha": 0.0}
    if case.PHASES == 3:
        origin = "the phase voltage's zero"
        if alpha >= 30:
            yield (
                f"with alpha counted from {origin}, not from the natural commutation point",
                {"alpha": alpha - 30},
            )
        if alpha <= 150:
            yield f"with the 30° from {origin} to the commutation point added to alpha", {"alpha": alpha + 30}
    # A calculator set to radians reads 60 as 60 rad, whose cosine is that of this angle.
    yield "with alpha's degrees taken for radians", {"alpha": math.degrees(math.acos(math.cos(alpha)))}
    yield "with alpha's radians taken for degrees", {"alpha": math.radians(alpha)}


def _valves(case: RectifierCase) -> Misreadings:
    if case.alpha is None:
        return
    if case.valves == "semi":
        yield (
            "with the formula of the fully controlled converter",
            {"valves": "thyristor", "freewheel": False},
        )
    elif case.freewheel:
        yield "with the freewheeling diode left out", {"freewheel": False}
    else:
        yield "with the formula for a freewheeling diode, or a half-controlled converter", {"freewheel": True}


def _smoothing(case: RectifierCase) -> Misreadings:
    load = case.load
    if load.R and math.isfinite(load.L) and not (load.I or load.C):
        yield "with the formula for a continuous, ripple-free current (L: large)", {"load.L": math.inf}
