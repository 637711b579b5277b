"""The sweep's CSV file, which is also its record of how far it has got."""

import contextlib
import csv
import io
import os
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from spicebench.errors import InputError
from spicebench.runtime.atomic import writing_to
from spicebench.runtime.escaping import from_cell, to_cell
from spicebench.sweeps.plan import TEXT_COLUMNS, Plan
from spicebench.sweeps.point import EXIT_STATUS, Row

MARK_COLUMN = "sweep_id"
_LONGEST_LINE = 1 << 20


class Table:
    """Each row is one line, written whole and in order, so a kill can spoil only the last."""

    def __init__(self, path: Path, file: BinaryIO, plan: Plan) -> None:
        self._path, self._file, self._plan = path, file, plan
        self._mark = plan.fingerprint()
        self._header = _line([*plan.columns, MARK_COLUMN])

    def earlier_rows(self) -> Iterator[Row]:
        """Read what an earlier run wrote. This must be run to its end before `append`."""
        self._file.seek(0)
        header = self._file.readline(_LONGEST_LINE)
        if header != self._header:
            if not self._header.startswith(header):
                raise self._foreign()
            self._write_at(0, self._header)
            return
        end, index = len(header), 0
        while (line := self._file.readline(_LONGEST_LINE)).endswith(b"\n"):
            yield self._read(line, index)
            end, index = end + len(line), index + 1
        if line:
            if self._file.read(1) or index >= self._plan.size:
                raise self._foreign()
            self._write_at(end, b"")

    def append(self, row: Row) -> None:
        cells = [_cell(row.get(column, "")) for column in self._plan.columns]
        with writing_to(self._path):
            self._file.write(_line([*cells, self._mark]))
            self._file.flush()

    def _write_at(self, offset: int, content: bytes) -> None:
        with writing_to(self._path):
            self._file.seek(offset)
            self._file.truncate()
            self._file.write(content)
            self._file.flush()

    def _read(self, line: bytes, index: int) -> Row:
        try:
            *cells, mark = next(csv.reader([line.decode()]))
            row: Row = {
                column: from_cell(cell) if column in TEXT_COLUMNS else float(cell)
                for column, cell in zip(self._plan.columns, cells, strict=True)
                if cell
            }
        except (ValueError, csv.Error):
            raise self._foreign() from None
        in_place = index < self._plan.size and self._plan.point(index).items() <= row.items()
        if mark != self._mark or not in_place or row.get("status") not in EXIT_STATUS:
            raise self._foreign()
        return row

    def _foreign(self) -> InputError:
        return InputError(
            f"{self._path} is not from this sweep: the case, its files or the options differ, or it has been "
            "edited. It has been left as it was. Name another file, or delete it to start afresh."
        )


@contextlib.contextmanager
def open_table(path: Path, plan: Plan) -> Iterator[Table]:
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not an ordinary file. Name a file for the table, such as sweep.csv.")
    with writing_to(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a+b")
    try:
        _lock(file, path)
        yield Table(path, file, plan)
    finally:
        with contextlib.suppress(OSError):  # a full disk has been reported already
            file.close()


def _lock(file: BinaryIO, path: Path) -> None:
    if os.name != "posix":
        return
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"Another sweep is writing to {path}. Wait for it, or name another file.") from None
    except OSError:
        return  # some network file systems have no locks


def _cell(value: float | str) -> str:
    return to_cell(value) if isinstance(value, str) else repr(float(value)).removesuffix(".0")


def _line(cells: list[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode(errors="replace")
