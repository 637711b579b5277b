"""Reads the samples of a text file, a block at a time."""

import io
import re
from bisect import bisect_right
from collections import deque
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from spicebench.errors import InputError
from spicebench.formats.recording import cut_off
from spicebench.formats.text.table import MOST_COLUMNS, RUN_MARK, Table, is_blank
from spicebench.runtime.pool import usable_cores
from spicebench.runtime.text import decode_text
from spicebench.waveforms.record import Array

_WORTH_PANDAS = 1 << 19
"""Bytes below which reading line by line is quicker than importing pandas."""
_MOST_THREADS = 4
_Clean = tuple[list[Array], NDArray[np.bool_]]
"""Columns, and which of their rows are blank lines."""
_COMMENT = re.compile(r"\s*(?:%|//|#(?![A-Z/0]+[!?]|N/A|#+[,;\t]))")
"""A spreadsheet's error, such as #DIV/0!, is not one."""


def _clean(table: Table, block: bytes) -> _Clean | None:
    """The columns of a block that has nothing but whole rows and blank lines."""
    import pandas as pd

    if (table.decimal == "," and b"." in block) or b"\0" in block or _is_sparse(table, block):
        return None
    try:
        frame = pd.read_csv(
            io.BytesIO(block),
            sep=r"\s+" if table.separator == " " else table.separator,
            decimal=table.decimal,
            header=None,
            dtype=np.float64,
            skipinitialspace=b" " in block,
            skip_blank_lines=False,
        )
    except ValueError:
        return None
    cells = [frame[column].to_numpy() for column in frame.columns]
    if len(cells) <= table.columns[-1]:
        return None
    if any(not np.isnan(x).all() for x in cells[table.width :]):
        return None
    columns = [cells[i] for i in table.columns]
    blank = np.isnan(columns[0])
    if any((np.isnan(x) != blank).any() for x in columns) or (blank.any() and b"n" in block.lower()):
        return None
    return columns, blank


def _is_sparse(table: Table, block: bytes) -> bool:
    """pandas pads every line to the cells of the first, which a few bytes could turn into gigabytes."""
    first = block[: block.find(b"\n") + 1 or None]
    cells = len(first.split()) if table.separator == " " else first.count(table.separator.encode()) + 1
    codes = np.frombuffer(block, np.uint8)
    lines = max(int(np.count_nonzero(codes == end)) for end in b"\r\n")
    return cells > MOST_COLUMNS or cells * lines > len(block)


