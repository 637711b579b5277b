"""The outcome of holding a waveform file against a simulation."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from spicebench.waveforms.record import Waveforms


def percent(fraction: float) -> str:
    return f"{100 * fraction:.{2 if fraction < 0.1 else 1 if fraction < 1 else 0}f} %"


@dataclass(frozen=True)
class SignalMatch:
    """One column of the file, held against one simulated signal."""

    column: str
    signal: str
    matched_by: str
    """`map`, `name` or `shape`."""
    error: float
    """The waveform error, as a fraction of the signal's rms."""
    tolerance: float
    noise: float
    """The rms of the column's noise, as a fraction of the signal's rms."""
    ripple_error: float = 0.0
    """The error without its mean, as a fraction of the rms of the signal's ripple."""
    ripple_tolerance: float = 1.0

    @property
    def holds(self) -> bool:
        return self.error <= self.tolerance and self.ripple_error <= self.ripple_tolerance

    @property
    def complaint(self) -> str:
        if self.error > self.tolerance:
            return (
                f"Column {self.column} differs from {self.signal} by {percent(self.error)} "
                f"(tolerance {percent(self.tolerance)})."
            )
        return (
            f"The ripple of column {self.column} differs from that of {self.signal} by "
            f"{percent(self.ripple_error)} (tolerance {percent(self.ripple_tolerance)})."
        )


@dataclass(frozen=True)
class Comparison:
    file: str
    layout: str
    periods: int
    """How many whole periods of the file were used."""
    step: float
    """The file's usual one (periods)."""
    shift: float
    """The simulation's phase at the file's time zero (degrees)."""
    signals: tuple[SignalMatch, ...]
    unused: tuple[str, ...]
    """The columns that were matched to no signal."""
    waveforms: Waveforms
    """The file's last period, on the simulation's time axis and under the signals' names."""
    quantities: Mapping[str, float]
    """Measured on the file's waveforms."""
    warnings: tuple[str, ...] = ()
    diagnosis: tuple[str, ...] = ()
    """Why the waveforms differ, where a cause reproduces the file."""

    @property
    def holds(self) -> bool:
        return bool(self.signals) and all(match.holds for match in self.signals)

    @property
    def messages(self) -> tuple[str, ...]:
        mismatches = (match.complaint for match in self.signals if not match.holds)
        return (*self.warnings, *mismatches, *self.diagnosis)

    def to_json(self) -> dict[str, Any]:
        return {
            "file": self.file,
            "layout": self.layout,
            "holds": self.holds,
            "periods": self.periods,
            "shift": self.shift,
            "signals": {
                match.signal: {
                    "column": match.column,
                    "matched_by": match.matched_by,
                    "error": match.error,
                    "tolerance": match.tolerance,
                    "noise": match.noise,
                    "ripple_error": match.ripple_error,
                    "holds": match.holds,
                }
                for match in self.signals
            },
            "unused_columns": list(self.unused),
            "warnings": list(self.warnings),
            "diagnosis": list(self.diagnosis),
        }
