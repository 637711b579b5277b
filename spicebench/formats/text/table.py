"""Finds the table in a text file: its separator, its decimal mark, its columns and its first row."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from spicebench.errors import InputError
from spicebench.formats.labels import read_label

_SEPARATORS = ("\t", ";", "|", ",", " ")
"""In the order that settles a tie. A space stands for any run of blanks."""
_NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,'’ ]\d+)*\.?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_PLAIN = re.compile(r"[+-]?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[.,'’ ]\d{3})+")
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\ufeff": None})
_TYPOGRAPHY |= {0xFEE0 + code: chr(code) for code in range(0x21, 0x7F)}  # Full-width forms.
_SAMPLED_ROWS = 200
_SAMPLED_CHARACTERS = 4000
MOST_COLUMNS = 5000
RUN_MARK = "Step Information"


@dataclass(frozen=True)
class Table:
    separator: str
    decimal: str
    grouped: bool
    """Whether the other mark is known to group thousands."""
    columns: tuple[int, ...]
    """The cells of a row that hold samples."""
    width: int
    """No row has anything beyond this many cells."""
    start: int
    """The index of the first line of samples."""

    def cells(self, line: str) -> list[str]:
        return split(line, self.separator)

    def number(self, cell: str) -> float | None:
        if self.decimal == "." and _PLAIN.fullmatch(cell):
            return float(cell)
        if not is_number(cell):
            return None
        whole, mark, fraction = cell.partition(self.decimal)
        if _GROUPED.fullmatch(whole):
            if not (mark or self.grouped) and re.search("[.,]", whole):
                return None
            cell = re.sub(r"[.,'’ ]", "", whole) + mark + fraction
        try:  # A spreadsheet keeps the other decimal mark in the cells that it took for text.
            return float(cell.replace(",", "."))
        except ValueError:
            return None


def split(line: str, separator: str) -> list[str]:
    if not line.isascii():
        line = line.translate(_TYPOGRAPHY)
    if separator == " ":
        if '"' not in line:
            return line.split()
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip().strip("'") for cell in cells]


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def is_blank(line: str) -> bool:
    """Whether a line is empty, a spreadsheet's empty row, or a rule under a heading."""
    return not line.strip(' \t,;|"-=\xa0\ufeff\x0c\x1a')


def find_table(path: Path, lines: list[str]) -> Table | None:
    """Judged by the later of these lines, where the preamble has ended. None if they hold no numbers."""
    filled = [line for line in lines if not is_blank(line)][-_SAMPLED_ROWS:]
    separator = max(_SEPARATORS, key=lambda candidate: _fit(filled, candidate))
    if any(len(split(line.rstrip(separator), separator)) > MOST_COLUMNS for line in lines):
        raise InputError(
            f"{path}: a row has over {MOST_COLUMNS} columns, which is the limit. Export fewer signals or, "
            "if the samples run along rows, transpose them."
        )
    rows = [split(line, separator) for line in filled]
    shapes = [tuple(i for i, cell in enumerate(row) if is_number(cell)) for row in rows]
    shapes = [shape for shape in shapes if shape]
    if not shapes:
        return None
    later = shapes[len(shapes) // 2 :]
    counts = Counter(i for shape in later for i in shape)
    columns = tuple(sorted(i for i, count in counts.items() if 2 * count >= len(later)))
    columns = _without_settings(columns, [split(line, separator) for line in lines[:40]])
    start = _first_row(lines, separator, columns) if columns else None
    if start is None:
        return None
    body = [split(line, separator) for line in lines[start:]]
    body = [row for row in body if len(row) > columns[0] and is_number(row[columns[0]])]
    widths = Counter(max(i + 1 for i, cell in enumerate(row) if cell) for row in body)
    width = max(widths.most_common(1)[0][0], columns[-1] + 1)
    samples = [row[i] for row in body for i in columns if i < len(row) and is_number(row[i])]
    grouped = any("." in cell and "," in cell for cell in samples)
    return Table(separator, _decimal_mark(path, samples, grouped), grouped, columns, width, start)


def _fit(lines: list[str], separator: str) -> int:
    """How well a separator cuts the lines into numbers."""
    score = 0
    for line in lines[len(lines) // 2 :]:
        cells = [cell for cell in split(line[:_SAMPLED_CHARACTERS], separator) if cell]
        numbers = sum(map(is_number, cells))
        broken = sum(not is_number(cell) and cell[0] in "+-0123456789" for cell in cells)
        score += 2 * max(numbers - broken, 0) + (separator in line.strip() and numbers > 0)
    return score


def _without_settings(columns: tuple[int, ...], rows: list[list[str]]) -> tuple[int, ...]:
    """Small oscilloscopes write each setting's name and value beside the samples."""
    values = {
        i + 1
        for row in rows
        for i, cell in enumerate(row)
        if cell.rstrip(":") == "Record Length" and i not in columns
    }
    return tuple(i for i in columns if i not in values)


def _first_row(lines: list[str], separator: str, columns: tuple[int, ...]) -> int | None:
    """The first of two whole rows, or of any damaged rows just above them, so that those are reported."""
    filled = [
        (index, [i < len(row) and is_number(row[i]) for i in columns])
        for index, line in enumerate(lines)
        if not is_blank(line) and RUN_MARK not in line and (row := split(line, separator))
    ]
    whole = [k for k, (_, numeric) in enumerate(filled) if all(numeric)]
    if not whole:
        return None
    first = next((k for k, following in pairwise(whole) if following == k + 1), whole[0])
    while first > 0 and filled[first - 1][1][0]:
        first -= 1
    if first > 1 and any(filled[first - 1][1]):
        # Numbers between the row of names and the samples are samples whose time is damaged.
        names, row = (split(lines[filled[k][0]], separator) for k in (first - 2, first - 1))
        named = len(names) > columns[-1] and read_label(names[columns[0]]).is_time
        if named and all(filled[first - 1][1][1:]) and not read_label(row[columns[0]]).is_time:
            first -= 1
    return filled[first][0]


def _decimal_mark(path: Path, cells: list[str], grouped: bool) -> str:
    """A mark is the decimal one if it comes last in a number and cannot be grouping thousands."""
    marked = [(cell, max(".,", key=cell.rfind)) for cell in cells if "." in cell or "," in cell]
    proven = Counter(
        mark for cell, mark in marked if not _GROUPED.fullmatch(cell) or ("." in cell and "," in cell)
    )
    doubtful = {mark: cell for cell, mark in marked if _GROUPED.fullmatch(cell)}
    decimal = proven.most_common(1)[0][0] if proven else "."
    other = "," if decimal == "." else "."
    if other in doubtful and not grouped:
        raise InputError(
            f'{path}: "{doubtful[other]}" is ambiguous: its "{other}" may mark decimals or thousands. '
            "Save the file with one decimal mark and no thousands separators."
        )
    return decimal
