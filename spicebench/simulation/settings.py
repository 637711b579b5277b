"""ngspice's numerical settings, and the safer ones that a failed run falls back on."""

from dataclasses import dataclass, replace
from typing import Literal


@dataclass(frozen=True)
class Settings:
    on: float = 2e-7
    """A conducting valve's resistance, over the circuit's impedance scale."""
    off: float = 5e6
    """A blocking valve's resistance, likewise."""
    damping: float = 3e5
    """The resistance across a line inductance, over its reactance; up to twenty times less for a large one.

    ngspice pivots on it, and the rounding error in a current grows with its ratio to a conducting valve's.
    """
    noise: float = 1e-13
    """The valve voltage that is taken for rounding error, over the voltage scale."""
    edge: float = 1e-6
    """The rise time of a gate, in periods."""
    trtol: float = 0.05
    pivrel: float = 1e-12
    """ngspice orders its pivots once, with every valve open. Only the diagonal suits every other state."""
    chokes: Literal["all", "undamped", "none"] = "undamped"
    """Which inductors are written as integrators, to keep that order sound. See `models/choke.cir.j2`."""
    stray: float = 1e-6
    """A valve's stray capacitance times its blocking resistance, in periods.

    Valves that switch in one step can flip each other for ever; this lets a short step part them.
    """
    reltol: float = 1e-3
    refine: float = 1.0
    """Multiplies the number of steps in a period."""
    one_pulse: bool = False
    """Where the deck is symmetric, one pulse is run, and the rest of the period is made from it."""


ONE_PULSE = (Settings(one_pulse=True),)
"""Tried first, and only where an exact solution will bear the result out."""

LADDER = (
    Settings(),
    Settings(on=7e-7, off=3e6, damping=1e5, noise=2e-12, edge=2e-6, stray=2e-6, refine=1.37),
    Settings(pivrel=1e-3, refine=1.19),
    Settings(on=1e-6, off=1e6, damping=1e5, noise=1e-12, pivrel=1e-25, chokes="all", stray=0, refine=1.71),
    Settings(on=1e-6, off=1e6, damping=3e3, noise=0, edge=1e-5, trtol=7, pivrel=1e-3, stray=0, refine=4.1),
)
"""Tried in turn. Uneven step counts keep a retry from landing on the instant that failed."""

FINER = (
    (replace(LADDER[2], refine=2.1),),
    (Settings(damping=2e6, refine=3.1), replace(LADDER[1], damping=1e6, refine=3.3)),
    (replace(LADDER[1], refine=6.1), replace(LADDER[3], refine=6.3)),
)
"""Ladders for a run that was not accurate enough: other pivots, then less damping, then less rounding."""

FINER_IN_TIME = ((Settings(refine=4),),)
"""Likewise for a timed run, which has a ladder of its own and takes only `refine` from this."""

PLAIN = Settings(on=1e-6, off=1e6, damping=1e3, noise=1e-14, trtol=7, pivrel=1e-3, chokes="none", stray=0)
"""The quickest: for long runs whose switching instants are breakpoints already."""
