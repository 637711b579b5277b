"""What the simulation needs to know about a case, and what it gives back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from spicebench.simulation.own_template import OwnTemplate
from spicebench.simulation.settings import Settings
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State


@dataclass(frozen=True)
class Parameter:
    """A `.param` line of the deck."""

    value: float
    comment: str
    steps: tuple[tuple[float, float], ...] = ()
    """Later values, as (time, value). Resistors, sources, EMFs and current sinks can follow them."""


@dataclass(frozen=True)
class WholeSteps:
    """Lets a controller's run go from a gate's edge straight to a whole step, with no control of its error.

    Only for a circuit of transistors whose time constants are all known, and long: see `if_resolved`.
    """

    smooth: tuple[str, ...]
    """The signals that never jump, and have corners only at edges: over a step they are parabolas."""
    one_way: tuple[str, ...] = ()
    """The inductors' currents that a diode stops at zero."""
    least_steps: int = 1
    """In a period of the carrier, where there is one."""

    def if_resolved(self, frequency: float, *time_constants: float) -> "WholeSteps | None":
        """Itself, if each of these (s) lasts ten of the usual steps or more."""
        return self if min(time_constants) * frequency * Circuit.steps_per_period >= 10 else None


@dataclass(frozen=True)
class Circuit:
    template: str
    """A file in `netlist_templates`."""
    frequency: float
    parameters: Mapping[str, Parameter]
    voltage: float
    """The peak working voltage, which scales tolerances and the valves' resistances (V)."""
    current: float
    """The working current, likewise (A)."""
    context: Mapping[str, Any] = field(default_factory=dict)
    """The template's other variables: whatever shapes the circuit and is not a `.param`."""
    title: str = ""
    """The user's text; it only ever appears in a comment."""
    time_constants: Mapping[str, float] | None = None
    """Upper bounds (s) for the inductors and capacitors that may take over a period to settle.

    With None, or an infinite bound, the search for the steady state measures how slow the circuit is.
    """
    start: State = field(default_factory=State)
    """The state at t = 0: a first guess for a steady state, or the start of a timed run."""
    steps_per_period: int = 720
    truncation: float = 1.0
    """Scales the error that ngspice allows in a step: for a surge that is small beside a stored charge."""
    instants: tuple[float, ...] = ()
    """Where valves are expected to switch by themselves (deg). Steps are short there; nothing is switched."""
    sizes: Mapping[str, float] = field(default_factory=dict)
    """The scale of each inductor's current or capacitor's voltage that is far below the working one."""
    whole_steps: WholeSteps | None = None
    own: OwnTemplate | None = None
    """A user's template, which then stands for `template`."""


@dataclass(frozen=True)
class Simulation:
    waves: Waveforms
    """The whole periods to measure. They start at a multiple of the period."""
    periods: int
    """How many periods ngspice ran in all, rounded up."""
    seconds: float
    """The wall time spent in ngspice."""
    drift: float
    """How far the state is from repeating itself, as a fraction of its scale."""
    start: State = field(default_factory=State)
    """The state at the start of `waves`."""
    history: Waveforms | None = None
    """For a timed run, its whole course, thinned where it is long."""
    messages: tuple[str, ...] = ()
    valve_loss: float = 0.0
    """The power lost in the resistance that stands for none in conducting valves (W)."""
    circuit: Circuit | None = None
    """The circuit as it was last run: its scales and steps may have been corrected."""
    pulses: int = 1
    """`waves` is this many copies of the one pulse that ngspice ran."""
    settings: Settings = field(default_factory=Settings)
    replay: Callable[[], str] | None = None
    """For a timed run, writes the deck that replays its gates."""
