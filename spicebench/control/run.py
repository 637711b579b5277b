"""Simulates a case for its duration, with its controller and its events."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from spicebench.case.model import Case
from spicebench.control.link.plan import Plan, Recording
from spicebench.control.link.supervisor import supervise
from spicebench.control.planning import first_quiet_period, hidden_stores, plan_run, recorded_signals
from spicebench.control.schedule import Build
from spicebench.control.settling import Settled, judge
from spicebench.errors import InputError, SimulationError
from spicebench.simulation.circuit import Simulation
from spicebench.simulation.deck import STEP_EDGE, Deck, render
from spicebench.simulation.glitches import without_glitches
from spicebench.simulation.ngspice import Aborted
from spicebench.simulation.settings import LADDER, PLAIN, Settings
from spicebench.waveforms.record import Array, Waveforms

MOST_REPLAYED_EDGES = 200_000
NOTICEABLE_SCATTER = 0.005
MOMENT = 2e-5
"""Points closer than this share of a period stand for the same instant."""


def timed_run(case: Case, build: Build, allow_code: bool = False) -> Simulation:
    """The last whole periods and the whole course. Raises SimulationError unless the run has settled."""
    plan, deck = plan_run(case, build, allow_code)
    quiet = first_quiet_period(case, plan.period)
    if plan.periods - quiet < 2:
        raise SimulationError(
            f"the run is too short to show that it has settled: that takes two whole periods"
            f"{' after the last event' if case.events else ''}. "
            f"Give a duration of at least {(quiet + 2) * plan.period:.4g} s."
        )
    recording, printed, settings = _record(plan, deck)
    _require_changes_seen(plan, recording)
    settled = _settled(plan, deck, recording, quiet)
    kept = _waveforms(plan, deck, recording.rows)
    waves = kept.between((plan.periods - settled.periods) * plan.period, plan.periods * plan.period)
    if deck.valves:
        # Thyristors that the link fires leave the same glitches as those of an open-loop deck.
        waves = without_glitches(
            _clear_of_zeros(waves, plan.period), replace(deck, driven=_has_transistors(deck))
        )
    return Simulation(
        waves=waves.as_straight_lines() if _has_transistors(deck) else waves,
        periods=plan.periods,
        seconds=recording.seconds,
        drift=settled.drift,
        history=kept if recording.course is None else _waveforms(plan, deck, recording.course),
        messages=tuple(_messages(plan, recording, waves, settled, printed)),
        circuit=deck.circuit,
        settings=settings,
        replay=partial(_replay, plan, deck, recording.edges, settings),
    )


def replay_deck(case: Case, build: Build, allow_code: bool = False) -> str:
    """A deck for plain `ngspice -b`, with the gates as they were recorded in a run."""
    plan, deck = plan_run(case, build, allow_code)
    if plan.periods < 1:
        raise InputError(f"the duration is less than the period of {plan.period:.4g} s. Give a longer one.")
    if not (plan.controller or plan.changes):
        return _replay(plan, deck, np.empty((0, 3)), _ladder(plan, deck)[0])
    recording, _, settings = _record(plan, deck)
    return _replay(plan, deck, recording.edges, settings)


def _replay(plan: Plan, deck: Deck, edges: Array, settings: Settings) -> str:
    notes, sources = ["Run this with `ngspice -b FILE`."], {}
    if plan.controller or plan.changes:
        if len(edges) > MOST_REPLAYED_EDGES:
            raise InputError(
                f"a deck can replay at most {MOST_REPLAYED_EDGES:,} gate edges, and this run makes that many "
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
    steps = round(plan.period / plan.max_step)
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


def _clear_of_zeros(waves: Waveforms, period: float) -> Waveforms:
    """Gives the first and last points the values of their neighbours, if those are only a moment away.

    They lie exactly on a zero of the supply, where every diode takes a share of the current for no time.
    """
    index = np.arange(len(waves.time))
    for end, inner in ((0, 1), (-1, -2)):
        if abs(waves.time[end] - waves.time[inner]) < MOMENT * period:
            index[end] = index[inner]
    return Waveforms(waves.time, {name: x[index] for name, x in waves.signals.items()})


def _has_transistors(deck: Deck) -> bool:
    return any(gate.natural is None and not gate.analogue for gate in deck.gates.values())


def _ladder(plan: Plan, deck: Deck) -> tuple[Settings, ...]:
    """Settings to try in turn. The link finds switching instants itself, so no tight error limit has to.

    An open-loop run keeps that limit all the same: it is short, and may be held against the exact solution.
    """
    first = replace(LADDER[0], trtol=1) if plan.controller else LADDER[0]
    return (first, *LADDER[1:], PLAIN) if deck.valves else (PLAIN, LADDER[1])


def _record(plan: Plan, deck: Deck) -> tuple[Recording, str, Settings]:
    """The recording, the controller's last printed line, and the first settings that reached the end."""
    plan = replace(plan, edge_limit=MOST_REPLAYED_EDGES + 1)
    for settings in _ladder(plan, deck):
        tried = render(deck.circuit, settings, cycles=plan.duration / plan.period, driven=True)
        # Stopping where a valve's voltage is all but zero can itself be what ngspice fails on.
        watched = () if settings is PLAIN else plan.valves
        attempt = replace(plan, deck=tried.text, signals=recorded_signals(tried), valves=watched)
        try:
            recording, printed = supervise(attempt)
        except Aborted as error:
            failure = error
            continue
        if not np.isfinite(recording.rms).all():
            raise SimulationError("the run gave values that are not finite.")
        return recording, printed, settings
    raise failure


