"""Runs a plan in the link's worker, watches its progress, and says why it ended if it did not finish."""

import os
import struct
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path

from spicebench.control.link.plan import Plan, Recording
from spicebench.control.link.session import PRINTED, PROGRESS, run_plan
from spicebench.errors import SimulationError
from spicebench.runtime.text import printable
from spicebench.runtime.worker import Worker, WorkerLost
from spicebench.simulation.engine.ngspice import Aborted

CALL_LIMIT = 4.0
"""How long one call of the controller may take (s)."""
STALL_LIMIT = 30.0
"""How long ngspice may take to advance by ten of its longest steps (s)."""
MOST_PRINTED = 1_000_000
"""Bytes of the controller's output on disk, past which the earlier ones are dropped."""

_POLL = 0.1
_RECORD = struct.Struct("ddd1000s")

worker = Worker(environment={"LC_ALL": "C"}, private_folder=True)
_one_run = threading.Lock()


@dataclass(frozen=True)
class _Progress:
    """As `struct progress` in native/plan.h."""

    time: float
    calls: float
    inside: float
    fault: bytes


def supervise(plan: Plan) -> tuple[Recording, str]:
    """The recording, and the last line that the controller printed."""
    with _one_run, tempfile.TemporaryDirectory(prefix="spicebench-") as name:
        folder = Path(name)
        (folder / PROGRESS).write_bytes(bytes(_RECORD.size))
        (folder / PRINTED).touch()
        watchdog = _Watchdog(folder, plan.max_step)
        watchdog.start()
        reusable = False
        try:
            recording, reusable = worker.call(run_plan, plan, folder)
            return recording, watchdog.last_printed()
        except WorkerLost as lost:
            raise watchdog.explain(lost) from None
        finally:
            watchdog.finished.set()
            watchdog.join()
            if not reusable:  # after a failure, neither ngspice nor what the controller left is to be trusted
                worker.stop()


class _Watchdog(threading.Thread):
    """Counts polls and not the clock, so that a suspended or overloaded machine is not taken for a hang."""

    def __init__(self, folder: Path, max_step: float) -> None:
        super().__init__(daemon=True)
        self._folder, self._stride = folder, 10 * max_step
        self._gave_up = False
        self._earlier_line = ""
        self.finished = threading.Event()

    def run(self) -> None:
        calls, reached, in_one_call, stalled = -1.0, 0.0, 0.0, 0.0
        while not self.finished.wait(_POLL):
            now = self._progress()
            in_one_call = in_one_call + _POLL if now.inside and now.calls == calls else 0.0
            calls, stalled = now.calls, stalled + _POLL
            if now.time >= reached + self._stride:
                reached, stalled = now.time, 0.0
            if (self._folder / PRINTED).stat().st_size > MOST_PRINTED:
                self._earlier_line = self.last_printed()
                os.truncate(self._folder / PRINTED, 0)
            if in_one_call > CALL_LIMIT or stalled > STALL_LIMIT:
                self._gave_up = True
                worker.stop()
                return

    def last_printed(self) -> str:
        with (self._folder / PRINTED).open("rb") as file:
            file.seek(max(file.seek(0, os.SEEK_END) - 2000, 0))
            lines = file.read(2000).decode(errors="replace").strip().splitlines()
        return printable(lines[-1][-200:]) if lines else self._earlier_line

    def explain(self, lost: WorkerLost) -> SimulationError:
        end = self._progress()
        when = f"at t = {round(end.time, 9):.6g} s"
        if fault := printable(end.fault.partition(b"\0")[0].decode(errors="replace")):
            text = f"{when}, {fault.rstrip('. ')}."
        elif not end.inside:
            cause = "it stopped making progress" if self._gave_up else str(lost)
            return Aborted(f"ngspice did not finish: {when}, {cause}")
        elif self._gave_up:
            text = (
                f"{when}, the controller did not return within the time limit of {CALL_LIMIT:g} s for one "
                "call, and was stopped. Look for an endless loop, or a wait for hardware."
            )
        else:
            text = f"{when}, the controller {str(lost).removeprefix('it ')}."
        printed = self.last_printed()
        return SimulationError(f"{text} It last printed: {printed}" if printed else text)

    def _progress(self) -> _Progress:
        return _Progress(*_RECORD.unpack((self._folder / PROGRESS).read_bytes()))
