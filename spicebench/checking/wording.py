"""Numbers and lists as they appear in explanations."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from spicebench.case.quantities import harmonic_order

_PREFIXES = ((1e9, "G"), (1e6, "M"), (1e3, "k"), (1.0, ""), (1e-3, "m"), (1e-6, "µ"), (1e-9, "n"))
_SYMBOLS = {"ohm": "Ω"}
_UNPREFIXED = ("rpm", "rad/s", "N·m", "Nm")


def shown(value: float, unit: str, digits: int = 4) -> str:
    """`337.7 A`, `20 mH`, `216.42°`, `0.4834`."""
    if not math.isfinite(value):
        return "large" if value > 0 else str(value)
    if unit == "deg":
        return f"{round(value, 2) + 0.0:g}°"
    value = float(f"{value:.{digits}g}") + 0.0
    if not unit:
        return f"{value:.{digits}g}"
    size, prefix = 1.0, ""
    if unit not in _UNPREFIXED and not 0.1 <= abs(value) < 1e4:
        size, prefix = next(((s, p) for s, p in _PREFIXES if abs(value) >= s), (1.0, ""))
    return f"{value / size:.{digits + 2}g} {prefix}{_SYMBOLS.get(unit, unit)}"


def shown_as_claimed(value: float, name: str, unit: str, claim: str, digits: int = 4) -> str:
    """In per cent, in rpm or as an rms value, if that is how the quantity's claim was written."""
    claim = claim.lower()
    if not unit and re.search("%|percent", claim):
        return f"{shown(100 * value, '', digits)} %"
    if unit == "rad/s" and re.search("rpm|min", claim):
        return shown(value * 30 / math.pi, "rpm", digits)
    if harmonic_order(name) and "rms" in claim:
        return f"{shown(value / math.sqrt(2), unit, digits)} rms"
    return shown(value, unit, digits)


def percent(fraction: float) -> str:
    return (
        f"{float(f'{100 * abs(fraction):.2g}'):g} %"
        if abs(fraction) < 0.1
        else f"{100 * abs(fraction):.0f} %"
    )


def deviation(value: float, truth: float, unit: str) -> str:
    """How far `value` is from `truth`: `0.03 % high`, `0.42° low`, `10 times too high`."""
    direction = "high" if value > truth else "low"
    if abs(value - truth) <= 1e-7 * abs(truth):
        return "exact"
    if unit == "deg":
        return f"{round(abs(value - truth), 2) or float(f'{abs(value - truth):.1g}'):g}° {direction}"
    if value * truth <= 0 or abs(value / truth) > 1e6:
        return f"{shown(abs(value - truth), unit, 3)} {direction}"
    if truth < 0:
        direction = "too large in size" if value < truth else "too small in size"
    elif value > 3 * truth:
        return f"{value / truth:.3g} times too high"
    return f"{percent(value / truth - 1)} {direction}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def tally(verdicts: Counter[str]) -> str:
    """`3 agree, 1 approximation, 2 wrong`."""
    words = {
        "agrees": "1 agrees" if verdicts["agrees"] == 1 else f"{verdicts['agrees']:,} agree",
        "approximation": counted(verdicts["approximation"], "approximation"),
        "wrong": f"{verdicts['wrong']:,} wrong",
        "unverified": f"{verdicts['unverified']:,} unverified",
    }
    return ", ".join(text for verdict, text in words.items() if verdicts[verdict])


def listed(parts: Sequence[str], conjunction: str = "and") -> str:
    return parts[0] if len(parts) == 1 else f"{', '.join(parts[:-1])} {conjunction} {parts[-1]}"


def sentence(text: str) -> str:
    """With a full stop, and a capital unless it starts with a name such as a file's."""
    text = re.sub(r"^(the|a|an|it|its|no|there)(?= )", lambda word: word[0].capitalize(), text.strip())
    return text if text.endswith((".", "?", "!")) else text + "."
