"""Keeps users' text inert in the files that other programs open."""

import re

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")
# Where the list separator is a semicolon, a spreadsheet starts a new cell after each one.
_CELL_START, _FORMULA = "(^|;)", r"""(?=[\s"]*[=+\-@])"""


def plain(text: str) -> str:
    """Without the control characters that XML forbids and terminals obey."""
    return _UNPRINTABLE.sub("\ufffd", text)


def to_cell(text: str) -> str:
    """On one line. A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    return re.sub(_CELL_START + _FORMULA, r"\1'", _one_line(text))


def from_cell(cell: str) -> str:
    return re.sub(f"{_CELL_START}'{_FORMULA}", r"\1", cell)


def to_markdown(text: str) -> str:
    """On one line, and with nothing that makes a tag, a link, emphasis, a formula or a table cell."""
    text = _one_line(text)[:1000].replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*\[\]|~$@#]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.", r"\\\g<0>", text)


def _one_line(text: str) -> str:
    return " ".join(plain(text.replace("\r", " ")).split())
