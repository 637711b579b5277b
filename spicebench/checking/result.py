"""The outcome of checking one case."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from spicebench.case.claims import Claim, Verdict
from spicebench.case.model import Case
from spicebench.checking.figures import Figures, Table
from spicebench.checking.notebook import as_html
from spicebench.comparison.result import Comparison
from spicebench.theory.sheet import Sheet
from spicebench.waveforms.record import Waveforms

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["pass", "fail", "error"]


@dataclass(frozen=True)
class Judgement:
    quantity: str
    claim: Claim
    verdict: Verdict
    explanation: str
    tolerance: float | None = None
    """The one that was applied; None for limits, and where nothing could be judged."""

    @property
    def holds(self) -> bool:
        """Whether the verdict is the expected one. Expecting `unverified` cannot make it hold."""
        return self.verdict == self.claim.expect != "unverified"


@dataclass(frozen=True)
class SelfCheck:
    name: str
    holds: bool
    detail: str


@dataclass(frozen=True, repr=False)
class Result:
    name: str
    exit_status: int
    """0 pass, 1 something does not hold, 2 bad input or set-up, 3 the simulation failed."""
    path: Path | None = None
    case: Case | None = None
    """With the unknown of `solve` filled in; None if the file could not be read."""
    conduction: str | None = None
    messages: tuple[str, ...] = ()
    quantities: dict[str, Figures] = field(default_factory=dict)
    claims: tuple[Judgement, ...] = ()
    self_checks: tuple[SelfCheck, ...] = ()
    periods: int = 0
    seconds: float = 0.0
    sheets: tuple[Sheet, ...] = ()
    """The textbook methods that the textbook column comes from."""
    waveforms: Waveforms | None = None
    """The simulated periods that were measured."""
    exact_waveforms: Waveforms | None = None
    history: Waveforms | None = None
    """The whole course of a timed run."""
    deck: str | None = None
    """The stand-alone deck, where it was asked for."""
    comparison: Comparison | None = None
    """With the case's `reference`."""
    frequency: float | None = None
    """The fundamental of the waveforms (Hz)."""

    @property
    def status(self) -> Status:
        return "pass" if self.exit_status == 0 else "fail" if self.exit_status == 1 else "error"

    def to_frame(self) -> "pd.DataFrame":
        """A row for each quantity: its unit, and its value in each column (NaN where there is none)."""
        import pandas as pd

        columns = table_of(self).columns
        rows = [[f.unit, *(getattr(f, column) for column in columns)] for f in self.quantities.values()]
        frame = pd.DataFrame(rows, pd.Index(list(self.quantities), name="quantity"), ["unit", *columns])
        return frame.astype(dict.fromkeys(columns, float))

    def claims_frame(self) -> "pd.DataFrame":
        """A row for each claim: the claimed value beside the other columns, and the verdict."""
        frame = self.to_frame().reindex([judgement.quantity for judgement in self.claims])
        frame.insert(1, "claimed", [judgement.claim.value for judgement in self.claims])
        frame["verdict"] = [judgement.verdict for judgement in self.claims]
        frame["explanation"] = [judgement.explanation for judgement in self.claims]
        return frame.astype({"claimed": float})

    def __repr__(self) -> str:
        verdicts = ", ".join(f"{judgement.quantity} {judgement.verdict}" for judgement in self.claims)
        detail = self.messages[0] if self.status == "error" and self.messages else verdicts
        return f"<Result {self.name}: {self.status}{f' ({detail})' if detail else ''}>"

    def _repr_html_(self) -> str:
        title = f" ({self.case.title})" if self.case and self.case.title else ""
        claims = [(j.quantity, j.claim.text, j.verdict, j.explanation) for j in self.claims]
        return as_html(self.name, f"{title}: {self.status}", self.messages, claims, table_of(self))


def table_of(result: Result) -> Table:
    claims = {judgement.quantity: judgement.claim.text for judgement in result.claims}
    return Table(result.quantities, claims, with_reference=result.comparison is not None)
