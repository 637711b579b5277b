"""What the name of a column says about the signal in it."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from spicebench.case.problems import nearest
from spicebench.errors import InputError
from spicebench.formats.labels import read_label

_PLACES: Mapping[str, tuple[str, ...]] = {
    **dict.fromkeys(("o", "out", "output", "d", "dc", "rect", "rectified"), ("out", "load")),
    **dict.fromkeys(("load", "rload"), ("load", "out")),
    **dict.fromkeys(
        ("s", "in", "input", "ac", "src", "source", "supply", "grid", "mains"), ("supply", "supply_a")
    ),
    **{
        f"{before}{phase}{after}": (f"supply_{phase}",)
        for phase in "abc"
        for before, after in (("", ""), ("", "n"), ("s", ""), ("in", ""), ("source", ""), ("phase", ""))
    },
}
"""What follows the V or the I in the usual names, and the signals that it may mean."""
_MAPPED = re.compile(r"\s*([+-]?)\s*(?:([\d.]+(?:[eE][+-]?\d+)?)\s*\*\s*)?(\w+)\s*")
IGNORE = "ignore"


@dataclass(frozen=True)
class Mapped:
    """The column is `factor` times the signal."""

    signal: str
    factor: float = 1.0


def kind_of(column: str, unit: str) -> str:
    """`v_` or `i_`; empty if it could be either, as on an oscilloscope, whose probes all give volts."""
    words = column.lower()
    if unit == "A" or "current" in words:
        return "i_"
    if "voltage" in words or words.startswith(("v", "u")):
        return "v_"
    return "i_" if words.startswith("i") and not words.startswith("input") else ""


def signals_named(column: str, unit: str, signals: Collection[str]) -> list[str]:
    """The signals that a column's name may mean, the likeliest first."""
    if own := [signal for signal in signals if _squeezed(signal) == _squeezed(column)]:
        return own[:1]
    inner = re.fullmatch(r"(?i)[vi]\(([vi]_\w+)\)", column)  # ngspice wraps the name of a saved vector.
    if inner and inner[1].lower() in signals:
        return [inner[1].lower()]
    kind, words = kind_of(column, unit), _squeezed(column)
    place = re.sub("voltage|current", "", words) if re.search("voltage|current", words) else words[1:]
    places = _PLACES.get(place, ())
    if kind == "i_" and places[:1] == ("out",):
        places = ("load", "out")
    return [kind + place for place in places if kind and kind + place in signals]


def read_map(
    entries: Mapping[str, str], columns: Collection[str], signals: Collection[str], source: str
) -> dict[str, Mapped]:
    mapped: dict[str, Mapped] = {}
    for key, text in entries.items():
        column = _column(key, columns, source)
        match = _MAPPED.fullmatch(text)
        signal = match[3].lower() if match else text
        if signal != IGNORE and signal not in signals:
            raise InputError(
                f'{source}: "{key}" is mapped to "{text}", which is not a signal of this case.'
                f"{_suggestion(signal, signals)} The signals are: {', '.join(signals)}."
            )
        if signal != IGNORE and any(other.signal == signal for other in mapped.values()):
            raise InputError(f"{source}: two columns are mapped to {signal}. Compare them one at a time.")
        mapped[column] = Mapped(signal, _factor(match, source) if match else 1.0)
    return mapped


def _factor(match: re.Match[str], source: str) -> float:
    try:
        factor = float(match[1] + (match[2] or "1"))
    except ValueError:
        factor = math.nan
    if not 1e-12 <= abs(factor) <= 1e12:
        raise InputError(f'{source}: "{match[0]}" has no usable factor. Write it as in 0.1*{match[3]}.')
    return factor


def _column(key: str, columns: Collection[str], source: str) -> str:
    for spelling in (key, read_label(key).name):
        if spelling in columns:
            return spelling
        alike = [column for column in columns if column.lower() == spelling.lower()]
        if len(alike) == 1:
            return alike[0]
    raise InputError(
        f'{source}: there is no column "{key}".{_suggestion(key, columns)} '
        f"The columns are: {', '.join(columns)}."
    )


def _suggestion(name: str, choices: Collection[str]) -> str:
    close = nearest(name, choices)
    return f" Did you mean {close}?" if close else ""


def _squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())
