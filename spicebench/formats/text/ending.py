"""Notices a text file that was cut off within its last line."""

import re
from collections.abc import Iterator
from pathlib import Path

from spicebench.formats.recording import cut_off
from spicebench.formats.text.table import Table, is_blank
from spicebench.runtime.text import decode_text

_TAIL = 1 << 18
"""Bytes at the end of the file in which to see how its numbers are usually written."""


def checked_to_the_end(path: Path, table: Table, head: bytes, rest: Iterator[bytes]) -> Iterator[bytes]:
    """Each block in turn. The ending is judged before the last is given, so that a stump is named as one."""
    before, block = b"", head
    for following in rest:
        yield block
        before, block = block[-_TAIL:], following
    _check_ending(path, table, decode_text(before + block[-_TAIL:]))
    yield block


def _check_ending(path: Path, table: Table, tail: str) -> None:
    """A file whose last line has no line end is cut off if that line is a stump of those before it."""
    *earlier, last = tail.split("\n")
    rows = [table.cells(line) for line in earlier[1:][-30:]]
    final = table.columns[-1]
    before = [row[final] for row in rows if len(row) > final and table.number(row[final]) is not None]
    cells = table.cells(last)
    if is_blank(last) or not before or not re.match(r'[\s",;]*[-+.\d]', last):
        return
    cell = cells[final] if final < len(cells) else ""

    def digits(number: str) -> tuple[int, int]:
        """After the decimal mark, and in the exponent."""
        mantissa, _, exponent = number.lower().partition("e")
        return len(mantissa.partition(table.decimal)[2]), len(exponent.lstrip("+-"))

    usual = [digits(number) for number in before]
    decimals, exponent = digits(cell)
    fixed = len(set(usual)) == 1 and len(set(before)) > 3 and len(before) > 9
    stump = fixed and (exponent < usual[0][1] or (decimals < usual[0][0] and not usual[0][1]))
    lost_exponent = all(e for _, e in usual) and not exponent and decimals > 0
    if table.number(cell) is None or (len(cells) == final + 1 and (stump or lost_exponent)):
        raise cut_off(path, f'its last line, "{last.strip()[-60:]}", is incomplete')
