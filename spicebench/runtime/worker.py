"""A child process that runs functions on request. It is reused, and replaced when it crashes or hangs.

It is started as a plain program and not through `multiprocessing`, so it works from a notebook, from a
script without a main guard, and from inside another pool's worker.
"""

import contextlib
import os
import pickle
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import traceback
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import IO, Any, TypeVar

from spicebench.runtime.collector import collect_seldom
from spicebench.runtime.threads import ONE_THREAD

T = TypeVar("T")

_START = "import sys; sys.path[:] = sys.argv[1:]; from spicebench.runtime.worker import serve; serve()"
_LOG = "output.log"


class WorkerLost(Exception):
    """The worker died, or was stopped at its time limit. The next call starts a new one."""

    def __init__(self, cause: str, timed_out: bool = False, output: str = "") -> None:
        super().__init__(cause)
        self.timed_out = timed_out
        self.output = output


class Worker:
    def __init__(self, environment: Mapping[str, str] | None = None, private_folder: bool = False) -> None:
        """With `private_folder`, the process works in an empty folder of its own."""
        self._environment = {**ONE_THREAD, **(environment or {})}
        self._private = private_folder
        self._lock = threading.RLock()
        self._child: _Child | None = None

    def start(self) -> None:
        """Start the process now, so that it loads while the caller does something else."""
        with self._lock:
            self._running()

    def call(self, function: Callable[..., T], *args: Any, timeout: float | None = None) -> T:
        """Run a module-level function there. What it raises is raised here."""
        request = pickle.dumps((function, args), pickle.HIGHEST_PROTOCOL)
        with self._lock:
            try:
                succeeded, value = self._running().exchange(request, timeout)
            except BaseException:
                self.stop()
                raise
        if not succeeded:
            raise value
        return value  # type: ignore[no-any-return]

    def stop(self) -> None:
        """End the process, from any thread."""
        child, self._child = self._child, None
        if child:
            child.close()

    def _running(self) -> "_Child":
        child = self._child
        if child is None or child.parent != os.getpid() or child.process.poll() is not None:
            child = self._child = _Child(self._environment, self._private)
        return child


class _Child:
    def __init__(self, environment: Mapping[str, str], private: bool) -> None:
        self.parent = os.getpid()
        self.folder = Path(tempfile.mkdtemp(prefix="spicebench-"))
        with (self.folder / _LOG).open("ab") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _START, *(str(Path(entry).resolve()) for entry in sys.path)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                cwd=self.folder if private else None,
                env={**os.environ, **environment, "SPICEBENCH_WORKER_FOLDER": str(self.folder)},
            )
        self.replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        threading.Thread(target=_receive, args=(self.process.stdout, self.replies.put), daemon=True).start()
        self.close = weakref.finalize(self, _end, self.process, self.folder, self.parent)

    def exchange(self, request: bytes, timeout: float | None) -> tuple[bool, Any]:
        assert self.process.stdin is not None
        with contextlib.suppress(OSError, ValueError):  # a dead child shows as a missing reply, below
            os.truncate(self.folder / _LOG, 0)
            _send(self.process.stdin, request)
        try:
            reply = self.replies.get(timeout=timeout)
        except queue.Empty:
            raise WorkerLost(f"it ran past its time limit of {timeout:g} s", True, self._output()) from None
        if reply is None:
            raise WorkerLost(_cause(self.process.wait()), output=self._output())
        return pickle.loads(reply)  # type: ignore[no-any-return]

    def _output(self) -> str:
        with contextlib.suppress(OSError), (self.folder / _LOG).open("rb") as log:
            log.seek(max(log.seek(0, os.SEEK_END) - 2000, 0))
            return log.read().decode(errors="replace")
        return ""


def _cause(status: int) -> str:
    if status < 0:
        return f"it crashed ({signal.strsignal(-status) or f'signal {-status}'})"
    return f"it exited with status {status}"


def _end(process: "subprocess.Popen[bytes]", folder: Path, parent: int) -> None:
    if os.getpid() != parent:
        return
    process.kill()
    process.wait()
    with contextlib.suppress(OSError):
        assert process.stdin is not None
        process.stdin.close()
    shutil.rmtree(folder, ignore_errors=True)


def _send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(8, "little"))
    stream.write(message)
    stream.flush()


def _receive(stream: IO[bytes], deliver: Callable[[bytes | None], None]) -> None:
    """Deliver each message, and None once the other side has gone."""
    with stream:
        while len(header := stream.read(8)) == 8:
            size = int.from_bytes(header, "little")
            message = stream.read(size)
            if len(message) < size:
                break
            deliver(message)
            del message
    deliver(None)


def serve() -> None:
    """The worker's main loop."""
    collect_seldom()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever C code prints goes to the log, not into the replies
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    pending: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def deliver(message: bytes | None) -> None:
        if message is None:  # the parent has gone: leave, even from the middle of an endless loop
            shutil.rmtree(os.environ["SPICEBENCH_WORKER_FOLDER"], ignore_errors=True)
            os._exit(0)
        pending.put(message)

    threading.Thread(target=_receive, args=(requests, deliver), daemon=True).start()
    while True:
        _send(replies, _answer(pending.get()))


def _answer(request: bytes) -> bytes:
    try:
        function, args = pickle.loads(request)
        return pickle.dumps((True, function(*args)), pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        error.add_note("In the worker:\n" + traceback.format_exc())
        try:
            pickle.loads(reply := pickle.dumps((False, error)))
        except Exception:
            reply = pickle.dumps((False, RuntimeError(traceback.format_exc())))
        return reply
