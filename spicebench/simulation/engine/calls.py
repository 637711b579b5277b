"""Runs decks in this process's ngspice worker."""

import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from spicebench.errors import SimulationError
from spicebench.runtime.worker import Worker, WorkerLost
from spicebench.simulation.engine import ngspice
from spicebench.waveforms.record import Array

T = TypeVar("T")

TIME_LIMIT = 20.0
"""For one run of ngspice (s). A period takes about a hundredth of a second, and at most half a second."""
OLDEST = 38
"""The oldest version of ngspice on which every kind of case has run."""

_worker = Worker(environment={"LC_ALL": "C"}, private_folder=True)


def run_transient(
    deck: str,
    vectors: Sequence[str],
    stop: float,
    time_limit: float = TIME_LIMIT,
    most_points: int | None = None,
) -> tuple[Array, float]:
    """A row for time and for each vector, and the seconds spent in ngspice.

    A run whose valves chatter crawls on without failing; `most_points` ends it long before the time limit.
    """
    return _call(ngspice.transient, deck, vectors, stop, most_points, timeout=time_limit)


def warm_up() -> None:
    """Load ngspice in the background. If that fails, the first run tries again and says why."""

    def load() -> None:
        try:
            ngspice_version()
        except Exception:
            _worker.stop()

    threading.Thread(target=load, daemon=True).start()


def ngspice_version() -> str:
    return _call(ngspice.version, timeout=TIME_LIMIT)


def too_old_for_transistors() -> str | None:
    """Why, if so. Their gates are `external` current sources, which version 36 cannot read."""
    version = ngspice_version()
    if not version.isdigit() or int(version) >= OLDEST:
        return None
    return (
        f"ngspice {version} is too old for circuits with transistors, which need {OLDEST} or later. "
        "Install a newer one (conda-forge has one), and set NGSPICE_LIBRARY_PATH to its library."
    )


def _call(function: Callable[..., T], *args: Any, timeout: float) -> T:
    try:
        return _worker.call(function, *args, timeout=timeout)
    except WorkerLost as lost:
        raise ngspice.Aborted(f"ngspice did not finish: {lost}") from None
    except SimulationError as error:
        if "too small" not in str(error):  # after any other failure the library may be unusable
            _worker.stop()
        raise
