"""A result as an HTML fragment, for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape

from spicebench.checking.figures import Table

_LEFT = ' style="text-align: left"'


def as_html(
    name: str, outcome: str, messages: Iterable[str], claims: Sequence[Sequence[str]], table: Table
) -> str:
    parts = [f"<p><b>{escape(name)}</b>{escape(outcome)}</p>"]
    parts += [f"<p>{escape(message)}</p>" for message in messages]
    if claims:
        parts.append(_table(("quantity", "claimed", "verdict", "explanation"), claims))
    if names := table.worth_listing():
        figures = _table(("quantity", *table.columns), ((row, *table.cells(row)) for row in names))
        state = "" if claims else " open"
        parts.append(f"<details{state}><summary>Quantities</summary>{figures}</details>")
    return f"<div>{''.join(parts)}</div>"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}{_LEFT}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{row('th', header)}{''.join(row('td', cells) for cells in rows)}</table>"
