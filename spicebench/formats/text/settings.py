"""An oscilloscope's settings, which stand above or beside the samples."""

import re
from functools import cached_property
from itertools import pairwise

from spicebench.formats.labels import read_unit
from spicebench.formats.text.table import Table, is_number

_INTERVALS = ("increment", "tinc", "sampleinterval", "samplinginterval", "samplingperiod", "timeinterval")
_STARTS = ("start", "t0")
_OVER_THEIR_VALUES = ("start", "increment")
_VALUE = re.compile(r"([+-]?[\d.,]+(?:[eE][+-]?\d+)?) ?(\S*)")
_LONGEST_VALUE = 100


def is_setting(heading: str) -> bool:
    """Whether a cell in the row of names is a setting, and so has no samples under it."""
    return heading.lower() in _OVER_THEIR_VALUES or "=" in heading


class Settings:
    def __init__(self, table: Table, above: list[list[str]], first_rows: list[list[str]]) -> None:
        self._table = table
        self._cells = _by_name(above, [row[: table.columns[0]] for row in first_rows])
        self._sources = _by_channel("source", table, [*above, *first_rows])
        self._units = _by_channel("vertical units", table, [*above, *first_rows])

    @property
    def interval(self) -> float | None:
        """The time between samples (s), where it is given."""
        return self._seconds(_INTERVALS)

    @property
    def start(self) -> float:
        return self._seconds(_STARTS) or 0.0

    @property
    def stated_length(self) -> int | None:
        value = self._first("recordlength").rpartition(":")[2]
        return int(float(value)) if re.fullmatch(r"\d{1,12}(\.\d+[eE]\+?0*\d)?", value) else None

    @property
    def may_hold_counts(self) -> bool:
        """This layout holds volts beside their times, or in its fast mode unscaled counts alone."""
        return "waveformdata" in self._cells

    def source(self, cell: int) -> str:
        """The name of the channel whose samples are in this cell; empty if it is not given."""
        alone = self._first("source") if self._table.columns[1:] == (cell,) else ""
        return alone or self._sources.get(cell, "")

    def vertical_unit(self, cell: int, name: str) -> str:
        """The setting names its channel, comes once for each channel, or stands over its column."""
        position = 0 if len(self._table.columns) == 2 else cell - 1
        in_place = self._units_in_turn[position] if 0 <= position < len(self._units_in_turn) else ""
        return self._units_by_name.get(name) or self._units.get(cell) or in_place

    @cached_property
    def _units_by_name(self) -> dict[str, str]:
        return dict(re.findall(r"\b(\w+):(\w+)", " ".join(self._cells.get("verticalunits", []))))

    @cached_property
    def _units_in_turn(self) -> list[str]:
        stated, columns = self._cells.get("verticalunits", []), self._table.columns
        if "Vertical Units" in stated and columns[-1] == len(columns) - 1:
            return [stated[0], *(unit for key, unit in pairwise(stated) if key == "Vertical Units")]
        return stated

    def _first(self, key: str) -> str:
        return self._cells.get(key, [""])[0][:_LONGEST_VALUE]

    def _seconds(self, keys: tuple[str, ...]) -> float | None:
        for key in keys:
            if match := _VALUE.fullmatch(self._first(key)):
                unit, scale = (read_unit(match[2]) or ("", 1.0)) if match[2] else ("s", 1.0)
                number = match[1].replace(",", ".")
                if unit == "s" and number.count(".") <= 1 and is_number(number):
                    return float(number) * scale
        return None


def _by_name(above: list[list[str]], beside: list[list[str]]) -> dict[str, list[str]]:
    """The cells that follow each setting, under its name in lower case and without blanks.

    Settings come as `name,value`, as `name = value`, or with the value under the name.
    """
    found: dict[str, list[str]] = {}
    for row, below in zip(above, [*above[1:], []], strict=False):
        for i, cell in enumerate(row):
            if "=" in cell:
                key, _, value = cell.partition("=")
                found[key] = [value.strip()]
            elif cell.lower() in _OVER_THEIR_VALUES and i < len(below) and is_number(below[i]):
                found[cell] = [below[i]]
    found = {row[0]: row[1:] for row in [*above, *beside] if len(row) > 1} | found
    return {re.sub(r"[^a-z0-9]", "", key.lower()): value for key, value in found.items()}


def _by_channel(key: str, table: Table, rows: list[list[str]]) -> dict[int, str]:
    """A setting by cell of samples, where each channel has its own settings, times and samples in turn."""
    for row in rows:
        values = [value for name, value in pairwise(row) if name.lower() == key]
        if len(table.columns) == 2 * len(values):
            return dict(zip(table.columns[1::2], values, strict=True))
    return {}
