"""The parameter that `solve` looks for, and the search for it in the two theoretical columns."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property
from itertools import pairwise

from spicebench.case.model import Case
from spicebench.casefile import revalidated
from spicebench.checking.columns import Method, exact_column, textbook_methods
from spicebench.checking.roots import Curve, last_inside
from spicebench.errors import InputError

THEORY_PRECISION = 1e-8
_ROUGH_PRECISION, _ROUGH_STEP = 1e-4, 0.1
_MOST_DECADES = 6
_PAST = 1e-6
"""A curve that levels off at the target crosses it by less than this share, through rounding alone."""

_DECADES = {
    "V": (-2, 7),
    "A": (-5, 6),
    "ohm": (-4, 7),
    "H": (-7, 3),
    "F": (-9, 1),
    "Hz": (0, 6),
    "s": (-8, 1),
    "rad/s": (0, 4),
}
_OTHER_DECADES = (-4, 7)

Column = Callable[[Case], Mapping[str, float]]


class Unknown:
    def __init__(self, case: Case) -> None:
        assert case.solve and case.unknown_path and case.unknown_name
        self.case = case
        self.path, self.name = case.unknown_path, case.unknown_name
        self.unit = case.parameter_unit(self.path)
        ((self.quantity, target),) = case.solve.target.items()
        self.target = float(target)
        claim = case.claims.get(self.name)
        guess = case.value_at(self.path) if case.unknown_is_guessed else None
        self.hint = claim.value if claim and claim.value is not None else guess
        """Of several solutions, the one nearest to this is meant."""
        self._worked: dict[float, dict[str, Method]] = {}

    def misread(self, case: Case) -> "Unknown":
        """The same unknown in a variant of the case. Its range, which is slow to find, is kept."""
        other = Unknown(case)
        other.grid = self.grid
        return other

    def put(self, value: float) -> Case:
        return self.case.with_values({self.path: value})

    def bare(self, case: Case) -> Case:
        """Without the claims that a search has no use for: some cost a solution of their own."""
        claims = {name: claim for name, claim in case.claims.items() if name == self.quantity}
        return case.with_values({"claims": claims})

    def allows(self, value: float) -> bool:
        try:
            revalidated(self.case, {self.path: value})
        except InputError:
            return False
        return True

    @cached_property
    def grid(self) -> list[float]:
        """Where to look: angles evenly, and anything else at two points a decade, with either sign."""
        low, high = _DECADES.get(self.unit, _OTHER_DECADES)
        sizes = [10 ** (half / 2) for half in range(2 * low, 2 * high + 1)]
        fractions = [] if self.unit else [tenth / 10 for tenth in range(2, 10)]
        points = {0.0, *sizes, *fractions, *(-size for size in sizes)}
        if self.unit == "deg":
            points = set(map(float, range(-180, 361, 10)))
        allowed = {x: self.allows(x) for x in sorted(points)}
        edges = [  # a working range often ends between two grid points
            last_inside(self.allows, *((a, b) if allowed[a] else (b, a)))
            for a, b in pairwise(allowed)
            if allowed[a] != allowed[b] and (a * b > 0 or self.unit == "deg")
        ]
        return sorted({*filter(allowed.get, allowed), *edges})

    def extend_grid(self, column: Column) -> bool:
        """Follow each end of the grid outwards, a decade at a time, and keep what passes the target."""

        def miss(value: float) -> float:
            return column(self.put(value)).get(self.quantity, math.nan) - self.target

        if self.unit == "deg":
            return False
        for x, outwards in ((self.grid[0], -1), (self.grid[-1], 1)):
            walked, before = list[float](), miss(x)
            while x and len(walked) < _MOST_DECADES:
                step = x * (10 if x * outwards > 0 else 0.1)
                x = step if self.allows(step) else last_inside(self.allows, x, step)
                walked.append(x)
                after = miss(x)
                if after * before < 0 and abs(after) > _PAST * abs(self.target):
                    self.grid = sorted({*self.grid, *walked})
                    return True
                if not abs(after) < abs(before):
                    break
                before = after
        return False

    def curve(self, column: Column, precision: float = THEORY_PRECISION) -> Curve:
        return Curve(lambda value: column(self.put(value)).get(self.quantity), self.target, precision)

    def root_beside(self, curve: Curve, start: float, step: float) -> float | None:
        """`step` is the first bracket's half-width, as a fraction."""
        if not self.grid:
            return None
        size = 90.0 if self.unit == "deg" else abs(start) or min(abs(x) for x in self.grid if x)
        return curve.root_beside(start, step * size, self.grid[0], self.grid[-1])

    def in_textbook(self, hint: float | None) -> list[Method]:
        """Each method that can meet the target, worked at its own solution, the most usual first."""
        rank = {title: place for value in self.grid for place, title in enumerate(self._methods_at(value))}
        roots = {
            title: self._method_curve(title, THEORY_PRECISION).search(self.grid).root_near(hint)
            for title in sorted(rank, key=rank.__getitem__)
        }
        return [self._solved(title, root) for title, root in roots.items() if root is not None]

    def roughly_in_textbook(self, start: float) -> Iterator[Mapping[str, float]]:
        """The quantities at a solution near `start`, by each method that has one."""
        for title in self._methods_at(start):
            root = self.root_beside(self._method_curve(title, _ROUGH_PRECISION), start, _ROUGH_STEP)
            if root is not None:
                yield self._methods_at(root)[title].values

    def roughly_in_exact(self, start: float) -> Mapping[str, float]:
        """Likewise by the exact solution; empty if it has none there."""
        exact = cache(lambda value: exact_column(self.put(value)).values)
        curve = Curve(lambda value: exact(value).get(self.quantity), self.target, _ROUGH_PRECISION)
        root = self.root_beside(curve, start, _ROUGH_STEP)
        return {} if root is None else exact(root)

    def _methods_at(self, value: float) -> dict[str, Method]:
        if value not in self._worked:
            self._worked[value] = {
                method.sheet.method: method for method in textbook_methods(self.put(value))
            }
        return self._worked[value]

    def _method_curve(self, title: str, precision: float) -> Curve:
        def reached(value: float) -> float | None:
            method = self._methods_at(value).get(title)
            return method.values.get(self.quantity) if method else None

        return Curve(reached, self.target, precision)

    def _solved(self, title: str, root: float) -> Method:
        """Every value now rests on what the target's formula assumes."""
        method = self._methods_at(root)[title]
        shared = method.assumptions[self.quantity]
        assumptions = {name: tuple(dict.fromkeys(own + shared)) for name, own in method.assumptions.items()}
        return dataclasses.replace(
            method, values={self.name: root, **method.values}, assumptions={self.name: shared, **assumptions}
        )