@dataclass
class Body:
    """Large blocks of clean rows go through pandas; any other is read line by line, to name its faults."""

    path: Path
    table: Table
    names: list[str]
    repeated: frozenset[str]
    """The header's lines, which some tools write again on every page or before every run."""
    line: int
    """The number of the last line read."""
    rows: int = 0
    run_starts: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _blocks: list[list[Array]] = field(default_factory=list)
    _anchors: list[tuple[int, int]] = field(default_factory=list)
    """A row and its line, wherever lines were skipped."""
    _gap: InputError | None = None
    """What to raise if more samples follow rows that would be harmless at the end."""

    def add_blocks(self, blocks: Iterable[bytes]) -> None:
        """Parse a few blocks ahead on other threads, and take them in order."""
        threads, size = min(usable_cores(), _MOST_THREADS), 0
        pending: deque[tuple[bytes, Future[_Clean | None] | None]] = deque()
        with ThreadPoolExecutor(threads) as pool:
            for block in blocks:
                size += len(block)
                pending.append(
                    (block, pool.submit(_clean, self.table, block) if size >= _WORTH_PANDAS else None)
                )
                if len(pending) > threads:
                    self._add(*pending.popleft())
            while pending:
                self._add(*pending.popleft())

    def _add(self, block: bytes, parsing: "Future[_Clean | None] | None") -> None:
        clean = parsing.result() if parsing and not self._gap else None
        if clean is None:
            self.add_lines(decode_text(block).removesuffix("\n").split("\n"))
            return
        columns, blank = clean
        if blank.any():
            columns = [x[~blank] for x in columns]
            kept = np.flatnonzero(~blank)
            for stretch in np.split(kept, np.flatnonzero(np.diff(kept) > 1) + 1) if len(kept) else ():
                self._count(len(stretch), self.line + 1 + int(stretch[0]))
        else:
            self._count(len(blank), self.line + 1)
        self._blocks.append(columns)
        self.line += len(blank)

    def add_lines(self, lines: list[str]) -> None:
        rows = []
        for line in lines:
            self.line += 1
            if line and (row := self._read_row(line)) is not None:
                if self._gap:
                    raise self._gap
                rows.append(row)
                self._count(1, self.line)
        if rows:
            self._blocks.append([column.copy() for column in np.array(rows).T])

    def columns(self) -> list[Array]:
        """Join the blocks, freeing them as it goes so that the samples are never held twice."""
        if not self._blocks:
            raise cut_off(self.path, "it has no whole row of samples")
        return [np.concatenate([block.pop(0) for block in self._blocks]) for _ in self.table.columns]

    def place(self, row: int) -> str:
        first, line = self._anchors[bisect_right(self._anchors, row, key=lambda anchor: anchor[0]) - 1]
        return f"line {line + row - first}"

    def _count(self, rows: int, line: int) -> None:
        if not self._anchors or line - self.rows != self._anchors[-1][1] - self._anchors[-1][0]:
            self._anchors.append((self.rows, line))
        self.rows += rows

    def _read_row(self, line: str) -> list[float] | None:
        table = self.table
        cells = table.cells(line)
        wanted = [cells[i] if i < len(cells) else "" for i in table.columns]
        values = [table.number(cell) for cell in wanted]
        numbers = [value for value in values if value is not None]
        if len(numbers) == len(values):
            if any(cells[table.width :]):
                raise self._fault(f"the row has more cells than the {table.width} of the others")
            return numbers
        if RUN_MARK in line:
            self.run_starts.append(self.rows)
        elif is_blank(line) or line.strip() in self.repeated or _COMMENT.match(line):
            pass
        elif "\0" in line:
            raise cut_off(self.path, f"line {self.line} is filled with zero bytes")
        elif not any(wanted) and table.columns[0] > 0:
            pass  # A setting that has no samples beside it.
        elif (
            self.rows
            and values[0] is None
            and not re.match(r"[-+.,]?\d|[-+]?(?i:nan|inf)\b|[-+]$", wanted[0] or "0")
        ):
            self._leave_out(f'"{line.strip()[:40]}" is not a row of numbers', "Text after the samples")
        else:
            self._incomplete(cells, wanted, values)
        return None

    def _incomplete(self, cells: list[str], wanted: list[str], values: list[float | None]) -> None:
        bad = values.index(None)
        if wanted[bad]:
            raise self._fault(f'{self.names[bad]} is "{wanted[bad][:40]}", which is not a number')
        if len(cells) <= self.table.columns[-1]:
            raise InputError(
                f"{self.path}: line {self.line} has {len(cells)} of {self.table.width} columns, so the file "
                "is cut off (truncated) or damaged there. Save or copy it again."
            )
        # Oscilloscopes leave a channel empty for a few samples at either end of the record.
        self._leave_out(f"{self.names[bad]} is empty", "Rows with empty cells at an end of the record")

    def _leave_out(self, fault: str, what: str) -> None:
        if self.rows and not self._gap:
            self._gap = self._fault(fault)
        if not self.notes or not self.notes[-1].startswith(what):
            self.notes.append(f"{what}, from line {self.line}: left out.")

    def _fault(self, fault: str) -> InputError:
        return InputError(
            f"{self.path}: line {self.line}: {fault}. Correct or delete the row, or export the file again."
        )
