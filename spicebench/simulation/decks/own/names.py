"""Checks that the parameters, elements, models and nodes that a user's circuit names are there."""

import re
from collections import Counter
from collections.abc import Iterator

from spicebench.case.problems import nearest
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.decks.own.cards import Card, cards_of
from spicebench.simulation.own_template import OwnTemplate

_VARIABLE = re.compile(r"(?<![\w.])[a-z_]\w*(?!\w|\s*\()")
_PROBE = re.compile(r"\b[vi]\([^()]*\)")
_BUILT_IN = ("time", "temper", "hertz", "pi", "e")
_KEYS = {
    "vs": "source.voltage",
    "rs": "source.resistance",
    "ls": "source.inductance",
    "alpha": "alpha",
    "eload": "a load",
    "rload": "load.R",
    "lload": "load.L",
    "cload": "load.C",
    "iload": "load.I",
}


def check_names(deck: Deck, template: OwnTemplate) -> None:
    """Finds in a whole deck the slips that ngspice reports obscurely, or takes in silence."""
    whole, own = cards_of(deck.text), cards_of(deck.body)
    elements = [card for card in own if card.kind[0] != "." and not card.nested]
    for faults in (
        _parameter_faults(whole, own),
        _element_faults(whole, elements, template),
        _probe_faults(deck, elements),
    ):
        for word, text in faults:
            raise template.fault_at(word, text)


def _parameter_faults(whole: list[Card], own: list[Card]) -> Iterator[tuple[str, str]]:
    def assigned(cards: list[Card]) -> list[str]:
        return [name for card in cards for name in re.findall(r"\b(\w+)\s*=(?!=)", card.text.lower())]

    outer = assigned([card for card in whole if card.kind == ".param" and not card.nested])
    for name, times in Counter(outer).items():
        if times > 1:
            yield name, f"the parameter {name} is set twice, by the case or the deck and here. Rename one."
    known = {*_BUILT_IN, *assigned([card for card in whole if card.kind in (".param", ".subckt")])}
    for card in own:
        for expression in re.findall(r"\{([^{}]*)\}", card.text.lower()) if card.kind != ".func" else ():
            for name in sorted(set(_VARIABLE.findall(_PROBE.sub("", expression))) - known):
                close = None if name in _KEYS else nearest(name, outer)
                remedy = f"Add {_KEYS.get(name, 'it under `parameters`')} to the case."
                remedy = f"Did you mean {close}?" if close else remedy
                yield name, f"{card.name} needs the parameter {name}. {remedy}"


def _element_faults(
    whole: list[Card], elements: list[Card], template: OwnTemplate
) -> Iterator[tuple[str, str]]:
    subcircuits = {word for card in whole if card.kind == ".subckt" for word in card.words[1:2]}
    models = {word for card in whole if card.kind == ".model" for word in card.words[1:2]}
    seen = set()
    for card in elements:
        if card.name.lower() in seen:
            word = card.name if template.place_of(card.name) else card.name[1:]
            yield word, f"two elements are named {card.name}. Rename one."
        seen.add(card.name.lower())
        if card.kind == "x" and card.subcircuit not in subcircuits:
            yield card.name, f"there is no .subckt {card.subcircuit}. Define it, or call a macro."
        if card.kind in "dqmjsw" and models.isdisjoint(card.words[3:]):
            yield card.name, f"{card.name} names no .model of this template. Add one, or call a macro."
        if card.kind == "r" and (value := card.words[-1]).isidentifier() and value not in models:
            yield (
                card.name,
                f"{card.name} has no value. Write a number, or a parameter in braces: {{{value}}}.",
            )
    if not any({"0", "gnd"} & set(card.words[1:3]) for card in elements if not _is_gate(card)):
        yield (
            "0",
            "no part of the circuit is grounded. Name one of its nodes 0, or call load(), which grounds n.",
        )


def _is_gate(card: Card) -> bool:
    return card.words[1].startswith("g_")


def _probe_faults(deck: Deck, elements: list[Card]) -> Iterator[tuple[str, str]]:
    nodes = {word for card in elements for word in card.words[1:]}
    meters = [card.name.lower() for card in elements if card.kind in "vlehb"]
    for signal, terms in deck.signals.items():
        for vector in (vector for vector in terms if "." not in vector):
            element = vector.removesuffix("#branch")
            if element == vector and vector not in nodes:
                yield signal, f"{signal} is read at the node {vector}, which no element has. Check its name."
            if element != vector and element not in meters:
                yield (
                    signal,
                    (
                        f"{signal} is read in {element}, which is no voltage source or inductor here. "
                        "Put a source of 0 V in series as an ammeter, and name that."
                    ),
                )
