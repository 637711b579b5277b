"""Runs an unknown circuit's steady state again, for two periods on shorter steps, to see if it holds up."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from spicebench.simulation.circuit import Simulation
from spicebench.simulation.decks.deck import Deck, Terms
from spicebench.simulation.decks.own.cards import Card, cards_of
from spicebench.simulation.decks.rendering import render
from spicebench.simulation.engine.calls import run_transient
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms

FINER = 2.3
FAINT = 0.01
"""A signal below this share of the working voltage or current is judged as if it were that large."""

_CURRENTS = {
    **dict.fromkeys("veh", "{}#branch"),
    **dict.fromkeys("rbfgsw", "@{}[i]"),
    "i": "@{}[current]",
    "d": "@{}[id]",
}
"""ngspice's vector for the current from an element's first node to its second."""
_LOSSLESS = ("choke", "firing")
_FORMS = ("value", "vol", "cur", "table", "freq", "poly")
_GROUND = {"0": "0", "gnd": "0"}
_DEEPEST = 5


@dataclass(frozen=True)
class Branch:
    name: str
    plus: str
    minus: str
    current: Terms
    """Empty if ngspice does not tell it."""
    imposed: str = ""
    """For an independent source, `v` or `i`."""

    def signal(self, kind: str) -> str:
        """A name that no declared signal can have."""
        return f"{kind} of {self.name}"


@dataclass(frozen=True)
class Audit:
    power: tuple[float, float, float] | None
    """Mean power delivered and absorbed by all but the stores, and its scale (W); None if it is unknown."""
    unrepeated: tuple[float, str]
    """The largest difference between the two periods, as a share of a signal's size, and that signal."""
    unresolved: tuple[float, str]
    """Likewise, the largest change that the shorter steps make to a mean or an rms."""


def unmetered(deck: Deck) -> list[str]:
    """The elements whose power is not known, so that none can be balanced."""
    return [branch.name for branch in _branches(deck) if not branch.current]


def audit(simulation: Simulation) -> Audit:
    assert simulation.circuit is not None
    circuit, settings = replace(simulation.circuit, start=simulation.start), simulation.settings
    deck = render(circuit, replace(settings, refine=FINER * settings.refine), cycles=2)
    valves = {f"{kind}_{name.lower()}" for name in deck.valves for kind in "vi"}
    watched = [name for name in deck.signals if name not in valves or name[0] == "i"]
    whole = not unmetered(deck)
    metered = [branch for branch in _branches(deck) if whole or branch.imposed]
    for branch in metered:
        deck.voltage(branch.signal("v"), branch.plus, branch.minus)
        deck.signals[branch.signal("i")] = branch.current
    # A thyristor that conducts at the start is held on by a source that acts once.
    sources = [b.signal(b.imposed) for b in metered if b.imposed and not b.name.endswith("_held")]

    period = 1 / circuit.frequency
    saves = "".join(f".save {vector}\n" for vector in deck.vectors)
    text = deck.text.removesuffix(".end\n") + saves + ".end\n"
    rows, _ = run_transient(text, deck.vectors, 2 * period)
    waves = deck.combine(deck.signals, rows)
    first, second = (waves.between(k * period, (k + 1) * period).as_straight_lines() for k in (0, 1))

    def size(name: str) -> float:
        working = circuit.voltage if name[0] == "v" else circuit.current
        return max(rms(first, first[name]), working * (FAINT**3 if name in sources else FAINT))

    def unrepeated(name: str) -> float:
        later = np.interp(first.time + period, second.time, second[name])
        return mean(first, np.abs(later - first[name])) / size(name)

    def unresolved(name: str) -> float:
        coarse = simulation.waves
        return max(abs(f(first, first[name]) - f(coarse, coarse[name])) for f in (mean, rms)) / size(name)

    return Audit(
        _power(first, metered, FAINT * circuit.voltage * circuit.current) if whole else None,
        max((unrepeated(name), name) for name in [*watched, *sources]),
        max((unresolved(name), name) for name in watched),
    )


def _branches(deck: Deck) -> list[Branch]:
    """Every element that can deliver or absorb power in the mean, with subcircuits opened up."""
    definitions: dict[str, list[Card]] = {}
    for card in cards_of(deck.text):
        if card.kind == ".subckt":
            inside = definitions[card.words[1]] = []
        if card.nested or card.kind == ".subckt":
            inside.append(card)
    valves = {f"x{name.lower()}": deck.signals[f"i_{name.lower()}"] for name in deck.valves}

    def opened(cards: list[Card], path: str, ports: dict[str, str]) -> Iterator[Branch]:
        for card in cards:
            name, kind = card.name.lower(), card.kind
            nodes = [ports.get(node, path + node) for node in card.words[1:]]
            if kind[0] == "." or kind in "lck" or (kind == "x" and card.subcircuit in _LOSSLESS):
                continue
            if path + name in valves:
                yield Branch(card.name, nodes[0], nodes[1], valves[name])
            elif kind == "x" and card.subcircuit in definitions and path.count(".") < _DEEPEST:
                head, *inner = definitions[card.subcircuit]
                outer = dict(zip(head.words[2:], nodes, strict=False))
                yield from opened(inner, f"{path}{name}.", outer | _GROUND)
            else:
                full = f"{kind}.{path}{name}" if path else name
                # ngspice replaces a controlled source that holds an expression by other elements.
                plain = kind not in "efgh" or (
                    re.fullmatch(r"[\w.]+", card.words[3]) and card.words[3] not in _FORMS
                )
                current = {_CURRENTS[kind].format(full): 1.0} if kind in _CURRENTS and plain else {}
                yield Branch(path + card.name, nodes[0], nodes[1], current, kind if kind in "vi" else "")

    return list(opened([card for card in cards_of(deck.body) if not card.nested], "", _GROUND))


def _power(waves: Waveforms, branches: list[Branch], least: float) -> tuple[float, float, float]:
    """The two sides differ by what the inductors and capacitors gain or lose, which must be nothing."""
    powers, scale = [], least
    for branch in branches:
        v, i = waves[branch.signal("v")], waves[branch.signal("i")]
        powers.append(mean(waves, v * i))
        scale = max(scale, bool(branch.imposed) * rms(waves, v) * rms(waves, i))
    delivered, absorbed = -sum(p for p in powers if p < 0), sum(p for p in powers if p > 0)
    return delivered, absorbed, max(delivered, absorbed, scale)
