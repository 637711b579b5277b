"""Looks for the mistake that reproduces a wrong number."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from spicebench.case.claims import RELATIVE_TOLERANCE, Claim
from spicebench.case.model import Case
from spicebench.case.quantities import harmonic_order
from spicebench.case.values import read_value
from spicebench.checking.columns import at_end, exact_column, textbook_methods, topology_of
from spicebench.checking.derived import derived_values
from spicebench.checking.findings import Findings
from spicebench.checking.unknown import Column, Unknown
from spicebench.checking.wording import shown
from spicebench.topologies.topology import Slip

_PEAK = re.compile(r"(max|peak|piv)$")
_FAR = 0.25
"""Where every formula is off by this share, a misread case is not solved exactly."""
_SWEEP = 0.05
"""Of full scale. A slip that moves the target by more, within the claim's tolerance, fits by chance."""
_TAKEN_FOR = {
    "vdc": ("vload", "vrms"),
    "vrms": ("vdc",),
    "vripple_pp": ("vload_ripple_pp", "vripple_rms"),
    "vripple_rms": ("vload_ripple_rms", "vripple_pp"),
    "rf": ("vload_rf", "i_rf"),
    "idc": ("irms",),
    "irms": ("idc", "iout_rms"),
    "imax": ("iout_max",),
    "is_rms": ("irms", "is1_rms", "isecondary_rms"),
    "valve_avg": ("idc", "valve_rms"),
    "valve_rms": ("irms", "valve_avg"),
    "piv": ("vs_peak",),
    "p_load": ("p_dc", "p_resistor", "p_emf"),
    "p_dc": ("p_load", "p_emf"),
    "s": ("s1", "va"),
    "va": ("va_primary", "va_mean"),
    "pf": ("dpf", "distortion_factor"),
    "dpf": ("pf", "distortion_factor"),
    "efficiency": ("efficiency_supply", "efficiency_emf"),
    "tuf": ("tuf_primary", "tuf_mean"),
    "beta": ("conduction_angle", "gamma"),
    "gamma": ("conduction_angle", "beta"),
}
"""What is often given under each name, by mistake or because another book defines the name so."""


def value_slips(name: str, unit: str, value: float) -> Iterator[tuple[str, float]]:
    """What a right value turns into by a slip of the pen, the most plausible first."""
    yield "with the opposite sign", -value
    if unit == "deg":
        yield "in radians instead of degrees", math.radians(value)
        yield "by converting from radians to degrees twice", math.degrees(value)
        return
    if unit == "rad/s":
        yield "in rpm: a bare number is read as rad/s, so write its unit", value * 30 / math.pi
    if not unit:
        yield "as a percentage: write it with its % sign", 100 * value
    if unit in ("V", "A"):
        if harmonic_order(name) or _PEAK.search(name):
            yield f"by dividing by √2, as for an rms value: {name} is a peak value", value / math.sqrt(2)
        elif name.endswith("rms"):
            yield f"by multiplying by √2, as for a peak value: {name} is an rms value", value * math.sqrt(2)
    for factor in (10, 100, 1000, 1_000_000):
        advice = " (check the unit's prefix)" if factor >= 1000 else ""
        times = f"{factor:,}".replace(",", " ")
        remark = f"if the decimal point slips by a power of ten{advice}: it is {times} times too"
        yield f"{remark} large", value * factor
        yield f"{remark} small", value / factor


def _half_digit(claim: Claim) -> float:
    """The rounding of a claimed angle."""
    return max(read_value(claim.text, "deg").last_digit / 2 if claim.text else 0.0, 0.005)


class _WhatIf:
    """A case as someone may have misread it. It is worked out by theory alone, and only when asked."""

    def __init__(self, slip: Slip, unknown: Unknown | None) -> None:
        self.text, self.case = slip.text, slip.case
        self._unknown = unknown and unknown.misread(slip.case)

    @cached_property
    def _textbook(self) -> list[Mapping[str, float]]:
        if unknown := self._unknown:
            return list(unknown.roughly_in_textbook(self.case.value_at(unknown.path)))
        return [method.values for method in textbook_methods(self.case)]

    @cached_property
    def _exact(self) -> Mapping[str, float]:
        if unknown := self._unknown:
            return unknown.roughly_in_exact(self.case.value_at(unknown.path))
        return exact_column(self.case).values

    def values(self, name: str, claimed: float) -> Iterator[float]:
        """A `solve` takes many exact solutions, so they are spared where every formula is far off."""
        by_the_book = [column[name] for column in self._textbook if name in column]
        yield from by_the_book
        far_off = by_the_book and not any(math.isclose(x, claimed, rel_tol=_FAR) for x in by_the_book)
        if not (self._unknown and far_off) and name in self._exact:
            yield self._exact[name]


