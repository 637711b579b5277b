"""A result as an HTML fragment, for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape

from spicebench.checking.result import Result
from spicebench.checking.table import Table

_LEFT = ' style="text-align: left"'


def result_html(result: Result) -> str:
    title = f" ({result.case.title})" if result.case and result.case.title else ""
    parts = [f"<p><b>{escape(result.name)}</b>{escape(title)}: {result.status}</p>"]
    parts += [f"<p>{escape(message)}</p>" for message in result.messages]
    if result.claims:
        rows = [(j.quantity, j.claim.text, j.verdict, j.explanation) for j in result.claims]
        parts.append(_table(("quantity", "claimed", "verdict", "explanation"), rows))
    table = Table(result)
    if names := table.worth_listing():
        figures = _table(("quantity", *table.columns), ((name, *table.cells(name)) for name in names))
        state = "" if result.claims else " open"
        parts.append(f"<details{state}><summary>Quantities</summary>{figures}</details>")
    return f"<div>{''.join(parts)}</div>"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}{_LEFT}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    return f"<table>{row('th', header)}{''.join(row('td', cells) for cells in rows)}</table>"
