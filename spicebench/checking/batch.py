"""Checks many case files, none of which can stop the others."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from spicebench.casefile import load_case
from spicebench.checking.pipeline import check_case, failed
from spicebench.checking.result import Result
from spicebench.errors import SimulationError, SpicebenchError
from spicebench.runtime.pool import ordered_map, worker_count
from spicebench.runtime.worker import WorkerLost

T = TypeVar("T")

CASES_PER_WORKER = 8
"""Starting a worker costs about as much as checking and drawing this many cases."""


def check_files(paths: Sequence[Path], jobs: int | None = None, allow_code: bool = False) -> Iterator[Result]:
    """The results, in the order of the paths, and without their bulk."""
    return _run(without_bulk, paths, jobs, allow_code, with_deck=False)


def check_files_then(
    use: Callable[[Result], T], paths: Sequence[Path], jobs: int | None = None, allow_code: bool = False
) -> Iterator[T]:
    """What `use` makes of each whole result, deck included, in the process that checked it."""
    return _run(use, paths, jobs, allow_code, with_deck=True)


def without_bulk(result: Result) -> Result:
    """Without what only a report's page needs, so that many results fit in memory."""
    return replace(result, waveforms=None, exact_waveforms=None, history=None, deck=None, sheets=())


def breakdown(error: Exception) -> str:
    """What to say of a failure that is not the case's fault."""
    if isinstance(error, WorkerLost):
        return f"The process that was checking this case was lost: {error}."
    return f"spicebench failed on this case ({type(error).__name__}: {error}). Please report it as a bug."


def _run(
    use: Callable[[Result], T], paths: Sequence[Path], jobs: int | None, allow_code: bool, with_deck: bool
) -> Iterator[T]:
    def broken(path: Path, error: Exception) -> T:
        return use(Result(path.stem, SimulationError.exit_status, path, messages=(breakdown(error),)))

    check = partial(_check_file, use, allow_code, with_deck)
    return ordered_map(check, paths, worker_count(jobs, len(paths), CASES_PER_WORKER), on_failure=broken)


def _check_file(use: Callable[[Result], T], allow_code: bool, with_deck: bool, path: Path) -> T:
    try:
        case = load_case(path)
    except SpicebenchError as error:
        return use(Result(path.stem, error.exit_status, path, messages=(str(error),)))
    try:
        result = check_case(case, allow_code, with_deck)
    except Exception as error:
        result = failed(case, breakdown(error), SimulationError.exit_status)
    return use(result)
