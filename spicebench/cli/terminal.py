"""Writing to the terminal, or to a pipe, in any encoding. Users' text stays text: no markup, no escapes."""

import os
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Generator, Iterable
from pathlib import Path
from typing import Any, TypeVar

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from spicebench.cli.output import leave_quietly
from spicebench.runtime.text import printable

T = TypeVar("T")

_PIPE_WIDTH = 400
_ASCII = {
    **{"Ω": "ohm", "µ": "u", "μ": "u", "°": " deg", "·": "*", "×": "x", "±": "+/-", "√": "sqrt ", "π": "pi"},
    **{"α": "alpha", "β": "beta", "γ": "gamma", "ω": "w", "≤": "<=", "≥": ">=", "≈": "~", "→": "->"},
    **{"−": "-", "–": "-", "—": "-", "“": '"', "”": '"', "‘": "'", "’": "'"},
}


class _Terminal(Console):
    def render_str(self, text: str, **options: Any) -> Text:
        return super().render_str(self.displayable(text), **options)

    def displayable(self, text: str) -> str:
        text = "\n".join(map(printable, text.split("\n")))
        return text if text.isascii() else "".join(_encodable(c, self.encoding) for c in text)

    def on_broken_pipe(self) -> None:
        leave_quietly()


def out() -> _Terminal:
    return _console(stderr=False)


def err() -> _Terminal:
    return _console(stderr=True)


def styled(text: str, style: str = "") -> Text:
    return Text(out().displayable(text), style)


def paragraph(
    text: str, style: str = "", *, lead: Text | None = None, indent: int = 0, aligned: bool = False
) -> None:
    """Print prose after a lead-in, wrapped with a hanging indent. In a pipe a line stays one line."""
    console, lead = out(), lead or Text()
    start = " " * (indent + lead.cell_len)
    hanging = " " * (indent + 2) if lead and not aligned else start
    width = max(min(console.width, 120), len(start) + 20) if console.width < _PIPE_WIDTH else sys.maxsize
    lines: list[str] = []
    for line in console.displayable(text).split("\n"):
        first = hanging if lines else start
        lines += textwrap.wrap(
            line,
            width,
            initial_indent=first,
            subsequent_indent=hanging,
            break_long_words=False,
            break_on_hyphens=False,
        )
    body = "\n".join(lines)[len(start) :]
    console.print(Text.assemble(" " * indent, lead, (body, style)), soft_wrap=True)


def table(*columns: str, numeric: Iterable[str] = ()) -> Table:
    """A plain table. A cell that is too wide folds, so that no digit is ever cut off."""
    rule = box.SIMPLE_HEAD if out().encoding.startswith("utf") else None
    grid = Table(box=rule, show_edge=False, pad_edge=False, collapse_padding=bool(rule))
    for column in columns:
        grid.add_column(column, justify="right" if column in numeric else "left", overflow="fold")
    return grid


def complain(message: str) -> None:
    err().print(message, style="red", soft_wrap=True)


def remark(message: str) -> None:
    """On standard error, where it stays out of the results."""
    err().print(message, soft_wrap=True)


def waiting_for(folder: Path) -> Callable[[], None]:
    return lambda: remark(f"Another run is writing to {folder}. Waiting for it.")


def progress(items: Iterable[T], total: int, label: str) -> Generator[T, None, None]:
    """The same items, with a bar on standard error if that is a terminal."""
    console = err()
    if total < 2 or not console.is_terminal:
        yield from items
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = (label, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        yield from bar.track(items, total)


def _console(stderr: bool) -> _Terminal:
    console = _Terminal(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not console.is_terminal and "COLUMNS" not in os.environ:
        console.width = _PIPE_WIDTH
    return console


def _encodable(character: str, encoding: str) -> str:
    if character.encode(encoding, "ignore"):
        return character
    plain = unicodedata.normalize("NFKD", character)
    return _ASCII.get(character) or _ASCII.get(plain) or plain.encode("ascii", "ignore").decode() or "?"
