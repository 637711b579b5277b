"""A file and the case that it is held against, either of which can be changed and fitted again."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from spicebench.case.model import Case
from spicebench.comparison.excerpt import Excerpt, take_excerpt
from spicebench.comparison.fit import Fit, Pair, fit
from spicebench.comparison.pattern import NARROWEST, Pattern, patterns_of
from spicebench.errors import SpicebenchError
from spicebench.waveforms.periods import whole_periods
from spicebench.waveforms.record import Waveforms

Solver = Callable[[Case], Waveforms | None]


@dataclass(frozen=True)
class Trial:
    case: Case
    record: Waveforms
    excerpt: Excerpt
    pairs: Sequence[Pair]
    patterns: Mapping[str, Pattern]
    tolerance: float
    solve: Solver

    @property
    def is_repeatable(self) -> bool:
        """A timed run takes too long to be tried with other values."""
        return not self.case.duration

    def fit(self) -> Fit:
        return fit(self.excerpt, self.pairs, self.patterns, self.tolerance)

    def with_case(self, case: Case) -> "Trial | None":
        """None if that case cannot be solved, or the record is too short for its frequency."""
        frequency = case.value_at("source.frequency") or self.excerpt.frequency
        excerpt = self.excerpt
        if frequency != excerpt.frequency:
            if not whole_periods(self.record, frequency):
                return None
            excerpt = take_excerpt(self.record, frequency)
        try:
            waves = self.solve(case)
        except SpicebenchError:
            return None
        if waves is None or any(pair.signal not in waves for pair in self.pairs):
            return None
        patterns = patterns_of(waves, frequency, excerpt.step)
        return replace(self, case=case, excerpt=excerpt, patterns=patterns)

    def with_factors(self, factors: dict[str, float]) -> "Trial":
        signals = {
            name: x / factors[name] if name in factors else x for name, x in self.record.signals.items()
        }
        return replace(
            self, record=Waveforms(self.record.time, signals), excerpt=self.excerpt.divided(factors)
        )

    def with_edges_in_place(self) -> "Trial":
        """Without the allowance for an edge that is one of the file's steps early or late."""
        patterns = {name: replace(pattern, window=NARROWEST) for name, pattern in self.patterns.items()}
        return replace(self, patterns=patterns)
