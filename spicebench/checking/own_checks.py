"""The self-checks that stand in for an exact solution, in the steady state of a user's own circuit."""

from spicebench.checking.result import SelfCheck
from spicebench.checking.wording import percent
from spicebench.simulation.steady.audit import Audit

REPEAT_LIMIT = 0.01
"""Between whole waveforms, so an edge that is one step late counts."""
STEP_LIMIT = 2e-3


def repetition(audit: Audit) -> SelfCheck:
    share, signal = audit.unrepeated
    if share <= REPEAT_LIMIT:
        return SelfCheck("repeats", True, f"A second period repeats the first to within {percent(share)}.")
    return SelfCheck(
        "repeats",
        False,
        f"A second period does not repeat the first: {signal} differs by {percent(share)}. Every source "
        "must repeat at source.frequency; for a part with a memory of its own, give the case a duration.",
    )


def resolution(audit: Audit, steps: int) -> SelfCheck:
    share, signal = audit.unresolved
    if share <= STEP_LIMIT:
        return SelfCheck("steps", True, f"Shorter steps move no mean or rms by over {percent(share)}.")
    return SelfCheck(
        "steps",
        False,
        f"The steps are too long for this circuit: shorter ones move {signal} by {percent(share)}. "
        f"Write steps: {4 * steps} in the case.",
    )
