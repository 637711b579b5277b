"""Makes Ctrl-C stick.

Python drops a KeyboardInterrupt that lands in a finaliser, and some imports turn it into another error.
A run would then go on, and record that error against a sound case.
"""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_pressed = threading.Event()


@contextmanager
def interrupts_kept() -> Iterator[None]:
    """Ends in KeyboardInterrupt if Ctrl-C was pressed, whatever became of the first one."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    report = sys.unraisablehook

    def note(*_: Any) -> None:
        _pressed.set()
        raise KeyboardInterrupt

    signal.signal(signal.SIGINT, note)
    sys.unraisablehook = lambda lost: None if lost.exc_type is KeyboardInterrupt else report(lost)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.unraisablehook = report
        try:
            stop_if_interrupted()
        finally:
            _pressed.clear()


def stop_if_interrupted() -> None:
    if _pressed.is_set():
        raise KeyboardInterrupt
