"""The report for other programs: CSV, JUnit XML and Markdown. In each, the user's text stays text."""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from xml.etree import ElementTree

import numpy as np

from spicebench.checking.figures import Figures
from spicebench.checking.result import Result
from spicebench.report.entry import Entry
from spicebench.report.news import News, headline
from spicebench.report.thinning import straighten
from spicebench.runtime.escaping import plain, to_cell, to_markdown
from spicebench.waveforms.record import Waveforms

CSV_HEADER = (
    "\ufeff"  # Without the mark, Excel reads UTF-8 as a legacy code page.
    "case,file,title,status,quantity,unit,claimed,textbook,exact,simulated,reference,verdict,explanation\r\n"
)
_CSV_TOLERANCE = 2e-4
"""Straight lines between the rows give back each signal to this share of its peak."""
_MOST_LISTED = 50
"""A CI job's page takes only so much Markdown."""


def csv_rows(result: Result) -> str:
    """A row for each quantity that has a value or a claim; one row with the reason if there is none."""
    case = [result.name, str(result.path or ""), result.case.title if result.case else "", result.status]
    claims = {judgement.quantity: judgement for judgement in result.claims}
    rows: list[list[object]] = []
    for name in result.quantities | claims:
        f, j = result.quantities.get(name, Figures("")), claims.get(name)
        values = [j.claim.value if j else None, f.textbook, f.exact, f.simulated, f.reference]
        rows.append([*case, name, f.unit, *values, *((j.verdict, j.explanation) if j else ("", ""))])
    text = io.StringIO()
    rows = rows or [[*case, *[""] * 8, " ".join(result.messages)]]
    csv.writer(text).writerows([to_cell(x) if isinstance(x, str) else x for x in row] for row in rows)
    return text.getvalue()


def waveform_csv(waves: Waveforms) -> str:
    """As `spicebench measure` and `spicebench compare` read it, less the samples that add nothing."""
    signals = np.column_stack(list(waves.signals.values()))
    table = np.column_stack(straighten(waves.time, signals, _CSV_TOLERANCE * np.abs(signals).max(axis=0)))
    row = "%.12g" + ",%.6g" * len(waves.signals) + "\n"
    return ",".join(["time", *waves.signals]) + "\n" + (row * len(table)) % tuple(table.ravel().tolist())


def junit_xml(entries: Sequence[Entry], news: News | None) -> str:
    alarms = {change.position: change for change in news.alarms} if news else {}
    suite = ElementTree.Element("testsuite", name="spicebench", tests=str(len(entries)))
    for position, entry in enumerate(entries):
        names = {"classname": plain(entry.topology or "spicebench"), "name": plain(entry.label)}
        test = ElementTree.SubElement(suite, "testcase", names, time=f"{entry.seconds:.3f}")
        problems = entry.problems
        if position in alarms:
            problems += (*alarms[position].details, alarms[position].cause)
        if entry.status != "pass" or problems:
            outcome = ElementTree.SubElement(test, "error" if entry.status == "error" else "failure")
            outcome.set("message", plain(problems[0]) if problems else entry.status)
            outcome.text = plain("\n".join(problems))
        if entry.title:
            ElementTree.SubElement(test, "system-out").text = plain(entry.title)
    suite.set("failures", str(len(suite.findall("*/failure"))))
    suite.set("errors", str(len(suite.findall("*/error"))))
    suite.set("time", f"{sum(entry.seconds for entry in entries):.3f}")
    root = ElementTree.Element("testsuites", suite.attrib)
    root.append(suite)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, encoding="unicode") + "\n"


def markdown_summary(entries: Sequence[Entry], news: News | None) -> str:
    count = Counter(entry.status for entry in entries)
    lines = [f"## spicebench: {headline(entries, news)}", ""]
    lines += [f"{count['pass']} pass, {count['fail']} fail, {count['error']} in error.", ""]
    failures = [(e.label, e.title, e.status, " ".join(e.problems)) for e in entries if e.status != "pass"]
    lines += _table(("Case", "Title", "Status", "Why"), failures)
    for warning in news.warnings if news else ():
        lines += [f"**Warning:** {to_markdown(warning)}", ""]
    for changes in news.changes if news else ():
        lines += [f"### Since {changes.since}", "", to_markdown(changes.summary), ""]
        rows = [(c.label(entries), c.kind, " ".join(c.details), c.cause) for c in changes.cases]
        lines += _table(("Case", "Change", "What", "Why"), rows)
    if passed := [(entry.label, entry.title) for entry in entries if entry.status == "pass"]:
        lines += ["### Passing", "", *_table(("Case", "Title"), passed)]
    return "\n".join(lines)


def _table(header: Sequence[str], rows: Sequence[Iterable[str]]) -> Iterator[str]:
    if rows:
        for row in (header, ["---"] * len(header), *(map(to_markdown, row) for row in rows[:_MOST_LISTED])):
            yield f"| {' | '.join(row)} |"
        yield ""
    if len(rows) > _MOST_LISTED:
        yield from (f"The report lists {len(rows) - _MOST_LISTED} more.", "")
