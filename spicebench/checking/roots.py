"""Finds where a curve meets a target, when the curve may be flat, may turn back and may have gaps."""

import contextlib
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

_EDGE_STEPS = 14
_LOCAL = 0.02
"""Two points this near, as a fraction, show the curve's slope."""


class _Gap(Exception):
    """The curve has no value here."""


@dataclass(frozen=True)
class Search:
    roots: tuple[float, ...] = ()
    flat: tuple[float, float] | None = None
    """A stretch over all of which the curve is on target, so that no one value is the solution."""
    reach: tuple[float, float] | None = None
    """The lowest and highest values seen; None if the curve has none anywhere."""
    nearest: float | None = None
    """Where the curve comes about as close to the target as it ever does."""

    def root_near(self, hint: float | None) -> float | None:
        if not self.roots:
            return None
        return self.roots[0] if hint is None else min(self.roots, key=lambda root: abs(root - hint))


def last_inside(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """The end of the range in which something holds, by bisection."""
    if not holds(inside + (outside - inside) / 2**_EDGE_STEPS):
        return inside  # as at alpha = 0
    for _ in range(_EDGE_STEPS):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


class Curve:
    """A function's distance from a target. It remembers its values, since each may cost a simulation."""

    def __init__(self, function: Callable[[float], float | None], target: float, precision: float) -> None:
        """`precision` is the function's own, as a fraction."""
        self._function, self._target, self._precision = function, target, precision
        self._misses: dict[float, float | None] = {}

    def search(self, grid: Sequence[float], hint: float | None = None) -> Search:
        """Every root that the grid brackets.

        If there is none, or the `hint` lies in a gap, look into the gaps' edges and the turns too.
        """
        for x in grid:
            self._miss(x)
        if not self._known():
            return Search()
        if flat := self._plateau(grid):
            return Search(flat=flat)
        roots = self._crossings()
        if not roots or (hint is not None and self._miss(hint) is None):
            self._explore_edges()
            self._explore_turn()
            roots = self._crossings()
        known = self._known()
        nearest = min(known, key=lambda x: abs(known[x]))
        if not roots and abs(known[nearest]) <= self._slack():
            roots = [nearest]
        reach = (min(known.values()) + self._target, max(known.values()) + self._target)
        # Along an asymptote, keep away from the extreme values, which are the hardest to simulate.
        as_near = [x for x in known if abs(known[x]) <= 1.05 * abs(known[nearest])]
        middle = grid[len(grid) // 2]
        return Search(tuple(roots), reach=reach, nearest=min(as_near, key=lambda x: abs(x - middle)))

    def root_beside(self, start: float, step: float, low: float, high: float) -> float | None:
        """The root nearest to `start`, by widening a bracket around it.

        `start` itself is not tried, so the root is the curve's own and never just a copy of the guess.
        """
        for widening in range(6):
            for x in (start + step * 4**widening, start - step * 4**widening):
                self._miss(min(max(x, low), high))
                if roots := self._crossings():
                    return min(roots, key=lambda root: abs(root - start))
        return None

    def _miss(self, x: float) -> float | None:
        if x not in self._misses:
            value = self._function(x)
            self._misses[x] = None if value is None else value - self._target
        return self._misses[x]

    def _defined_miss(self, x: float) -> float:
        miss = self._miss(float(x))
        if miss is None:
            raise _Gap
        return miss

    def _unless_close(self, x: float, xtol: float) -> float:
        """The miss; or zero, which ends a search, if the slope beside `x` puts the root within `xtol`."""
        miss, known = self._defined_miss(x), self._known()
        beside = min((other for other in known if other != x), key=lambda other: abs(other - x))
        near = abs(beside - x) <= _LOCAL * abs(x)
        return 0.0 if near and abs(miss * (beside - x)) <= xtol * abs(known[beside] - miss) / 2 else miss

    def _known(self) -> dict[float, float]:
        return {x: miss for x, miss in sorted(self._misses.items()) if miss is not None}

    def _slack(self) -> float:
        """How near counts as on target. A target of zero takes its scale from the curve's typical size."""
        sizes = sorted(map(abs, self._known().values()))
        return 10 * self._precision * (abs(self._target) or sizes[len(sizes) * 3 // 4])

    def _plateau(self, grid: Sequence[float]) -> tuple[float, float] | None:
        slack, known = self._slack(), self._known()
        on_target = [x for x in grid if x in known and abs(known[x]) <= slack]
        level = [pair for pair in itertools.pairwise(grid) if set(pair) <= set(on_target)]
        return (level[0][0], level[-1][1]) if level else None

    def _crossings(self) -> list[float]:
        from scipy.optimize import brentq

        roots = []
        for (a, at_a), (b, at_b) in itertools.pairwise(sorted(self._misses.items())):
            if at_a is None or at_b is None or (at_a > 0) == (at_b > 0):
                continue
            with contextlib.suppress(_Gap):
                xtol = self._precision * max(abs(a), abs(b))
                root = float(brentq(self._unless_close, a, b, (xtol,), xtol=xtol, disp=False))
                # A jump across the target changes sign too, but its miss does not shrink.
                allowed = max(1e-2 * max(abs(at_a), abs(at_b)), self._slack())
                if abs(self._defined_miss(root)) <= min(allowed, 1e-3 * abs(self._target) or allowed):
                    roots.append(root)
        return list(dict.fromkeys(roots))

    def _explore_edges(self) -> None:
        for (a, at_a), (b, at_b) in itertools.pairwise(sorted(self._misses.items())):
            if (at_a is None) != (at_b is None):
                inside, outside = (b, a) if at_a is None else (a, b)
                last_inside(lambda x: self._miss(x) is not None, inside, outside)

    def _explore_turn(self) -> None:
        from scipy.optimize import minimize_scalar

        known = self._known()
        places = list(known)
        best = min(range(len(places)), key=lambda index: abs(known[places[index]]))
        if not 0 < best < len(places) - 1:
            return
        low, high, side = places[best - 1], places[best + 1], 1 if known[places[best]] > 0 else -1
        options = {"xatol": 1e-4 * (high - low), "maxiter": 20}
        with contextlib.suppress(_Gap):
            minimize_scalar(lambda x: side * self._defined_miss(x), bounds=(low, high), options=options)
