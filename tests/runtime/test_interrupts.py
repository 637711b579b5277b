import signal

import pytest

from spicebench.runtime.interrupts import interrupts_kept
from spicebench.runtime.pool import ordered_map


@pytest.fixture(autouse=True)
def usual_handler():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


class Finalised:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)


def disguised():
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt as error:
        raise ImportError("a library failed to load") from error


@pytest.mark.parametrize("press", [Finalised, disguised])
def test_a_run_stops_at_the_item_that_lost_the_interrupt(press, capsys):
    def work(item):
        if item == 2:
            press()
        return item

    done = []
    with pytest.raises(KeyboardInterrupt), interrupts_kept():
        done.extend(ordered_map(work, range(5), jobs=1, on_failure=lambda *_: "error"))
    assert done == [0, 1]
    assert capsys.readouterr().err == ""
    assert list(ordered_map(abs, [-1], jobs=1)) == [1]
