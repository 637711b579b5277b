"""Reads the names and units of a text file's columns."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from spicebench.errors import InputError
from spicebench.formats.labels import Label, clean_name, read_label, read_unit
from spicebench.formats.text.settings import Settings
from spicebench.formats.text.table import RUN_MARK, Table, is_blank, is_number

_COUNTING = ("sequence", "counter")
_UNITLESS = {"", "value", "-", "1", *_COUNTING}
"""What a row of units holds for a column that has none."""


@dataclass(frozen=True)
class Header:
    labels: dict[int, Label]
    """By cell, for every column that has a name or holds samples."""
    settings: Settings


def read_header(path: Path, lines: list[str], table: Table) -> Header:
    above = [line for line in lines[: table.start] if not is_blank(line) and RUN_MARK not in line]
    rows = [_headings(line, table) for line in above]
    first_rows = [table.cells(line) for line in lines[table.start : table.start + 40]]
    settings = Settings(table, rows, first_rows)
    names, units = _names_and_units(rows, table)
    if names:
        _check_count(path, names, table)
    labels = {i: read_label(name) for i, name in enumerate(names) if name and i >= table.columns[0]}
    labels |= {i: label for i, name in enumerate(names) if (label := read_label(name)).is_time}
    for order, i in enumerate(table.columns):
        label = labels.get(i) or Label(clean_name(settings.source(i)) or f"column{order + 1}")
        stated = units[i] if i < len(units) else ""
        if stated.lower() in _UNITLESS and order and not label.unit and not label.is_time:
            stated = settings.vertical_unit(i, label.name)
        if unit := read_unit(stated):
            label = replace(label, unit=unit[0], scale=unit[1])
        elif stated.lower() in _COUNTING:
            label = Label("sequence")
        elif stated.lower() not in _UNITLESS and label.is_time:
            label = Label(clean_name(f"{label.name} ({stated.strip('()[]')})"))
        labels[i] = label
    return Header(labels, settings)


def _headings(line: str, table: Table) -> list[str]:
    line = re.sub(r"^\s*(?:[#%]|//)\s*(?=\w)", "", line)
    cells = table.cells(line)
    if table.separator == " ":
        for pattern in (r"\s+(?![(\[/])(?<!/ )", r"\s{2,}|\t"):
            if len(cells) != table.width:
                cells = re.split(pattern, line.strip())
        return cells if len(cells) == table.width else table.cells(line)
    if table.separator == "\t" and len(cells) == 1 and len(line.split()) == table.width > 2:
        return line.split()  # ngspice's `print` pads its names with blanks, and its rows with tabs.
    joined: list[str] = []
    for cell in cells:  # The comma of V(a,b) is seldom quoted.
        if joined and joined[-1].count("(") > joined[-1].count(")") and re.fullmatch(r"[^(]*\).*", cell):
            joined[-1] += table.separator + cell
        else:
            joined.append(cell)
    return joined


def _names_and_units(rows: list[list[str]], table: Table) -> tuple[list[str], list[str]]:
    def over_samples(row: list[str]) -> list[str]:
        return [row[i] if i < len(row) else "" for i in table.columns]

    def heads(row: list[str]) -> bool:
        """Whether a row is the columns' names, and not a title or a setting."""
        first, *others = over_samples(row)
        label = read_label(first)
        if any(re.match(r"\d+[:/]\d", cell) for cell in others):  # The date or time of the capture.
            return False
        if label.is_time or label.is_index or first.lower() in ("source", "channel"):
            return any(others) or not others
        if first and table.columns[0] > 0 and not read_label(row[0]).is_time and not others:
            return False
        return all(others) and not (first and others and all(map(is_number, others))) and any(row)

    if not rows:
        return [], []
    cells = over_samples(rows[-1])
    known = all(read_unit(cell) or cell.lower() in _UNITLESS for cell in cells) and any(cells)
    bracketed = all(re.fullmatch(r"[(\[].*[)\]]|", cell) for cell in cells) and any(cells)
    under_names = len(rows) > 1 and read_label(over_samples(rows[-2])[0]).is_time
    partly = under_names and len(cells) > 1 and all(map(read_unit, cells[1:]))
    known = known or (partly and not read_label(cells[0]).is_time)
    if known or bracketed or (read_unit(cells[0]) or ("",))[0] == "s":
        if len(rows) > 1 and heads(rows[-2]):
            return rows[-2], rows[-1]
        if not known:
            return rows[-1], rows[-1]
        return [], rows[-1]
    # A remark may stand between the names and the samples.
    timed = (row for row in reversed(rows[-4:]) if heads(row) and read_label(over_samples(row)[0]).is_time)
    return rows[-1] if heads(rows[-1]) else next(timed, []), []


def _check_count(path: Path, names: list[str], table: Table) -> None:
    if len(names) > table.columns[-1] and (table.separator != " " or len(names) == table.width):
        return
    cause = {
        ",": "If commas mark decimals as well as columns, save it with semicolons or tabs.",
        " ": "Take the blanks out of the names, or save it as CSV.",
    }.get(table.separator, "Give each column a name.")
    raise InputError(
        f"{path}: the header names {len(names)} columns, but line {table.start + 1} has {table.width}. "
        + cause
    )
