"""A converter whose transformer is part of its circuit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from spicebench.simulation.circuit import Circuit
from spicebench.theory.network import Network
from spicebench.topologies.families.rectifier.deck_values import on_supply
from spicebench.topologies.families.rectifier.stage import Stage
from spicebench.topologies.parts.transformer.feed import Feed
from spicebench.topologies.parts.transformer.ideal import add_feed
from spicebench.topologies.parts.transformer.ratings import copper_loss, with_ratings
from spicebench.waveforms.measures import rms
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State


@dataclass(frozen=True)
class FedStage(Stage):
    """`seen` has the source as it appears on the secondary side."""

    feed: Feed

    @property
    def phases(self) -> tuple[str, ...]:
        return self.feed.phases

    def guess(self) -> State:
        return self.state_at(self.sizing.steady_current if self.sizing.guess().conducting else 0.0)

    def state_at(self, current: float) -> State:
        """The state at t = 0 with this steady load current."""
        feed = self.feed
        stored = {name: x for name, x in self.sizing.guess().stored.items() if name in ("load", "filter")}
        if current <= 0:
            return State(stored)
        carrying = self.wiring.carrying(self.seen.alpha)
        leaving = self.wiring.terminal_currents(carrying, current)
        if feed.leakage:
            stored |= {f"k{terminal}": leaving.get(terminal, 0.0) for terminal in feed.terminals}
        if feed.grid.Ls:
            stored |= {
                f"sh{x}{feed.tag}": i for x, i in zip("abc", feed.line_currents(leaving), strict=False)
            }
        return State(stored, frozenset(arm.name for arm in carrying))

    def circuit(self, estimate: Waveforms | None) -> Circuit:
        circuit = on_supply(super().circuit(estimate), self.feed.parameters(), primary=self.feed.primary)
        return replace(circuit, start=self.guess())

    def add_supply(self, network: Network) -> None:
        add_feed(network, self.feed)

    def measure(self, waves: Waveforms) -> dict[str, float]:
        found = super().measure(waves)
        # Without `va`, the record lacks the currents, or they are impulses.
        return with_ratings(found, self.feed, waves) if "va" in found else found

    def full_scale(self, measured: Mapping[str, float]) -> Callable[[str], float]:
        secondary = super().full_scale(measured)
        return lambda name: secondary(name) * self.feed.scale(name)

    def supply_loss(self, waves: Waveforms) -> float:
        return copper_loss(self.feed, waves)

    def apparent_power(self, waves: Waveforms) -> float:
        lines = sum(rms(waves, waves[f"i_supply{end}"]) for end in self.phases)
        return 0.0 if self.sizing.impulsive else self.feed.source.rms * lines
