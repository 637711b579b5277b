"""Quantities that follow from others by a formula. A case has them when it names them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from spicebench.case.quantities import Quantity


class Derived(NamedTuple):
    quantity: Quantity
    formula: str
    """Over other quantities and the load's `R`; an angle comes out in radians."""
    needs: tuple[str, ...]
    """The quantities that a topology must have."""


DERIVED: Mapping[str, Derived] = {
    "p_resistor": Derived(Quantity("W", "Mean power into the load's R"), "irms**2*R", ("irms", "p_emf")),
    "icap_rms": Derived(
        Quantity("A", "Rms current of the load's C"), "sqrt(iout_rms**2 - irms**2)", ("iout_rms", "irms")
    ),
    "efficiency_supply": Derived(
        Quantity("", "p_dc over p_supply: the rectification ratio with the losses counted"),
        "p_dc/max(p_supply, 0)",
        ("p_dc", "p_supply"),
    ),
    "efficiency_emf": Derived(
        Quantity("", "p_emf over p_supply: the efficiency of charging a battery, or of a drive"),
        "p_emf/max(p_supply, 0)",
        ("p_emf", "p_supply"),
    ),
    "crest_factor": Derived(
        Quantity("", "Crest factor of the line current, is_peak over is_rms"),
        "is_peak/is_rms",
        ("is_peak", "is_rms"),
    ),
    "phi1": Derived(
        Quantity("deg", "Displacement angle, by which the line current's fundamental lags"),
        "2*atan(q/(s1*(1 + dpf)))",
        ("q", "s1", "dpf"),
    ),
}


def derived_quantity(name: str, known: Mapping[str, Quantity]) -> Quantity | None:
    """None unless a topology with these quantities has it."""
    derived = DERIVED.get(name)
    return derived.quantity if derived and all(need in known for need in derived.needs) else None


def derived_quantities(known: Mapping[str, Quantity]) -> dict[str, Quantity]:
    return {name: quantity for name in DERIVED if (quantity := derived_quantity(name, known))}


def is_wanted(name: str, named: Iterable[str]) -> bool:
    """Whether a quantity is among those that a case names, or is needed for one of them."""
    return any(name == each or (each in DERIVED and name in DERIVED[each].needs) for each in named)
