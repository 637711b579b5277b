"""Spares a process of our own most of the garbage collector's passes over what it has imported."""

import atexit
import gc

_ALLOCATIONS = 50_000
"""Between passes. Python's 700 makes over a hundred of them while the libraries load."""


def collect_seldom() -> None:
    gc.set_threshold(_ALLOCATIONS)
    atexit.register(gc.freeze)  # which skips the last passes, as the process ends
