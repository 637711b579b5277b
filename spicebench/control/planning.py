"""From a case to the plan of its timed run."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from spicebench.case.controller import Controller
from spicebench.case.model import Case
from spicebench.control.compiler.compiling import controller_library
from spicebench.control.compiler.sources import find_sources
from spicebench.control.firing import firing_laws
from spicebench.control.link.library import link_library
from spicebench.control.link.plan import Drive, Plan, whole_periods
from spicebench.control.schedule import ALPHA, Build, command_changes, last_event, scheduled_circuit
from spicebench.control.settling import most_measured
from spicebench.control.wiring import wire_inputs, wire_open_loop, wire_outputs
from spicebench.errors import InputError
from spicebench.simulation.circuit import Circuit
from spicebench.simulation.decks.deck import Deck, Terms
from spicebench.simulation.decks.rendering import render
from spicebench.simulation.settings import PLAIN
from spicebench.simulation.steady.scales import CONDUCTING

LONGEST_BEAT = 6
FEW_PULSES = 50
"""In a period. With fewer, the part of a pulse that a period cuts off shows in its mean and fundamental."""
MOST_STEPS = 20_000_000
"""Of the longest step, or of carrier periods, in one run. That many take about a quarter of an hour."""


def plan_run(case: Case, build: Build, allow_code: bool, refine: float = 1.0) -> tuple[Plan, Deck]:
    """Nothing is compiled until all of the case has been found usable. `refine` multiplies the steps."""
    controller = case.controller
    sources = find_sources(case, allow_code) if controller else None
    circuit = scheduled_circuit(case, build)
    duration, period = case.duration or 0.0, 1 / circuit.frequency
    deck = render(circuit, PLAIN, cycles=duration / period, driven=True)
    firing = firing_laws(case, build, deck.gates)
    drives = wire_outputs(controller, deck, firing) if controller else wire_open_loop(deck, firing)
    inputs = wire_inputs(controller, deck) if controller else ()
    whole = circuit.whole_steps if controller and _legs_driven_whole(drives) else None
    max_step = period / (circuit.steps_per_period * refine)
    if controller and whole:
        pulses = whole.least_steps if any(drive.kind == "DUTY" for drive in drives) else 0
        max_step = 1 / max(Circuit.steps_per_period / period, pulses / controller.carrier_period)
    if controller:
        max_step = min(max_step, controller.sample_time, controller.max_step or max_step)
    if duration / min(max_step, controller.carrier_period if controller else max_step) > MOST_STEPS:
        raise InputError(
            f"a run of {duration:g} s would take over {MOST_STEPS:,} steps, which is the limit. "
            "Shorten the duration, or check the units of duration, sample_time and carrier."
        )
    quiet = whole_periods(duration, period) - first_quiet_period(case, period)
    beat = _beat(controller, period, quiet) if controller else 1
    plan = Plan(
        deck=deck.text,
        duration=duration,
        period=period,
        max_step=max_step,
        signals=recorded_signals(deck),
        continuous=stored_signals(deck).union(*((whole.smooth, whole.one_way) if whole else ())),
        valves=tuple((name, None) for name in whole.one_way) if whole else _valves(deck),
        valve_drop=circuit.parameters["vdrop"].value if deck.has("vdrop") else 0.0,
        leakage=CONDUCTING * circuit.current,
        drives=drives,
        inputs=inputs,
        kept_periods=beat * most_measured(quiet // beat),
        beat=beat,
        changes=command_changes(case),
        parameters={ALPHA: getattr(case, ALPHA, None) or 0.0},
        link=link_library(),
    )
    if controller and sources:
        variables = [None if name in controller.outputs else name for name in controller.probes]
        plan = replace(
            plan,
            controller=controller_library(sources, variables),
            resumption="AFTER_EDGES" if whole else "NEVER" if has_transistors(deck) else "AFTER_SAMPLES",
            sample_time=controller.sample_time,
            carrier_period=controller.carrier_period,
            dead_time=controller.dead_time,
            delay=controller.delay,
            outputs=controller.outputs,
            probes=controller.probes,
            parameters=controller.parameters,
        )
    return plan, deck


def _legs_driven_whole(drives: Sequence[Drive]) -> bool:
    """Whether each leg follows one output, and so is never left to its diodes but for the dead time."""
    pairs = ((drive, drives[drive.partner]) for drive in drives if drive.partner >= 0)
    return all(one.inverted != other.inverted for one, other in pairs)


def _valves(deck: Deck) -> tuple[tuple[str, str], ...]:
    pairs = ((f"i_{name.lower()}", f"v_{name.lower()}") for name in deck.valves)
    return tuple(pair for pair in pairs if set(pair) <= deck.signals.keys())


def has_transistors(deck: Deck) -> bool:
    return any(gate.natural is None and not gate.analogue for gate in deck.gates.values())


def _beat(controller: Controller, period: float, periods: int) -> int:
    """Sampling every millisecond at 60 Hz repeats after three periods, and so can the circuit at best.

    Few pulses that never repeat are grouped by the number of periods after which they most nearly do.
    """
    counts = period / controller.sample_time, period / controller.carrier_period
    beats = range(1, max(min(LONGEST_BEAT, periods // 4), 1) + 1)
    if exact := next((n for n in beats if all(is_whole(n * x) for x in counts)), None):
        return exact
    pulses = min(counts)
    return Fraction(pulses).limit_denominator(beats[-1]).denominator if pulses < FEW_PULSES else 1


def is_whole(count: float) -> bool:
    return abs(count - round(count)) < 1e-6


def first_quiet_period(case: Case, period: float) -> int:
    """The first whole period after the last event, counted from 0."""
    return -whole_periods(-last_event(case), period)


def recorded_signals(deck: Deck) -> dict[str, Terms]:
    """Their names do not depend on the deck's settings, but their vectors do."""
    return {**deck.signals, **hidden_stores(deck)}


def stored_signals(deck: Deck) -> frozenset[str]:
    """The recorded signals that are an inductor's current or a capacitor's voltage."""
    stores = [store.terms for store in deck.stores.values()]
    return frozenset(name for name, terms in recorded_signals(deck).items() if terms in stores)


def hidden_stores(deck: Deck) -> dict[str, Terms]:
    """The inductors and capacitors that no signal shows. They too must settle."""
    return {
        f"{'i_L' if store.unit == 'A' else 'v_C'}{name}": store.terms
        for name, store in deck.stores.items()
        if store.terms not in deck.signals.values()
    }
