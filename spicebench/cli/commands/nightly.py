"""`spicebench nightly`."""

import contextlib
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spicebench.cli.options import AllowCode, AsJson, CasePaths, Jobs
from spicebench.cli.output import print_json
from spicebench.cli.terminal import complain, out, paragraph, waiting_for
from spicebench.errors import InputError

if TYPE_CHECKING:
    from spicebench.report.news import News

_MOST_LISTED = 20


def nightly(
    folder: Annotated[Path, typer.Option("--out", metavar="DIR", help="Holds the report and the history.")],
    paths: CasePaths = None,
    threshold: Annotated[
        str, typer.Option(metavar="PERCENT", help="How far a value may move before it counts as drift.")
    ] = "0.1%",
    pin: Annotated[bool, typer.Option("--pin", help="Make this run the baseline of later ones.")] = False,
    keep: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Keep only the newest N runs, and the baseline.")
    ] = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
    allow_code: AllowCode = False,
) -> None:
    """Check cases, compare them with earlier runs, and write the report.

    The exit status is that of `check`, or 1 if values drifted in a case that nobody edited.
    """
    from spicebench import bundled
    from spicebench.casefile import find_case_files
    from spicebench.checking.result import Result
    from spicebench.checking.serialise import to_json
    from spicebench.cli.reporting import announce, drawn_cases
    from spicebench.cli.results import exit_status, show_results
    from spicebench.history.nightly import run_nightly

    fraction = _fraction(threshold)
    files = find_case_files(paths or (), skip=folder)
    results: list[Result] = []
    with drawn_cases(files, jobs, allow_code, results) as cases:
        night = run_nightly(cases, folder, paths or [bundled.CASES], fraction, pin, keep, waiting_for(folder))
    if as_json:
        print_json({**to_json(results), "nightly": night.news.to_json()})
    else:
        show_results(results)
        _show_news(night.news)
    for warning in night.news.warnings:
        complain(warning)
    announce(night.index, as_json)
    raise typer.Exit(max(exit_status(results), int(bool(night.news.alarms))))


def _fraction(text: str) -> float:
    """The per cent sign is required: a bare 0.5 could mean half, or half of one per cent."""
    from spicebench.case.units import parse_value

    with contextlib.suppress(InputError):
        value = parse_value(text, "")
        if value == 0 or (0 < value < 1 and text.strip().endswith("%")):
            return value
    raise InputError(f'--threshold is "{text}". Give a percentage below 100 with its sign, such as 0.5%.')


def _show_news(news: "News") -> None:
    out().print()
    if not news.changes:
        paragraph(f"Run {news.number} has no earlier run to be compared with.")
    for changes in news.changes:
        paragraph(f"Since {changes.since}: {changes.summary}", "bold")
        for change in changes.cases[:_MOST_LISTED]:
            paragraph(" ".join([f"{change.kind}: {change.name}.", *change.details, change.cause]), indent=2)
        if len(changes.cases) > _MOST_LISTED:
            paragraph(f"The report lists {len(changes.cases) - _MOST_LISTED} more.", indent=2)
