"""Two points of a drive's speed-torque curve: no load, and the boundary of continuous conduction.

Each is measured on the same converter with another load, so that every column finds it by its own route.
"""

import math
from collections.abc import Iterator, Mapping

from spicebench.case.quantities import BOUNDARY_QUANTITIES, NO_LOAD_QUANTITIES
from spicebench.case.rectifier import Load, RectifierCase
from spicebench.topologies.families.rectifier.wiring import Wiring
from spicebench.topologies.topology import SideCase

_LATEST_FIRING = 179.0
"""Beyond it a continuous current has no time to commutate (deg)."""


def wants_characteristic(case: RectifierCase) -> bool:
    return case.load.motor is not None or not BOUNDARY_QUANTITIES.keys().isdisjoint(case.named_quantities)


def characteristic_points(case: RectifierCase, wiring: Wiring) -> Iterator[SideCase]:
    """Those that the case names; and both, for a motor whose case has nothing to solve for."""
    named = set(case.named_quantities)
    unasked = case.load.motor is not None and case.solve is None
    can_be_continuous = (wiring.pulses > 1 or wiring.freewheel) and (case.alpha or 0.0) <= _LATEST_FIRING
    wants_boundary = unasked or named & BOUNDARY_QUANTITIES.keys()
    if wants_boundary and can_be_continuous and not case.boundary_obstacle():
        yield _boundary(case, wiring)
    wants_no_load = case.load.motor and (unasked or named & NO_LOAD_QUANTITIES.keys())
    if wants_no_load and not case.no_load_obstacle() and (can_be_continuous or math.isfinite(case.load.L)):
        yield _no_load(case, wiring, can_be_continuous)


def _boundary(case: RectifierCase, wiring: Wiring) -> SideCase:
    """While the current is continuous, E shifts it up and down without changing its ripple."""
    load = case.load
    aiding = -1.2 * wiring.gain * case.source.peak - wiring.in_series * case.valve.drop

    def quantities(seen: Mapping[str, float]) -> dict[str, float]:
        current = max(seen["idc"] - seen["imin"], 0.0)
        emf = aiding + load.R * seen["imin"]
        found = {"critical_current": current, "critical_emf": emf}
        return found | (
            {"critical_torque": load.K * current, "critical_speed": emf / load.K} if load.K else {}
        )

    return SideCase(_loaded(case, Load.model_construct(R=load.R, L=load.L, E=aiding)), quantities)


def _no_load(case: RectifierCase, wiring: Wiring, can_be_continuous: bool) -> SideCase:
    """The EMF rises to the highest voltage that the valves pass; behind a large inductance, to their mean."""
    load, smooth = case.load, math.isinf(case.load.L)
    fired_negative = can_be_continuous and wiring.lead + (case.alpha or 0.0) > 170
    E = -2 * wiring.gain * case.source.peak if fired_negative and wiring.pulses > 2 else 0.0
    probe = Load.model_construct(I=1.0) if smooth else Load.model_construct(R=1.0, E=E)

    def quantities(seen: Mapping[str, float]) -> dict[str, float]:
        emf = seen["vdc"] if smooth else seen["imax"] * probe.R + probe.E
        return {"no_load_speed": emf / load.K} | ({"regulation": emf / load.E - 1} if load.E > 0 else {})

    lossless = {"source.inductance": None, "source.reactance": None, "source.resistance": 0.0}
    return SideCase(_loaded(case, probe).with_values(lossless | {"valve.resistance": 0.0}), quantities)


def _loaded(case: RectifierCase, load: Load) -> RectifierCase:
    return case.with_values({"load": load, "solve": None, "claims": {}, "reference": None})
