"""Renders a circuit's template, and sets it in the frame that makes it a deck."""

from collections.abc import Mapping

from spicebench.errors import InputError
from spicebench.simulation.circuit import Circuit
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.decks.own.body import own_body
from spicebench.simulation.decks.own.names import check_names
from spicebench.simulation.decks.symmetry import symmetry_of
from spicebench.simulation.decks.templating import bundled_environment
from spicebench.simulation.settings import Settings


def render(
    circuit: Circuit,
    settings: Settings,
    *,
    cycles: float = 1,
    driven: bool = False,
    gate_sources: Mapping[str, str] | None = None,
    stand_alone: bool = False,
    measured: int = 1,
    notes: tuple[str, ...] = (),
) -> Deck:
    """The deck for `cycles` periods. A stand-alone one prints its figures over the last `measured` ones."""
    deck = Deck(circuit, settings, driven, gate_sources or {})
    environment = bundled_environment()
    if circuit.own:
        deck, body = own_body(deck, circuit.own)
    else:
        body = environment.get_template(circuit.template).render(circuit.context, deck=deck)
    deck.body = body.strip()
    chokes = {f"l{name.lower()}#branch": next(iter(store.terms)) for name, store in deck.stores.items()}
    for name, terms in deck.signals.items():
        deck.signals[name] = {chokes.get(vector, vector): weight for vector, weight in terms.items()}
    stuck = [p.comment for name, p in circuit.parameters.items() if p.steps and name not in deck.followed]
    if stuck:
        raise InputError(
            f"an event changes a value that must stay fixed during a run: {stuck[0]}. "
            "Events can change resistances, source voltages, EMFs and constant currents."
        )
    if settings.one_pulse and deck.symmetric and not stand_alone:
        deck.symmetry = symmetry_of(deck.roles)
        cycles = 1 / deck.symmetry.pulses
    deck.text = environment.get_template("frame.cir.j2").render(
        circuit.context,
        deck=deck,
        circuit=circuit,
        settings=settings,
        body=deck.body,
        cycles=cycles,
        stand_alone=stand_alone,
        measured=measured,
        notes=notes,
    )
    if circuit.own:
        check_names(deck, circuit.own)
    return deck
