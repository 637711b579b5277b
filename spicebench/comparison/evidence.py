"""What a file is able to show: one that could not tell a wrong circuit from the case is refused."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from spicebench.case.model import Case
from spicebench.comparison.excerpt import Excerpt
from spicebench.comparison.fit import Fit, Pair, has_displaced_edge
from spicebench.comparison.matching import is_valve
from spicebench.comparison.names import IGNORE
from spicebench.comparison.pattern import NARROWEST, WIDEST, Pattern
from spicebench.comparison.result import percent
from spicebench.comparison.trial import Trial
from spicebench.errors import InputError

FEWEST_SAMPLES = 16
"""In a period."""
LONGEST_GAP = 1 / 8
"""In periods. A longer step is allowed only where the signals run straight."""
WRONG_ANGLE = 3.0
"""The error in alpha that the allowance for a displaced edge must never hide (degrees)."""


def check_sampled(last: Excerpt, source: str) -> None:
    if len(np.unique(last.waves.time)) <= FEWEST_SAMPLES:
        raise InputError(
            f"{source}: a period of {last.frequency:g} Hz holds fewer than {FEWEST_SAMPLES} samples. "
            "Check that the time is in seconds, or save it with a smaller step."
        )


def check_telling(
    case: Case, pairs: Sequence[Pair], patterns: Mapping[str, Pattern], columns: list[str], source: str
) -> None:
    """What the case imposes, such as the supply voltage, agrees whatever the circuit does.

    A valve's current is the output of a simpler converter, so its shape alone shows nothing either.
    """
    imposed = ("v_supply", "i_load") if case.value_at("load.I") else ("v_supply",)
    free = [p for p in pairs if not p.signal.startswith(imposed) and not patterns[p.signal].is_idle]
    if any(pair.matched_by != "shape" or not is_valve(pair.signal) for pair in free):
        return
    if free:
        problem = f"column {free[0].column} looks like {free[0].signal}, but may be another circuit's output"
    elif pairs:
        matched = ", ".join(f"{pair.column} as {pair.signal}" for pair in pairs)
        problem = (
            f"the only match is {matched}, which the case itself sets, "
            "so it verifies nothing about the circuit"
        )
    else:
        problem = "no column matches a signal by its name or its shape"
    raise InputError(
        f"{source}: {problem}. Say what a column holds with --map COLUMN=SIGNAL, or with reference.map in "
        f"the case. The columns are: {', '.join(columns)}. The signals are: {', '.join(patterns)}."
    )


def check_resolved(pairs: Sequence[Pair], patterns: Mapping[str, Pattern], source: str) -> None:
    for pair in pairs:
        if patterns[pair.signal].near_jump.mean() > 0.5:
            raise InputError(
                f"{source}: {pair.signal} switches too often for column {pair.column} to be held against it "
                f'edge by edge. Leave it out with --map "{pair.column}={IGNORE}", and compare a smoother one.'
            )


def check_covered(trial: Trial, found: Fit, source: str) -> None:
    """Samples that agree show nothing about a stretch that has none."""
    time, phase = trial.excerpt.waves.time, trial.excerpt.phase + found.shift
    steps = trial.excerpt.steps
    for k in np.flatnonzero(steps > LONGEST_GAP):
        for pair in trial.pairs:
            pattern = trial.patterns[pair.signal]
            if pattern.bend(phase[k], steps[k]) > 0.1 * pattern.peak:
                raise InputError(
                    f"{source}: there is no sample from {time[k]:.6g} s to {time[k + 1]:.6g} s, where "
                    f"{pair.signal} changes its course. Put back the missing rows, or save a smaller step."
                )


def check_decisive(trial: Trial, source: str) -> None:
    """On long steps, a wrong alpha can give the very samples of a right one whose edges are a step late."""
    alpha, step = trial.case.value_at("alpha"), 360 * trial.excerpt.step
    if alpha is None or not trial.is_repeatable or step < 0.45 * WRONG_ANGLE:
        return
    if trial.with_edges_in_place().fit().holds:
        return
    for sign in (1, -1):
        # An edge keeps a narrow allowance, which is to start at the wrong angle and not to straddle it.
        wrong, tried = alpha + sign * WRONG_ANGLE, alpha + sign * (WRONG_ANGLE + 360 * NARROWEST)
        other = trial.with_case(trial.case.with_values({"alpha": tried})) if 0 <= tried <= 180 else None
        if other and other.with_edges_in_place().fit().holds:
            raise InputError(
                f"{source}: the file is what you get with a firing angle (alpha) of {wrong:g}° instead of "
                f"{alpha:g}°, but also with the right one and edges that are one sample ({step:.1f}°) out of "
                "place. Save it with 360 or more samples a period, to tell which."
            )


def cautions(trial: Trial, found: Fit) -> Iterator[str]:
    """What may have gone unseen."""
    excerpt, pairs = trial.excerpt, trial.pairs
    if excerpt.step > WIDEST:
        yield (
            f"The file has only {1 / excerpt.step:.0f} samples a period, so its own quantities are rough, "
            f"and an edge up to {360 * excerpt.step:.0f}° from its place can go unseen."
        )
    elif found.holds and (gap := 360 * _longest_step_over_a_jump(trial, found)) > WRONG_ANGLE:
        yield f"The file has no sample for {gap:.0f}° around an edge, which may be anywhere in that stretch."
    displaced = (
        has_displaced_edge(excerpt, pair, trial.patterns[pair.signal], found.shift) for pair in pairs
    )
    if found.holds and excerpt.step > WIDEST / 4 and any(displaced):
        yield (
            f"An edge is one sample ({360 * excerpt.step:.1f}°) from its place, which is allowed. "
            "A slightly different firing angle can look the same: more samples would rule that out."
        )
    for match in found.signals:
        if match.holds and match.tolerance > 2 * trial.tolerance:
            yield f"The noise on column {match.column} can hide an error of up to {percent(match.tolerance)}."
    if not any(pair.signal.startswith("v_") for pair in pairs):
        yield "The file has no voltage to time its currents by, so their phase to the supply is not checked."


def _longest_step_over_a_jump(trial: Trial, found: Fit) -> float:
    """In periods."""
    phase, steps = trial.excerpt.phase + found.shift, trial.excerpt.steps
    over = (
        steps[k]
        for k in np.flatnonzero(steps > WIDEST)
        if any(trial.patterns[pair.signal].jumps_within(phase[k], steps[k]) for pair in trial.pairs)
    )
    return float(max(over, default=0.0))
