"""A timed run as plain data: what the worker is sent, and what it sends back. See native/plan.h."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from spicebench.waveforms.record import Array

NATIVE = Path(__file__).resolve().parent / "native"

MOST_EDGES = 200_000
"""Of the gates, in a run that can be replayed. One more is recorded, to show that there were more."""


@dataclass(frozen=True)
class Input:
    name: str
    """A signal, or else a parameter."""
    lowest: float = 0.0
    step: float = 0.0
    """One count of the ADC; 0 for an input that is not converted."""
    top_code: float = 0.0
    counts: bool = False


@dataclass(frozen=True)
class Firing:
    """When a thyristor is gated, in degrees: from `offset + gain * alpha` after `natural`, for `width`."""

    natural: float = 0.0
    offset: float = 0.0
    gain: float = 1.0
    width: float = 0.0
    last: float = math.inf
    """The gate is never held past this, counted from `natural`."""


@dataclass(frozen=True)
class Drive:
    """How one gate follows the controller's outputs."""

    name: str
    source: str
    kind: Literal["IDLE", "LEVEL", "DUTY", "ANGLE", "ANALOGUE"] = "IDLE"
    output: int = 0
    inverted: bool = False
    partner: int = -1
    firing: Firing = Firing()


@dataclass(frozen=True)
class Plan:
    deck: str
    duration: float
    period: float
    max_step: float
    signals: Mapping[str, Mapping[str, float]]
    """Each as a weighted sum of ngspice's vectors."""
    continuous: frozenset[str]
    """The signals that cannot jump."""
    valves: tuple[tuple[str, str | None], ...]
    """The current and voltage of each valve whose own switching is found within a step.

    With no voltage, only its turn-off is.
    """
    valve_drop: float
    leakage: float
    """The most current that a blocking valve carries (A)."""
    drives: tuple[Drive, ...]
    kept_periods: int
    """How many of the last whole periods to keep at full resolution."""
    beat: int
    """After how many periods the samples fall at the same angles again."""
    link: bytes
    """The link's native half, compiled."""
    resumption: Literal["NEVER", "AFTER_SAMPLES", "AFTER_EDGES"] = "NEVER"
    """Which breakpoints are followed by a whole step. See native/steps.c."""
    controller: bytes | None = None
    sample_time: float = 0.0
    carrier_period: float = 0.0
    dead_time: float = 0.0
    delay: int = 0
    inputs: tuple[Input, ...] = ()
    outputs: tuple[str, ...] = ()
    probes: tuple[str, ...] = ()
    parameters: Mapping[str, float] = field(default_factory=dict)
    changes: tuple[tuple[float, str, float], ...] = ()
    """Time, parameter and new value, in order of time."""

    @property
    def periods(self) -> int:
        return whole_periods(self.duration, self.period)

    @property
    def columns(self) -> list[str]:
        """Those of a recorded row, after the time."""
        return [*self.signals, *(gate_signal(drive.name) for drive in self.drives), *self.probes]


@dataclass(frozen=True)
class Recording:
    rows: Array
    """The kept periods at full resolution, or the whole run if that is short. One column a point."""
    course: Array | None
    """The whole run as means over equal parts, where `rows` does not hold it."""
    means: Array
    """Of each signal (across) in each period (down)."""
    rms: Array
    fundamentals: Array
    """Their rms values."""
    edges: Array
    """Time, gate and new level, one row an edge."""
    last_read: Mapping[str, float]
    """When the controller last had each parameter (s); negative for never."""
    samples: int
    seconds: float


def gate_signal(gate: str) -> str:
    return f"gate_{gate.lower()}"


def whole_periods(duration: float, period: float) -> int:
    """A duration such as 0.3333 s at 60 Hz falls short of the last one; rounding in the division does not."""
    return math.floor(duration / period + 1e-9)
