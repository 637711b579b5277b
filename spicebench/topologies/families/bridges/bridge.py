"""One bridge among several, and the wiring of them all."""

import math
from dataclasses import dataclass
from functools import cached_property

from spicebench.case.rectifier import RectifierCase
from spicebench.topologies.families.rectifier.wiring import FREEWHEEL, Arm, Winding, Wiring, bridge_arms
from spicebench.topologies.parts.transformer.feed import Secondary


@dataclass(frozen=True)
class Bridge:
    """Valves are numbered on from those of the bridge before. A `semi` one has a freewheeling diode."""

    number: int
    phases: int
    p: str
    n: str
    alpha: float
    valves: str = "thyristor"
    winding: int | None = None
    """The number of the winding that feeds it, if not its own."""
    blocked: bool = False
    """Its gates are never driven."""

    @property
    def secondary(self) -> Secondary:
        k = self.winding or self.number
        if self.phases == 1:
            return Secondary("single", (f"a{k}",), f"b{k}")
        return Secondary("star", (f"a{k}", f"b{k}", f"c{k}"), f"star{k}")

    @cached_property
    def arms(self) -> tuple[Arm, ...]:
        letters = "ab" if self.phases == 1 else "abc"
        lines = tuple(f"{letter}{self.winding or self.number}" for letter in letters)
        arms = bridge_arms(lines, self.p, self.n, self.valves, self.number)
        return tuple(arm._replace(alpha=self.alpha, blocked=self.blocked) for arm in arms)

    @property
    def all_arms(self) -> tuple[Arm, ...]:
        bypass = Arm(f"DF{self.number}", self.n, self.p, 0, controlled=False)
        return (*self.arms, bypass) if self.valves == "semi" else self.arms

    @property
    def share(self) -> float:
        """Its mean voltage over that at alpha = 0, in continuous conduction."""
        cosine = math.cos(math.radians(self.alpha))
        return (1 + cosine) / 2 if self.valves == "semi" else cosine


def no_load_voltage(phases: int, peak: float) -> float:
    """A bridge's mean voltage at alpha = 0, from the peak of one phase (V)."""
    return (2 if phases == 1 else 3 * math.sqrt(3)) * peak / math.pi


@dataclass(frozen=True)
class SeriesWiring(Wiring):
    """Bridges that the load current passes through in turn. The first has the main valve."""

    bridges: tuple[Bridge, ...] = ()

    @property
    def in_series(self) -> int:
        return 2 * len(self.bridges)

    @property
    def half_controlled(self) -> bool:
        return self.bridges[0].valves == "semi"

    def bypassed(self, case: RectifierCase) -> bool:
        return self.freewheels

    def rivals(self, arm: Arm) -> list[Arm]:
        return [rival for rival in super().rivals(arm) if rival != FREEWHEEL]

    def mean_voltage(self, case: RectifierCase) -> float:
        share = sum(bridge.share for bridge in self.bridges)
        if self.freewheel and not self.half_controlled:  # roughly: the diode clips the negative parts
            share = sum((1 + bridge.share) / 2 for bridge in self.bridges)
        return share * no_load_voltage(self.bridges[0].phases, case.source.peak)


def in_series(bridges: tuple[Bridge, ...], freewheel: bool = False) -> SeriesWiring:
    single, first = bridges[0].phases == 1, bridges[0].secondary
    return SeriesWiring(
        windings=tuple(
            Winding(node, -120 * k, f"i_secondary_{node}") for k, node in enumerate(first.terminals)
        ),
        neutral=first.neutral,
        arms=tuple(arm for bridge in bridges for arm in bridge.all_arms),
        pulses=2 if single else 6,
        gain=len(bridges) * (1 if single else math.sqrt(3)),
        lead=0 if single else 60,
        freewheel=freewheel,
        bridges=bridges,
    )
