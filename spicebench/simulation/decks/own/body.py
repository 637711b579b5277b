"""Vets the SPICE text of a user's template, and adds its plain inductors and capacitors to the state."""

import re
from collections.abc import Iterator

from spicebench import bundled
from spicebench.case.problems import quoted, suggestion
from spicebench.errors import InputError
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.decks.own.cards import Card, cards_of, lines_of
from spicebench.simulation.decks.templating import bundled_environment
from spicebench.simulation.own_template import OwnTemplate

MOST_STORES = 40
"""Finding the steady state takes a period for each."""

_ELEMENTS = "rlckvibefghdqmjswx"
_COMMANDS = (".param", ".func", ".model", ".subckt", ".ends")
_MODELS = ("d", "sw", "csw", "npn", "pnp", "nmos", "pmos", "njf", "pjf", "vdmos", "r")
_READS_FILES = re.compile(r"\bfile\s*=|[\\`]", re.IGNORECASE)
_STORE = re.compile(r"\w+ \S+ \S+ (\{[^{}]*\}|'[^']*'|[\w.+-]+)( ic ?= ?\S+)?", re.ASCII)
_USUAL_REPORTS = (
    ("vdc", "avg", "v_out"),
    ("vrms", "rms", "v_out"),
    ("idc", "avg", "i_load"),
    ("irms", "rms", "i_load"),
)


def own_body(deck: Deck, template: OwnTemplate) -> tuple[Deck, str]:
    """The deck with the template's declarations, and text that holds nothing but a circuit."""
    from spicebench.simulation.decks.own.sandbox import sandboxed

    deck, body = sandboxed(deck, template)
    # ngspice runs a comment that starts `*#`, and joins lines at a backslash.
    lines = [re.sub(r"^(\* ?|(?=[;$/]))", "* ", line).replace("\\", "/") for line in lines_of(body)]
    cards = cards_of(body)
    if not cards:
        raise template.fault("the template gives no circuit. Add its elements, or call the macros.")
    coupled = {word for card in cards if card.kind == "k" for word in card.words[1:]}
    by_macros = {("l" if store.unit == "A" else "c") + name.lower() for name, store in deck.stores.items()}
    for card in cards:
        if fault := _fault(card):
            raise template.fault_at(card.name, fault)
        if card.kind in "lc" and card.name.lower() not in by_macros:
            for number in card.lines:
                lines[number] = ""
            try:
                lines[card.lines.start] = _as_store(deck, card, card.name.lower() in coupled)
            except InputError as error:
                raise template.fault_at(card.name, str(error)) from None
    for text in _declaration_faults(deck):
        raise template.fault_at(*text)
    _report_own_signals(deck, template)
    return deck, "\n".join(lines)


def _report_own_signals(deck: Deck, template: OwnTemplate) -> None:
    """An exported deck prints the statistics of each signal that the user's own files name."""
    for signal in filter(template.place_of, deck.signals):
        for statistic in ("mean", "rms", "min", "max", "pp"):
            deck.report(f"{signal.lower()}_{statistic}", statistic.replace("mean", "avg"), signal)
    for quantity, statistic, signal in _USUAL_REPORTS:
        if quantity not in deck.reports:
            deck.report(quantity, statistic, signal)


def _fault(card: Card) -> str | None:
    name = quoted(card.name)
    if card.kind.startswith((".inc", ".lib")):
        return f'{name} is not allowed. Put the file in the case\'s folder, and write {{% include "FILE" %}}.'
    if card.kind[0] == "." and card.kind not in _COMMANDS:
        return f"{name} is not allowed. Remove it: spicebench adds the analysis to a template's circuit."
    if card.kind == ".model" and re.split(r"[\s(]+", f"{card.text.lower()} ? ?")[2] not in _MODELS:
        return f"this kind of .model is not allowed. Choose from: {', '.join(_MODELS)}."
    if card.kind[0] != "." and (card.kind not in _ELEMENTS or len(card.words) < 4 - 2 * (card.kind == "x")):
        return (
            f"{quoted(card.text)} is not an element. Write its name, its nodes and its value, with a name "
            f"that starts with one of {' '.join(_ELEMENTS.upper())}; or start a comment with *."
        )
    if _READS_FILES.search(card.text):
        return (
            f"{name} names a file, or holds \\ or `. Write its values in the template, and continue with +."
        )
    if card.kind in "lc" and card.nested:
        return (
            f"{name} is inside a .subckt, where its steady state cannot be found. Make the subcircuit a "
            "Jinja macro."
        )
    return None


def _as_store(deck: Deck, card: Card, coupled: bool) -> str:
    """A plain L or C card, as the macros would have written it."""
    if not _STORE.fullmatch(" ".join(card.words)):
        raise InputError(f"{quoted(card.text)} should be a name, two nodes and a constant value.")
    _, a, b, value = card.words[:4]
    value = value.strip("{}'")
    if card.kind == "c":
        deck.capacitor(card.name, a, b)
        return f"{card.name} {a} {b} {{{value}}} ic={deck.initial(card.name):.15g}"
    macros = bundled_environment().get_template("macros/elements.cir.j2").make_module({"deck": deck})
    if coupled:  # K needs a true inductor
        deck.inductor(card.name[1:])
        return f"{card.name} {a} {b} {{{value}}} ic={deck.initial(card.name[1:]):.15g}"
    return str(vars(macros)["inductor"](card.name[1:], a, b, value))


def _declaration_faults(deck: Deck) -> Iterator[tuple[str, str]]:
    for name in deck.signals:
        if not re.fullmatch(r"[vi]_\w+", name):
            yield (
                name,
                f"the signal {quoted(name)} needs another name. Start a voltage's v_, and a current's i_.",
            )
    models = [path.name.removesuffix(".cir.j2") for path in (bundled.TEMPLATES / "models").iterdir()]
    for name in deck.needs.difference(models):
        yield str(name), f"no model {quoted(name)} is bundled. {suggestion(str(name), sorted(models))}"
    if not deck.signals:
        yield (
            "deck",
            'the template declares no signal. Add one, as in {% do deck.voltage("v_out", "p", "n") %}.',
        )
    if len(deck.stores) > MOST_STORES:
        yield "for", f"the circuit has over {MOST_STORES} inductors and capacitors, the limit. Use fewer."
