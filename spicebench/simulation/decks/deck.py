"""A deck, with what its template's macros declare: states, valves, gates and signals."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from spicebench.errors import InputError
from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.simulation.decks.symmetry import Role, Symmetry
from spicebench.simulation.settings import Settings
from spicebench.waveforms.record import Array, Waveforms

Terms = Mapping[str, float]
"""A weighted sum of ngspice's vectors."""

STEP_EDGE = 1e-6
"""How long a parameter takes to change at an event, in periods."""


@dataclass(frozen=True)
class Store:
    """An inductor or a capacitor."""

    unit: str
    terms: Terms


@dataclass(frozen=True)
class Gate:
    source: str
    """The source that drives it, in lower case: 1 V or 1 A is on."""
    natural: float | None = None
    """A thyristor's natural commutation point, in degrees from t = 0."""
    delay: str = "0"
    """A thyristor's firing angle, and the width of its gate, as expressions of the parameters (deg)."""
    width: str = "0"
    leg: str | None = None
    """Shared by two switches that must never both be on. The upper one is declared first."""
    analogue: bool = False
    """The source takes a controller's output as it is."""


@dataclass(frozen=True)
class Report:
    """A `.meas` line of a stand-alone deck: a statistic of a signal, or of a product of signals."""

    statistic: str
    signals: tuple[str, ...]


@dataclass
class Deck:
    """Macros see this as `deck`. Their declarations give nothing back, so templates call them with `do`."""

    circuit: Circuit
    settings: Settings
    driven: bool = False
    """Gates are left to a controller."""
    gate_sources: Mapping[str, str] = field(default_factory=dict)
    """For a driven deck, what stands for `external` in a gate's source: a recorded PWL, say."""
    stores: dict[str, Store] = field(default_factory=dict)
    valves: dict[str, str] = field(default_factory=dict)
    """Each valve's kind, `diode` or `thyristor`. Its signals are `i_<name>` and `v_<name>`."""
    gates: dict[str, Gate] = field(default_factory=dict)
    signals: dict[str, Terms] = field(default_factory=dict)
    reports: dict[str, Report] = field(default_factory=dict)
    needs: set[str] = field(default_factory=set)
    """The files of `netlist_templates/models` that the circuit uses."""
    followed: set[str] = field(default_factory=set)
    """The parameters whose later values the circuit follows."""
    roles: list[Role] = field(default_factory=list)
    symmetric: bool = False
    """Whatever has no role is the same in every pulse."""
    symmetry: Symmetry = field(default_factory=Symmetry)
    """Set where the deck runs for one pulse only."""
    body: str = ""
    """What the circuit's own template gave."""
    text: str = ""

    def voltage(self, name: str, plus: str, minus: str = "0") -> None:
        self.signals[name] = _across(plus, minus)

    def current(self, name: str, elements: str | Terms) -> None:
        """The current of a voltage source or inductor, from its first node to its second; or a sum."""
        weights = {elements: 1.0} if isinstance(elements, str) else elements
        self.signals[name] = {f"{element.lower()}#branch": weight for element, weight in weights.items()}

    def inductor(self, name: str, node: str | None = None) -> None:
        """`node` holds its current, if it is not a plain L."""
        self._store(name, Store("A", {(node or f"l{name}#branch").lower(): 1.0}))

    def capacitor(self, name: str, plus: str, minus: str) -> None:
        self._store(name, Store("V", _across(plus, minus)))

    def _store(self, name: str, store: Store) -> None:
        if name in self.stores:
            raise InputError(
                f"{self.circuit.template} has two inductors or capacitors named {name}. Rename one."
            )
        self.stores[name] = store

    def initial(self, name: str) -> float:
        return self.circuit.start.stored.get(name, 0.0)

    def valve(self, name: str, kind: str) -> None:
        self.valves[name] = kind

    def gate(self, name: str, source: str, natural: float | None = None, **details: Any) -> None:
        self.gates[name] = Gate(source.lower(), natural, **details)

    def in_turn(self, valve: str, natural: float, firing: str) -> None:
        """Valves of one kind with the same `firing` act alike, each from its natural commutation point."""
        names = (valve, f"i_{valve.lower()}", f"v_{valve.lower()}", f"charge_{valve}")
        self.roles.append(Role(f"{self.valves[valve]} {firing}", natural, names, alternates=False))

    def in_phase(self, family: str, lag: float, *names: str) -> None:
        """The signals and stores of one phase of an AC part. A name that the circuit lacks does no harm."""
        self.roles.append(Role(family, lag, names, alternates=True))

    def all_roles_given(self) -> None:
        """Lets one pulse be simulated for a whole period, where the roles turn out to be symmetric."""
        self.symmetric = True

    def report(self, quantity: str, statistic: str, *signals: str) -> None:
        self.reports[quantity] = Report(statistic, signals)

    def need(self, model: str) -> None:
        self.needs.add(model)

    def has(self, name: str) -> bool:
        """Whether a parameter is there, and is at some time not zero."""
        parameter = self.circuit.parameters.get(name)
        return parameter is not None and bool(parameter.value or parameter.steps)

    def varies(self, name: str) -> bool:
        """Whether a parameter changes during the run. If so, the caller must read it as `v(now_<name>)`."""
        parameter = self.circuit.parameters.get(name)
        if parameter is None or not parameter.steps:
            return False
        self.followed.add(name)
        return True

    def corners(self, parameter: Parameter) -> list[float]:
        """A changing parameter as the times and values of a PWL source."""
        corners, value = [0.0, parameter.value], parameter.value
        for time, new in parameter.steps:
            corners += [time, value, time + STEP_EDGE / self.circuit.frequency, new]
            value = new
        return corners

    @property
    def vectors(self) -> list[str]:
        """The vectors that the signals and stores are made of."""
        sums = [*self.signals.values(), *(store.terms for store in self.stores.values())]
        return list(dict.fromkeys(vector for terms in sums for vector in terms))

    def combine(self, sums: Mapping[str, Terms], rows: Array) -> Waveforms:
        """Waveforms from a run whose rows are time and then `vectors`."""
        column = {vector: index for index, vector in enumerate(self.vectors, start=1)}
        signals = np.zeros((len(sums), rows.shape[1]))
        for signal, terms in zip(signals, sums.values(), strict=True):  # a matrix product would wake threads
            for vector, weight in terms.items():
                signal += weight * rows[column[vector]]
        return Waveforms(rows[0], dict(zip(sums, signals, strict=True)))


def _across(plus: str, minus: str) -> Terms:
    signs = {str(plus).lower(): 1.0, str(minus).lower(): -1.0}
    return {node: sign for node, sign in signs.items() if node not in ("0", "gnd")}
