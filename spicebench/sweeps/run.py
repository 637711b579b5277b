"""Runs a sweep: here or on a cluster, from the start or from where it stopped."""

import contextlib
from collections.abc import Callable, Generator
from functools import partial
from pathlib import Path

from spicebench.checking.columns import is_timed
from spicebench.runtime.pool import ordered_map, worker_count
from spicebench.sweeps.cluster import cluster_rows
from spicebench.sweeps.plan import Plan
from spicebench.sweeps.point import Row, evaluate, lost
from spicebench.sweeps.table import open_table

POINTS_PER_WORKER = 25
"""Starting a worker costs about as much as this many steady states."""


def sweep_rows(
    plan: Plan,
    csv: Path | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    on_resume: Callable[[int], object] | None = None,
) -> Generator[Row, None, None]:
    """Every row in order: first those that `csv` already holds, then the rest, each saved as it comes."""
    if csv is None:
        yield from _computed(plan, range(plan.size), jobs, scheduler)
        return
    with open_table(csv, plan) as table:
        done = 0
        for row in table.earlier_rows():
            done += 1
            yield row
        if done and on_resume:
            on_resume(done)
        with contextlib.closing(_computed(plan, range(done, plan.size), jobs, scheduler)) as rows:
            for row in rows:
                table.append(row)
                yield row


def _computed(
    plan: Plan, indices: range, jobs: int | None, scheduler: str | None
) -> Generator[Row, None, None]:
    if scheduler and indices:
        return cluster_rows(plan, indices, scheduler)
    slow = is_timed(plan.case) or plan.case.solve
    jobs = worker_count(jobs, len(indices), 1 if slow else POINTS_PER_WORKER)
    return ordered_map(partial(evaluate, plan), indices, jobs, on_failure=partial(lost, plan))
