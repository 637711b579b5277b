"""A circuit as its parts, sorted into classes of like ones.

The parts are the valves, impedances and current sources. Wires, windings and ideal voltage sources only join
them, and need no counterpart in a symmetry. That is how a star and a delta secondary can change places.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spicebench.theory.exact.circuit import RIPPLE_FREE, Circuit
from spicebench.theory.exact.graph import Graph
from spicebench.theory.exact.loops import Kind, admittance, find_loops
from spicebench.waveforms.record import Array


@dataclass(frozen=True, eq=False)
class Parts:
    valves: int
    conductance: Array
    """From EMFs in the elements to their currents, were each part a unit resistor."""
    currents: Array
    """From the parts' currents to every element's."""
    probes: Array
    """From the elements' voltages to the measured ones."""
    pairs: NDArray[np.intp]
    """Two rows: each part, beside each of its class in turn."""
    signs: Array
    """A column: -1 for a pair in which one is reversed. All pairs but those of valves come both ways."""


def parts_of(circuit: Circuit) -> Parts:
    seen: dict[tuple[object, ...], int] = {}
    likenesses = (_likeness(circuit, k) for k in range(len(circuit.elements)))
    classes = [seen.setdefault(likeness, len(seen)) if likeness else None for likeness in likenesses]
    return _parts(circuit.graph, tuple(classes), len(circuit.valves), tuple(circuit.current_sources))


def _likeness(circuit: Circuit, k: int) -> tuple[object, ...]:
    """What an element shares with the others of its class. Nothing, if it is not a part."""
    R, X, S = circuit.impedances[k]
    if k < len(circuit.valves):
        valve = circuit.valves[k]
        return "valve", R, valve.drop, valve.gate and round(valve.gate[1], 11)
    if k in circuit.current_sources:
        return ("current source",)
    if X == RIPPLE_FREE:  # its change in a pulse would be lost in the difference from another's current
        return "ripple-free", k
    return ("impedance", R, X, S) if R or X or S else ()


@lru_cache(maxsize=128)
def _parts(graph: Graph, classes: tuple[int | None, ...], valves: int, sources: tuple[int, ...]) -> Parts:
    count = len(classes)
    parts = [k for k in range(count) if classes[k] is not None]
    ranked = [(Kind.SHORT, k) for k in range(count) if k not in parts]
    # The last close the loops, so that a wire's current is exactly constant, or zero, when theirs are.
    ranked += [(Kind.RESISTIVE, k) for k in sorted(parts, key=lambda k: (k in sources, k < valves))]
    loops = find_loops(graph, tuple(ranked), valves=0, on=0)
    paths, shorts = loops.paths[Kind.RESISTIVE], loops.paths[Kind.SHORT]
    currents = np.zeros((count, count))
    currents[:, loops.links[Kind.RESISTIVE]] = paths + admittance(shorts, np.ones(count)) @ paths
    currents[parts] = np.eye(count)[parts]
    triples = [
        (k, other, sign)
        for k in parts
        for sign in ((1,) if k < valves else (1, -1))
        for other in parts
        if classes[other] == classes[k]
    ]
    table = np.array(triples, dtype=np.intp).reshape(-1, 3)
    conductance = admittance(paths, np.bincount(parts, minlength=count).astype(float))
    return Parts(valves, conductance, currents, loops.probes, table.T[:2], table[:, 2:].astype(float))
