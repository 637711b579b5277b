"""Connects the names in a `controller` section to a deck's signals and gates."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from spicebench.case.controller import Controller
from spicebench.case.problems import nearest, quoted, spelled
from spicebench.control.link.plan import Drive, Firing, Input, gate_signal
from spicebench.control.schedule import ALPHA
from spicebench.errors import InputError
from spicebench.simulation.decks.deck import Deck

UNUSED = "unused"
"""Stands in `outputs` for a place of out[] that drives nothing."""


def wire_inputs(controller: Controller, deck: Deck) -> tuple[Input, ...]:
    taken = {*deck.signals, *map(gate_signal, deck.gates), "time"}
    for name in controller.probes:
        if name in taken:
            raise InputError(f"controller.probes: {name} is a signal of the circuit. Use another variable.")
    known = [*deck.signals, *(name for name in controller.parameters if name not in deck.signals)]
    inputs = []
    for written in controller.inputs:
        wired = Input(_known("inputs", written, known))
        if (adc := controller.adc) and written in adc.range:
            lowest, highest = adc.range[written]
            wired = Input(wired.name, lowest, (highest - lowest) / 2**adc.bits, 2**adc.bits - 1, adc.counts)
        inputs.append(wired)
    return tuple(inputs)


def wire_outputs(controller: Controller, deck: Deck, firing: Mapping[str, Firing]) -> tuple[Drive, ...]:
    """A drive for each gate of the deck, in the deck's order."""
    if not deck.gates:
        raise InputError("the circuit has no gates for a controller to drive. Remove `controller`.")
    drives = _undriven(deck, firing)
    choices = _choices(deck, drives)
    driven_by: dict[str, str] = {}
    for place, written in enumerate(controller.outputs):
        if written == UNUSED or (written in controller.probes and not spelled(written, choices)):
            continue
        for drive in choices[_known("outputs", written, choices)]:
            if other := driven_by.get(drive.name):
                raise InputError(
                    f"controller.outputs: {other} and {written} both drive {drive.name}. Keep one."
                )
            driven_by[drive.name], drives[drive.name] = written, replace(drive, output=place)
    if not driven_by:
        raise InputError(f"controller.outputs drives no gate. Choose from: {', '.join(choices)}.")
    return tuple(drives.values())


def wire_open_loop(deck: Deck, firing: Mapping[str, Firing]) -> tuple[Drive, ...]:
    """Without a controller, the thyristors follow the case's alpha."""
    if len(firing) < len(deck.gates):
        raise InputError("the circuit's switches need a controller. Add a `controller` section.")
    return tuple(replace(drive, kind="ANGLE") for drive in _undriven(deck, firing).values())


def _undriven(deck: Deck, firing: Mapping[str, Firing]) -> dict[str, Drive]:
    """Gates stay off, but for thyristors with a fixed angle of their own, such as a far inverter's."""
    drives = {}
    for name, gate in deck.gates.items():
        others = (
            i for i, (n, g) in enumerate(deck.gates.items()) if g.leg and g.leg == gate.leg and n != name
        )
        law = firing.get(name, Firing())
        drives[name] = Drive(
            name, gate.source, "IDLE" if law.gain else "ANGLE", 0, False, next(others, -1), law
        )
    return drives


def _choices(deck: Deck, drives: Mapping[str, Drive]) -> dict[str, list[Drive]]:
    """Each name that `outputs` may hold, and the gates that it drives."""
    choices: dict[str, list[Drive]] = {}
    for index, (name, gate) in enumerate(deck.gates.items()):
        drive = drives[name]
        if gate.natural is not None and drive.firing.gain:
            choices.setdefault(ALPHA, []).append(replace(drive, kind="ANGLE"))
        if gate.leg:
            lower = drive.partner < index
            choices.setdefault(f"leg_{gate.leg}", []).append(replace(drive, kind="LEVEL", inverted=lower))
            choices.setdefault(f"duty_{gate.leg}", []).append(replace(drive, kind="DUTY", inverted=lower))
        choices[name] = [replace(drive, kind="ANALOGUE" if gate.analogue else "LEVEL")]
        if gate.natural is None and not gate.analogue:
            choices[f"duty_{name}"] = [replace(drive, kind="DUTY")]
    return choices


def _known(key: str, written: str, known: Collection[str]) -> str:
    if name := spelled(written, known):
        return name
    close = nearest(written, known)
    raise InputError(
        f"controller.{key}: this circuit has no {quoted(written)}. "
        f"{f'Did you mean {close}? ' if close else ''}Choose from: {', '.join(known)}."
    )
