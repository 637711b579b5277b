"""Reads a text file in blocks of whole lines, so that its text is never held all at once."""

from collections.abc import Iterator
from pathlib import Path
from typing import IO, AnyStr

from spicebench.errors import InputError
from spicebench.runtime.text import wide_encoding

_HEAD = 1 << 15
_HEAD_LINES = 60
_LARGEST_HEAD = 1 << 22
_BLOCK = 1 << 24
_LONGEST_LINE = 1 << 20


def blocks_of(path: Path, start: bytes) -> Iterator[bytes]:
    """Whole lines, in an encoding that agrees with ASCII. Most files need no decoding for that."""
    wide = wide_encoding(start)
    if not wide and b"\n" in start:
        with path.open("rb") as binary:
            yield from _whole_lines(path, binary, b"\n")
        return
    with path.open(encoding=wide or "latin-1", errors="replace") as stream:
        for text in _whole_lines(path, stream, "\n"):
            yield text.encode("utf-8" if wide else "latin-1")


def _whole_lines(path: Path, stream: IO[AnyStr], newline: AnyStr) -> Iterator[AnyStr]:
    """The first block is small, but has enough lines to reach the samples however long each is."""

    def rest_of_line() -> AnyStr:
        line = stream.readline(_LONGEST_LINE)
        if len(line) == _LONGEST_LINE:
            raise InputError(f"{path}: a line is over a million characters long. Save a sample to a row.")
        return line

    head = stream.read(_HEAD) + rest_of_line()
    for _ in range(_HEAD_LINES - head.count(newline)):
        if len(head) < _LARGEST_HEAD:
            head += rest_of_line()
    yield head
    while block := stream.read(_BLOCK):
        yield block + rest_of_line()
