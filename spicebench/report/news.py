"""What a nightly run adds to a report: changes since earlier runs, and trends."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal

from spicebench.checking.wording import percent, shown
from spicebench.report.entry import Entry

ChangeKind = Literal["new failure", "drift", "fixed", "changed", "added", "removed"]
"""In the order in which they need attention."""


@dataclass(frozen=True)
class Drift:
    quantity: str
    column: str
    unit: str
    before: float
    after: float | None
    """None if the column has lost its value."""

    def __str__(self) -> str:
        start = f"{self.quantity} ({self.column}): {shown(self.before, self.unit, 5)}"
        if self.after is None:
            return f"{start}, and now no value."
        move = f"{start} → {shown(self.after, self.unit, 5)}"
        if self.unit == "deg" or self.before * self.after <= 0 or self.after / self.before > 10:
            return f"{move}."
        return f"{move} ({'+' if self.after > self.before else '−'}{percent(self.after / self.before - 1)})."


@dataclass(frozen=True)
class Change:
    kind: ChangeKind
    name: str
    position: int | None
    """Of the case in this run; None if it was removed."""
    details: tuple[str, ...] = ()
    drifts: tuple[Drift, ...] = ()
    """The most telling first."""
    edited: tuple[str, ...] = ()
    """Which of the case's own inputs changed: `case`, `controller`, `template`, `reference`."""
    cause: str = ""

    @property
    def unexplained(self) -> bool:
        """Numbers moved although nobody touched the case."""
        return bool(self.drifts) and not self.edited

    def label(self, entries: Sequence[Entry]) -> str:
        return self.name if self.position is None else entries[self.position].label


@dataclass(frozen=True)
class Changes:
    """This run against one earlier run."""

    number: int
    time: datetime
    pinned: bool
    tools: tuple[str, ...]
    """The tools that differ, in words."""
    cases: tuple[Change, ...]

    @property
    def since(self) -> str:
        which = "the baseline" if self.pinned else "the last run"
        return f"{which} (run {self.number}, {self.time:%Y-%m-%d %H:%M} UTC)"

    @property
    def summary(self) -> str:
        counts = Counter(change.kind for change in self.cases)
        words = {"new failure": "newly failing", "drift": "drifted"}
        cases = ", ".join(f"{count} {words.get(kind, kind)}" for kind, count in counts.items())
        tools = f"Tools that changed: {', '.join(self.tools)}." if self.tools else "The tools are the same."
        return f"{cases or 'No case changed'}. {tools}"

    def to_json(self) -> dict[str, Any]:
        return {
            "since": self.number,
            "pinned": self.pinned,
            "tools": list(self.tools),
            "cases": [
                {
                    "name": change.name,
                    "change": change.kind,
                    "edited": list(change.edited),
                    "cause": change.cause,
                    "details": list(change.details),
                    "drift": [vars(drift) for drift in change.drifts],
                }
                for change in self.cases
            ],
        }


@dataclass(frozen=True)
class Trend:
    position: int
    """Of the case in this run."""
    quantity: str
    column: str
    unit: str
    values: tuple[float | None, ...]
    """One for each of `News.runs`."""
    moved: bool


@dataclass(frozen=True)
class Tally:
    number: int
    time: datetime
    passed: int
    failed: int
    errors: int
    tools: tuple[str, ...]
    """The tools that changed with this run."""

    @property
    def total(self) -> int:
        return self.passed + self.failed + self.errors


@dataclass(frozen=True)
class News:
    number: int
    threshold: float
    changes: tuple[Changes, ...]
    """Against the baseline, if one is pinned, and against the last run. Empty in a first run."""
    runs: tuple[Tally, ...]
    """The recent runs, ending with this one."""
    trends: tuple[Trend, ...]
    warnings: tuple[str, ...]

    @property
    def alarms(self) -> list[Change]:
        """The drift that fails the run.

        The baseline is the judge, if there is one. A case that was added or edited since, or that was in
        error then, is held to the last run.
        """
        first, last = (*(changes.cases for changes in self.changes), (), ())[:2]
        newer = {change.position for change in first if change.edited or not change.drifts}
        judged = [*first, *(change for change in last if change.position in newer)]
        return [change for change in judged if change.unexplained]

    def to_json(self) -> dict[str, Any]:
        return {
            "run": self.number,
            "threshold": self.threshold,
            "changes": [changes.to_json() for changes in self.changes],
            "warnings": list(self.warnings),
        }


def headline(entries: Sequence[Entry], news: News | None) -> str:
    """`All 12 cases pass`, or `2 of 12 cases need attention`."""
    drifted = {change.position for change in news.alarms} if news else set()
    total = len(entries)
    bad = sum(entry.status != "pass" or position in drifted for position, entry in enumerate(entries))
    if total < 2:
        return "No cases" if not total else "The case needs attention" if bad else "The case passes"
    if not bad:
        return "Both cases pass" if total == 2 else f"All {total} cases pass"
    return f"{bad} of {total} cases need{'s' * (bad == 1)} attention"
