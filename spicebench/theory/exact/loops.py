"""The fundamental loops of a normal tree.

The tree takes elements in order of rising impedance. Each element left out closes one loop, and is the
highest impedance in it. So the loops sort themselves into kinds with no numerical rank decision, and a
microhenry is never added to a kilohenry and then looked for in the sum.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spicebench.theory.exact.circuit import Circuit, indicator
from spicebench.theory.exact.graph import Graph
from spicebench.waveforms.record import Array


class Kind(IntEnum):
    """In the order in which the tree takes them."""

    SHORT = 0
    CAPACITIVE = 1
    RESISTIVE = 2
    INDUCTIVE = 3
    BLOCKING = 4
    FORCED = 5


_STORES = (Kind.INDUCTIVE, Kind.CAPACITIVE)
_WIRE = 1e-12
"""A wire's vanishing resistance, over a valve's."""


@dataclass(frozen=True)
class Loops:
    links: tuple[list[int], ...]
    """By kind, the elements that close a loop."""
    paths: tuple[Array, ...]
    """By kind, a column for each loop: the current in every element when the link carries one unit."""
    coil_currents: Array
    """From the inductors' states to the elements' currents. Only the links' states count."""
    independent: NDArray[np.intp]
    """The states that no others dictate: the inductors that are links, and the capacitors that are not."""
    circulation: Array
    """From EMFs to the currents round the loops with no impedance, were the valves in them unit resistors."""
    sharing: Array
    """From the elements' currents to those round the same loops that even them out."""
    probes: Array
    """The measured voltages are `probes @ v`."""
    leakage: Array
    """From the elements' voltages to each valve's current, were the blocking ones unit resistors."""
    in_a_loop: int
    """The valves through which a current can circulate."""
    in_a_forced_loop: int
    """The valves in the path of a current source."""
    bypassed: list[tuple[int, Array]]
    """Each blocking valve that has a path of no impedance across it, and the loop that they make."""


def admittance(paths: Array, impedance: Array) -> Array:
    """The matrix from voltages in series with the elements to the currents they drive round these loops."""
    if not paths.size:
        return np.zeros((len(paths), len(paths)))
    loop_impedance = (paths.T * impedance) @ paths
    if len(loop_impedance) == 1:
        return np.asarray(paths / -loop_impedance @ paths.T)
    return np.asarray(-paths @ np.linalg.solve(loop_impedance, paths.T))


class LoopFinder:
    """Finds one circuit's loops for any set of conducting valves."""

    def __init__(self, circuit: Circuit) -> None:
        self._valves = len(circuit.valves)
        self._graph = circuit.graph
        ranks = []
        for k, (R, X, S) in enumerate(circuit.impedances):
            if k in circuit.current_sources:
                ranks.append((Kind.FORCED, 0.0, k))
            elif X or S or R:
                ranks.append(
                    (Kind.INDUCTIVE if X else Kind.CAPACITIVE if S else Kind.RESISTIVE, X or S or R, k)
                )
            else:
                ranks.append((Kind.SHORT, float(k < self._valves), k))
        self._ranked = tuple((kind, k) for kind, _, k in sorted(ranks))

    def __call__(self, on: int) -> Loops:
        return find_loops(self._graph, self._ranked, self._valves, on)


def _normal_tree(graph: Graph, order: list[tuple[Kind, int]]) -> tuple[tuple[list[int], ...], Array]:
    """By Gauss-Jordan elimination: the links of each kind, and a column for each link's or probe's loop."""
    matrix = graph.incidence.copy()
    unused = np.ones(len(matrix))
    rows, tree = [], []
    links: tuple[list[int], ...] = tuple([] for _ in Kind)
    for kind, k in order:
        column = matrix[:, k]
        sizes = np.abs(column) * unused
        row = int(sizes.argmax())
        if sizes[row] < 1e-11:
            links[kind].append(k)
            continue
        pivot = matrix[row] / column[row]
        matrix -= column[:, None] * pivot
        matrix[row], unused[row] = pivot, 0.0
        rows.append(row)
        tree.append(k)
    matrix[np.abs(matrix) < 1e-11] = 0.0
    paths = np.eye(len(order), matrix.shape[1])
    paths[tree] = -matrix[rows]
    return links, paths


@lru_cache(maxsize=1024)
def find_loops(graph: Graph, ranked: tuple[tuple[Kind, int], ...], valves: int, on: int) -> Loops:
    """`ranked` is the elements in order of impedance. It needs no values, so a sweep reuses it."""
    count, off = len(ranked), ~on & (1 << valves) - 1
    order = sorted(((Kind.BLOCKING if off >> k & 1 else kind, k) for kind, k in ranked), key=lambda p: p[0])
    links, paths = _normal_tree(graph, order)
    by_kind = tuple(paths[:, group] for group in links)

    def touched(loops: list[int]) -> int:
        passed = np.flatnonzero(paths[:valves, loops].any(axis=1))
        return sum(1 << int(k) for k in passed)

    impeding = [k for kind, k in order if kind is not Kind.SHORT]
    impedances_met = np.count_nonzero(paths[impeding], axis=0).tolist()
    coils, capacitors = (sorted(k for kind, k in ranked if kind is wanted) for wanted in _STORES)
    coil_currents = np.zeros((count, len(coils)))
    coil_currents[:, [k - valves for k in links[Kind.INDUCTIVE]]] = by_kind[Kind.INDUCTIVE]
    independent = links[Kind.INDUCTIVE] + [k for k in capacitors if k not in links[Kind.CAPACITIVE]]
    vanishing = np.where(np.arange(count) < valves, 1.0, _WIRE)
    shorts = by_kind[Kind.SHORT]
    circulation = np.asarray(np.linalg.solve((shorts.T * -vanishing) @ shorts, shorts.T), dtype=float)
    return Loops(
        links,
        by_kind,
        coil_currents,
        np.array(independent, dtype=np.intp) - valves,
        circulation,
        sharing=circulation * vanishing,
        probes=-paths[:, count:].T,
        leakage=admittance(by_kind[Kind.BLOCKING], indicator(off, count)[:, 0])[:valves].copy(),
        in_a_loop=touched([k for group in links[: Kind.BLOCKING] for k in group]),
        in_a_forced_loop=touched(links[Kind.FORCED]),
        bypassed=[(k, paths[:, k].copy()) for k in links[Kind.BLOCKING] if impedances_met[k] == 1],
    )
