"""A source, its transformer and the secondaries that feed the valves."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from spicebench.case.rectifier import Source
from spicebench.case.rectifier.transformer import Transformer
from spicebench.simulation.circuit import Parameter
from spicebench.topologies.parts.source import nonzero, source_parameters, stiff

Connection = Literal["single", "centre_tap", "star", "delta", "zigzag", "double_star"]

_ROOT_3 = math.sqrt(3)
_ONE_TO_ONE = Transformer()


@dataclass(frozen=True)
class Secondary:
    connection: Connection
    terminals: tuple[str, ...]
    """In phase order. A centre tap or a double star lists the opposite halves after the first ones."""
    neutral: str
    """The star point, the tap, or the far end of a single winding. A delta's is a node of its own."""

    @property
    def lag(self) -> float:
        """Of the first terminal's voltage behind the first limb's (deg)."""
        return 30.0 if self.connection in ("delta", "zigzag") else 0.0

    @cached_property
    def coils(self) -> list[dict[int, float]]:
        """Each terminal's voltage as turns on each limb, in those of a star's phase.

        No current circulates in a delta, so from its terminals it is a zigzag without a neutral.
        """
        indices = range(len(self.terminals))
        if self.lag:
            return [{k: 1 / _ROOT_3, (k - 1) % 3: -1 / _ROOT_3} for k in indices]
        limbs = 1 if self.connection in ("single", "centre_tap") else 3
        return [{k % limbs: 1.0 if k < limbs else -1.0} for k in indices]


@dataclass(frozen=True)
class Feed:
    """Time counts from the zero of the first secondary terminal's voltage, so the source may be shifted."""

    source: Source
    given: Transformer | None
    """With none, the ratio is 1, and each secondary phase has the source's impedance to itself."""
    secondaries: tuple[Secondary, ...]
    usual_primary: Literal["star", "delta"] = "star"
    tag: str = ""
    """Ends the names of parameters and primary nodes, and follows `supply` and `primary` in signals."""

    @cached_property
    def transformer(self) -> Transformer:
        impedance = {"inductance": self.source.Ls, "resistance": self.source.resistance}
        return self.given or _ONE_TO_ONE.model_copy(update=impedance)

    @cached_property
    def grid(self) -> Source:
        """The source, with the impedance that lies on the primary side."""
        return self.source if self.given else stiff(self.source)

    @cached_property
    def phases(self) -> tuple[str, ...]:
        """The endings of the names of the supply's and the primary's signals."""
        single = self.secondaries[0].connection in ("single", "centre_tap")
        return (self.tag,) if single else tuple(f"{self.tag}_{letter}" for letter in "abc")

    @property
    def terminals(self) -> list[str]:
        return [terminal for secondary in self.secondaries for terminal in secondary.terminals]

    @cached_property
    def delta(self) -> bool:
        """Whether the primary is."""
        return len(self.phases) == 3 and (self.transformer.primary or self.usual_primary) == "delta"

    @cached_property
    def ratio(self) -> float:
        return self.transformer.step_down(self.source.rms * math.sqrt(len(self.phases)))

    @property
    def primary(self) -> str:
        """Its connection, as the templates name it."""
        return "single" if len(self.phases) == 1 else "delta" if self.delta else "star"

    @cached_property
    def primary_turns(self) -> float:
        """Of one winding, in those of a secondary phase in star."""
        return self.ratio * (_ROOT_3 if self.delta else 1.0)

    @property
    def angle(self) -> float:
        """The phase of the source (deg)."""
        return self.secondaries[0].lag - (30.0 if self.delta else 0.0)

    @property
    def leakage(self) -> float:
        return self.transformer.leakage(self.source.omega)

    @cached_property
    def referred(self) -> Source:
        """The source as one secondary sees it: for formulas, and for sizing."""
        key = "voltage" if len(self.phases) == 1 else "phase_voltage"
        return self.source.model_copy(
            update={
                "transformer": None,
                "line_voltage": None,
                key: self.source.rms / self.ratio,
                "inductance": self.leakage + self.grid.Ls / self.ratio**2,
                "reactance": None,
                "resistance": self.transformer.resistance + self.grid.resistance / self.ratio**2,
            }
        )

    def winding_currents(self, terminals: Mapping[str, float]) -> list[float]:
        """In each primary winding, when these currents leave the secondaries' terminals."""
        limbs = [0.0] * len(self.phases)
        for secondary in self.secondaries:
            for terminal, coils in zip(secondary.terminals, secondary.coils, strict=True):
                if current := terminals.get(terminal):
                    for limb, turns in coils.items():
                        limbs[limb] += turns * current / self.primary_turns
        return limbs

    def line_currents(self, terminals: Mapping[str, float]) -> list[float]:
        """In each line of the supply, likewise."""
        limbs = self.winding_currents(terminals)
        return [limbs[k] - limbs[k - 1] for k in range(3)] if self.delta else limbs

    def scale(self, quantity: str) -> float:
        """What refers a quantity's full scale from the secondary to the side that it is on."""
        if quantity.startswith("vs_"):
            return self.ratio
        return 1 / self.ratio if quantity.startswith(("is_", "is1_", "iprimary_")) else 1.0

    def parameters(self) -> dict[str, Parameter]:
        """What `macros/transformer.cir.j2` reads."""
        values = source_parameters(self.grid) | nonzero(
            ratio=Parameter(self.ratio, "Primary voltage over secondary voltage"),
            rk=Parameter(self.transformer.resistance, "Resistance in one secondary line (ohm)"),
            lk=Parameter(self.leakage, "Leakage inductance in one secondary line (H)"),
        )
        return {name + self.tag: parameter for name, parameter in values.items()}
