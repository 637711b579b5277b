"""A run that is compared with earlier ones, reported, and added to the history."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from spicebench.checking.figures import Figures, values_of
from spicebench.checking.result import Result
from spicebench.history import fingerprints
from spicebench.history.changes import DEFAULT_THRESHOLD, compare_runs
from spicebench.history.run import CaseRecord, Run, Values
from spicebench.history.store import History
from spicebench.history.trends import RECENT_RUNS, follow
from spicebench.report.drawing import DrawnCase
from spicebench.report.folder import report_folder
from spicebench.report.news import News
from spicebench.report.write import Report
from spicebench.runtime.escaping import plain

_ORDER = ("simulated", "exact", "textbook", "reference")


@dataclass(frozen=True)
class Night:
    index: Path
    news: News


def run_nightly(
    cases: Iterable[DrawnCase],
    out: Path,
    roots: Sequence[Path] = (),
    threshold: float = DEFAULT_THRESHOLD,
    pin: bool = False,
    keep: int | None = None,
    on_wait: Callable[[], object] | None = None,
) -> Night:
    """`roots` are the folders that the cases were found in. A history that is too new is refused at once."""
    with report_folder(out, on_wait) as folder:
        history, tools = History(out), fingerprints.tools()
        last, pinned = next(history.newest_first(), None), history.pinned()
        baseline = None if pinned is None else history.load(pinned)
        report, records = Report(folder), []
        for case in cases:
            report.add(case)
            records.append(_record(case.result, roots))
        run = Run(number=history.next_number(), time=report.time, tools=tools, cases=tuple(records))

        changes = [compare_runs(baseline, run, threshold, pinned=True)] if baseline else []
        if last and last.number != pinned:
            older = islice(history.newest_first(before=last.number), RECENT_RUNS)
            changes.append(compare_runs(last, run, threshold, older=older))
        tallies, trends = follow(run, islice(history.newest_first(), RECENT_RUNS - 1), threshold)
        news = News(run.number, threshold, tuple(changes), tallies, trends, tuple(history.warnings))

        # The report comes first. Stopped between the two, a change is reported again, not swallowed.
        index = report.publish(news)
        history.add(run)
        if pin:
            history.pin(run.number)
        if keep:
            history.prune(keep)
        return Night(index, news)


def _record(result: Result, roots: Sequence[Path]) -> CaseRecord:
    return CaseRecord(
        name=plain(result.name),
        file=plain(_place(result.path, roots) if result.path else result.name),
        status=result.status,
        inputs=fingerprints.inputs(result),
        conduction=result.conduction,
        verdicts={judgement.quantity: judgement.verdict for judgement in result.claims},
        quantities={name: _values(figures) for name, figures in result.quantities.items()},
    )


def _values(figures: Figures) -> Values:
    """The simulated column comes first: it is the one that a trend follows, and a drift is told by."""
    columns = sorted(values_of(figures).items(), key=lambda pair: _ORDER.index(pair[0]))
    return Values(unit=figures.unit, columns=dict(columns))


def _place(path: Path, roots: Sequence[Path]) -> str:
    """The path from the folder that holds all the roots, with that folder's name."""
    path, *others = (Path(os.path.normpath(each.absolute())) for each in (path, *roots))
    top = next((up for up in path.parents if all(other.is_relative_to(up) for other in others)), path.parent)
    return path.relative_to(top.parent).as_posix()
