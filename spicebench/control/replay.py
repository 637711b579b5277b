"""A deck for plain `ngspice -b`, with the gates as they were recorded in a run."""

from dataclasses import replace

import numpy as np

from spicebench.control.link.plan import MOST_EDGES, Plan
from spicebench.errors import InputError
from spicebench.simulation.decks.deck import STEP_EDGE, Deck
from spicebench.simulation.decks.rendering import render
from spicebench.simulation.settings import Settings
from spicebench.waveforms.record import Array


def replayed(plan: Plan, deck: Deck, edges: Array, settings: Settings) -> str:
    notes, sources = ["Run this with `ngspice -b FILE`."], {}
    if plan.controller or plan.changes:
        if len(edges) > MOST_EDGES:
            raise InputError(
                f"a deck can replay at most {MOST_EDGES:,} gate edges, and this run makes that many "
                f"in {edges[-1, 0]:.3g} s. For a deck, give a shorter duration."
            )
        for index, drive in enumerate(plan.drives):
            own = edges[edges[:, 1] == index]
            sources[drive.name] = _piecewise_linear(own, plan, in_leg=drive.partner >= 0)
        kind = "closed-loop" if plan.controller else "timed"
        notes += [
            f"This deck replays the gates that were recorded in a {kind} run.",
            "It holds no controller: if you change a value, the gates will not respond.",
        ]
    steps = max(round(plan.period / plan.max_step), deck.circuit.steps_per_period)
    return render(
        replace(deck.circuit, steps_per_period=steps),
        replace(settings, refine=1.0),
        cycles=plan.periods,
        driven=bool(sources),
        gate_sources=sources,
        stand_alone=True,
        measured=plan.kept_periods if plan.controller else 1,
        notes=tuple(notes),
    ).text


def _piecewise_linear(edges: Array, plan: Plan, in_leg: bool) -> str:
    """A source that makes each recorded edge, four corners to a line.

    A switch conducts all along its gate's ramps. So in a leg, a fall ends where its partner's rise starts.
    """
    times, levels = edges[:, 0], edges[:, 2]
    gaps = np.diff(times, prepend=-np.inf, append=np.inf)
    longest = min(STEP_EDGE * plan.period, plan.max_step / 100)
    rises = np.minimum(longest, np.minimum(gaps[:-1], gaps[1:]) / 3)
    corners, before = ["0 0"], 0.0
    for time, level, rise in zip(times, levels, rises, strict=True):
        start = time - rise if in_leg and level < before else time
        corners += [f"{start:.12g} {before:.9g}", f"{start + rise:.12g} {level:.9g}"]
        before = level
    return "pwl(" + "\n+ ".join(" ".join(corners[i : i + 4]) for i in range(0, len(corners), 4)) + ")"
