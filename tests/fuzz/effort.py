"""How hard the fuzz tests try. `SPICEBENCH_FUZZ=50 pytest tests/fuzz` tries 50 times as many, at random."""

import os
import tracemalloc
from contextlib import contextmanager

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

FACTOR = int(os.environ.get("SPICEBENCH_FUZZ", "1"))


def examples(count):
    return settings(
        max_examples=count * FACTOR,
        derandomize=FACTOR == 1,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def edits(pieces):
    """Each puts a piece in place of a few bytes, some share of the way through a file."""
    piece = st.sampled_from([b"", *pieces]) | st.binary(max_size=3)
    length = st.sampled_from([None, 0, 1, 2, 8, 10**9])
    return st.lists(st.tuples(st.integers(0, 999), length, piece), min_size=1, max_size=4)


def edited(data, changes):
    """A length of None overwrites, which keeps a binary file's offsets. A huge one cuts the file off."""
    for place, length, piece in changes:
        start = place * len(data) // 1000
        data = data[:start] + piece + data[start + (len(piece) if length is None else length) :]
    return data


@contextmanager
def memory_under(megabytes):
    tracemalloc.start()
    try:
        yield
        assert tracemalloc.get_traced_memory()[1] < megabytes * 1e6
    finally:
        tracemalloc.stop()
