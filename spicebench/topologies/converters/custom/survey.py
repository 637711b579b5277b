"""Renders a case's template to learn what it holds, and whether it is a converter that spicebench knows."""

import math
import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from spicebench.case.model import Case
from spicebench.case.rectifier import Load
from spicebench.case.section import parameters_of
from spicebench.errors import InputError
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.simulation.decks.deck import Deck
from spicebench.simulation.decks.own.cards import cards_of
from spicebench.simulation.decks.rendering import render
from spicebench.simulation.own_template import OwnTemplate
from spicebench.simulation.settings import Settings
from spicebench.topologies.converters.custom.files import read_template
from spicebench.topologies.converters.custom.keys import CUSTOM, OwnCase, UsualKeys
from spicebench.topologies.registry import find_topology
from spicebench.topologies.topology import Topology
from spicebench.waveforms.state import State

_RECTIFIERS = {1: ("bridge", "half_wave", "centre_tap"), 3: ("six_pulse_bridge", "three_pulse")}
"""Those that a `custom` circuit may turn out to be. The first lends its values to any other."""
_SWITCHING = re.compile(r"^x.* (diode|thyristor|firing|switch)\b| sin\(")
_MOST_KEPT = 16

_kept: dict[tuple[OwnTemplate, object, str], "Survey"] = {}


@dataclass(frozen=True)
class Kin:
    """A bundled topology, and the case as that one takes it."""

    topology: Topology[Any]
    case: Case


@dataclass(frozen=True)
class Survey:
    circuit: Circuit
    deck: Deck
    kin: Kin | None = None
    """The topology whose supply, valves and signals the template has. Its measurements then apply."""
    unchanged: bool = False
    """Every other element is that topology's too."""


def survey(case: OwnCase) -> Survey:
    """Renders the template, so the caller must have leave to run it."""
    key = read_template(case), case.RECIPE, repr(case)
    if key not in _kept:
        if len(_kept) >= _MOST_KEPT:
            _kept.clear()
        _kept[key] = _survey(case, key[0])
    return _kept[key]


def _survey(case: OwnCase, template: OwnTemplate) -> Survey:
    def deck_of(circuit: Circuit) -> Deck:
        return render(circuit, Settings(), driven=case.controller is not None)

    candidates = list(_candidates(case))
    for kin in candidates if _is_complete(case) else ():
        try:
            known = kin.topology.circuit(kin.case)
        except InputError:  # it lacks a valve that the case replaces, say
            continue
        theirs, ours = deck_of(known), deck_of(_own_circuit(case, known, template))
        if _outline(ours) == _outline(theirs) and theirs.signals.items() <= ours.signals.items():
            unchanged = _elements(ours) == _elements(theirs)
            bounds = known.time_constants if unchanged else None
            return Survey(replace(ours.circuit, time_constants=bounds), ours, kin, unchanged)
    circuit = _own_circuit(case, _lent(case, candidates[0]), template)
    deck = deck_of(replace(circuit, start=State(), instants=()))
    if case.value_at("load.L") == math.inf and (current := circuit.start.stored.get("load")):
        # From rest, a ripple-free current would be too small to latch a thyristor.
        return Survey(replace(deck.circuit, start=State({"load": current}, frozenset(deck.valves))), deck)
    return Survey(deck.circuit, deck)


def _candidates(case: OwnCase) -> Iterator[Kin]:
    named, phases, _ = case.RECIPE
    for name in _RECTIFIERS[phases] if named == CUSTOM else (named,):
        topology = find_topology(name)
        shared = {key: value for key, value in case if key in topology.case_type.model_fields}
        given = case.model_fields_set & shared.keys()
        yield Kin(topology, topology.case_type.model_construct(given, **shared | {"topology": name}))


def _is_complete(case: OwnCase) -> bool:
    return not isinstance(case, UsualKeys) or bool(case.source.rms and "load" in case.model_fields_set)


def _lent(case: OwnCase, kin: Kin) -> Circuit:
    """The values of the usual keys. Stand-ins for a missing supply or load only set the scales."""
    if not isinstance(case, UsualKeys):
        return kin.topology.circuit(kin.case)
    stand_ins: dict[str, Any] = {"replace": {}}
    unwanted = []
    if not case.source.rms:
        stand_ins["source.voltage"] = max(_sizes(case, "V"), default=100.0)
        unwanted.append("vs")
    if "load" not in case.model_fields_set:
        stand_ins["load"] = Load(R=statistics.geometric_mean(_sizes(case, "ohm") or [10.0]))
        unwanted.append("rload")
        if not any(name.lower() in ("rload", "iload") for name, _ in case.RECIPE.units):
            unwanted.append("eload")
    circuit = kin.topology.circuit(kin.case.with_values(stand_ins))
    parameters = {name: value for name, value in circuit.parameters.items() if name not in unwanted}
    if case.source.resistance:  # which a rectifier leaves out if it expects no current
        parameters.setdefault("rs", Parameter(case.source.resistance, "Supply resistance (ohm)"))
    context = {**circuit.context, "replace": case.replace, "least_drop": case.freewheel}
    return replace(circuit, parameters=parameters, context=context)


def _sizes(case: OwnCase, unit: str) -> list[float]:
    values = (case.value_at(f"parameters.{name}") for name, symbol in case.RECIPE.units if symbol == unit)
    return [abs(value) for value in values if value and math.isfinite(value)]


def _own_circuit(case: OwnCase, known: Circuit, template: OwnTemplate) -> Circuit:
    parameters = dict(known.parameters)
    for name, _ in case.RECIPE.units:
        if name.lower() in known.parameters:
            raise InputError(
                f"parameters.{name} is the deck's name for another of the case's values: "
                f"{known.parameters[name.lower()].comment}. Rename it."
            )
        unit = parameters_of(type(case))[path := f"parameters.{name}"].symbol
        parameters[name] = Parameter(case.value_at(path), path + (unit and f" ({unit})"))
    return replace(
        known,
        template=template.name,
        own=template,
        parameters=parameters,
        context={"form": case.value_at("form"), **known.context},
        time_constants=None,
        steps_per_period=max(known.steps_per_period, case.steps),
    )


def _elements(deck: Deck) -> set[str]:
    return {" ".join(card.words) for card in cards_of(deck.body)}


def _outline(deck: Deck) -> tuple[object, ...]:
    """What a topology's angles rest on."""
    return set(filter(_SWITCHING.search, _elements(deck))), deck.gates
