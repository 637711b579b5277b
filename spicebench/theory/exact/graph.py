"""How a network's elements are joined, whatever their values."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from spicebench.theory.network import Element, Winding
from spicebench.waveforms.record import Array


@dataclass(frozen=True, eq=False)
class Graph:
    """Networks that are joined alike share one of these, so what follows from it can be cached by it."""

    incidence: Array
    """A row for each node and core; a column for each element, then each measured voltage."""


def graph_of(elements: Sequence[Element], probes: Iterable[tuple[str, str]]) -> Graph:
    windings = [(k, e.core, e.turns) for k, e in enumerate(elements) if isinstance(e, Winding)]
    return _graph((*[(e.a, e.b) for e in elements], *probes), tuple(windings))


@lru_cache(maxsize=128)
def _graph(ends: tuple[tuple[str, str], ...], windings: tuple[tuple[int, str, float], ...]) -> Graph:
    nodes = list(dict.fromkeys(node for pair in ends for node in pair))
    cores = list(dict.fromkeys(core for _, core, _ in windings))
    incidence = np.zeros((len(nodes) + len(cores), len(ends)))
    for k, (a, b) in enumerate(ends):
        incidence[nodes.index(a), k] += 1
        incidence[nodes.index(b), k] -= 1
    for k, core, turns in windings:
        most = max(abs(others) for _, same, others in windings if same == core)
        incidence[len(nodes) + cores.index(core), k] = -turns / most
    return Graph(incidence)