class SlipFinder:
    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._case = at_end(findings.case)

    @cached_property
    def _what_ifs(self) -> list[_WhatIf]:
        unknown = Unknown(self._case) if self._case.solve else None
        return [_WhatIf(slip, unknown) for slip in topology_of(self._case).slips(self._case)]

    def hint(self, name: str, claim: Claim, right: Iterable[float]) -> str | None:
        """Names the slip that turns one of the `right` values into the claim, if there is one."""
        if not claim.value:
            return None
        unit, claimed, right = self._findings.unit(name), claim.value, list(right)
        # A generous tolerance says how good the number needs to be, not how it was arrived at.
        width = RELATIVE_TOLERANCE * abs(claimed) if claim.tolerance_given else claim.tolerance
        # Half a degree is a wide net for a small angle, or for a number that is really in radians.
        narrow = min(width, max(0.01 * abs(claimed), _half_digit(claim))) if unit == "deg" else width

        def reproduces(value: float) -> bool:
            moved = all(abs(value - x) > narrow for x in right)
            return moved and abs(value - claimed) <= min(narrow, 0.1 * abs(claimed))

        for value in right:
            for text, slipped in value_slips(name, unit, value):
                if reproduces(slipped):
                    return f"The number is what you get {text}."
        if other := next((text for text, value in self._other_quantities(name) if reproduces(value)), None):
            return other
        if self._case.solve and name == self._case.unknown_name:
            misreading = self._misread_unknown(claimed, width)
        else:
            matching = (w.text for w in self._what_ifs if any(map(reproduces, w.values(name, claimed))))
            misreading = next(matching, None)
        carried = (text for text, value in self._carried_forward(name) if reproduces(value))
        misreading = misreading or next(carried, None)
        return misreading and f"The number is what you get {misreading}."

    def _other_quantities(self, name: str) -> Iterator[tuple[str, float]]:
        """The values of those that are easily taken for this one, each with the words that say so."""
        findings = self._findings
        for other in _TAKEN_FOR.get(name, ()):
            if quantity := self._case.quantity(other):
                text = (
                    f"The number is what you get for another quantity, {other} ({quantity.meaning}). "
                    "If that is the one you mean, claim it by that name."
                )
                usual = next((each.values for each in findings.methods if other in each.values), {})
                for column in (findings.exact.values or findings.measured, usual):
                    values = {**derived_values(self._case, column, [other]), **column}
                    if other in values:
                        yield text, values[other]

    def _carried_forward(self, name: str) -> Iterator[tuple[str, float]]:
        """What the textbook's working gives from each other claimed value in place of the right one."""
        for earlier, claim in self._case.claims.items():
            for method in self._findings.methods:
                if earlier != name and claim.value is not None and {earlier, name} <= method.values.keys():
                    value = method.sheet.reworked(earlier, claim.value).reported(name)
                    if value is not None:
                        unit = self._findings.unit(earlier)
                        used, right = (shown(x, unit, 5) for x in (claim.value, method.values[earlier]))
                        yield f"by carrying on from the claimed {earlier}, {used}, not from {right}", value

    def _misread_unknown(self, claimed: float, width: float) -> str | None:
        """The slip with which the claimed value of the unknown does meet the target."""
        unknown, topology = Unknown(self._case), topology_of(self._case)
        if not unknown.allows(claimed):
            return None
        values = [x if unknown.allows(x) else claimed for x in (claimed - width, claimed, claimed + width)]
        low, middle, high = (list(topology.slips(unknown.put(value))) for value in values)
        if not len(low) == len(middle) == len(high):
            return None
        widest = _SWEEP * self._findings.full_scale(unknown.quantity)

        def brackets(column: Column, below: Case, above: Case) -> bool:
            a, b = column(below).get(unknown.quantity), column(above).get(unknown.quantity)
            if a is None or b is None:
                return False
            return 0 < abs(a - b) <= widest and min(a, b) <= unknown.target <= max(a, b)

        columns: tuple[Column, ...] = (
            lambda case: next((m.values for m in textbook_methods(case) if unknown.quantity in m.values), {}),
            lambda case: exact_column(case).values,
        )
        for below, slip, above in zip(low, middle, high, strict=True):
            if any(brackets(column, below.case, above.case) for column in columns):
                return slip.text
        return None
