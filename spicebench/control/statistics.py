"""Chooses what a timed run must show to have settled: which statistics of which signals, over what."""

from dataclasses import replace

from spicebench.control.link.plan import Plan, Recording
from spicebench.control.planning import FEW_PULSES, has_transistors, is_whole, stored_signals
from spicebench.control.settling import Settled, judge
from spicebench.errors import SimulationError
from spicebench.simulation.decks.deck import Deck
from spicebench.waveforms.record import Array


def require_settled(plan: Plan, deck: Deck, recording: Recording, first: int) -> Settled:
    """Judges the periods from `first` on. Raises SimulationError unless they have settled."""

    def in_beats(values: Array) -> dict[str, Array]:
        whole = values[first + (plan.periods - first) % plan.beat :]
        beats = whole.reshape(-1, plan.beat, len(plan.signals)).mean(axis=1)
        return dict(zip(plan.signals, beats.T, strict=True))

    statistics = {"mean": recording.means, "rms": recording.rms, "fundamental": recording.fundamentals}
    values = {statistic: in_beats(each) for statistic, each in statistics.items()}
    sizes = _sizes({name: float(x[-1]) for name, x in values["rms"].items()}, deck)
    # Under transistors, chopped signals and the ripple of currents wander for ever: judge what is stored.
    chopped = has_transistors(deck) and bool(deck.stores)
    judged = stored_signals(deck) if chopped else plan.signals
    series = {
        (name, statistic): each[name] / sizes[name]
        for name in sorted(judged)
        for statistic, each in values.items()
        if not (chopped and statistic == "rms" and name.startswith("i_"))
    }
    try:
        settled = judge(series)
    except SimulationError as error:
        raise SimulationError(f"{error}{_stray_pulses(plan)}") from None
    return replace(settled, periods=settled.periods * plan.beat)


def _stray_pulses(plan: Plan) -> str:
    """A cause that no duration removes."""
    if not plan.controller:
        return ""
    pulses = plan.period / max(plan.sample_time, plan.carrier_period)
    if pulses >= FEW_PULSES or is_whole(plan.beat * pulses):
        return ""
    return (
        f" A period holds {pulses:.5g} pulses or samples, so they fall differently in each, which may be "
        f"the cause. At {max(round(pulses), 1) / plan.period:.8g} Hz they would repeat."
    )


def _sizes(rms: dict[str, float], deck: Deck) -> dict[str, float]:
    """A signal that should be nothing, such as a neutral current, is judged against its neighbours."""
    sizes: dict[str, float] = {}
    for kind, scale in (("v_", deck.circuit.voltage), ("i_", deck.circuit.current), ("", 1.0)):
        alike = {name: value for name, value in rms.items() if name.startswith(kind) and name not in sizes}
        least = max(0.2 * max(alike.values(), default=0.0), 1e-3 * scale)
        sizes |= {name: max(value, least) for name, value in alike.items()}
    return sizes