def _require_changes_seen(plan: Plan, recording: Recording) -> None:
    for time, name, _ in plan.changes if plan.controller else ():
        if recording.last_read[name] < time - plan.sample_time / 2:
            raise InputError(
                f"the event at {time:g} s changes the parameter {name}, but the controller does not read it "
                f"after that. List {name} in controller.inputs, or read it at every sample."
            )


def _settled(plan: Plan, deck: Deck, recording: Recording, first: int) -> Settled:
    def in_beats(values: Array) -> dict[str, Array]:
        whole = values[first + (plan.periods - first) % plan.beat :]
        beats = whole.reshape(-1, plan.beat, len(plan.signals)).mean(axis=1)
        return dict(zip(plan.signals, beats.T, strict=True))

    statistics = {"mean": recording.means, "rms": recording.rms, "fundamental": recording.fundamentals}
    values = {statistic: in_beats(each) for statistic, each in statistics.items()}
    sizes = _sizes({name: float(x[-1]) for name, x in values["rms"].items()}, deck)
    # Under transistors, chopped signals and the ripple of currents wander for ever: judge what is stored.
    chopped = _has_transistors(deck) and bool(deck.stores)
    series = {}
    for name in (name for name in plan.signals if name in plan.continuous or not chopped):
        for statistic, each in values.items():
            if not (chopped and statistic == "rms" and name.startswith("i_")):
                series[name, statistic] = each[name] / sizes[name]
    settled = judge(series)
    return replace(settled, periods=settled.periods * plan.beat)


def _sizes(rms: dict[str, float], deck: Deck) -> dict[str, float]:
    """A signal that should be nothing, such as a neutral current, is judged against its neighbours."""
    sizes: dict[str, float] = {}
    for kind, scale in (("v_", deck.circuit.voltage), ("i_", deck.circuit.current), ("", 1.0)):
        alike = {name: value for name, value in rms.items() if name.startswith(kind) and name not in sizes}
        least = max(0.2 * max(alike.values(), default=0.0), 1e-3 * scale)
        sizes |= {name: max(value, least) for name, value in alike.items()}
    return sizes


def _waveforms(plan: Plan, deck: Deck, rows: Array) -> Waveforms:
    hidden = hidden_stores(deck)
    return Waveforms(rows[0], {n: x for n, x in zip(plan.columns, rows[1:], strict=True) if n not in hidden})


def _messages(
    plan: Plan, recording: Recording, waves: Waveforms, settled: Settled, printed: str
) -> Iterator[str]:
    if settled.scatter > NOTICEABLE_SCATTER:
        yield f"The run does not repeat exactly: its last periods differ by {100 * settled.scatter:.1f} %."
    for each in plan.inputs:
        highest = each.lowest + each.step * (each.top_code + 1)
        x = waves.signals.get(each.name)
        if each.step and x is not None and not each.lowest - each.step <= x.min() <= x.max() <= highest:
            yield (
                f"The ADC clips {each.name}: it runs from {x.min():.4g} to {x.max():.4g}, and its range in "
                f"controller.adc is {each.lowest:.4g} to {highest:.4g}."
            )
    if plan.controller and (unread := [name for name, time in recording.last_read.items() if time < 0]):
        yield f"The controller never read these parameters, so they had no effect: {', '.join(unread)}."
    if idle := [drive.name for drive in plan.drives if drive.kind == "IDLE"]:
        yield f"No output drives these gates, so they stayed off: {', '.join(idle)}."
    if printed:
        yield f"The controller last printed: {printed}"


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
