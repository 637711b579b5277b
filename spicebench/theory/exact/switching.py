"""Which valves conduct just after an instant."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spicebench.theory.exact.circuit import Circuit, members
from spicebench.theory.exact.failure import NoExactSolution
from spicebench.theory.exact.guards import ROUNDING, Guards, Outlook
from spicebench.theory.exact.loops import LoopFinder
from spicebench.theory.exact.mode import Mode
from spicebench.waveforms.record import Array

_MISFIT = 30 * ROUNDING
"""A state fits a mode to within this fraction of its size."""
_MOST_TRIALS = 30_000
"""Sets of valves tried in one whole search: a few seconds' work."""


@dataclass
class Instant:
    """The circuit as an event finds it."""

    z: Array
    size: Array
    """Of the terms from which each entry of `z` was summed."""
    on: int
    gated: int
    flow: list[float]
    """The current of each valve."""
    span: float
    """The angle until the gates next change."""
    reserve: tuple[int, ...] = ()
    """Thyristors that may be taken to have latched earlier, if a guessed current needs a path."""
    guessed: bool = False
    """Whether only the main current needs a path. The other inductors then take whatever fits it."""


class Outcome(NamedTuple):
    guards: Guards
    outlook: Outlook
    jumps: list[Mode]
    """The modes that forced the state to jump on the way."""


class Switchboard:
    """Changes one valve at a time until none is in the wrong state. Keeps each mode it has met."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self._loops = LoopFinder(circuit)
        self._modes: dict[int, Mode] = {}
        self._guards: dict[int, Guards] = {}
        self._trials = 0

    @property
    def exhausted(self) -> bool:
        return self._trials > _MOST_TRIALS

    def mode(self, on: int) -> Mode:
        if on not in self._modes:
            self._modes[on] = Mode(self.circuit, self._loops(on), on)
        return self._modes[on]

    def settle(self, now: Instant) -> Outcome:
        states = self.circuit.states
        on, z = now.on, now.z
        able = now.gated | on
        jumps: list[Mode] = []
        visits: dict[int, int] = {}
        for _ in range(20 + 10 * len(now.flow)):
            self._trials += 1
            if self.exhausted:
                raise NoExactSolution("the valves switch too often to follow")
            visits[on] = visits.get(on, 0) + 1
            mode = self.mode(on)
            if mode.push is not None:
                on ^= 1 << self._emptied(self._just_after(mode.push, z), now.flow, on)
                continue
            if mode.stranded is not None:
                valve = self._forced_on(self._just_after(mode.stranded, z), able & ~on, now.reserve, on)
                if valve is None:
                    raise NoExactSolution("no valve can carry the load's constant current")
                on, able = on | 1 << valve, able | 1 << valve
                continue
            fitted = z
            if mode.constrained:
                fitted = z.copy()
                fitted[:states] += mode.jump @ z
                gaps = zip((mode.misfit @ z).tolist(), (mode.misfit_sizes @ now.size).tolist(), strict=True)
                misfits = [abs(gap) > _MISFIT * size for gap, size in gaps]
                if any(misfits) or visits[on] > 1:
                    valve = self._prevents_jump(mode, z, misfits, able, now)
                    if valve is not None and visits[on] < 3:
                        on, able = on ^ 1 << valve, able | 1 << valve
                        continue
                    z = fitted
                    jumps.append(mode)
                    now.reserve = ()
            if on not in self._guards:
                self._guards[on] = Guards(mode)
            guards, latched = self._guards[on], on & ~now.gated
            if guards.idle & latched:
                on, able = on & ~(guards.idle & latched), able & ~(guards.idle & latched)
                continue
            outlook = guards.look(fitted, now.size, now.span, able, latched, lenient=visits[on] > 2)
            if not outlook.wrong:
                if able & ~on & ~now.gated:
                    able = now.gated | on
                    if outlook.trigger is not None and not able >> outlook.trigger & 1:
                        outlook = guards.look(fitted, now.size, now.span, able, latched, visits[on] > 2)
                return Outcome(guards, outlook, jumps)
            on ^= 1 << min(outlook.wrong, key=lambda k: visits.get(on ^ 1 << k, 0))
        raise NoExactSolution("no set of conducting valves is consistent with the circuit")

    def _just_after(self, rows: Array, z: Array) -> Array:
        """The direction of some sinusoids, a moment on if they are passing through zero."""
        for _ in range(3):
            direction = rows @ z
            if np.abs(direction).max(initial=0.0) > 10 * ROUNDING * np.abs(rows).max(initial=0.0):
                break
            z = self.circuit.rotation @ z
        return direction

    def _emptied(self, push: Array, flow: list[float], on: int) -> int:
        """Drive current round a loop with no impedance until a valve has none left, and name that valve."""
        valve = _ratio_test(push, flow)
        if valve is None:
            through = ", ".join(self.circuit.names(sum(1 << k for k in members(on) if push[k] > 1e-12)))
            raise NoExactSolution(f"a source is short-circuited{through and ' through '}{through}")
        return valve

    def _prevents_jump(
        self, mode: Mode, z: Array, misfits: list[bool], able: int, now: Instant
    ) -> int | None:
        """The valve that an impulse would switch, sparing a capacitor or an inductor its jump."""
        inductors = self.circuit.inductors
        if mode.charge is not None and any(misfits[inductors:]):
            valve = _ratio_test(mode.charge @ z, now.flow)
            if valve is not None:
                return valve
        if any(misfits[:inductors]) and (not now.guessed or self._cuts_main_current(mode, z)):
            return self._forced_on(mode.flux @ z, able & ~mode.on, now.reserve, mode.on)
        return None

    def _cuts_main_current(self, mode: Mode, z: Array) -> bool:
        inductors = self.circuit.inductors
        main = int(np.argmax(self.circuit.inertia[:inductors] * z[:inductors] ** 2))
        return bool(abs(z[main] + mode.jump[main] @ z) < 1e-9 * abs(z[main]))

    @staticmethod
    def _forced_on(voltage: Array, able: int, reserve: tuple[int, ...], on: int) -> int | None:
        """The valve that an unbounded voltage turns on."""
        bias = voltage.tolist()
        least = 1e-9 * max(map(abs, bias), default=0.0)
        forward = [k for k in members(able) if bias[k] > least]
        if forward:
            return max(forward, key=bias.__getitem__)
        return next((k for k in reserve if bias[k] > least and not on >> k & 1), None)


def _ratio_test(push: Array, flow: list[float]) -> int | None:
    """The first valve to empty as `push` is added to `flow`, which is updated."""
    rates = push.tolist()
    least = 1e-9 * max(map(abs, rates), default=0.0)
    falling = [(max(flow[k], 0.0) / -rate, k) for k, rate in enumerate(rates) if rate < -least]
    if not falling:
        return None
    amount, valve = min(falling)
    flow[:] = [current + amount * rate for current, rate in zip(flow, rates, strict=True)]
    return valve
