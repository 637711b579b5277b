"""Splits a column's heading into its name and its unit."""

import re
from dataclasses import dataclass

LONGEST_NAME = 250

_PREFIXES = {"": 1.0, "p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "k": 1e3, "K": 1e3, "M": 1e6}
_SYMBOL = re.compile(r"([pnumkK]?|M(?=[WH]))(V|A|W|Hz)")
"""MV and MA are left in the name: they are as often mV and mA in capitals."""
_PREFIX_WORDS = {"pico": "p", "nano": "n", "micro": "u", "milli": "m", "kilo": "k"}
_WORD = re.compile(
    r"(pico|nano|micro|milli|kilo|[pnumk]|)-?"
    r"(?:(?P<s>s|secs?|seconds?|sekunden?|secondes?|segundos?)"
    r"|(?P<V>volts?|voltage)|(?P<A>amps?|amp[eè]res?)|(?P<W>watts?))"
)
_LONG_TIMES = {"min": 60.0, "minutes": 60.0, "h": 3600.0, "hours": 3600.0}
_BRACKETED = re.compile(r"(.*?)(\s*)[(\[{<]\s*(?:in )?([^()\[\]{<]*?)\s*[)\]}>]")
_SUFFIXED = (
    re.compile(r"(.+?)(?:\s*/\s*|\s+in\s+|,\s*)(\S+)"),
    re.compile(r"(.+?)[_ ]([pnuµμm]s|[uµμmk][VAW])"),
    re.compile(r"(?i:(time|t))[_ ](?:in_)?(\w+)"),
    re.compile(r"(?i:(timestamp|time))(\w+)"),
    re.compile(r"(CH\d)(m?[VA])"),
)
_EXPRESSION = re.compile(r".*[-+*/]\s*[VvIi]\([^()]*\)")
"""Such as V(p)-V(s), whose last bracket holds a node."""
_TIME = re.compile(
    r"(?:(?:sim(?:ulation)?|elapsed|rel(?:ative)?\.?)[ _]?)?"
    r"(?:t|tout|times?|time[ _]?stamp|x|x[- ]axis|zeit|temps|tiempo|tempo"
    r"|tijd|tid|czas|čas|waktu|время|时间|時間)"
)
_INDEX = re.compile(
    r"#|n|nr\.?|no\.?|index|idx|sequence|counter|samples?(?:[ _](?:number|no\.?))?|points?|row"
)


@dataclass(frozen=True)
class Label:
    name: str
    unit: str = ""
    """An SI symbol, or empty if the heading gives none that is known."""
    scale: float = 1.0
    """What the column's numbers are multiplied by to be in `unit`."""

    @property
    def is_time(self) -> bool:
        return bool(_TIME.fullmatch(self.name.lower())) or self.unit == "s"

    @property
    def is_index(self) -> bool:
        return bool(_INDEX.fullmatch(self.name.lower()))

    @property
    def is_frequency(self) -> bool:
        return self.unit == "Hz" or self.name.lower().startswith(("freq", "fréq", "frecuencia"))


def read_unit(text: str) -> tuple[str, float] | None:
    """("V", 0.001) for `mV`, `(mV)` or `millivolts`; None if the text is no unit."""
    text = text.strip("()[] ").removeprefix("in ")
    text = re.sub("[µμΜ]", "u", text).replace("kv", "kV")
    if symbol := _SYMBOL.fullmatch(text):
        return symbol[2], _PREFIXES[symbol[1]]
    if word := _WORD.fullmatch(text.lower()):
        return str(word.lastgroup), _PREFIXES[_PREFIX_WORDS.get(word[1], word[1])]
    return ("s", _LONG_TIMES[text]) if text in _LONG_TIMES else None


def clean_name(text: str) -> str:
    """With single blanks, no control characters, and no more than `LONGEST_NAME` characters."""
    start = text.strip()[:LONGEST_NAME]
    return " ".join("".join(c if c.isprintable() else " " for c in start).split())


def read_label(heading: str) -> Label:
    """`Vout (mV)` is Vout in millivolts, while `V(a)` and `I(V)` are SPICE names and stay whole."""
    heading = clean_name(heading)
    if _EXPRESSION.fullmatch(heading):
        return Label(heading)
    if match := _BRACKETED.fullmatch(heading):
        name, gap, inside = match.groups()
        unit = read_unit(inside)
        probed = {"v": "V", "i": "A"}.get(name.lower()) if not gap and heading.endswith(")") else None
        if probed and (unit is None or unit[0] != probed):
            return Label(heading, probed)
        if unit and _may_have(name, unit[0]):
            return Label(name or heading, *unit)
        return Label(heading)
    for pattern in _SUFFIXED:
        if (match := pattern.fullmatch(heading)) and (unit := read_unit(match[2])):
            return Label(match[1], *unit) if _may_have(match[1], unit[0]) else Label(heading)
    return Label(heading)


def _may_have(name: str, unit: str) -> bool:
    """After a mere symbol, as in V_ms or I/s, letters that spell a time are a subscript."""
    return unit != "s" or not name or len(name) > 2 or bool(_TIME.fullmatch(name.lower()))


def unknown_time_unit(label: Label) -> str | None:
    """The `deg` of `Time (deg)`: a unit on the time column that is not one of time."""
    match = re.fullmatch(r"(.+?)\s*[(\[/]\s*(.+?)[)\]]?", label.name)
    return match[2] if match and Label(match[1]).is_time else None
