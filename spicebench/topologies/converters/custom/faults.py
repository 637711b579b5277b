"""Where a case and its template do not fit each other."""

import re
from collections.abc import Iterator

from spicebench.case.problems import suggestion
from spicebench.case.rectifier import RectifierCase
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.decks.own.cards import cards_of
from spicebench.topologies.converters.custom.keys import OwnCase
from spicebench.topologies.converters.custom.statistics import split_statistic
from spicebench.topologies.converters.custom.survey import Survey


def mismatches(case: OwnCase, found: Survey) -> Iterator[str]:
    """Each makes the case unusable."""
    deck = found.deck
    signals = [name.lower() for name in deck.signals]
    for name in case.named_quantities:
        if name not in case.QUANTITIES and (parts := split_statistic(name)) and parts[0] not in signals:
            yield f"{name} needs the undeclared signal {parts[0]}. {suggestion(parts[0], signals)}"
    if not case.controller and any(card.words[-1] == "external" for card in cards_of(deck.body)):
        yield "its switches need a controller. Add a `controller` section to the case."
    if not isinstance(case, RectifierCase):
        return
    if case.source.rms and case.PHASES == 1 and "v_supply_c" in signals:
        yield "it has three phases, where source.voltage is ambiguous. Write line_voltage or phase_voltage."
    if case.PHASES == 3 and "v_supply" in signals and "v_supply_a" not in signals:
        yield "it has one phase, but the case gives a three-phase voltage. Write source.voltage."
    if case.source.frequency is None and deck.stores and not found.unchanged:
        yield "its inductors and capacitors depend on the frequency. Add source.frequency to the case."
    for name, state in case.replace.items():
        done = deck.valves.get(name) == "diode" if state == "diode" else f"* {name} is open" in deck.body
        if not done:
            yield f"replace.{name} changes nothing. Name a valve that the template makes with valve()."


def unused_values(case: OwnCase, deck: Deck) -> list[str]:
    """What the case gives, and neither the deck nor the template reads."""
    assert deck.circuit.own is not None
    reading = [
        card.text.partition("=")[2] if card.kind == ".param" else card.text for card in cards_of(deck.text)
    ]
    jinja = [tag for _, text in deck.circuit.own.files for tag in re.findall(r"(?s)\{[{%].*?[%}]\}", text)]
    words = set(re.findall(r"\w+", " ".join([*reading, *jinja]).lower()))
    unused = [
        f"{name} ({parameter.comment.partition(' (')[0]})"
        for name, parameter in deck.circuit.parameters.items()
        if parameter.value and name.lower() not in words and not (name == "alpha" and deck.driven)
    ]
    if case.value_at("freewheel") and "DF" not in deck.valves and "freewheel" not in words:
        unused.append("freewheel")
    return unused
