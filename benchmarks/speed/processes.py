"""What whole processes cost: a cold start, a second worker, and memory. Memory is read from Linux's /proc."""

import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import sweep_scaling
from benchmarks.speed.circuits import BRIDGE, SIX_PULSE
from benchmarks.speed.targets import Target
from benchmarks.speed.tuning import REPEATS, best_time
from spicebench.casefile import make_case
from spicebench.checking.pipeline import check_case
from spicebench.runtime.worker import Worker


def cold_start() -> Iterator[Target]:
    run = partial(subprocess.run, check=True, stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "case.yaml")
        file.write_text(json.dumps(SIX_PULSE.keys))
        commands = (["-m", "spicebench", "check", str(file)], ["-c", "import numpy, pandas, scipy.optimize"])
        rounds = [
            [best_time(partial(run, [sys.executable, *command]), 1) for command in commands]
            for _ in range(REPEATS)
        ]
    ours, imports = map(min, zip(*rounds, strict=True))
    print(f"A cold check takes {ours:.2f} s, and the three imports {imports:.2f} s.\n")
    yield Target(
        "One case from a cold command line, over importing numpy, pandas and scipy", ours / imports, at_most=2
    )


def two_workers(cases: int = 1000) -> Iterator[Target]:
    def sweep(jobs: int) -> float:
        with tempfile.TemporaryDirectory() as folder:  # in the same one, the second sweep would only resume
            Path(folder, "case.yaml").write_text(sweep_scaling.CASE)
            return sweep_scaling.measure(Path(folder), cases, jobs, watch=False)[0]

    one, two = map(min, zip(*((sweep(1), sweep(2)) for _ in range(3)), strict=True))
    print(f"A sweep takes {one:.1f} ms a case on one worker, and {two:.1f} ms on two.\n")
    yield Target(f"Two workers against one, {cases:,} cases", one / two, at_least=1.8)


def memory(few: int = 100, many: int = 10_000) -> Iterator[Target]:
    worker = Worker()
    early, late = (worker.call(_megabytes_after, cases) for cases in (range(few), range(few, many)))
    worker.stop()
    print(
        f"A worker and its ngspice hold {early:.0f} MB after {few} cases, and {late:.0f} MB after {many:,}.\n"
    )
    yield Target(f"A worker's memory after {many:,} cases, over that after {few}", late / early, at_most=1.2)


def _megabytes_after(cases: range) -> float:
    """No two cases are alike, so a cache without a limit would show."""
    for seed in cases:
        draw = random.Random(seed).uniform
        keys = (SIX_PULSE if seed % 4 == 0 else BRIDGE).keys
        load = {"R": draw(2, 20), "L": draw(0.005, 0.1)}
        result = check_case(make_case(keys | {"alpha": draw(5, 85), "load": load}))
        if result.status != "pass":
            raise RuntimeError(f"Case {seed} failed: {result.messages}")
    return sweep_scaling.resident_megabytes(os.getpid())
