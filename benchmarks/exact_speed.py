"""The time that the exact solution takes, beside that of the simulation which it seeds.

Run as `python -m benchmarks.exact_speed`.
"""

import timeit
from dataclasses import replace
from functools import partial
from typing import Any

from spicebench.casefile import make_case
from spicebench.checking.columns import topology_of
from spicebench.simulation.steady.search import steady_state
from spicebench.theory.exact.periodic import exact_solution

SINGLE_PHASE = {"topology": "bridge", "source": {"voltage": 230, "frequency": 50}}
CASES: dict[str, dict[str, Any]] = {
    "bridge, continuous": SINGLE_PHASE | {"alpha": 30, "load": {"R": 2, "L": 0.02, "E": 50}},
    "bridge, discontinuous": SINGLE_PHASE | {"alpha": 70, "load": {"R": 2, "L": 0.005, "E": 100}},
    "bridge, capacitor": SINGLE_PHASE | {"load": {"R": 100, "C": 1e-3}},
    "six-pulse, overlap": {
        "topology": "six_pulse_bridge",
        "source": {"line_voltage": 400, "frequency": 50, "inductance": 1e-3},
        "alpha": 30,
        "load": {"R": 5, "L": 0.05},
    },
}


def main() -> None:
    print(f"{'case':24}{'exact (ms)':>12}{'simulated (ms)':>16}{'ratio':>8}")
    for name, keys in CASES.items():
        case = make_case(keys)
        topology = topology_of(case)
        network = topology.network(case)
        assert network is not None
        solution = exact_solution(network)
        circuit = replace(topology.circuit(case, solution.waves), start=solution.start)
        exact, simulated = (
            1e3 * min(timeit.repeat(job, number=1, repeat=20))
            for job in (partial(exact_solution, network), partial(steady_state, circuit))
        )
        print(f"{name:24}{exact:12.1f}{simulated:16.1f}{exact / simulated:8.2f}")


if __name__ == "__main__":
    main()
