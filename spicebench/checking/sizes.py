"""How large a case's values are, so that a small one can be told from none."""

from collections import defaultdict
from collections.abc import Iterable

_POWERS = ("W", "var", "VA")


def largest_by_unit(values: Iterable[tuple[str, float]]) -> defaultdict[str, float]:
    """From pairs of a unit and a value. The kinds of power count as one, and a unit with no value gives 0."""
    largest = defaultdict[str, float](float)
    for unit, value in values:
        largest[unit] = max(largest[unit], abs(value))
    largest.update(dict.fromkeys(_POWERS, max(largest[unit] for unit in _POWERS)))
    return largest
