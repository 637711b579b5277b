"""The full scale of each of a rectifier's quantities, against which a small value is judged."""

import math
from collections.abc import Callable, Mapping

from spicebench.topologies.families.rectifier.sizing import Sizing


def full_scale(sizing: Sizing, measured: Mapping[str, float]) -> Callable[[str], float]:
    """Voltages go by the supply's peak, and currents by what that peak could drive."""
    case = sizing.case
    voltage = max(sizing.voltage, abs(case.load.E))
    current = max(sizing.pulse_current, measured.get("valve_peak", 0.0), measured.get("imax", 0.0))
    continuous = "beta" not in measured or math.isinf(case.load.L)
    if continuous and sizing.inductance and case.load.I is None:
        current = max(current, voltage / (sizing.resistance or case.source.resistance or math.inf))
    by_unit = {"V": voltage, "A": current, "deg": 360.0, "s": 1 / case.source.f, "": 1.0}
    if K := case.load.K:
        by_unit |= {"N·m": K * current, "rad/s": voltage / K, "rpm": 30 / math.pi * voltage / K, "V·s/rad": K}

    def scale(name: str) -> float:
        if name in ("ff", "rf") and measured.get("vdc"):  # as uncertain as the small mean that they divide by
            return max(1.0, measured.get(name, 0.0) * voltage / abs(measured["vdc"]))
        quantity = case.quantity(name)
        return by_unit.get(quantity.unit if quantity else "", voltage * current)

    return scale
