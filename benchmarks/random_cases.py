"""Checks seeded random cases, and holds the simulated column against the exact one.

    python -m benchmarks.random_cases [--count 1000] [--seed 1] [--topology NAME ...] [--unseeded]

Each module of `random_circuits` gives `MAKERS`: for each topology, a function that draws a case.
"""

import argparse
import importlib
import json
import pkgutil
import statistics
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from benchmarks import random_circuits
from spicebench.casefile import make_case
from spicebench.checking.columns import exact_column, topology_of
from spicebench.checking.pipeline import check_case
from spicebench.errors import SimulationError
from spicebench.runtime.pool import ordered_map
from spicebench.simulation.steady.search import steady_state

MEANS = (
    "vdc", "vrms", "vload", "idc", "irms", "iout_rms", "is_rms", "is1_rms",
    "valve_avg", "valve_rms", "freewheel_avg", "freewheel_rms",
)  # fmt: skip
ANGLES = ("beta", "overlap", "gamma")
MEDIAN_LIMIT, WORST_LIMIT, ANGLE_LIMIT = 1e-4, 1e-3, 0.1


@dataclass(frozen=True)
class Outcome:
    keys: dict[str, Any]
    failure: str | None
    """Why the case is unverified, if it is."""
    errors: dict[str, float]
    """Of each mean and rms value, over the exact value or 1 % of full scale, whichever is larger."""
    angles: dict[str, float]
    periods: int

    @property
    def error(self) -> float:
        return max(self.errors.values(), default=0.0)

    @property
    def angle(self) -> float:
        return max(self.angles.values(), default=0.0)

    @property
    def holds(self) -> bool:
        return self.failure is None and self.error <= WORST_LIMIT and self.angle <= ANGLE_LIMIT


def makers() -> dict[str, Callable[[Random], dict[str, Any]]]:
    found = {}
    for module in pkgutil.iter_modules(random_circuits.__path__):
        found |= importlib.import_module(f"{random_circuits.__name__}.{module.name}").MAKERS
    return found


def draw(count: int, seed: int, topologies: Sequence[str] = ()) -> list[dict[str, Any]]:
    """The topologies in turn. A topology's nth case is the same whichever others are drawn."""
    known = makers()
    names = list(topologies or known)
    turns = (divmod(index, len(names)) for index in range(count))
    return [known[names[which]](Random(f"{seed} {names[which]} {nth}")) for nth, which in turns]


def checked(keys: dict[str, Any]) -> Outcome:
    """As `spicebench check` does it, with the exact state as the simulation's first guess."""
    result = check_case(make_case(keys))
    simulated = {name: f.simulated for name, f in result.quantities.items() if f.simulated is not None}
    exact = {name: f.exact for name, f in result.quantities.items() if f.exact is not None}
    failure = None if result.status == "pass" else " ".join(result.messages)
    return _outcome(keys, failure, simulated, exact, result.periods)


def unseeded(keys: dict[str, Any]) -> Outcome:
    """The simulation knows nothing of the exact solution, not even as a guess."""
    case = make_case(keys)
    topology = topology_of(case)
    try:
        simulation = steady_state(topology.circuit(case))
    except SimulationError as error:
        return Outcome(keys, str(error), {}, {}, 0)
    simulated = topology.measure(case, simulation.waves)
    return _outcome(keys, None, simulated, dict(exact_column(case).values), simulation.periods)


def _outcome(
    keys: dict[str, Any],
    failure: str | None,
    simulated: dict[str, float],
    exact: dict[str, float],
    periods: int,
) -> Outcome:
    case = make_case(keys)
    scale = topology_of(case).full_scale(case, exact)
    gaps = {name: abs(simulated[name] - exact[name]) for name in simulated.keys() & exact.keys()}
    errors = {name: gaps[name] / max(abs(exact[name]), 0.01 * scale(name)) for name in MEANS if name in gaps}
    return Outcome(keys, failure, errors, {name: gaps[name] for name in ANGLES if name in gaps}, periods)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--topology", nargs="+", default=())
    parser.add_argument("--unseeded", action="store_true", help=unseeded.__doc__)
    parser.add_argument("-j", "--jobs", type=int, default=2)
    options = parser.parse_args()
    module = importlib.import_module("benchmarks.random_cases")  # workers cannot import __main__
    run = module.unseeded if options.unseeded else module.checked
    began = time.perf_counter()
    outcomes = list(ordered_map(run, draw(options.count, options.seed, options.topology), options.jobs))
    for outcome in outcomes:
        if not outcome.holds:
            worst = [
                max(gaps.items(), key=lambda item: item[1])
                for gaps in (outcome.errors, outcome.angles)
                if gaps
            ]
            print(
                json.dumps(outcome.keys), "\n   ", outcome.failure or "", *(f"{n} {x:.2g}" for n, x in worst)
            )
    errors = [outcome.error for outcome in outcomes if outcome.errors]
    median = statistics.median(errors)
    print(f"cases: {len(outcomes)} in {time.perf_counter() - began:.0f} s; with exact values: {len(errors)}")
    print(f"unverified: {sum(outcome.failure is not None for outcome in outcomes)}")
    print(f"each case's worst mean or rms value: median {median:.4%}, worst {max(errors):.4%}")
    print(f"worst angle: {max(outcome.angle for outcome in outcomes):.3f} deg")
    print(f"periods simulated: mean {statistics.mean(outcome.periods for outcome in outcomes):.1f}")
    return 0 if median <= MEDIAN_LIMIT and all(outcome.holds for outcome in outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
